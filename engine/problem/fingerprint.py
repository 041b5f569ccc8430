"""Tells whether a checkpoint or a study belongs to a problem."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from engine.problem.instance import Instance
from engine.problem.vehicles import Bin, TruckType


def fingerprint(instance: Instance) -> str:
    """The same for the same problem, whatever file or machine it came from."""
    digest = hashlib.sha256()
    for name, value in _description(instance).items():
        if isinstance(value, np.ndarray):
            digest.update(f"{name}{value.shape}".encode())
            digest.update(np.ascontiguousarray(value + 0.0, "<f8").data)  # −0 becomes 0
        elif value is not None:
            digest.update(f"{name}={value};".encode())
    return digest.hexdigest()


def _description(instance: Instance) -> dict[str, Any]:
    """Stored fingerprints rest on these names and their order."""
    described = {
        "depots": instance.depots,
        "fleet": [_rules_of(each) for each in instance.fleet.types],
        "demands": instance.demands,
        "goods_types": instance.goods_types,
        "window_opens": instance.window_opens,
        "window_closes": instance.window_closes,
        "service_times": instance.service_times,
        "coordinates": instance.coordinates if instance.costs is None else None,
        "rounding": instance.rounding if instance.costs is None else None,
        "costs": instance.costs,
        "travel_times": instance.travel_times,
        "prizes": instance.prizes,
        "skills": _canonical(instance.skills) or None,
        "locks": _canonical(instance.locks) or None,
        "first_stops": _canonical(instance.first_stops) or None,
        "constraints": sorted(constraint.name for constraint in instance.constraints) or None,
        "geographic": instance.has_great_circles or None,
        "stop_time": float(instance.stop_time) or None,
        "places": instance.places if instance.stop_time else None,
    }
    # Any later field counts only where it is used, so that a new rule changes no fingerprint.
    for each in fields(instance):
        value = getattr(instance, each.name)
        if each.name not in {*described, "wording"} and (isinstance(value, np.ndarray) or value):
            described[each.name] = value if isinstance(value, np.ndarray) else _canonical(value)
    return described


def _rules_of(record: TruckType | Bin) -> list[Any]:
    own = ((each.name, getattr(record, each.name), each.default) for each in fields(record))
    return [(name, _canonical(v)) for name, v, default in own if v != default and name != "name"]


def _canonical(value: Any) -> Any:
    """Lists, floats and text, which print alike in every process."""
    if isinstance(value, Bin):
        return _rules_of(value)
    if isinstance(value, Mapping | frozenset):
        return sorted(map(_canonical, value.items() if isinstance(value, Mapping) else value))
    if isinstance(value, tuple):
        return list(map(_canonical, value))
    return value if value is None or isinstance(value, str) else float(value)
