"""When each client can be served at all. Works in the user's numbers, so its proofs hold there."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache, reduce
from operator import and_

import numpy as np

from engine.problem.instance import ROUNDING_STEPS, Instance
from engine.problem.kinds import group_vehicles
from engine.rules.framework.hurdles import Candidate, Furthest, Hurdle, Trial, Way
from engine.rules.framework.ways import Mask, Measure, Source, Values, Ways

_MOST_VEHICLES_ASKED = 1_000
_SETTLED_BY = {
    "clock": {
        Hurdle.WAY_THERE,
        Hurdle.WAY_BACK,
        Hurdle.WINDOW,
        Hurdle.DEPOT_CLOSES,
        Hurdle.SHIFT_ENDS,
        Hurdle.DURATION,
    },
    "work": {Hurdle.WORKING_TIME, Hurdle.DURATION},
    "distance": {Hurdle.DISTANCE},
}


@dataclass(frozen=True)
class Reach:
    """Bounds that hold for every route of every vehicle, by node."""

    possible: Mask  # False is a proof that no plan serves it; also False for depots and first stops
    alone: Mask  # some vehicle can serve it with no other stop besides its locked first stops
    earliest_arrival: Values  # infinite when no road leads there
    latest_leave: Values  # minus infinity when no road leads home
    alone_cost: Values  # the least that serving it alone adds to a plan
    barred_by: dict[int, str]  # the monotone constraint that no vehicle keeps with this client
    by_any_way: Furthest  # why it is not `possible`
    by_direct_road: Furthest  # why it is not `alone`


def find_reach(instance: Instance) -> Reach:
    candidates = [Candidate(instance, kind) for kind in group_vehicles(instance, 1)]
    barred_by = _barred_clients(instance)
    allowed = Trial(Hurdle.CONSTRAINT, ~np.isin(np.arange(instance.nodes), list(barred_by)))

    @lru_cache(maxsize=32)  # most kinds share their depots
    def direct(measure: Measure, backwards: bool, source: Source) -> Values:
        return Ways(instance, measure, backwards).direct(source)

    by_direct_road, alone_cost = Furthest(instance.nodes), np.full(instance.nodes, np.inf)
    usable, hopes = np.zeros(instance.nodes, np.bool_), []
    for each in candidates:
        legs, orders = each.legs(direct), [*each.order_trials(hopeful=False), allowed]
        serves = by_direct_road.enter([*orders, *each.way_trials(legs)])
        np.minimum(alone_cost, each.added_cost(legs), out=alone_cost, where=serves)
        hopes.append([*each.order_trials(hopeful=True), allowed] if each.bin_rooms else orders)
        usable |= reduce(and_, (trial.clears for trial in hopes[-1]))
    alone = by_direct_road.cleared

    doubts = by_direct_road.hurdles_met(usable & ~alone)
    bound = _bounds(instance, candidates, direct, usable, doubts)
    by_any_way = Furthest(instance.nodes)
    arrival, leave = np.full(instance.nodes, np.inf), np.full(instance.nodes, -np.inf)
    for each, orders in zip(candidates, hopes, strict=True):
        legs = each.legs(bound)
        by_any_way.enter([*orders, *each.way_trials(legs)])
        arrival, leave = np.minimum(arrival, legs.arrival), np.maximum(leave, legs.leave)
    first_stops = [stop for stops in instance.first_stops.values() for stop in stops]
    arrival[first_stops], leave[first_stops] = 0.0, np.inf
    possible = by_any_way.cleared | alone
    return Reach(possible, alone, arrival, leave, alone_cost, barred_by, by_any_way, by_direct_road)


def rounding_gain(instance: Instance) -> float:
    """The most that a stop on the way can take off a rounded straight line."""
    if instance.rounding in ("exact", "ceil"):
        return 0.0
    return 1 / ROUNDING_STEPS[instance.rounding][0]


def direct_is_fastest(instance: Instance) -> bool:
    """True when geometry shows that calling at a client on the way saves no vehicle any time."""
    if instance.costs is not None or instance.travel_times is not None:
        return False
    slowest = min([1.0, *(each.speed for each in instance.fleet.types)])
    service = instance.service_times[instance.is_client]
    return bool((service >= rounding_gain(instance) / slowest).all())


def _bounds(
    instance: Instance, candidates: list[Candidate], direct: Way, usable: Mask, doubts: set[Hurdle]
) -> Way:
    """Lower bounds on all ways. Paths are sought only in the measures that raised doubts."""

    @cache
    def method(measure: Measure, backwards: bool) -> Callable[[Source], Values]:
        if measure == "distance":
            is_direct = instance.costs is instance.travel_times is None
            is_direct = is_direct and not rounding_gain(instance)
        else:
            is_direct = direct_is_fastest(instance)
        if is_direct:
            return lambda source: direct(measure, backwards, source)
        ways = Ways(instance, measure, backwards)
        if doubts.isdisjoint(_SETTLED_BY[measure]):
            return ways.trivial
        return ways.shortest([each.source(measure, backwards) for each in candidates], usable)

    return lambda measure, backwards, source: method(measure, backwards)(source)


def _barred_clients(instance: Instance) -> dict[int, str]:
    barred_by = {}
    for constraint in instance.constraints:
        fleet = instance.fleet.size if constraint.reads_vehicle else 1
        if not constraint.monotone or fleet is None or fleet > _MOST_VEHICLES_ASKED:
            continue
        with suppress(Exception):  # the search meets the error again, and reports it
            for client in np.flatnonzero(instance.is_client).tolist():
                if not any(constraint([client], vehicle + 1) for vehicle in range(fleet)):
                    barred_by[client] = constraint.name
    return barred_by
