"""The closing summary of a run."""

from collections import Counter
from collections.abc import Sequence

from portfolio.display import amount, counted, printable, table
from portfolio.replanning.wording import START_PREFIX
from portfolio.result import Result, Unassigned

MOST_UNSERVED_LISTED = 20

_STATUS_MEANINGS = {
    "optimal": "proven best",
    "feasible": "every required client is served",
    "incomplete": "some clients are not served; a longer search may place them",
    "infeasible": "no plan can serve every required client",
}
_ROUNDING_MEANINGS = {
    "round": "distances to the nearest whole number",
    "dimacs": "distances cut to one decimal",
    "exact": "distances unrounded",
    "ceil": "distances rounded up",
    "floor": "distances rounded down",
}


def summary(result: Result) -> str:
    blocks = [_facts(result), _contributions(result), _unserved(result), _skipped(result)]
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)


def describe_rounding(rounding: str | None) -> str:
    if rounding is None:
        return "none (costs as given)"
    return f"{rounding} ({_ROUNDING_MEANINGS[rounding]})"


def _facts(result: Result) -> list[str]:
    clients = sum(len(route.stops) for route in result.routes) + len(result.unassigned)
    facts = [
        ("Problem", ", ".join(filter(None, [result._name, counted(clients, "client")]))),
        ("Status", f"{result.status} ({_STATUS_MEANINGS[result.status]})"),
        ("Cost", _cost(result)),
        ("Trucks", _trucks(result)),
        ("Rounding", describe_rounding(result.rounding)),
        *map(_labelled, result.notes),
        ("Search", _search(result)),
    ]
    return [f"{label:<9} {text}" for label, text in facts]


def _labelled(note: str) -> tuple[str, str]:
    if note.startswith(START_PREFIX):
        return "Start", note.removeprefix(START_PREFIX)
    return "Warning", note


def _cost(result: Result) -> str:
    parts = result.cost_parts
    named = {
        "distance": parts.distance,
        "time": parts.time,
        "fixed": parts.fixed,
        "prizes not collected": parts.prizes,
    }
    shares = [f"{name} {amount(value)}" for name, value in named.items() if value]
    return amount(result.cost) + (f" ({', '.join(shares)})" if len(shares) > 1 else "")


def _trucks(result: Result) -> str:
    used = Counter(route.vehicle_type for route in result.routes)
    kinds = ", ".join(f"{count} × {name or 'unnamed'}" for name, count in used.items())
    return str(len(result.routes)) + (f" ({kinds})" if any(used) else "")


def _search(result: Result) -> str:
    run = result.run
    backend = "Ray" if run.backend == "ray" else "threads"
    parts = [f"{run.seconds:.1f} s, {counted(run.workers, 'worker')} on {backend}, seed {run.seed}"]
    if run.workers_lost:
        parts.append(f"{counted(run.workers_lost, 'worker')} lost")
    if run.interrupted:
        parts.append("interrupted")
    return ", ".join(parts)


def _contributions(result: Result) -> list[str]:
    rows = [
        (each._label, f"{each.seconds:.1f}", str(each.improvements), amount(each.gain))
        for each in result.strategies
    ]
    return table([("Strategy", "Seconds", "Improvements", "Gain"), *rows]) if rows else []


def _unserved(result: Result) -> list[str]:
    required = [each for each in result.unassigned if not each.optional]
    return _listing(f"Not served: {counted(len(required), 'client')}", required)


def _skipped(result: Result) -> list[str]:
    optional = [each for each in result.unassigned if each.optional]
    return _listing(f"Left out: {counted(len(optional), 'optional client')}", optional)


def _listing(heading: str, clients: Sequence[Unassigned]) -> list[str]:
    if not clients:
        return []
    # Clients that no truck could serve come first: they need the planner's attention.
    ordered = sorted(clients, key=lambda each: not each.proven)
    listed, others = ordered[:MOST_UNSERVED_LISTED], ordered[MOST_UNSERVED_LISTED:]
    lines = [heading]
    for each in listed:
        proof = " [proven]" if each.proven else ""
        lines.append(f"  client {each.client} ({each.reason}): {each.message}{proof}")
    if others:
        lines.append(f"  and {len(others)} more; a .json plan lists them all")
    return lines
