"""Cells in a form that is the same before and after a spreadsheet has saved them."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable

from portfolio.sheets.reading.lines import as_number

_CLOCK = re.compile(r"([0-9]{1,9}):([0-9]{2})(?::([0-9]{2}))?(?: ?([ap])m)?")
_CUT_SHORT = re.compile(r"[0-9](?:[.,][0-9]{1,14})?e\+[0-9]{2}", re.I)
_DIGITS = re.compile(r"[0-9]+")
_SAVING_ERROR = 1e-8  # relative: Excel saves the ten or so digits that it shows


class Values:
    """For one column of the table."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._numbers = sorted({each for each in map(as_number, set(texts)) if each is not None})

    def key(self, text: str) -> str:
        if (number := as_number(text)) is not None:
            return f"{self._nearest(number):.15g}"
        text = " ".join(text.casefold().lstrip("'").split())
        if clock := _CLOCK.fullmatch(text):
            hours = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
            return f"{hours}:{clock[2]}:{clock[3] or '00'}"
        return text

    def _nearest(self, number: float) -> float:
        """The lowest that is near, so that neighbours in the table get one key as well."""
        if number.is_integer():
            return number
        slack = _SAVING_ERROR * max(abs(number), 1)
        at = bisect_left(self._numbers, number - slack)
        is_near = at < len(self._numbers) and self._numbers[at] <= number + slack
        return self._numbers[at] if is_near else number


class Ids:
    """For the column of ids, where 007 and 7 may be two clients."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._known = set(texts)
        self._worn: dict[str, list[str]] = defaultdict(list)
        for text in self._known:
            self._worn[_worn(text)].append(text)

    def key(self, text: str) -> str:
        """Empty for an id that is damaged beyond telling, so that the place must decide."""
        may_lack_zeros = _DIGITS.fullmatch(text) and len(self._worn.get(text, ())) > 1
        if text in self._known and not may_lack_zeros:
            return text
        if _CUT_SHORT.fullmatch(text):
            return ""
        has_zeros = text.startswith("0") and _DIGITS.fullmatch(text)
        origins = [] if has_zeros and text != "0" else self._worn.get(_worn(text), [])
        return text if not origins else origins[0] if len(origins) == 1 else ""


def _worn(text: str) -> str:
    """Without what a spreadsheet drops or keeps by mistake: zeros, spaces, a CSV's apostrophe."""
    if _DIGITS.fullmatch(text):
        return text.lstrip("0") or "0"
    return " ".join(text.lstrip("'").split())
