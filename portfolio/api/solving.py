"""From a problem to a result."""

import dataclasses
import os
import threading
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from cluster.checkpoints.checkpoint import CheckpointError
from cluster.protocol.outcome import Listener, Outcome
from cluster.run import search
from cluster.settings import Settings
from portfolio.api.options import make_settings
from portfolio.api.outcomes import build_result
from portfolio.api.plan_forms import Plan, stored_plan
from portfolio.api.portfolio import Portfolio
from portfolio.api.problem import Problem
from portfolio.api.result import Result
from portfolio.common.errors import InputError, file_error
from portfolio.files.output import probe
from portfolio.plans.changes import repair_notes
from portfolio.plans.start import Start, fit_start
from portfolio.progress import progress
from portfolio.shadowing import own_packages
from strategies.framework.strategy import Strategy
from strategies.lns.lns import LNS

_LAST_MOMENT = 0.1  # seconds; the search stops a little before its limit


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended the search. `result` holds the best plan so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the best plan so far is in this exception's .result: {self.result!r}"


class SearchError(RuntimeError):
    """A strategy or a constraint raised an error. `result` holds the best plan so far."""

    def __init__(self, trace: str, result: Result) -> None:
        super().__init__(trace, result)
        self.result = result

    def __str__(self) -> str:
        return f"an error ended the search early:\n{self.args[0]}"


def solve(
    problem: Problem,
    portfolio: Strategy | Iterable[Strategy] | None = None,
    *,
    objective: Literal["cost", "vehicles"] = "cost",
    time_limit: float | None = None,
    work_limit: float | None = None,
    workers: int | None = None,
    backend: Literal["auto", "ray", "threads"] = "auto",
    address: str | None = None,
    seed: int = 0,
    start: Plan | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    resume: bool = False,
    quiet: bool = True,
) -> Result:
    """Search for the cheapest plan that serves every required client, and return the best found.

    Args:
        problem: from `read` or `Problem`.
        portfolio: a `Portfolio`, a list of strategies or a single one; None for the default.
        objective: "vehicles" puts the fewest vehicles before the least cost. Serving the required
            clients comes first under both.
        time_limit: seconds from this call to the result, compiling excluded; 30 by default.
        work_limit: instead of a time, millions of units of work a worker; 100 take about a
            second. The same problem, portfolio, workers and seed then give the same plan.
        workers: by default the cores that the process may use, or the cluster's.
        backend: "auto" is Ray, unless the run is too short to repay starting it.
        address: a running Ray cluster to attach to.
        seed: of every random choice.
        start: a plan to begin from, in any form that `check` takes. It may be partial, out of
            date or break rules; the result's notes say what was changed.
        checkpoint: a file in which the search saves its state every few seconds.
        resume: go on from that file.
        quiet: False shows progress on standard error.

    Raises:
        InputError: a setting makes no sense, or the checkpoint cannot be used.
        ClusterError: the cluster cannot be reached.
        SearchError: a strategy or a constraint raised; its `result` is the best plan so far.
        Interrupted: on Ctrl-C; its `result` is the best plan so far.
    """
    settings = make_settings(
        time.monotonic(),
        objective=objective,
        time_limit=time_limit,
        work_limit=work_limit,
        workers=workers,
        backend=backend,
        address=address,
        seed=seed,
        checkpoint=checkpoint,
        resume=resume,
    )
    if not isinstance(problem, Problem):
        raise InputError(
            f"solve takes a Problem, not a {type(problem).__name__}; read(path) makes one of a file"
        )
    team = None if portfolio is None else Portfolio(portfolio)
    fitted = None if start is None else fit_start(problem, stored_plan("start", start))
    with own_packages(), progress(settings, quiet=quiet) as listener:
        result = run_search(problem, team, settings, listener, threading.Event(), fitted)
    if result.run.interrupted:
        raise Interrupted(result)
    return result


def run_search(
    problem: Problem,
    team: Portfolio | None,
    settings: Settings,
    listener: Listener,
    stop: threading.Event,
    start: Start | None = None,
) -> Result:
    """What the function and the command share."""
    check_team(problem, team)
    if settings.checkpoint is not None:
        _check_checkpoint(settings.checkpoint)
    outcome = find_outcome(problem, team, settings, listener, stop, start)
    return _result(problem, outcome, settings, start)


def _result(problem: Problem, outcome: Outcome, settings: Settings, start: Start | None) -> Result:
    notes = () if start is None else start.notes
    if start is not None and outcome.repaired_start is not None:
        notes += repair_notes(problem._instance, start.routes, outcome.repaired_start)
    if _was_cut_short_by_startup(outcome, settings):
        notes += (
            f"starting up took {outcome.startup_seconds:.1f} s, and the time limit is "
            f"{settings.seconds:g} s, so the search was short; a longer limit may give a much "
            "better plan",
        )
    return build_result(problem, outcome, settings.seed, notes)


def _was_cut_short_by_startup(outcome: Outcome, settings: Settings) -> bool:
    """A run that ends early had nothing left to try, so more time would not help it."""
    if settings.work_limit is not None or outcome.optimal or outcome.interrupted or outcome.failure:
        return False
    is_spent = outcome.seconds > settings.seconds - _LAST_MOMENT
    return is_spent and outcome.startup_seconds > settings.seconds / 2


def check_team(problem: Problem, team: Portfolio | None) -> None:
    for member in team or ():
        if isinstance(member, LNS) and member.clients:
            strangers = set(member.clients).difference(problem._directory.client_nodes)
            if strangers:
                raise InputError(f"lns: clients: {min(strangers)} is not a client of this problem")


def _check_checkpoint(path: Path) -> None:
    try:
        if path.exists() and not path.is_file():
            raise file_error(path, None, "a checkpoint must be a plain file")
        probe(path)
    except OSError as error:
        raise file_error(path, None, f"cannot write the checkpoint: {error.strerror}") from None


def find_outcome(
    problem: Problem,
    team: Portfolio | None,
    settings: Settings,
    listener: Listener,
    stop: threading.Event,
    start: Start | None = None,
) -> Outcome:
    """Search, and turn what went wrong into the public errors."""
    if start is not None:
        settings = dataclasses.replace(settings, start=start.routes)
    try:
        outcome = search(problem._instance, team, settings, listener, stop)
    except CheckpointError as error:
        raise InputError(str(error)) from None
    if outcome.failure is not None:
        raise SearchError(outcome.failure, _result(problem, outcome, settings, start))
    return outcome
