"""Checks a run's settings, whether they come as keywords, as flags or from a config file."""

import os
from collections.abc import Callable
from numbers import Integral, Real
from pathlib import Path
from typing import Any, get_args

from cluster.settings import Settings
from engine.problem.plan import Objective
from portfolio.common.errors import InputError

OBJECTIVES = get_args(Objective)
DEFAULT_TIME_LIMIT = 30.0
MOST_WORKERS = 4096
LARGEST_LIMIT = 1e9  # keeps deadlines and counts of work within what timers and kernels hold
LARGEST_SEED = 2**63 - 1


def _is_limit(value: Any) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and 0 < value <= LARGEST_LIMIT


def _is_whole(value: Any, lowest: int, highest: int) -> bool:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    return is_whole and lowest <= value <= highest


def _is_path(value: Any) -> bool:
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    return isinstance(path, str) and bool(path) and "\0" not in path


_RULES: dict[str, tuple[Callable[[Any], bool], str]] = {
    "objective": (lambda value: value in OBJECTIVES, " or ".join(OBJECTIVES)),
    "time_limit": (_is_limit, "a number of seconds above 0, up to a billion"),
    "work_limit": (_is_limit, "a number above 0, up to a billion"),
    "workers": (
        lambda value: _is_whole(value, 1, MOST_WORKERS),
        f"a whole number from 1 to {MOST_WORKERS}",
    ),
    "backend": (lambda value: value in ("auto", "ray", "threads"), "auto, ray or threads"),
    "address": (
        lambda value: isinstance(value, str) and bool(value.strip()),
        "the address of a Ray cluster, such as 'auto' or 'host:6379'",
    ),
    "seed": (lambda value: _is_whole(value, 0, LARGEST_SEED), "a whole number from 0 to 2^63 - 1"),
    "checkpoint": (_is_path, "the path of a file"),
    "resume": (lambda value: isinstance(value, bool), "true or false"),
}
RUN_KEYS = tuple(_RULES)


def check_options(options: dict[str, Any], spell: Callable[[str], str] = str) -> None:
    """Refuse bad values. `spell` turns a keyword into the name that the user wrote."""
    for key, value in options.items():
        holds, wanted = _RULES[key]
        if not holds(value):
            raise InputError(f"{spell(key)} must be {wanted}, not {value!r}")
    if "time_limit" in options and "work_limit" in options:
        raise InputError(f"give {spell('time_limit')} or {spell('work_limit')}, not both")
    if "address" in options and options.get("backend") == "threads":
        raise InputError(f"{spell('address')} needs Ray, but {spell('backend')} is threads")


def make_settings(began: float, spell: Callable[[str], str] = str, **given: Any) -> Settings:
    """Checked settings. An option that is absent or None takes its default."""
    options = {key: value for key, value in given.items() if value is not None}
    check_options(options)
    # Only now, since a flag and a config file may each give one of the two.
    if options.get("resume") and "checkpoint" not in options:
        raise InputError(f"{spell('resume')} needs {spell('checkpoint')}, the file to go on from")
    by_work = "work_limit" in options
    return Settings(
        workers=int(options["workers"]) if "workers" in options else None,
        backend=options.get("backend", "auto"),
        address=options.get("address"),
        seed=int(options.get("seed", 0)),
        time_limit=None if by_work else float(options.get("time_limit", DEFAULT_TIME_LIMIT)),
        work_limit=float(options["work_limit"]) if by_work else None,
        began=began,
        objective=options.get("objective", "cost"),
        checkpoint=Path(options["checkpoint"]) if "checkpoint" in options else None,
        resume=options.get("resume", False),
    )
