"""Root propagation: from an instance to the model that every search shares."""

import numpy as np
from numpy.typing import NDArray

from engine.exact.rounding import measure_rounding
from engine.model.model import Model, Requests, Units, by_visit
from engine.model.network import Network, arc
from engine.model.scaling import Scale
from engine.presolve.first_stops import drive_first_stops
from engine.presolve.fleet_bound import fewest_vehicles
from engine.presolve.grid import grid_pays
from engine.presolve.locality import gather_near_locations
from engine.presolve.matrices import build_network
from engine.presolve.neighbours import detour_savings, nearest_clients
from engine.presolve.reach import Reach, find_reach
from engine.presolve.tariffs import Tariffs, scale_tariffs
from engine.presolve.timetable import build_visits, clock_values
from engine.presolve.trucks import build_fleet, build_kinds, scale_first_loads
from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.problem.plan import Objective
from engine.rules.dispatcher import RULES
from engine.rules.framework.rule import Site
from engine.rules.route.callbacks import attach

_SCARCITY_STEP = 4  # a request is scarcer by one when so many times fewer trucks may serve it


def build_model(
    instance: Instance,
    reach: Reach | None = None,
    with_constraints: bool = True,
    objective: Objective = "cost",
) -> Model:
    """Users' constraints take a while to compile, so a caller may `attach` them itself."""
    reach = reach or find_reach(instance)
    fleet, kinds = build_fleet(instance, int(reach.possible.sum()))
    carried = reach.possible.copy()
    carried[[client for kind in kinds for client in kind.first_stops]] = True

    clock = clock_values(instance)
    network, units = build_network(instance, clock)
    loads = scale_first_loads(instance.demands[:, 0] * carried, kinds)
    tariffs = scale_tariffs(instance, [kind.type for kind in kinds], network, units, objective)
    units.cost, units.stop_error = tariffs.scale.factor, tariffs.stop_error
    requests = Requests(
        ids=np.flatnonzero(reach.possible),
        excluded=(instance.is_required & ~carried).sum(),
        demand=by_visit(loads.demand),
        goods=by_visit(instance.goods_types),
        has_prizes=(instance.is_client & ~instance.is_required).any(),
        optional=by_visit(instance.is_client & ~instance.is_required),
        prize=by_visit(tariffs.prize),
        **_guidance(instance, reach, kinds, network, units, tariffs),
    )
    model = Model(
        network=network,
        visits=build_visits(instance, reach, network, units.time),
        requests=requests,
        kinds=build_kinds(instance, kinds, reach, loads, tariffs, units.time),
        fleet=fleet,
        units=units,
        base_cost=tariffs.prize[~carried].sum(),
        has_windows=len(clock) > 0,
    )

    site = Site(instance, kinds, model, carried)
    model.rules = tuple(record for rule in RULES for record in rule.build(site))
    model.plain = _is_plain(model)
    for index, kind in enumerate(kinds):
        if kind.first_stops:
            drive_first_stops(model, index, kind.first_stops)
    fleet.fewest = fewest_vehicles(instance, model)
    network.has_grid &= grid_pays(model)
    time = Scale(units.time)
    time.up(clock)
    measure_rounding(instance, model, time.is_exact, loads.is_exact, tariffs.scale.is_exact)
    gather_near_locations(network)  # last, since presolve reads whole matrices by node
    attach(model, instance.constraints if with_constraints else ())
    return model


def _guidance(
    instance: Instance,
    reach: Reach,
    kinds: list[Kind],
    network: Network,
    units: Units,
    tariffs: Tariffs,
) -> dict[str, NDArray[np.generic] | int]:
    """The fields of `Requests` that guide a search."""
    neighbours = nearest_clients(instance, network, np.flatnonzero(reach.possible))
    saved = detour_savings(instance, network, units.distance) * tariffs.distance_rate.max()
    trucks = sum(len(kind.vehicles) * each for kind, each in zip(kinds, reach.by_kind, strict=True))
    rarity = sum(len(kind.vehicles) for kind in kinds) / np.maximum(trucks, 1)
    starts, nodes = (
        np.unique([kind.type.start for kind in kinds])[:, None],
        np.arange(instance.nodes),
    )
    return {
        "savings": by_visit(np.ceil(saved) + tariffs.prize),
        "needs_detour": by_visit(reach.possible & ~reach.alone),
        "scarcity": by_visit(np.log(rarity) // np.log(_SCARCITY_STEP)),
        "neighbours": by_visit(neighbours),
        "neighbour_count": neighbours.shape[1],
        "depot_distance": by_visit(arc(network, network.distances_from, starts, nodes).min(axis=0)),
        "depot_time": by_visit(arc(network, network.times_from, starts, nodes).min(axis=0)),
    }


def _is_plain(model: Model) -> bool:
    kinds = model.kinds
    return not (
        model.fleet.is_mixed
        or model.requests.has_prizes
        or any(each.depends_on_order or each.prices for each in model.rules)
        or len(kinds.first_stops)
        or kinds.start[0] != kinds.end[0]
        or kinds.fixed_cost[0] != kinds.vehicle_price
        or kinds.distance_rate[0] != 1
    )
