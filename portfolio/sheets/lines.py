"""The rows of a route sheet that is read back, and the faults found in them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from portfolio.errors import InputError, excerpt

_NUMBER = re.compile(r"[-+]?[0-9]{1,30}(?:[.,][0-9]{0,30})?(?:e[-+]?[0-9]{1,2})?", re.I)
_MOST_FAULTS_LISTED = 50


@dataclass(frozen=True, eq=False)
class Line:
    """A row of the sheet. Its `row` cell is another thing: the order's row in the user's table."""

    number: int
    cells: Mapping[str, str]  # those that are filled, by folded header

    def text(self, header: str | None) -> str:
        return self.cells.get(header or "", "")


@dataclass
class Faults:
    """Gathers them, so that one message lists all."""

    sheet: str
    found: list[tuple[int, str]] = field(default_factory=list)

    def add(self, line: Line, column: str, cause: str) -> None:
        place = f"{self.sheet}, row {line.number}, column {excerpt(column)}"
        self.found.append((line.number, f"{place}: {cause}"))

    def refuse(self) -> None:
        if self.found:
            listed = [message for _, message in sorted(self.found)[:_MOST_FAULTS_LISTED]]
            others = len(self.found) - len(listed)
            raise InputError("\n".join(listed + [f"and {others:,} more"] * bool(others)))


def as_number(text: str) -> float | None:
    """With either decimal mark. A sheet is written without thousands separators."""
    text = text.replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
