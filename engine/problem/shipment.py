"""Goods that one vehicle takes from one node to another."""

import math
from typing import NamedTuple


class Shipment(NamedTuple):
    """Its two nodes have no demand of their own, and the same goods type, prize, skills and lock.

    It stays on board through a reload. Its ride lasts from the end of service at the pickup to the
    start of service at the delivery, and a truck may wait before any service to keep that short.
    """

    pickup: int
    delivery: int
    amount: tuple[float, ...]  # by load dimension
    max_ride_time: float = math.inf
