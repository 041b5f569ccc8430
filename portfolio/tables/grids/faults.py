"""Everything that is wrong with a table, gathered so that one round of edits mends it."""

from collections.abc import Sequence

from portfolio.common.display import counted
from portfolio.common.errors import InputError, excerpt
from portfolio.description.source import Cell

_MOST_SPELT_OUT, _MOST_LISTED = 50, 200


class BadCell(ValueError):
    """The end of a sentence that begins with the cell's value."""


class Faults:
    def __init__(self, name: str) -> None:
        self._name = name
        self._found: dict[tuple[int, str], str] = {}

    @property
    def count(self) -> int:
        return len(self._found)

    def has_row(self, row: int) -> bool:
        return any(found == row for found, _ in self._found)

    def add(self, row: int, column: str | int | None, cause: str) -> None:
        """`column` is a header or a number. A cell keeps its first fault."""
        name = excerpt(column) if isinstance(column, str) else column
        place = "" if name is None else f", column {name}"
        self._found.setdefault((row, place), cause)

    def refuse(self) -> None:
        """Raise all that were found, if any."""
        if not self._found:
            return
        found = sorted(self._found.items(), key=lambda each: each[0][0])
        lines = [f"row {row}{column}: {cause}" for (row, column), cause in found[:_MOST_SPELT_OUT]]
        if len(lines) == 1:
            raise InputError(f"{self._name}, {lines[0]}")
        if rest := [row for (row, _), _ in found[_MOST_SPELT_OUT:]]:
            lines.append(f"and {len(rest)} more, in {rows_text(rest, _MOST_LISTED)}")
        rows = counted(len({row for row, _ in self._found}), "row")
        raise InputError("\n  ".join([f"{self._name}: {rows} cannot be used", *lines]))


def quoted(cell: Cell) -> str:
    return "the empty cell" if cell is None else excerpt(str(cell).strip())


def rows_text(numbers: Sequence[int], most: int = 10) -> str:
    """Such as "rows 2, 5-9"."""
    runs: list[list[int]] = []
    distinct = sorted(set(numbers))
    for number in distinct:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    listing = ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in runs[:most])
    more = sum(high - low + 1 for low, high in runs[most:])
    return f"{'row' if len(distinct) == 1 else 'rows'} {listing}" + f" and {more} more" * bool(more)
