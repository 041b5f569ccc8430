"""`portfolio strategies`."""

import inspect
import shutil
import textwrap
from argparse import Namespace
from dataclasses import fields

from portfolio.cli.exits import Exit
from strategies.catalogue import STRATEGIES
from strategies.framework.strategy import Strategy, as_text

WIDEST_LINE = 100
MEANING_COLUMN = 26


def run(_arguments: Namespace) -> int:
    width = max(min(shutil.get_terminal_size().columns, WIDEST_LINE), 2 * MEANING_COLUMN)
    for strategy in STRATEGIES.values():
        print(*_describe(strategy, width), sep="\n", end="\n\n")
    print("Values shown are defaults. Choose with --strategy NAME[:key=value,...], once for each.")
    return Exit.OK


def _describe(strategy: type[Strategy], width: int) -> list[str]:
    purpose = (inspect.getdoc(strategy) or "").partition("\n")[0]
    lines = textwrap.wrap(f"{strategy.name}: {purpose}", width, subsequent_indent="  ")
    for each in sorted(fields(strategy), key=lambda each: each.name in ("share", "region")):
        lines += textwrap.wrap(
            each.metadata["meaning"],
            width,
            initial_indent=f"  {each.name}={as_text(each.default)} ".ljust(MEANING_COLUMN),
            subsequent_indent=" " * MEANING_COLUMN,
        )
    return lines
