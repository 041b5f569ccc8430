"""Root propagation: from an instance to the model that every search shares."""

from engine.exact.rounding import measure_rounding
from engine.model.model import Model
from engine.model.scaling import Scale
from engine.moves.option_scan import OptionScan
from engine.presolve.first_stops import drive_first_stops
from engine.presolve.fleet_bound import fewest_vehicles
from engine.presolve.grid import grid_pays
from engine.presolve.locality import gather_near_locations
from engine.presolve.matrices import build_network
from engine.presolve.reach import Reach, find_reach
from engine.presolve.requests import build_requests
from engine.presolve.tariffs import scale_tariffs
from engine.presolve.timetable import build_visits, clock_values
from engine.presolve.trucks import build_fleet, build_kinds, scale_first_loads
from engine.problem.instance import Instance
from engine.problem.plan import Objective
from engine.rules.dispatcher import RULES
from engine.rules.framework.rule import Site
from engine.rules.route.callbacks import attach


def build_model(
    instance: Instance,
    reach: Reach | None = None,
    with_constraints: bool = True,
    objective: Objective = "cost",
) -> Model:
    """Users' constraints take a while to compile, so a caller may `attach` them itself."""
    reach = reach or find_reach(instance)
    fleet, kinds = build_fleet(instance, int(reach.possible.sum()))
    carried = reach.possible | instance.is_first_stop

    clock = clock_values(instance)
    network, units = build_network(instance, clock)
    loads = scale_first_loads(instance.demands[:, 0] * carried, kinds)
    tariffs = scale_tariffs(instance, [kind.type for kind in kinds], network, units, objective)
    units.cost, units.stop_error = tariffs.scale.factor, tariffs.stop_error
    visits = build_visits(instance, reach, network, units.time)
    requests = build_requests(instance, reach, kinds, network, visits, units, tariffs, loads.demand)
    model = Model(
        network=network,
        visits=visits,
        requests=requests,
        kinds=build_kinds(instance, kinds, reach, loads, tariffs, units.time),
        fleet=fleet,
        units=units,
        base_cost=tariffs.prize[reach.is_lost].sum(),
        has_windows=len(clock) > 0,
    )

    site = Site(instance, kinds, model, carried)
    model.rules = tuple(record for rule in RULES for record in rule.build(site))
    model.option_scans = () if visits.are_requests else (OptionScan(),)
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
