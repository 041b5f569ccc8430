"""What the report says of an order: its id, its goods, and the user's own columns."""

import datetime
import math
import re

from portfolio.description.source import Cell, SourceTable
from portfolio.pages.markup import safe
from portfolio.problem.data import ProblemData
from portfolio.report.figures import number, period

MOST_OWN_COLUMNS = 6
_FOR_DRIVERS = re.compile("name|customer|addr|street|city|town|phone|note|remark|comment", re.I)


class Orders:
    """Each method gives markup."""

    def __init__(self, problem: ProblemData) -> None:
        self._problem, self._instance = problem, problem._instance
        self._source = source = problem._source
        self._own_columns = _own_columns(source) if source else []
        self.has_loads = bool(self._instance.demands.any())
        self.dimensions = [safe(name) for name in _dimension_names(problem)]

    def label(self, node: int) -> str:
        """Ids may repeat, so the row in the file goes with it."""
        row = f" <small>row {self._source.rows[node]}</small>" if self._source else ""
        return f"<b>{safe(str(self._problem.ids[node]))}</b>{row}"

    def details(self, node: int) -> str:
        if self._source is None:
            return ""
        headers, cells = self._source.headers, self._source.cells[node]
        shown = (_detail(headers[at], cells[at]) for at in self._own_columns if at < len(cells))
        return safe(" · ".join(filter(None, shown)))

    def goods(self, node: int) -> str:
        """Nothing where the problem has no goods types."""
        names, kind = self._instance.wording.goods, self._instance.goods_types[node]
        return safe(names[kind]) if kind < len(names) else ""

    def load(self, node: int) -> str:
        quantity = " / ".join(map(number, self._instance.demands[node].tolist()))
        goods = self.goods(node)
        if goods.isdigit():
            goods = f"of type {goods}"
        return f"{quantity} <small>{goods}</small>" if goods else quantity

    def window(self, node: int) -> str:
        instance = self._instance
        opens, closes = float(instance.window_opens[node]), float(instance.window_closes[node])
        return period(instance, opens, closes) if opens > 0 or closes < math.inf else ""


def _dimension_names(problem: ProblemData) -> list[str]:
    instance, source = problem._instance, problem._source
    count = instance.demands.shape[1]
    if instance.wording.dimensions:
        return list(instance.wording.dimensions)
    if count > 1:
        return [f"Load {each + 1}" for each in range(count)]
    return [source.columns.get("quantity", "Load") if source else "Load"]


def _own_columns(source: SourceTable) -> list[int]:
    """The columns that the plan has no use for. Of too many, those that help a driver stay."""
    read = set(source.columns.values())
    filled = {at for row in source.cells.values() for at, cell in enumerate(row) if _text(cell)}
    own = [at for at, header in enumerate(source.headers) if header not in read and at in filled]
    own.sort(key=lambda at: not _FOR_DRIVERS.search(source.headers[at]))
    return sorted(own[:MOST_OWN_COLUMNS])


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
