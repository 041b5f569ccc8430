"""Latitudes and longitudes: decimal, or in degrees, minutes and seconds."""

import re
import unicodedata

from portfolio.description.source import Cell
from portfolio.tables.cells.folding import words
from portfolio.tables.cells.numbers import read_number
from portfolio.tables.grids.faults import BadCell

_MARKS = str.maketrans(
    dict.fromkeys("\xba\u02da", "°")
    | dict.fromkeys("\u2032\u2019\u2018\xb4`", "'")
    | dict.fromkeys("\u2033\u201d\u201c", '"')
    | dict.fromkeys("\u2212\u2013", "-")
)
# Z is the Dutch south, and L the Portuguese east.
_SIGNS = ({"N": 1, "S": -1, "Z": -1}, {"E": 1, "L": 1, "W": -1})
_COMPASS = re.compile(r"(NORTH|SOUTH|EAST|WEST)")
_FIGURE = r"[0-9]{1,3}(?:[.,][0-9]{1,20})?"
_LETTERED = re.compile(rf"([0-9]) ?D ?({_FIGURE}) ?M(?: ?({_FIGURE}) ?S)?")
_SIDES = re.compile(r"([NSZELWO]?) ?([-+]?) ?([0-9.,].*?) ?([NSZELWO]?)")
_SEXAGESIMAL = re.compile(
    rf"([0-9]{{1,3}})(?: ?[°:] ?|[ -])({_FIGURE})(?: ?'|(?: ?[':] ?|[ -])({_FIGURE}) ?\"?)?"
)
_DECIMAL = re.compile(r"((?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:E[-+]?[0-9]{1,3})?) ?°?")
_PLAIN = re.compile(r"-?[0-9]{1,3}\.[0-9]{1,20}")  # nearly all are, and are read at once
_LONGEST = 100
_NOT_DEGREES = "is not a number of degrees, such as 4.7022 or 4°42'08\"N"


def tidy_degrees(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).upper().replace("''", '"')
    text = _COMPASS.sub(lambda word: word[0][0], " ".join(text.split())).removeprefix("'")
    return _LETTERED.sub(lambda part: f"{part[1]}°{part[2]}'{part[3] or ''}", text)


def read_degrees(cell: Cell, axis: int, usual_sign: int = 1) -> float:
    """`axis` is 0 for a latitude. `usual_sign` is for a cell with neither sign nor hemisphere."""
    if not isinstance(cell, str):
        value = read_number(cell, None)
        return value * usual_sign if value > 0 else value
    if usual_sign == 1 and _PLAIN.fullmatch(cell):
        return float(cell)
    parts = _SIDES.fullmatch(tidy_degrees(cell)) if len(cell.strip()) < _LONGEST else None
    if not parts or (parts[1] and parts[4]):
        raise BadCell(_NOT_DEGREES)
    size, letter, is_negative = _size(parts[3]), parts[1] or parts[4], parts[2] == "-"
    if not letter:
        return -size if is_negative else size * usual_sign
    if letter == "O" and axis == 1:
        raise BadCell("has an O, which is east in some languages and west in others; write E or W")
    if letter not in _SIGNS[axis]:
        raise BadCell(f"is a {('longitude', 'latitude')[axis]}; are the two swapped?")
    if is_negative and _SIGNS[axis][letter] > 0:
        raise BadCell(f"has both a minus sign and {letter}, which contradict each other")
    return size * _SIGNS[axis][letter]


def stated_sign(header: str, axis: int) -> int:
    """-1 under a header such as "Longitude (°W)"."""
    parts = words(header)
    negative = (("s", "south"), ("w", "west"))[axis]
    others = {"n", "north", "e", "east", "negative", "minus", "m", "min"}  # as in "N/S", "d m s"
    return -1 if parts and parts[-1] in negative and others.isdisjoint(parts) else 1


def _size(text: str) -> float:
    if plain := _DECIMAL.fullmatch(text):
        return _figure(plain[1])  # no degree has thousands
    parts = _SEXAGESIMAL.fullmatch(text)
    if not parts or (parts[3] and not parts[2].isdigit()):
        raise BadCell(_NOT_DEGREES)
    minutes, seconds = _figure(parts[2]), _figure(parts[3] or "0")
    if minutes >= 60 or seconds > 60:  # 59.96 seconds are often rounded to 60
        raise BadCell("has more minutes or seconds than the 60 of a degree or a minute")
    return round(int(parts[1]) + minutes / 60 + seconds / 3600, 12)


def _figure(text: str) -> float:
    return read_number(text.replace(",", "."), ".")
