"""Whether a table's rows have a pickup place beside their delivery place, and in which columns."""

from collections.abc import Mapping

from portfolio.common.errors import InputError
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.labels import text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.columns.coordinate_pairs import COORDINATES, claim_pairs, pair_column
from portfolio.tables.columns.headers import find_header
from portfolio.tables.columns.meanings import candidates, claim
from portfolio.tables.columns.points import DEGREES, PLANE
from portfolio.tables.columns.shipment_spellings import (
    DELIVERY,
    DELIVERY_PLACE,
    PICKUP,
    PICKUP_PLACE,
    PLACES,
    keys_with_ends,
    shipments_vocabulary,
)
from portfolio.tables.columns.spellings import FLEET
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.rows import Grid
from portfolio.tables.options import TableOptions

_PICKUP_PLACES = (*(PICKUP + each for each in PLACES), PICKUP_PLACE)


def table_with_pickups(grid: Grid, options: TableOptions) -> Table | None:
    """None for a table whose rows have one place."""
    chosen = options.columns
    named = [each for each in _PICKUP_PLACES if each in chosen]
    is_chosen = any(map(chosen.get, named))
    if is_chosen or (not named and _names_pickups(grid, chosen)):
        table = Table(grid, shipments_vocabulary(), chosen, options.decimal, keys_with_ends)
        if is_chosen or _has_pickups(table, has_matrix=options.matrix is not None):
            return table
    for meaning, title in chosen.items():
        if title and meaning.startswith((PICKUP, DELIVERY)):
            advice = "name it with --column pickup_latitude=HEADER and the like"
            raise InputError(f"--column {meaning} needs a pickup place too; {advice}")
    return None


def holds_shipments(grid: Grid, chosen: Mapping[str, str]) -> bool:
    """Whether its header names both places, other than as a fleet's "Start lat" does."""
    headers = [each for each in _header_keys(grid, chosen) if not FLEET["latitude"].knows(each)]
    found, vocabulary = set().union(*headers) - {PICKUP, DELIVERY}, shipments_vocabulary()
    return all(
        any(vocabulary[end + each].knows(found) for each in ("latitude", "x", COORDINATES))
        for end in (PICKUP, "")
    )


def _names_pickups(grid: Grid, chosen: Mapping[str, str]) -> bool:
    found = set().union(*_header_keys(grid, chosen))
    return any(shipments_vocabulary()[each].knows(found) for each in _PICKUP_PLACES)


def _header_keys(grid: Grid, chosen: Mapping[str, str]) -> list[set[str]]:
    if not grid.rows:
        return []
    header = find_header(grid, shipments_vocabulary(), chosen.values(), keys_with_ends)
    return [keys_with_ends(text_of(each)) for each in header.cells]


def claim_pickup_axes(table: Table, axes: tuple[str, ...]) -> tuple[str, ...]:
    """The meanings of the pickup's coordinates, which are of the same kind as the delivery's."""
    if not axes:
        if not claim(table, PICKUP_PLACE):
            raise table.error(_lacking("latitude"))
        return ()
    wanted = tuple(PICKUP + each for each in axes)
    are_apart = PICKUP + COORDINATES not in table.columns and any(
        candidates(table, each) for each in wanted
    )
    if are_apart or axes != DEGREES or not claim_pairs(table, PICKUP):
        for meaning in wanted:
            if not claim(table, meaning):
                raise table.error(_lacking(meaning))
    return wanted


def _lacking(meaning: str) -> str:
    advice = f"name it with --column {meaning}=HEADER"
    return f"has a pickup place, but no column for the {meaning.replace('_', ' ')}; {advice}"


def _has_pickups(table: Table, *, has_matrix: bool) -> bool:
    """An "Origin" beside a plain "Lat" may be the warehouse, so it needs a "Destination"."""
    pickups, deliveries = _place_columns(table, PICKUP), _place_columns(table, "")
    if not pickups:
        are_named = all(candidates(table, each) for each in (PICKUP_PLACE, DELIVERY_PLACE))
        return has_matrix and are_named and not deliveries
    words = tuple(map(key, said("pickup")))
    if any(word in key(table.headers[at]) for at in pickups for word in words):
        return True
    return bool(deliveries) and all(
        at in table.unread() and any(name.startswith(DELIVERY) for name in table.header_keys[at])
        for at in deliveries
    )


def _place_columns(table: Table, end: str) -> list[int]:
    apart = [at for each in (*DEGREES, *PLANE) for at in candidates(table, end + each)]
    together = pair_column(table, end)
    return apart or ([] if together is None else [together])
