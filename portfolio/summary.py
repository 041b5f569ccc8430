"""The closing summary of a run."""

from portfolio.display import amount, counted, printable, table
from portfolio.result import Result

MOST_UNSERVED_LISTED = 20

_STATUS_MEANINGS = {
    "optimal": "proven best",
    "feasible": "every client is served",
    "incomplete": "some clients are not served; a longer search may place them",
    "infeasible": "no plan can serve every client",
}
_ROUNDING_MEANINGS = {
    "round": "distances to the nearest whole number",
    "dimacs": "distances cut to one decimal",
    "exact": "distances unrounded",
    "ceil": "distances rounded up",
    "floor": "distances rounded down",
}


def summary(result: Result) -> str:
    blocks = [_facts(result), _contributions(result), _unserved(result)]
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
        ("Cost", amount(result.cost)),
        ("Trucks", str(len(result.routes))),
        ("Rounding", describe_rounding(result.rounding)),
        *(("Warning", note) for note in result._notes),
        ("Search", _search(result)),
    ]
    return [f"{label:<9} {text}" for label, text in facts]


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
    if not result.unassigned:
        return []
    # Clients that no truck could serve come first: they need the planner's attention.
    ordered = sorted(result.unassigned, key=lambda each: each.reason == "fleet")
    listed, others = ordered[:MOST_UNSERVED_LISTED], ordered[MOST_UNSERVED_LISTED:]
    lines = [f"Not served: {counted(len(ordered), 'client')}"]
    lines += [f"  client {each.client} ({each.reason}): {each.message}" for each in listed]
    if others:
        lines.append(f"  and {len(others)} more; a .json plan lists them all")
    return lines
