"""Which column of the orders each capacity of the fleet limits."""

import re

from portfolio.tables.cells.folding import key, words
from portfolio.tables.cells.header_units import load_kind, split_header
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.units import UNKNOWN
from portfolio.tables.columns.meanings import candidates, likely
from portfolio.tables.columns.spellings import FLEET, keys
from portfolio.tables.columns.table import Table
from portfolio.tables.orders.loads import kind_of_load, unit_of_load

_LIMITING = "|".join(sorted(map(key, (*said("capacity", "max"), "limit")), key=len, reverse=True))
_OF_CAPACITY = re.compile(rf"^(?:{_LIMITING})|(?:{_LIMITING})$")


def claim_capacities(fleet: Table, orders: Table) -> dict[str, int]:
    """A header such as "Max pallets" goes by its name, and "Payload (t)" by the kind of its unit.

    Returns the orders' column for each new meaning. What is left may be the plain capacity.
    """
    limited: dict[str, int] = {}
    others = [spellings for meaning, spellings in FLEET.items() if meaning != "capacity"]
    free = [
        at
        for at, header in enumerate(fleet.headers)
        if key(header) and not any(each.knows({key(header)}) for each in others)
    ]
    for find in (_by_name, _by_kind):
        for at in free:
            found = [each for each in find(fleet, at, orders) if each not in limited.values()]
            if found and f"capacity_{at}" not in limited:
                limited[f"capacity_{at}"] = found[0]
                fleet.columns[f"capacity_{at}"] = at
    if limited:
        # A limit on volume is idle where the orders have weights alone.
        kinds = {kind_of_load(orders, at) for at in candidates(orders, "quantity")}
        for at in candidates(fleet, "capacity"):
            if None not in kinds and kind_of_load(fleet, at) not in (None, *kinds):
                fleet.ignored.add(at)
    return dict(sorted(limited.items(), key=lambda each: fleet.columns[each[0]]))


def _by_name(fleet: Table, at: int, orders: Table) -> list[int]:
    header = fleet.headers[at]
    if key(header) in FLEET["capacity"].sure or _has_other_meaning(header):
        return []
    among = candidates(orders, "quantity")
    if _OF_CAPACITY.search(key(header)):
        among = [*among, *orders.unread()]
    names = {_OF_CAPACITY.sub("", each) for each in (key(header), "".join(split_header(header)[0]))}
    return [
        each
        for each in among
        if names & (keys(orders.headers[each]) | set(words(orders.headers[each])[-1:]))
    ]


def _by_kind(fleet: Table, at: int, orders: Table) -> list[int]:
    header = fleet.headers[at]
    name = "".join(split_header(header)[0])
    rest = _OF_CAPACITY.sub("", name)
    is_capacity = FLEET["capacity"].knows(keys(header)) or (
        rest == "" or (rest != name and rest in said("weight", "volume"))
    )
    kind = kind_of_load(fleet, at) if is_capacity and not _has_other_meaning(header) else None
    if kind in (None, UNKNOWN):
        return []
    quantities, unit = candidates(orders, "quantity"), unit_of_load(fleet, at)
    found = [each for each in quantities if kind_of_load(orders, each) == kind]
    if not found and "quantity" not in orders.columns:
        found = [each for each in likely(orders, "quantity") if kind_of_load(orders, each) == kind]
    if not found and load_kind(header) and not candidates(fleet, "capacity"):
        found = [each for each in quantities if kind_of_load(orders, each) is None]
    return sorted(found, key=lambda each: unit_of_load(orders, each) != unit)


def _has_other_meaning(header: str) -> bool:
    names = keys(header)
    return any(names & each.sure for meaning, each in FLEET.items() if meaning != "capacity")
