"""`portfolio solve`."""

import os
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from portfolio.api.options import make_settings
from portfolio.api.problem import Problem
from portfolio.api.reading import read_problem
from portfolio.api.result import Result
from portfolio.api.solving import SearchError, run_search
from portfolio.cli.arguments import flag
from portfolio.cli.choices import chosen_options, chosen_table, chosen_team, table_files
from portfolio.cli.config import Config, read_config
from portfolio.cli.exits import Exit, complain
from portfolio.cli.failures import ENDINGS, report_ending
from portfolio.cli.outputs import check_output
from portfolio.cli.plan_outputs import check_plan_outputs, chosen_tiles, save_plan, written_to
from portfolio.cli.signals import StopRequest
from portfolio.common.errors import file_error
from portfolio.plans.reader import read_plan
from portfolio.plans.start import fit_start
from portfolio.progress import progress
from portfolio.writers.plan import check_writable, sol_text


def run(arguments: Namespace, began: float, request: StopRequest) -> int:
    config = Config() if arguments.config is None else read_config(arguments.config)
    settings = make_settings(began, flag, **chosen_options(arguments, config))
    team = chosen_team(arguments, config)
    table = chosen_table(arguments, config)
    _check_files(arguments, table_files(table), settings.checkpoint)
    tiles = chosen_tiles(arguments, config)
    problem = read_problem(arguments.file, arguments.rounding or config.rounding, table)
    for path in arguments.output:
        check_writable(problem, path)
    start = None if arguments.start is None else fit_start(problem, read_plan(arguments.start))

    request.search_began = True
    failed = False
    try:
        with progress(settings, quiet=arguments.quiet or config.quiet) as listener:
            result = run_search(problem, team, settings, listener, request.event, start)
    except ENDINGS as error:  # a stop gets here only while the search compiles
        stopped = "stopped before the first plan, so nothing was written"
        return report_ending(error, request, stopped)
    except SearchError as error:
        complain(str(error))
        result, failed = error.result, True

    written = save_plan(result, arguments.output, tiles)
    with suppress(BrokenPipeError):  # the exit code still tells how the search went
        print(_report(result, problem, arguments.output, written), flush=True)
    if failed or written != arguments.output:
        return Exit.FAILED
    if request.exit_code is not None:
        return request.exit_code
    return Exit.OK if result.status in ("optimal", "feasible") else Exit.CLIENTS_UNSERVED


def _check_files(arguments: Namespace, tables: Sequence[Path], checkpoint: Path | None) -> None:
    inputs = [each for each in (arguments.file, arguments.config, arguments.start, *tables) if each]
    check_plan_outputs(arguments.output, inputs)
    if checkpoint is not None:
        check_output(checkpoint, inputs)
        if os.path.realpath(checkpoint) in map(os.path.realpath, arguments.output):
            raise file_error(checkpoint, None, "cannot be both the checkpoint and an output")


def _report(
    result: Result, problem: Problem, wanted: Sequence[Path], written: Sequence[Path]
) -> str:
    if written:
        closing = written_to(written)
    elif wanted:
        closing = f"No file could be written, so here is the plan:\n{sol_text(result).rstrip()}"
    elif problem._source is not None:
        closing = "For a map add --output plan.html, and for route sheets --output routes.xlsx"
    else:
        closing = "To keep the plan, add --output plan.sol or --output plan.json"
    return f"{result}\n\n{closing}"
