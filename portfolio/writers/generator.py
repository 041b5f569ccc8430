"""Random two-bin instances: a working day around one depot, with times and costs in seconds."""

import math

import numpy as np
from numpy.typing import NDArray

from portfolio.common.limits import MAX_COMPARTMENTS, MAX_NODES
from portfolio.description.validation import whole_number

Integers = NDArray[np.int64]

_MINUTE, _HOUR = 60, 3600
_DAY = 10 * _HOUR
_SIDE = 90 * _MINUTE  # of the square region, in driving time
_CLUSTERED_SHARE = 0.6
_SMALLEST_ORDER, _LARGEST_ORDER = 5, 30
_TRUCK_ROOM = 220  # about twelve orders
_WINDOW_WIDTHS = (1 * _HOUR, 2 * _HOUR, 4 * _HOUR, _DAY)


def generate_text(
    clients: int,
    *,
    seed: int,
    goods_types: int = 3,
    compartments: int = 2,
    vehicles: int | None = None,
) -> str:
    """An instance in the two-bin dialect.

    A truck can serve any one client alone, so with an unlimited fleet there is always a plan.
    """
    clients = whole_number("clients", clients, 1, MAX_NODES - 1)
    seed = whole_number("seed", seed, 0)
    goods_types = whole_number("goods_types", goods_types, 1, MAX_NODES)
    compartments = whole_number("compartments", compartments, 1, MAX_COMPARTMENTS)
    fleet = [] if vehicles is None else [f"VEHICLES : {whole_number('vehicles', vehicles, 1)}"]

    random = np.random.default_rng(seed)
    depot = np.array([_SIDE // 2, _SIDE // 2])
    places = _places(random, clients)
    demands = random.integers(_SMALLEST_ORDER, _LARGEST_ORDER + 1, clients)
    goods = random.permutation(clients) % goods_types + 1
    services = 10 * _MINUTE + demands * _MINUTE // 2
    drives = np.ceil(np.hypot(*(places - depot).T)).astype(np.int64)
    windows = _windows(random, earliest=drives, latest=_DAY - drives - services)
    lines = [
        f"NAME : random-n{clients}-s{seed}",
        "COMMENT : a random working day; times and costs are seconds",
        "TYPE : DTP",
        f"DIMENSION : {clients + 1}",
        *fleet,
        f"COMPARTMENTS : {compartments}",
        f"COMPARTMENT_CAPACITY : {max(_LARGEST_ORDER, math.ceil(_TRUCK_ROOM / compartments))}",
        "EDGE_WEIGHT_TYPE : EUC_2D",
        *_section("NODE_COORD_SECTION", depot.tolist(), places),
        *_section("DEMAND_SECTION", [0], demands),
        *_section("GOODS_TYPE_SECTION", [0], goods),
        *_section("TIME_WINDOW_SECTION", [0, _DAY], windows),
        *_section("SERVICE_TIME_SECTION", [0], services),
        *("DEPOT_SECTION", "1", "-1", "EOF", ""),
    ]
    return "\n".join(lines)


def _places(random: np.random.Generator, clients: int) -> Integers:
    """Towns of different spread, and clients scattered between them."""
    towns = max(2, round(math.sqrt(clients) / 3))
    centres = random.uniform(0.1 * _SIDE, 0.9 * _SIDE, (towns, 2))
    spreads = random.uniform(0.015 * _SIDE, 0.05 * _SIDE, (towns, 1))
    town = random.integers(towns, size=clients)
    clustered = random.normal(centres[town], spreads[town])
    scattered = random.uniform(0, _SIDE, (clients, 2))
    places = np.where(random.random((clients, 1)) < _CLUSTERED_SHARE, clustered, scattered)
    return places.clip(0, _SIDE).astype(np.int64)


def _windows(random: np.random.Generator, earliest: Integers, latest: Integers) -> Integers:
    """Windows on the quarter hour, each around a start that a truck can make and return from."""
    quarter = 15 * _MINUTE
    widths = random.choice(_WINDOW_WIDTHS, len(earliest))
    starts = random.integers(earliest, latest)
    opens = ((starts - widths // 2) // quarter * quarter).clip(0, _DAY - widths)
    return np.column_stack([opens, opens + widths])


def _section(name: str, depot: list[int], clients: Integers) -> list[str]:
    rows = [depot, *clients.reshape(len(clients), -1).tolist()]
    return [name, *(" ".join(map(str, [node, *row])) for node, row in enumerate(rows, 1))]
