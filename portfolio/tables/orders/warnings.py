"""Warnings about what a table allows, but is often a slip."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from portfolio.common.errors import excerpt
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.labels import text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.spans import looks_like_time
from portfolio.tables.columns.meanings import candidates
from portfolio.tables.columns.points import Point
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.faults import rows_text
from portfolio.tables.grids.rows import Row
from portfolio.tables.orders.calls import Call
from portfolio.tables.orders.reader import Orders

Points = NDArray[np.float64]

_KM_A_DEGREE = 111.195
# A place is far when it is this many times further out than three quarters of the places.
_FAR_FACTOR, _NEVER_FAR_KM = 8, 50.0
_TELLING_WORDS = (
    "time",
    "deadline",
    "prize",
    *map(key, said("window", "weight", "volume", "skills")),
    "quantity",
    *("return", "release", "alternative"),
)
_DATE_HEADERS = (*said("date"), "deliverydate", "lieferdatum", "leverdatum")
_CELLS_SAMPLED = 20


def place_notes(
    orders: Orders, calls: Sequence[Call], depots: Mapping[str, Point | None]
) -> Iterator[str]:
    if not orders.axes or not orders.ids:
        return
    numbers = np.array([each.row.number for each in calls])
    points = np.array([each.place for each in calls], dtype=np.float64)
    is_zero = (points[:, 0] == 0) & (points[:, 1] == 0) & orders.is_geographic

    def about(chosen: NDArray[np.bool_], what: str) -> Iterator[str]:
        if chosen.any():
            yield f"{orders.table.name}, {rows_text(numbers[chosen].tolist())}: {what}"

    yield from about(is_zero, "the place is (0, 0), in the ocean; was its address not found?")
    if is_zero.all():
        return
    measure = kilometres if orders.is_geographic else _straight
    distinct = np.unique(points[~is_zero], axis=0)
    centre = np.quantile(distinct, 0.5, axis=0, method="lower")
    spread = float(np.quantile(measure(distinct, centre), 0.75, method="lower"))
    reach = max(_FAR_FACTOR * spread, _NEVER_FAR_KM if orders.is_geographic else 0)
    if len(distinct) > 2:
        is_far = (measure(points, centre) > reach) & ~is_zero
        is_swapped = is_far & (measure(points[:, ::-1], centre) <= reach) & orders.is_geographic
        yield from about(is_swapped, "latitude and longitude look swapped")
        yield from about(is_far & ~is_swapped, "the place is far from all the others")
    if orders.is_geographic:
        yield from _depot_notes(depots, centre, reach)
    yield from _shared_id_notes(orders)


def column_notes(orders: Orders) -> Iterator[str]:
    table = orders.table
    unread = {at: key(table.headers[at]) for at in table.unread()}
    loads = candidates(table, "quantity")
    words = _TELLING_WORDS if orders.has_pickups else (*_TELLING_WORDS, "pickup")
    telling = [at for at, title in unread.items() if any(each in title for each in words)]
    timed = _columns_of_times(table, list(unread))
    advice = "--column MEANING=HEADER gives one a meaning"
    if timed:
        titles = (
            excerpt(each) if (each := table.headers[at].strip()) else f"column {at + 1}"
            for at in timed[:20]
        )
        listing = ", ".join(titles)
        yield f"these columns hold times, but do not affect the plan: {listing}; {advice}"
    if telling := [at for at in telling if at not in (*loads, *timed)]:
        yield f"these columns do not affect the plan: {table.listing(telling)}; {advice}"
    for at in (at for at, title in unread.items() if title in _DATE_HEADERS):
        days = {text_of(row.cell(at)).strip().partition(" ")[0] for row in table.rows} - {""}
        if len(days) > 1:
            yield f"{table.listing([at])} holds {len(days)} dates, which are planned as one day"


def _columns_of_times(table: Table, columns: list[int]) -> list[int]:
    """Those where a third of the first filled cells look like times."""
    samples = ((at, table.sample(at, _CELLS_SAMPLED)) for at in columns)
    return [at for at, cells in samples if 3 * sum(map(looks_like_time, cells)) >= len(cells) > 0]


def kilometres(points: Points, others: Points) -> NDArray[np.float64]:
    (lat, lon), (other_lat, other_lon) = np.radians(points).T, np.radians(others).T
    across = np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
    haversine = np.clip(np.sin((lat - other_lat) / 2) ** 2 + across, 0, 1)
    return np.degrees(2 * np.arcsin(np.sqrt(haversine))) * _KM_A_DEGREE


def _straight(points: Points, others: Points) -> NDArray[np.float64]:
    return np.linalg.norm(points - others, axis=-1)


def _depot_notes(depots: Mapping[str, Point | None], centre: Points, reach: float) -> Iterator[str]:
    for name, place in depots.items():
        label = "the depot" if len(depots) == 1 else f"depot {excerpt(name)}"
        point = np.array(place, dtype=np.float64)
        away, swapped = kilometres(np.array([point, point[::-1]]), centre)
        if away <= reach:
            continue
        if not point.any():
            yield f"{label} is at (0, 0), in the ocean"
        elif swapped <= reach or swapped < away / _FAR_FACTOR:
            yield f"latitude and longitude look swapped, in {label} or in all the orders"
        elif away > 4 * reach:
            yield f"{label} is far from the orders, about {away:,.0f} km"


def _is_linked(table: Table, row: Row) -> bool:
    """A shipment's two rows, and a customer's alternatives, are meant to be at several places."""
    return any(table.cell(row, each) is not None for each in ("shipment", "alternative_group"))


def _shared_id_notes(orders: Orders) -> Iterator[str]:
    first: dict[object, Point | None] = {}
    moved = [
        row.number
        for row, name, place in zip(orders.table.rows, orders.ids, orders.places, strict=True)
        if first.setdefault(name, place) != place and not _is_linked(orders.table, row)
    ]
    if moved:
        cause = "the id is at another place in an earlier row; each is visited at its own"
        yield f"{orders.table.name}, {rows_text(moved)}: {cause}"
