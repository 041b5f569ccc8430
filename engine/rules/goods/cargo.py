"""What each visit loads and unloads, for the rules under which a load also grows on the way."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.model.model import by_visit
from engine.model.scaling import scale_loads
from engine.numba_support.structs import Int64s
from engine.problem.instance import Instance
from engine.rules.framework.rule import Site
from engine.rules.framework.ways import Values


def goods_moved(instance: Instance) -> Values:
    """What is delivered, returned and shipped, each by node and dimension; the last at pickups."""
    moved = np.zeros((3, *instance.demands.shape))
    moved[0], moved[1] = instance.demands, 0 if instance.pickups is None else instance.pickups
    for each in instance.shipments:
        moved[2, each.pickup] = each.amount
    return moved


def scale_cargo(site: Site, dimension: int, rooms: ArrayLike) -> tuple[dict[str, Any], Int64s]:
    """A record's fields, in which `shipped` is negative at a delivery; and the scaled rooms."""
    instance = site.instance
    moved = goods_moved(instance)[:, :, dimension] * site.carried
    scaled, room, is_exact = scale_loads(moved.ravel(), rooms)
    delivery, pickup, shipped = (by_visit(instance, each) for each in scaled.reshape(moved.shape))
    for each in instance.shipments:
        shipped[each.delivery] = -shipped[each.pickup]
    error = 0 if is_exact else len(scaled)
    return {"delivery": delivery, "pickup": pickup, "shipped": shipped, "error": error}, room


def cargo_fields(site: Site, dimension: int) -> dict[str, Any]:
    """Those of `scale_cargo`, and each kind's capacity."""
    rooms = [each.capacity[dimension] for each in site.trucks]
    for kind, truck in enumerate(site.trucks):
        if truck.bins and dimension == 0:
            rooms[kind] = min(rooms[kind], sum(each.capacity for each in truck.bins))
    fields, capacity = scale_cargo(site, dimension, rooms)
    return fields | {"capacity": capacity, "bars_overloading": True}
