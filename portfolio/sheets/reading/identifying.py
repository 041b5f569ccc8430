"""Which order each line of a route sheet is, with a refusal where that cannot be told."""

from typing import Any

from portfolio.common.errors import excerpt
from portfolio.problem.data import ProblemData
from portfolio.results.stored_plan import Stranger
from portfolio.sheets import headers
from portfolio.sheets.orders import ID, Orders, orders_of
from portfolio.sheets.reading.lines import Line
from portfolio.sheets.reading.matching import Matches, match
from portfolio.tables.grids.faults import Faults, rows_text


def in_sheet(
    problem: ProblemData, sheet: str, lines: list[Line], left_out: int
) -> tuple[list[Any], list[str]]:
    """A node or a stranger for each line on a route, and notes."""
    orders = orders_of(problem)
    matches = match(orders, [each for each in lines if each.kind != headers.RELOAD])
    on_routes, faults = lines[: len(lines) - left_out], Faults(sheet)
    reloads = (each for each in on_routes if each.kind == headers.RELOAD)
    known = matches.nodes | {line: _depot(problem, line, faults) for line in reloads}
    _refuse_unclear(orders, matches, set(on_routes), faults)
    id_header = headers.folded(orders.headers[orders.columns[ID]]) if ID in orders.columns else None

    def stranger(line: Line) -> Stranger:
        name = line.text(id_header) or line.text(headers.CLIENT)
        place = f"row {line.number} of the sheet"
        if not name:
            return Stranger(f"in {place}", f"the order in {place}, which the problem does not have")
        fault = f"{excerpt(name)} in {place}, an order that the problem does not have"
        return Stranger(f"{name} ({place})", fault)

    found = [known[line] if line in known else stranger(line) for line in on_routes]
    altered = sorted(line.number for line in matches.altered)
    rows = rows_text(altered)
    note = f"in {rows} of the sheet an order differs from the problem's, whose figures count"
    return found, [note] * bool(altered)


def _depot(problem: ProblemData, line: Line, faults: Faults) -> int | Stranger:
    """A reload needs to name its depot only where the fleet has a choice."""
    depots = {headers.folded(str(name)): node for name, node in problem._directory.depots.items()}
    name, place = line.text(headers.RELOAD_DEPOT), f"row {line.number} of the sheet"
    if name and headers.folded(name) not in depots:
        fault = f"{excerpt(name)} in {place}, a depot that the problem does not have"
        return Stranger(f"{name} ({place})", fault)
    if name:
        return depots[headers.folded(name)]
    fleet = problem._instance.fleet
    choices = {depot for truck in fleet.types for depot in truck.reload_depots}
    if len(choices) > 1:
        names = " or ".join(excerpt(str(problem.ids[each])) for each in sorted(choices)[:10])
        faults.add(line.number, headers.RELOAD_DEPOT, f"is empty; write {names}")
    return min(choices, default=fleet.types[0].start)


def _refuse_unclear(orders: Orders, matches: Matches, on_routes: set[Line], faults: Faults) -> None:
    id_header = orders.headers[orders.columns[ID]] if ID in orders.columns else None
    position = orders.position_header or headers.ROW
    for line in on_routes.intersection(matches.nameless):
        needs = " or ".join(map(excerpt, filter(None, [id_header, orders.position_header])))
        faults.add(line.number, id_header or position, f"names no order; it needs its {needs}")
    for line in on_routes.intersection(matches.doubts):
        nodes = matches.doubts[line]
        choices = ", ".join(str(orders.positions[node]) for node in nodes[:10])
        cause = (
            f"cannot tell which order this is: it could be that of {position} {choices}"
            f"{', …' * (len(nodes) > 10)} of the problem; write the right one here"
        )
        faults.add(line.number, position, cause)
    faults.refuse()
