"""What the report says of an order: its id, its goods, and the user's own columns."""

import datetime
import math
import re
from collections.abc import Sequence

from portfolio.description.source import Cell
from portfolio.pages.markup import safe
from portfolio.problem.data import ProblemData
from portfolio.report.figures import number, period
from portfolio.results.cargo import loads_rise, quantities

MOST_OWN_COLUMNS = 6
_MOST_ALTERNATIVES = 5
_FOR_DRIVERS = re.compile("name|customer|addr|street|city|town|phone|note|remark|comment", re.I)


class Orders:
    """Each method gives markup."""

    def __init__(self, problem: ProblemData) -> None:
        self._problem, self._instance = problem, problem._instance
        self._source, instance = problem._source, problem._instance
        self._own_columns = _own_columns(problem)
        self._groups = {node: group for group in instance.alternatives for node in group}
        self.ends = problem._directory.ends
        self.longest_rides = {each.delivery: each.max_ride_time for each in instance.shipments}
        self.quantities = quantities(instance)
        self.has_loads = bool(self.quantities.any()) or instance.pickups is not None
        self.loads_rise = self.has_loads and loads_rise(instance)
        self.dimensions = [safe(name) for name in _dimension_names(problem)]

    def label(self, node: int) -> str:
        """Ids may repeat, so the row in the file goes with it."""
        row = f" <small>row {self._source.rows[node]}</small>" if self._source else ""
        return f"<b>{safe(str(self._problem.ids[node]))}</b>{row}"

    def labels(self, nodes: Sequence[int], conjunction: str) -> str:
        rest = len(nodes) - _MOST_ALTERNATIVES
        shown = [*map(self.label, nodes[:_MOST_ALTERNATIVES]), *[f"{rest:,} more"] * (rest > 0)]
        return f" {conjunction} ".join(shown)

    def group(self, node: int) -> Sequence[int]:
        """The alternatives among which it is, or else the node alone."""
        return self._groups.get(node, (node,))

    def details(self, node: int, *, of_both_ends: bool = False) -> str:
        if self._source is None or node not in self._source.cells:
            return ""
        headers, cells = self._source.headers, self._source.cells[node]
        is_pickup = self._problem._directory.kind(node) == "pickup"
        columns = self._own_columns[None if of_both_ends else is_pickup]
        shown = (_detail(headers[at], cells[at]) for at in columns if at < len(cells))
        return safe(" · ".join(filter(None, shown)))

    def goods(self, node: int) -> str:
        """Nothing where the problem has no goods types."""
        names, kind = self._instance.wording.goods, self._instance.goods_types[node]
        return safe(names[kind]) if kind < len(names) else ""

    def load(self, node: int, returns_bin: int | None = None) -> str:
        if not self._instance.is_client[node]:
            return ""
        quantity = amounts(self.quantities[node].tolist())
        goods = self.goods(node)
        if goods.isdigit():
            goods = f"of type {goods}"
        load, returns = (
            f"{quantity} <small>{goods}</small>" if goods else quantity,
            self._instance.pickups,
        )
        if returns is None or not returns[node].any():
            return load
        stowed = f" to bin {returns_bin}" * bool(returns_bin)
        remark = f"returns {amounts(returns[node].tolist())}{stowed}"
        return f'{load} <small class="remark">{remark}</small>'

    def window(self, node: int) -> str:
        instance = self._instance
        opens, closes = float(instance.window_opens[node]), float(instance.window_closes[node])
        return period(instance, opens, closes) if opens > 0 or closes < math.inf else ""


def amounts(by_dimension: Sequence[float]) -> str:
    return " / ".join(map(number, by_dimension))


def _dimension_names(problem: ProblemData) -> list[str]:
    instance, source = problem._instance, problem._source
    count = instance.demands.shape[1]
    if instance.wording.dimensions:
        return list(instance.wording.dimensions)
    if count > 1:
        return [f"Load {each + 1}" for each in range(count)]
    return [source.columns.get("quantity", "Load") if source else "Load"]


def _own_columns(problem: ProblemData) -> dict[bool | None, list[int]]:
    """The columns that the plan has no use for, by whether a stop is a pickup; None for both.

    Of too many, those that help a driver stay.
    """
    if (source := problem._source) is None:
        return {}
    read = {header for meaning, header in source.columns.items() if not meaning.endswith("_place")}
    filled = {at for row in source.cells.values() for at, cell in enumerate(row) if _text(cell)}
    own = [at for at, header in enumerate(source.headers) if header not in read and at in filled]
    own.sort(key=lambda at: not _FOR_DRIVERS.search(source.headers[at]))
    at_ends = {None: own, True: own, False: own}
    if any(meaning.startswith("pickup_") for meaning in source.columns):
        from portfolio.tables.columns import shipment_spellings as ends  # loaded with the table

        for is_pickup, other in ((True, ends.DELIVERY), (False, ends.PICKUP)):
            at_ends[is_pickup] = [at for at in own if ends.end_named(source.headers[at]) != other]
    return {end: sorted(columns[:MOST_OWN_COLUMNS]) for end, columns in at_ends.items()}


def _detail(header: str, cell: Cell) -> str:
    """Words speak for themselves; a bare number, date or "yes" needs its header."""
    text = _text(cell)
    is_bare = text.lower() in ("yes", "no", "true", "false") or not any(map(str.isalpha, text))
    return f"{_text(header)} {text}".lstrip() if text and is_bare else text


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return f"{cell:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return "" if cell is None else " ".join(str(cell).split())
