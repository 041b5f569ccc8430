"""Root propagation: from an instance to the model that every search shares."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.exact.rounding import measure_rounding
from engine.model.first_stops import drive_first_stops
from engine.model.loads import scale_loads
from engine.model.model import EMPTY_TRUCKS_TRIED, UNBOUNDED, Kinds, Model
from engine.model.network import detour_savings, nearest_clients, scale_roads
from engine.model.scaling import Scale
from engine.model.tariffs import scale_tariffs
from engine.model.visits import (
    clock_values,
    has_durations,
    scale_shifts,
    scale_stops,
    scale_windows,
)
from engine.numba_support.callbacks import attach
from engine.presolve.reach import Reach, find_reach
from engine.problem.instance import Instance
from engine.problem.kinds import Kind, group_vehicles
from engine.rules.expressions import road

_MOST_DISTINCT_TRUCKS = 1_000  # of one kind; or one for each client, if that is more
_BY_NODE = (
    *("needs_detour", "neighbours", "optional", "prize", "savings", "x", "y", "z", "opens"),
    *("closes", "service", "stop_time", "place", "shortcut", "demand", "other_demand", "goods"),
)
_MATRICES = ("costs_from", "costs_to", "times_from", "times_to")


def build_model(
    instance: Instance, reach: Reach | None = None, with_constraints: bool = True
) -> Model:
    """Users' constraints take a while to compile, so a caller may `attach` them itself."""
    reach = reach or find_reach(instance)
    clients = np.flatnonzero(reach.possible)
    trucks_differ = any(constraint.reads_vehicle for constraint in instance.constraints)
    most = max(len(clients), 1)  # no plan needs more trucks, but it may matter which it takes
    if trucks_differ:
        is_endless = instance.fleet.size is None
        most = most + EMPTY_TRUCKS_TRIED if is_endless else max(most, _MOST_DISTINCT_TRUCKS)
    kinds = group_vehicles(instance, most)

    clock = clock_values(instance)
    fields = scale_roads(instance, clock)
    time, load = Scale(fields["time_scale"]), scale_loads(instance, kinds, reach.possible)
    tariffs = scale_tariffs(instance, kinds, fields, clients)
    neighbours = nearest_clients(instance, fields["costs_from"], clients)
    saved = detour_savings(instance, fields["costs_from"], fields["distance_scale"])
    settled = [client for kind in kinds for client in kind.first_stops]
    fields |= {
        "clients": clients,
        "excluded": int((instance.is_required & ~reach.possible).sum())
        - int(instance.is_required[settled].sum()),
        "needs_detour": reach.possible & ~reach.alone,
        "neighbours": neighbours,
        "neighbour_count": neighbours.shape[1],
        "savings": np.ceil(saved * tariffs.kinds["distance_rate"].max()) + tariffs.model["prize"],
        "mixed": len(kinds) > 1,
        "has_windows": len(clock) > 0,
        "has_durations": any(has_durations(kind.type) for kind in kinds),
        "trucks_differ": trucks_differ,
        "whole_fleet": not trucks_differ or all(len(k.vehicles) == k.type.count for k in kinds),
        **scale_windows(instance, reach, fields, time),
        **scale_stops(instance, time, time_matters=len(clock) > 0),
        **load.model,
        **tariffs.model,
    }
    rules = Kinds(
        **_places(instance, kinds),
        **scale_shifts(instance, kinds, time),
        **load.kinds,
        **tariffs.kinds,
    )
    if any(kind.type.end is None for kind in kinds):
        _add_open_end(fields, instance.nodes)
    unset = ("vehicles", "kind", "next_of_kind", "depot_cost", "depot_time")
    empty = dict.fromkeys((*unset, "constraints", "plain_constraints"), np.zeros(0))
    model = Model(kinds=rules, **fields, **empty).with_trucks(*_trucks(kinds))
    model.has_speeds = bool((rules.pace != 1).any())
    model.plain = _is_plain(model, kinds[0])
    _find_depot_roads(model)
    drive_first_stops(model, kinds)
    measure_rounding(instance, model, time.is_exact, load.is_exact, tariffs.is_exact)
    attach(model, instance.constraints if with_constraints else ())
    return model


def _places(instance: Instance, kinds: Sequence[Kind]) -> dict[str, Any]:
    return {
        "start": [kind.type.start for kind in kinds],
        "end": [instance.nodes if kind.type.end is None else kind.type.end for kind in kinds],
        "first_stops": [client for kind in kinds for client in kind.first_stops],
        "first_stops_at": np.cumsum([0, *(len(kind.first_stops) for kind in kinds)]),
    }


def _trucks(kinds: Sequence[Kind]) -> tuple[Any, Any]:
    """Each truck's number and kind. The kinds take turns, so the trucks in use come early."""
    vehicles = np.concatenate([kind.vehicles for kind in kinds])
    ranks = np.concatenate([np.arange(len(kind.vehicles)) for kind in kinds])
    of_kind = np.repeat(np.arange(len(kinds)), [len(kind.vehicles) for kind in kinds])
    order = np.argsort(ranks, kind="stable")
    return vehicles[order], of_kind[order]


def _add_open_end(fields: dict[str, Any], node: int) -> None:
    for name in _BY_NODE:
        if len(values := fields[name]):
            fields[name] = np.pad(values, [(0, 1)] + [(0, 0)] * (values.ndim - 1))
    if fields["dense"]:
        padded = {id(fields[name]): np.pad(fields[name], (0, 1)) for name in _MATRICES}
        fields |= {name: padded[id(fields[name])] for name in _MATRICES}
    fields["closes"][node], fields["open_end"] = UNBOUNDED, node
    if fields["has_stop_time"]:
        fields["place"][node] = node


def _is_plain(model: Model, only: Kind) -> bool:
    rules, own = model.kinds, only.type
    return not (
        model.mixed
        or model.has_durations
        or model.has_prizes
        or model.other_dimensions
        or only.first_stops
        or own.start != own.end
        or own.max_distance < np.inf
        or rules.odd_bins[0]
        or rules.fixed_cost[0]
        or rules.distance_rate[0] != 1
    )


def _find_depot_roads(model: Model) -> None:
    nodes, starts = np.arange(len(model.demand)), np.unique(model.kinds.start)[:, None]
    model.depot_cost = road(model, model.costs_from, starts, nodes).min(axis=0)
    model.depot_time = road(model, model.times_from, starts, nodes).min(axis=0)
