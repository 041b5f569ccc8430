"""The headers of a table whose rows have two places: "Pickup lat", "Zeitfenster Lieferung".

Such a header is a word for one end and the spelling of a plain meaning. It counts only in a table
that has a pickup place, so that no other table changes its meaning by it.
"""

import re
from collections.abc import Iterable
from functools import cache

from portfolio.tables.cells.folding import key
from portfolio.tables.cells.languages import said
from portfolio.tables.columns.spellings import ORDERS, Spellings, Vocabulary, keys, spelt

PICKUP = "pickup_"  # before a plain meaning, which by itself is the delivery's
DELIVERY = "delivery_"
PICKUP_PLACE, DELIVERY_PLACE = "pickup_place", "delivery_place"  # their ids in a matrix
PLACES = ("latitude", "longitude", "x", "y", "coordinates")
WINDOWS = ("window", "window_start", "window_end")
AT_EACH_END = (*PLACES, *WINDOWS, "service_time")
MEANINGS = (  # that --column takes
    *ORDERS,
    *("pickup_latitude", "pickup_longitude", "pickup_x", "pickup_y", "pickup_coordinates"),
    *("pickup_window", "pickup_window_start", "pickup_window_end", "pickup_service_time"),
    *(PICKUP_PLACE, DELIVERY_PLACE),
)

_CONCEPTS = {PICKUP: ("pickup", "origin"), DELIVERY: ("delivery", "dropoff")}
_INITIALS = {PICKUP: "pu", DELIVERY: "do"}
# "From lat" is a pickup's, but "Window from" is not.
_BESIDE_COORDINATES = {PICKUP: ("from", "start"), DELIVERY: ("to", "end")}


def keys_with_ends(header: str) -> set[str]:
    """Its plain keys, and keys such as "pickup_lat", which no plain one can be."""
    plain, journeys = keys(header), _from_and_to()
    found = plain | {journeys[name] for name in plain if name in journeys}
    for end in _CONCEPTS:
        rests = (_word_for(end).subn("", name, count=1) for name in plain)
        found |= {end + rest for rest, count in rests if count}
    return found


def end_named(header: str) -> str | None:
    """PICKUP or DELIVERY, if a header such as "Pickup address" names that one alone."""
    name = key(header)
    ends = [end for end, concepts in _CONCEPTS.items() if re.search(_any_of(concepts), name)]
    return ends[0] if len(ends) == 1 else None


@cache
def shipments_vocabulary() -> Vocabulary:
    vocabulary = dict(ORDERS)
    vocabulary["id"] = _either(spelt("", "SHIPMENT+NUMBER SHIPMENT job booking"), ORDERS["id"])
    for meaning in AT_EACH_END:
        plain = ORDERS[meaning]
        if meaning in WINDOWS:  # "Pickup from" may stand above names
            timed = {*plain.timed, *plain.likely, *said("hour") * (meaning == "window")}
            plain = Spellings(plain.sure, {}, frozenset(timed))
        elif meaning == "coordinates":  # the end's word alone will do above pairs
            plain = _either(plain, Spellings(frozenset(), {"": 0}, frozenset()))
        vocabulary[PICKUP + meaning] = _at(PICKUP, plain)
        vocabulary[meaning] = _either(_at(DELIVERY, plain), ORDERS[meaning])
    place = spelt("locationid placeid siteid", "location place site point stop ort lugar lieu")
    return vocabulary | {PICKUP_PLACE: _at(PICKUP, place), DELIVERY_PLACE: _at(DELIVERY, place)}


def _any_of(concepts: Iterable[str]) -> str:
    return "|".join(sorted(map(key, said(*concepts)), key=len, reverse=True))


@cache
def _word_for(end: str) -> re.Pattern[str]:
    return re.compile(f"{_any_of(_CONCEPTS[end])}|^{_INITIALS[end]}")


@cache
def _from_and_to() -> dict[str, str]:
    names = [name for each in PLACES for name in (*ORDERS[each].sure, *ORDERS[each].likely)]
    return {
        spelling: end + name
        for end, concepts in _BESIDE_COORDINATES.items()
        for word in map(key, said(*concepts))
        for name in names
        for spelling in (word + name, name + word)
    }


def _at(end: str, plain: Spellings) -> Spellings:
    return Spellings(
        frozenset(end + name for name in plain.sure),
        {end + name: rank for name, rank in plain.likely.items()},
        frozenset(end + name for name in plain.timed),
    )


def _either(first: Spellings, second: Spellings) -> Spellings:
    ranked = dict.fromkeys((*first.likely, *second.likely))
    ranks = {name: rank for rank, name in enumerate(ranked)}
    return Spellings(first.sure | second.sure, ranks, first.timed | second.timed)
