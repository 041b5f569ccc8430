"""Runs each solver in processes of its own, and returns the plans that it wrote."""

import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GRACE = 30.0  # seconds past the limit at which a solver is ended
LONGEST_COMPILE = 600.0


@dataclass(frozen=True)
class Terms:
    """What every solver is given."""

    time_limit: float
    workers: int
    seed: int
    backend: str


def warm_up(file: Path, rounding: str) -> None:
    """Fill the compile cache for this kind of instance, outside any measurement."""
    _run_together([_solve(file, rounding, Terms(1.0, 1, 0, "threads"))], LONGEST_COMPILE)


def run_portfolio(file: Path, rounding: str, terms: Terms, folder: Path) -> list[Path]:
    plan = folder / "portfolio.sol"
    _run_together([[*_solve(file, rounding, terms), f"--output={plan}"]], terms.time_limit + GRACE)
    return [plan] if plan.exists() else []


def run_pyvrp(file: Path, rounding: str, terms: Terms, folder: Path) -> list[Path]:
    """PyVRP uses one core, so each core gets a process with a seed of its own."""
    seeds = range(terms.seed * terms.workers, (terms.seed + 1) * terms.workers)
    plans = {seed: folder / f"pyvrp-{seed}.sol" for seed in seeds}
    commands = [
        ["benchmarks.run_pyvrp", str(file), str(plan), rounding, str(terms.time_limit), str(seed)]
        for seed, plan in plans.items()
    ]
    _run_together(commands, terms.time_limit + GRACE)
    return [plan for plan in plans.values() if plan.exists()]


def _solve(file: Path, rounding: str, terms: Terms) -> list[str]:
    return [
        *("portfolio", "solve", str(file), "--quiet"),
        f"--rounding={rounding}",
        f"--time-limit={terms.time_limit}",
        f"--workers={terms.workers}",
        f"--seed={terms.seed}",
        f"--backend={terms.backend}",
    ]


def _run_together(modules: Sequence[Sequence[str]], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    processes = [
        subprocess.Popen([sys.executable, "-m", *module], cwd=ROOT, stdout=subprocess.DEVNULL)
        for module in modules
    ]
    try:
        for process in processes:
            process.wait(max(deadline - time.monotonic(), 0))
    except subprocess.TimeoutExpired:
        print(f"{modules[0][0]} did not end within {seconds:g} s", file=sys.stderr)
    finally:
        for process in processes:
            _end(process)


def _end(process: subprocess.Popen[bytes]) -> None:
    process.terminate()  # asks first, so that our command can stop its Ray
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
