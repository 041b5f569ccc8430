"""Rows of totals, told from the orders of a customer whose name begins with "Total"."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from portfolio.description.source import Cell
from portfolio.tables.cells.amounts import read_measure
from portfolio.tables.cells.folding import words
from portfolio.tables.cells.labels import (
    any_says_total,
    is_placeholder,
    is_total_label,
    says_total,
    text_of,
)
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.spans import looks_like_time
from portfolio.tables.columns.meanings import candidates
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.faults import BadCell
from portfolio.tables.grids.rows import Row

_SUMMING = ("=SUM(", "=SUBTOTAL(")
_COMPANY = re.compile(r"\b(ltd|inc|llc|plc|gmbh|ag|b\.?v|s\.?[al]|sarl|srl|spa|ltda)\.?\s*$", re.I)
_OF_TOTALS = frozenset(
    (*said("total", "weight", "volume", "quantity", "stops", "of", "date"), "kg", "all", "rows")
)


def totals_rows(table: Table, has_place: Callable[[Row], bool]) -> Iterator[Row]:
    """Those that say so and hold nothing of an order, and are last or add up."""
    rows = table.rows
    suspects = {at for at, row in enumerate(rows) if any_says_total(row.cells)}
    suspects = {at for at in suspects if at == len(rows) - 1 or not has_place(rows[at])}
    if len(rows) > 2 and table.cell(rows[-1], "id") is None and not has_place(rows[-1]):
        suspects.add(len(rows) - 1)
    if not suspects:
        return
    sums = _Sums(table, suspects)
    last_order = max(set(range(len(rows))) - suspects, default=-1)
    for at in sorted(suspects):
        row = rows[at]
        label = next(filter(says_total, row.cells), None)
        is_plain, summed = _is_plain(label), sums.rows_summed(at)
        if _has_details(table, row, label):
            is_total = is_plain and row.cells[0] == label and summed > 1 and not has_place(row)
        elif has_place(row):
            is_total = is_plain and summed > 1
        elif is_plain:
            is_total = summed > 0 or at > last_order or not sums.has_load(at)
        else:
            is_total = summed > 1 or (summed == 1 and _is_subtotal(label))
        if is_total:
            yield row


class _Sums:
    """The running sums of the loads, under either decimal mark."""

    def __init__(self, table: Table, suspects: set[int]) -> None:
        self._table, self._columns = table, candidates(table, "quantity")
        # By suspect: how many rows its figure is the sum of.
        self._summed = dict.fromkeys(suspects, 0)
        for column in self._columns:
            for decimal in ".,":
                self._compare([_figure(row.cell(column), decimal) for row in table.rows])

    def rows_summed(self, at: int) -> int:
        cells = (text_of(self._table.rows[at].cell(each)) for each in self._columns)
        is_formula = any(each.upper().startswith(_SUMMING) for each in cells)
        return len(self._table.rows) if is_formula else self._summed[at]

    def has_load(self, at: int) -> bool:
        return any(self._table.rows[at].cell(each) is not None for each in self._columns)

    def _compare(self, figures: list[float]) -> None:
        orders = [each for at, each in enumerate(figures) if at not in self._summed]
        whole, run, length = sum(orders), 0.0, 0
        for at, figure in enumerate(figures):
            if at not in self._summed:
                run, length = run + figure, length + 1
                continue
            for total, count in ((run, length), (whole, len(orders))):
                if figure and math.isclose(total, figure, rel_tol=1e-4):
                    self._summed[at] = max(self._summed[at], count)
            run, length = 0.0, 0


def _figure(cell: Cell, decimal: str) -> float:
    with suppress(BadCell):
        return read_measure(cell, decimal).value
    return 0.0


def _is_plain(label: Cell) -> bool:
    """Such as "Total" or "Total weight (12 orders)", which is nobody's name."""
    parts = words(text_of(label))
    is_usual = all(each in _OF_TOTALS or each.isdigit() for each in parts)
    return label is not None and (is_total_label(label) or is_usual)


def _is_subtotal(label: Cell) -> bool:
    return re.match(r"\W*(sub|zwischen)", text_of(label).lower()) is not None


def _has_details(table: Table, row: Row, label: Cell) -> bool:
    """An id beside the label, a name, a company's legal form or a window."""
    if table.cell(row, "id") not in (None, label) or _COMPANY.search(text_of(label)):
        return True
    others = (each for each in row.cells if each != label and not is_placeholder(each))
    windows = (table.cell(row, each) for each in ("window", "window_start", "window_end"))
    return any(map(looks_like_time, windows)) or any(
        isinstance(each, str) and each.strip()[0].isalpha() and not _is_plain(each)
        for each in others
    )
