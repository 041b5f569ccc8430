"""A problem in a few words."""

import math

import numpy as np

from engine.problem.instance import Instance
from portfolio.common.display import counted


def outline(instance: Instance) -> list[str]:
    fleet = instance.fleet
    facts = order_counts(instance)
    if optional := len(np.unique(instance.request_of[instance.is_client & ~instance.is_required])):
        facts += [f"{optional:,} optional"]
    if len(instance.depots) > 1:
        facts += [counted(len(instance.depots), "depot")]
    facts += ["unlimited fleet" if fleet.size is None else counted(fleet.size, "vehicle")]
    truck = fleet.types[0]
    if len(fleet.types) > 1:
        facts += [counted(len(fleet.types), "vehicle type")]
    elif truck.bins:
        sizes = dict.fromkeys(f"{each.capacity:.15g}" for each in truck.bins)
        facts += [f"{counted(len(truck.bins), 'bin')} of {' and '.join(sizes)}"]
    elif min(truck.capacity) < math.inf:
        facts += [f"capacity {' / '.join(f'{each:.15g}' for each in truck.capacity)}"]
    if any(each.bins for each in fleet.types):
        facts += [counted(int(instance.goods_types.max()) + 1, "goods type")]
    if instance.window_opens.any() or np.isfinite(instance.window_closes).any():
        facts += ["time windows"]
    if instance.pickups is not None:
        facts += ["returns after deliveries" if instance.deliveries_first else "returns"]
    if any(each.trips > 1 for each in fleet.types):
        facts += ["reloads"]
    if instance.release_times is not None:
        facts += ["release times"]
    if instance.stop_time:
        facts += [f"stop time {instance.stop_time:.6g}{' min' * instance.wording.has_clock}"]
    if instance.has_great_circles:
        facts += ["straight-line km"]
        if instance.rounding == "exact":
            return facts
    return [*facts, f"rounding {instance.rounding}" if instance.costs is None else "cost matrix"]


def order_counts(instance: Instance) -> list[str]:
    shipments = len(instance.shipments)
    clients = int(instance.is_client.sum()) - 2 * shipments
    facts = [counted(clients, "client")] if clients or not shipments else []
    if shipments:
        facts += [counted(shipments, "shipment")]
    if instance.alternatives:
        facts += [f"{counted(len(instance.alternatives), 'group')} of alternatives"]
    return facts
