"""Runs each solver in processes of its own, and returns the plans that it wrote."""

import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from benchmarks.peers import PEERS
from benchmarks.processes import Usage, run_together
from engine.numba_support.jit import load_entries

OURS = "portfolio"
GRACE = 30.0  # seconds past the limit at which a solver is ended


@dataclass(frozen=True)
class Terms:
    """What a solver is given."""

    solver: str
    time_limit: float
    cores: int
    seed: int
    flags: tuple[str, ...] = ()  # for `portfolio solve`
    objective: str = "cost"


@dataclass(frozen=True)
class Delivery:
    plan: Path
    # The seconds and cost of each better plan that was complete, by the solver's own account.
    history: Sequence[Sequence[float]]


def warm_up() -> None:
    """Fill the compile cache, outside any measurement."""
    for module in ("cluster.run", "strategies.catalogue"):
        import_module(module)
    load_entries([name for name in sys.modules if name.startswith(("engine.", "strategies."))])


def run_solver(
    file: Path, rounding: str, terms: Terms, folder: Path
) -> tuple[list[Delivery], Usage]:
    run = _run_portfolio if terms.solver == OURS else _run_peer
    return run(file, rounding, terms, folder)


def _run_portfolio(
    file: Path, rounding: str, terms: Terms, folder: Path
) -> tuple[list[Delivery], Usage]:
    plan = folder / "plan.json"
    command = [
        *("portfolio", "solve", str(file), "--quiet", *terms.flags),
        f"--rounding={rounding}",
        f"--objective={terms.objective}",
        f"--time-limit={terms.time_limit}",
        f"--workers={terms.cores}",
        f"--seed={terms.seed}",
        f"--output={plan}",
    ]
    usage = run_together([command], terms.time_limit + GRACE)
    if not plan.exists():
        return [], usage
    steps = json.loads(plan.read_text(encoding="utf-8"))["history"]
    history = [(each["seconds"], each["cost"]) for each in steps if not each["unassigned"]]
    return [Delivery(plan, history)], usage


def _run_peer(
    file: Path, rounding: str, terms: Terms, folder: Path
) -> tuple[list[Delivery], Usage]:
    """A peer without threads gets a process on each core, with a seed of its own."""
    threads = terms.cores if PEERS[terms.solver].has_threads else 1
    count = terms.cores // threads
    seeds = range(terms.seed * count, (terms.seed + 1) * count)
    plans = {seed: folder / f"{seed}.sol" for seed in seeds}
    arguments = [
        (terms.solver, file, plan, rounding, terms.time_limit, seed, threads, terms.objective)
        for seed, plan in plans.items()
    ]
    commands = [["benchmarks.run_peer", *map(str, each)] for each in arguments]
    usage = run_together(commands, terms.time_limit + GRACE)
    return [
        Delivery(plan, json.loads(plan.with_suffix(".history").read_text()))
        for plan in plans.values()
        if plan.exists() and plan.stat().st_size
    ], usage
