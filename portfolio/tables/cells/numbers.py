"""Numbers with either decimal mark, and with or without thousands separators."""

import math
import re
import unicodedata
from collections.abc import Iterable

from portfolio.description.source import Cell
from portfolio.tables.cells.units import CLOCK, DURATION, split_unit, unit_named
from portfolio.tables.grids.faults import BadCell

UNCALCULATED = "is a formula with no saved result; recalculate the file in a spreadsheet and save"

_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<gap>[ .,'])(?:[0-9]{2,3}(?P=gap))*[0-9]{3}"
    r"(?:(?!(?P=gap))(?P<mark>[.,])[0-9]*)?"
)
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
_ORNAMENTS = " \t\n$€£¥°"
_OTHER_MARK = {".": ",", ",": "."}
_LONGEST = 400


def read_number(cell: Cell, decimal: str | None) -> float:
    """`decimal` settles 1.234 and 1,234; every other number shows its own mark."""
    if isinstance(cell, str):
        value = _parse(_tidy(cell), decimal)
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell) if abs(cell) < 1e308 else math.inf
    else:
        raise BadCell("is not a number")
    if not math.isfinite(value):
        raise BadCell("is too large")
    return value


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marks = set()
    for text in (_tidy(_without_unit(each)) for each in cells if isinstance(each, str)):
        if text.isdigit() or _EITHER_WAY.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks |= {mark for mark in ".," if mark in text}
        elif grouped := _GROUPED.fullmatch(text):
            marks.add(grouped["mark"] or _OTHER_MARK.get(grouped["gap"], ""))
    return marks - {""}


def is_ambiguous(cell: Cell) -> bool:
    return isinstance(cell, str) and _EITHER_WAY.search(cell) is not None


def _without_unit(text: str) -> str:
    number, name = split_unit(text)
    unit = unit_named(name) if name else None
    return number if unit and unit.kind not in (CLOCK, DURATION) else text  # 8.30 h may be a time


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        return text.strip()[:_LONGEST] + "..." * (len(text.strip()) > _LONGEST)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))
    return text.strip(_ORNAMENTS).removeprefix("'")  # which marks text in a spreadsheet


def _parse(text: str, decimal: str | None) -> float:
    if _EITHER_WAY.fullmatch(text):
        whole, fraction = text[:-4] + text[-3:], text.replace(",", ".")
        if decimal is None:
            raise BadCell(
                f"may be {whole} or a little over {text[:-4]}; name the decimal mark with "
                "--decimal point or --decimal comma"
            )
        return float(fraction if decimal in text else whole)
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped["gap"], "").replace(",", "."))
    if text.startswith("="):
        raise BadCell(UNCALCULATED)
    raise BadCell("is not a number")
