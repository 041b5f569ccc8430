"""The rows of a route sheet that is read back."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from portfolio.sheets import headers

_NUMBER = re.compile(r"[-+]?[0-9]{1,30}(?:[.,][0-9]{0,30})?(?:e[-+]?[0-9]{1,2})?", re.I)


@dataclass(frozen=True, eq=False)
class Line:
    """A row of the sheet. Its `row` cell is another thing: the order's row in the user's table."""

    number: int
    cells: Mapping[str, str]  # those that are filled, by folded header

    def text(self, header: str | None) -> str:
        return self.cells.get(header or "", "")

    @property
    def kind(self) -> str:
        """What happens at its stop, if it says: a "pickup not served" is a pickup."""
        text = headers.folded(self.text(headers.KIND))
        word = text.removesuffix(headers.NOT_SERVED).removesuffix(headers.NOT_CHOSEN)
        return word.replace("-", "").replace(" ", "") or (text and headers.ORDER)


def as_number(text: str) -> float | None:
    """With either decimal mark. A sheet is written without thousands separators."""
    text = text.replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
