"""`portfolio scale`."""

from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

from portfolio.api.reading import read_problem
from portfolio.api.solving import SearchError
from portfolio.cli.arguments import flag
from portfolio.cli.choices import chosen_options, chosen_table, chosen_team, table_files
from portfolio.cli.config import Config, read_config
from portfolio.cli.exits import Exit, complain
from portfolio.cli.failures import ENDINGS, report_ending
from portfolio.cli.outputs import cannot_write, check_output
from portfolio.cli.signals import StopRequest
from portfolio.common.display import printable
from portfolio.common.errors import InputError
from portfolio.files.table_keys import TABLE_KEYS, flag_of
from portfolio.scaling.conduct import conduct
from portfolio.scaling.experiment.design import DEFAULT_SEEDS, Design, NamedTeam, make_design
from portfolio.scaling.runs.folder import JOURNAL
from portfolio.scaling.study import REPORTS, Study

_KEYS_OF_SOLVE_ALONE = ("checkpoint", "resume", "objective")


def run(arguments: Namespace, _began: float, request: StopRequest) -> int:
    configs = [read_config(path) for path in arguments.config] or [Config()]
    quiet = arguments.quiet or any(config.quiet for config in configs)
    folder: Path = arguments.output
    try:
        design = _design(arguments, configs)
        request.search_began = True
        study = conduct(design, folder, request.event, quiet=quiet)
    except ENDINGS as error:
        stopped = f"stopped; the same command goes on from the finished runs in {folder}"
        return report_ending(error, request, stopped)
    except SearchError as error:
        complain(str(error))
        return Exit.FAILED

    saved = _save(study, folder)
    closing = f"\n\n{printable(str(folder))} holds {', '.join(REPORTS)}" if saved else ""
    with suppress(BrokenPipeError):  # the exit code still tells how the study went
        print(f"{study}{closing}", flush=True)
    if not saved:
        return Exit.FAILED
    if request.exit_code is not None:
        return request.exit_code
    return Exit.CLIENTS_UNSERVED if any(row.unassigned for row in study.summary) else Exit.OK


def _design(arguments: Namespace, configs: list[Config]) -> Design:
    options = _shared_options(arguments, configs)
    rounding, teams = options.pop("rounding", None), _teams(arguments, configs)
    table = {key: options.pop(key) for key in TABLE_KEYS if key in options}
    inputs = [*arguments.files, *arguments.config, *table_files(table)]
    for name in (JOURNAL, *REPORTS):
        if (arguments.output / name).exists():
            check_output(arguments.output / name, inputs)
    return make_design(
        [read_problem(path, rounding, table) for path in arguments.files],
        teams,
        options,
        counts=arguments.counts,
        seeds=DEFAULT_SEEDS if arguments.seeds is None else arguments.seeds,
        target=arguments.target,
        simulate=arguments.simulate,
        ladder_only=arguments.ladder_only,
        spell=flag,
    )


def _shared_options(arguments: Namespace, configs: list[Config]) -> dict[str, Any]:
    """Portfolios are compared under the same settings, so their files must not disagree."""
    ignored = (*_KEYS_OF_SOLVE_ALONE, *(["workers"] if arguments.counts else []))
    shared: dict[str, Any] = {}
    for place, config in enumerate(configs):
        if config.options.get("objective", "cost") != "cost":
            raise InputError(f"{arguments.config[place]}: objective: a study compares costs only")
        rounding = arguments.rounding or config.rounding
        chosen = chosen_options(arguments, config) | chosen_table(arguments, config)
        for key, value in (chosen | {"rounding": rounding}).items():
            if value is not None and key not in ignored and shared.setdefault(key, value) != value:
                raise InputError(
                    f"{arguments.config[place]}: {key} is {value!r}, but {shared[key]!r} in an "
                    f"earlier config; settle it with {flag_of(key)}"
                )
    return shared


def _teams(arguments: Namespace, configs: list[Config]) -> list[NamedTeam]:
    if arguments.strategy and len(configs) > 1:
        raise InputError("--strategy would replace the portfolio of every --config; give only one")
    names = [path.stem for path in arguments.config] or ["default"]
    if arguments.strategy:
        names = [" + ".join(arguments.strategy)]
    return [(name, chosen_team(arguments, each)) for name, each in zip(names, configs, strict=True)]


def _save(study: Study, folder: Path) -> bool:
    try:
        study.write(folder)
    except OSError as error:
        complain(cannot_write(Path(error.filename or folder), error))
        return False
    return True
