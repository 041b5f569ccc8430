"""The unit that a header states: "Weight (t)", "Speed in mph", "Cost per mile"."""

import re

from portfolio.tables.cells.folding import LONGEST_HEADER, key, words
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.units import (
    DAYS,
    DISTANCE,
    DURATION,
    TONNE,
    UNKNOWN,
    Unit,
    unit_named,
)

CURRENCIES = ("eur", "euro", "euros", "usd", "gbp", "chf", "brl", "mxn", "cop", "cad", "aud", "r")

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_GLUED = re.compile(r"(?<=...)(kg|lbs|m3|km|miles|mph|kmh|hours|minutes|stunden|minuten|uren)$")
_CENTS = frozenset(("c", "ct", "cent", "cents", "p", "pence"))
_OCCASIONS = frozenset((*said("date", "vehicle", "route", "shift", "order"), "stop", "trip"))
# What stands in brackets without being a unit.
_QUALIFIERS = (
    "net netto neto approx ca est estimated planned actual default optional required mean limit "
    "each units unidades decimal number integer numeric local "
    "geplant ordered city urban road loaded"
)
_REMARKS = _OCCASIONS | {
    *_QUALIFIERS.split(),
    *said("in", "of", "per", "whole", "max", "average", "unit", "service", "delivery", "duration"),
    *said("weight", "volume", "quantity", "load", "count", "distance", "customer"),
    *said("capacity", "speed", "range"),
}


def without_brackets(header: str) -> str:
    return _BRACKETS.sub(" ", header[:LONGEST_HEADER])


def main_words(header: str) -> list[str]:
    """Those outside brackets, less a closing "per day" or "per stop"."""
    parts = words(_CAMEL_HUMP.sub(" ", without_brackets(header)))
    is_rate = len(parts) > 2 and parts[-2] in said("per") and parts[-1] in _OCCASIONS
    return parts[:-2] if is_rate else parts


def split_header(header: str, kind: str | None = None) -> tuple[list[str], Unit | None]:
    """Its main words, less the unit that ends them, and that unit."""
    parts = main_words(header)
    for at in range(max(0, len(parts) - 3), len(parts)):
        unit = unit_named("".join(parts[at:]), kind)
        if unit not in (None, DAYS):  # "Start day" is no start in days
            return parts[: at - (at > 1 and parts[at - 1] in said("in"))], unit
    if parts and (glued := _GLUED.search(parts[-1])):
        return [*parts[:-1], parts[-1][: glued.start()]], unit_named(glued[0], kind)
    return parts, None


def header_unit(header: str, kind: str | None = None) -> Unit | None:
    """What looks like a unit but is none that we know has the kind UNKNOWN."""
    inside = [bracket_unit(each, kind) for each in _BRACKETS.findall(header[:LONGEST_HEADER])]
    parts, last = split_header(header, kind)
    # As in "Kg gross". A "Pallet weight" is no number of pallets.
    first = unit_named(parts[0], kind) if parts and len(parts[0]) > 1 else None
    first = first if first and load_kind(header) in (None, first.kind) else None
    found = [each for each in (*inside, last, first if first != DAYS else None) if each]
    return min(found, key=lambda each: each.kind == UNKNOWN, default=None)


def bracket_unit(text: str, kind: str | None = None) -> Unit | None:
    parts = [each for each in words(text) if each not in _REMARKS or each in ("l", "d")]
    unit = unit_named(text, kind) or unit_named("".join(parts), kind)
    if parts == ["to"] and kind is None:  # German for tonnes
        return TONNE
    if unit or not parts:
        return unit
    named = [found for each in parts if (found := unit_named(each, kind))]
    is_scaled = any(each.isdigit() for each in parts)
    if len(parts) == 1 or is_scaled or len(named) > 1 or "/" in text:
        return Unit(text.strip().lower(), UNKNOWN)
    return named[0] if named else None


def rate_unit(text: str, kind: str) -> Unit | None:
    """What a cost is for: a mile in "$/mile", 100 km in "ct per km"."""
    parts = [part for each in words(text) for part in re.split(r"(?<=0)(?=km|mi)", each)]
    for at in reversed(range(len(parts))):
        glued = _GLUED.search(parts[at]) or re.match(r"kilomet|stunde|uur|hour", parts[at])
        name = {"kilomet": "km"}.get(glued[0], glued[0]) if glued else parts[at]
        unit = unit_named("h" if name in said("hourly") else name, kind)
        if unit and unit.size and unit.kind in (DISTANCE, DURATION):
            count = int(parts[at - 1]) if at and re.fullmatch("10{1,3}", parts[at - 1]) else 1
            is_cents = not _CENTS.isdisjoint(parts)
            name = "cents per " * is_cents + f"{count} " * (count > 1) + unit.name
            size = unit.size * count * (100 if is_cents else 1)
            return Unit(name, unit.kind, size) if size != unit.size else unit
    return None


def load_kind(header: str) -> str | None:
    """Weight or volume, where its words say so."""
    name = key(without_brackets(header))
    kinds = [kind for kind in ("weight", "volume") if any(each in name for each in said(kind))]
    return kinds[0] if len(kinds) == 1 else None
