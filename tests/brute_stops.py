"""Tiny random instances whose clients share places and stop times, on a plane or on the earth."""

import math
from dataclasses import replace

import numpy as np

from tests.brute_instances import random_fleet_instance, random_instance
from tests.brute_rules import route_cost

# A city, the date line, and the south pole.
CORNERS = ((4.6, -74.2), (-16.9, 179.85), (-90, 10))


def random_stop_instance(seed, clients=5):
    """One in four is plain but for its stop time; the others mix in the rules of real fleets."""
    random = np.random.default_rng([seed, 6])
    instance = (random_fleet_instance if seed % 4 else random_instance)(seed, clients)
    nodes = instance.nodes
    # Depots are drawn too, so that some clients lie at one.
    twin = np.where(random.random(nodes) < 0.5, random.integers(0, 2, nodes), np.arange(nodes))
    changes = {"stop_time": float(random.choice([4, 9, 20, 2.5, 10 / 3]))}
    for name in ("costs", "travel_times"):
        if (matrix := getattr(instance, name)) is not None:
            changes[name] = matrix[np.ix_(twin, twin)]
    if instance.costs is not None and random.random() < 0.3:
        changes["coordinates"] = random.integers(0, 2, (nodes, 2)).astype(float)
    elif instance.costs is None and random.random() < 0.4:
        changes["coordinates"] = instance.coordinates[twin]
    elif instance.costs is None:
        degrees = instance.coordinates[twin] / 130 + CORNERS[random.integers(len(CORNERS))]
        degrees[:, 1] = (degrees[:, 1] + 180) % 360 - 180
        rounding = "exact" if random.random() < 0.7 else "round"
        changes |= {"coordinates": degrees, "geographic": True, "rounding": rounding}
    instance = replace(instance, **changes)
    first_stops = instance.first_stops.items()
    valid = {k: stops for k, stops in first_stops if route_cost(instance, stops, k) < math.inf}
    return replace(instance, first_stops=valid)
