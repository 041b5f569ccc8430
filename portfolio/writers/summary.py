"""The closing summary of a run."""

import math
from collections.abc import Iterator, Sequence

from portfolio.common.display import amount, counted, printable, table
from portfolio.common.listing import START_PREFIX, some_of
from portfolio.problem import measures
from portfolio.problem.naming import Naming
from portfolio.problem.outline import order_counts
from portfolio.results.phrases import cost_shares, search_facts, vehicles_by_type
from portfolio.results.records import ResultData, Unassigned

MOST_UNSERVED_LISTED = 20

_STATUS_MEANINGS = {
    "optimal": "proven best",
    "feasible": "every required {} is served",
    "incomplete": "some {}s are not served; a longer search may place them",
    "infeasible": "no plan can serve every required {}",
}
_ROUNDING_MEANINGS = {
    "round": "distances to the nearest whole number",
    "dimacs": "distances cut to one decimal",
    "exact": "distances unrounded",
    "ceil": "distances rounded up",
    "floor": "distances rounded down",
}


def summary(result: ResultData) -> str:
    blocks = [_facts(result), _contributions(result), _unserved(result), _skipped(result)]
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)


def describe_rounding(rounding: str | None) -> str:
    if rounding is None:
        return "none (costs as given)"
    return f"{rounding} ({_ROUNDING_MEANINGS[rounding]})"


def _facts(result: ResultData) -> list[str]:
    problem, noun = result._problem, result._problem._noun
    sizes = order_counts(problem._instance)
    if problem._source is not None:
        sizes = [counted(len(problem.clients), noun)]
    meaning = _STATUS_MEANINGS[result.status].format(noun)
    facts = [
        ("Problem", ", ".join(filter(None, [result._name, *sizes]))),
        *_columns(result),
        ("Status", f"{result.status} ({meaning})"),
        ("Cost", _cost(result)),
        ("Trucks", _trucks(result)),
        *_driving(result),
        ("Rounding", describe_rounding(result.rounding)),
        *map(_labelled, result.notes),
        ("Search", search_facts(result.run)),
    ]
    return [f"{label:<9} {text}" for label, text in facts]


def _columns(result: ResultData) -> Iterator[tuple[str, str]]:
    """How the table was read, in the words that `--column` takes."""
    if (source := result._problem._source) is not None:
        yield (
            "Columns",
            ", ".join(f"{each}={name.strip()}" for each, name in source.columns.items()),
        )
        used = set(source.columns.values())
        if others := [name.strip() for name in source.headers if name.strip() and name not in used]:
            yield "", f"kept, but not used: {some_of(others)}"


def _driving(result: ResultData) -> Iterator[tuple[str, str]]:
    problem, routes = result._problem, result.routes
    if routes and (problem.geographic or problem._source is not None):
        distance = measures.distance_text(problem, math.fsum(each.distance for each in routes))
        caveat = "; roads are longer" * measures.is_straight_line(problem)
        yield "Distance", f"{distance} {measures.distance_basis(problem)}{caveat}"
    if routes and problem._instance.wording.has_clock:
        total = measures.duration_text(problem, math.fsum(each.duration for each in routes))
        longest = measures.duration_text(problem, max(each.duration for each in routes))
        moment = problem._instance.wording.moment
        first = moment(round(min(each.departure for each in routes)))
        last = moment(round(max(each.end for each in routes)))
        yield "Time", f"{total} in all, the longest route {longest}; from {first} to {last}"


def _labelled(note: str) -> tuple[str, str]:
    if note.startswith(START_PREFIX):
        return "Start", note.removeprefix(START_PREFIX)
    return "Warning", note


def _cost(result: ResultData) -> str:
    shares = cost_shares(result, amount)
    return amount(result.cost) + (f" ({', '.join(shares)})" if len(shares) > 1 else "")


def _trucks(result: ResultData) -> str:
    kinds = vehicles_by_type(result)
    reloads = sum(stop.kind == "reload" for route in result.routes for stop in route.stops)
    trips = f", {len(result.routes) + reloads:,} trips" if reloads else ""
    return str(len(result.routes)) + (f" ({kinds})" if kinds else "") + trips


def _contributions(result: ResultData) -> list[str]:
    rows = [
        (each._label, f"{each.seconds:.1f}", str(each.improvements), amount(each.gain))
        for each in result.strategies
    ]
    return table([("Strategy", "Seconds", "Improvements", "Gain"), *rows]) if rows else []


def _unserved(result: ResultData) -> list[str]:
    required = [each for each in result.unassigned if not each.optional]
    return _listing(
        result, f"Not served: {counted(len(required), result._problem._noun)}", required
    )


def _skipped(result: ResultData) -> list[str]:
    optional = [each for each in result.unassigned if each.optional]
    heading = f"Left out: {counted(len(optional), f'optional {result._problem._noun}')}"
    return _listing(result, heading, optional)


def _listing(result: ResultData, heading: str, clients: Sequence[Unassigned]) -> list[str]:
    if not clients:
        return []
    # Clients that no truck could serve come first: they need the planner's attention.
    ordered = sorted(clients, key=lambda each: not each.proven)
    listed, others = ordered[:MOST_UNSERVED_LISTED], ordered[MOST_UNSERVED_LISTED:]
    lines, instance = [heading], result._problem._instance
    naming = Naming(instance)
    grouped = {node for group in instance.alternatives if group[1:] for node in group}
    for each in listed:
        proof = " [proven]" if each.proven else ""
        name = naming.listed([each.node])
        if each.row is not None:
            name = f"row {each.row}" + f", id {each.client}" * (each.client != each.row)
        if each.node in grouped:
            name += " or an alternative"
        lines.append(f"  {name} ({each.reason}): {each.message}{proof}")
    if others:
        lines.append(f"  and {len(others)} more; a route sheet or a .json plan lists them all")
    return lines
