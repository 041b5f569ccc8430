"""A generated day of shipments in Li and Lim's layout, with times and distances in seconds."""

import numpy as np

_MINUTE, _HOUR = 60, 3600
_DAY = 10 * _HOUR
_SIDE = 60 * _MINUTE  # of the square city, in driving time
_SPREAD = 10 * _MINUTE  # of the deliveries around their pickups
_SERVICE = 3 * _MINUTE
_LARGEST_AMOUNT, _CAPACITY = 30, 100
_WINDOW_WIDTHS = (1 * _HOUR, 2 * _HOUR, 4 * _HOUR)


def courier_day(shipments: int, seed: int) -> str:
    """There is a van for each shipment, and it could serve it alone, so there is always a plan."""
    random, depot = np.random.default_rng(seed), np.array([_SIDE // 2, _SIDE // 2])
    rows = [[shipments, _CAPACITY, 1], [0, *depot, 0, 0, _DAY, 0, 0, 0]]
    for pickup in range(1, 2 * shipments, 2):
        origin = random.integers(0, _SIDE, 2)
        destination = np.clip(random.normal(origin, _SPREAD), 0, _SIDE).astype(int)
        roads = np.diff([depot, origin, destination, depot], axis=0)
        out, ride, home = np.ceil(np.hypot(*roads.T)).astype(int)
        ready = random.integers(out, _DAY - ride - home - 2 * _SERVICE)
        due, width = ready + _SERVICE + ride, random.choice(_WINDOW_WIDTHS)
        amount = random.integers(1, _LARGEST_AMOUNT + 1)
        rows += [
            [pickup, *origin, amount, ready, ready + width, _SERVICE, 0, pickup + 1],
            [pickup + 1, *destination, -amount, due, due + width, _SERVICE, pickup, 0],
        ]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
