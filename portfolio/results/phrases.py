"""What the summary and the report both say of a result."""

from collections import Counter
from collections.abc import Callable

from portfolio.common.display import counted
from portfolio.results.records import ResultData, Run


def cost_shares(result: ResultData, number: Callable[[float], str]) -> list[str]:
    parts = result.cost_parts
    named = {
        "distance": parts.distance,
        "time": parts.time,
        "fixed": parts.fixed,
        "prizes not collected": parts.prizes,
    }
    return [f"{name} {number(value)}" for name, value in named.items() if value]


def vehicles_by_type(result: ResultData) -> str:
    """Empty where no type has a name."""
    used = Counter(route.vehicle_type for route in result.routes)
    kinds = (f"{count} × {name or 'unnamed'}" for name, count in used.items())
    return ", ".join(kinds) if any(used) else ""


def search_facts(run: Run) -> str:
    backend = "Ray" if run.backend == "ray" else "threads"
    parts = [f"{run.seconds:.1f} s, {counted(run.workers, 'worker')} on {backend}, seed {run.seed}"]
    if run.workers_lost:
        parts.append(f"{counted(run.workers_lost, 'worker')} lost")
    if run.interrupted:
        parts.append("interrupted")
    return ", ".join(parts)
