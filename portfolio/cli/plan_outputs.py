"""The --output files of `solve` and `check`."""

from collections.abc import Sequence
from pathlib import Path

from portfolio.cli.exits import complain
from portfolio.cli.outputs import cannot_write, check_output
from portfolio.display import printable
from portfolio.errors import InputError
from portfolio.formats.plan_writer import plan_format
from portfolio.result import Result


def check_plan_outputs(paths: Sequence[Path], inputs: Sequence[Path], *, street_map: bool) -> None:
    for path in paths:
        check_output(path, inputs)
    formats = [plan_format(path) for path in paths]
    if street_map and ".html" not in formats:
        raise InputError("--street-map needs an --output that ends in .html")


def save_plan(result: Result, paths: Sequence[Path], *, street_map: bool) -> list[Path]:
    """The files that were written. One that fails does not cost the others."""
    written = []
    for path in paths:
        try:
            result.write(path, street_map=street_map)
        except OSError as error:
            complain(cannot_write(path, error))
        else:
            written.append(path)
    return written


def written_to(paths: Sequence[Path]) -> str:
    return printable(f"Plan written to {', '.join(map(str, paths))}")
