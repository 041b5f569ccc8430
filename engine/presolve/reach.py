"""Which kinds of truck can serve each client at all, and when (§3.2.1).

It works in the user's numbers, so its proofs hold there.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from engine.presolve.furthest import Furthest
from engine.problem.instance import ROUNDING_STEPS, Instance
from engine.problem.kinds import group_vehicles
from engine.rules.dispatcher import RULES
from engine.rules.framework.hurdles import Hurdle, Trial
from engine.rules.framework.outset import Legs, Outset, Way
from engine.rules.framework.ways import Mask, Measure, Source, Values, Ways


@dataclass(frozen=True)
class Reach:
    """Bounds that hold for every route of every vehicle, by node."""

    possible: Mask  # False is a proof that no plan serves it; also False for depots and first stops
    by_kind: list[Mask]  # the same for each kind of truck
    alone: Mask  # some vehicle can serve it with no other stop besides its locked first stops
    earliest_arrival: Values  # infinite when no road leads there
    latest_leave: Values  # minus infinity when no road leads home
    alone_cost: Values  # the least that serving it alone adds to a plan
    by_any_way: Furthest  # why it is not `possible`
    by_direct_road: Furthest  # why it is not `alone`


def find_reach(instance: Instance) -> Reach:
    outsets = [Outset(instance, kind) for kind in group_vehicles(instance, 1)]
    hurdles = [hurdle(instance) for rule in RULES for hurdle in rule.hurdles]
    first_stops = [stop for stops in instance.first_stops.values() for stop in stops]
    is_free = instance.is_client & ~np.isin(np.arange(instance.nodes), first_stops)

    @lru_cache(maxsize=32)  # most kinds share their depots
    def direct(measure: Measure, backwards: bool, source: Source) -> Values:
        return Ways(instance, measure, backwards).direct(source)

    by_direct_road, alone_cost = Furthest(hurdles, is_free), np.full(instance.nodes, np.inf)
    usable, by_kind, hopes = np.zeros(instance.nodes, np.bool_), [], []
    for outset in outsets:
        legs = outset.legs(direct)
        trials = _trials(hurdles, outset, legs)
        by_kind.append(by_direct_road.enter(trials))
        np.minimum(alone_cost, _added_cost(outset, legs), out=alone_cost, where=by_kind[-1])
        hopes.append([(hurdle, t.at_best or t) for hurdle, t in trials if not hurdle.ways])
        usable |= np.logical_and.reduce(
            np.broadcast_arrays(is_free, *(t.clears for _, t in hopes[-1]))
        )
    alone = by_direct_road.cleared

    doubts = {way for each in by_direct_road.hurdles_met(usable & ~alone) for way in each.ways}
    bound, by_any_way = (
        _bounds(instance, outsets, direct, usable, doubts),
        Furthest(hurdles, is_free),
    )
    arrival, leave = np.full(instance.nodes, np.inf), np.full(instance.nodes, -np.inf)
    for outset, hoped, serves in zip(outsets, hopes, by_kind, strict=True):
        legs = outset.legs(bound)
        serves |= by_any_way.enter(hoped + _trials((h for h in hurdles if h.ways), outset, legs))
        arrival, leave = np.minimum(arrival, legs.arrival), np.maximum(leave, legs.leave)
    arrival[first_stops], leave[first_stops] = 0.0, np.inf
    possible = by_any_way.cleared | alone
    return Reach(possible, by_kind, alone, arrival, leave, alone_cost, by_any_way, by_direct_road)


def _trials(hurdles: Iterable[Hurdle], outset: Outset, legs: Legs) -> list[tuple[Hurdle, Trial]]:
    return [(hurdle, trial) for hurdle in hurdles for trial in hurdle.trials(outset, legs)]


def _added_cost(outset: Outset, legs: Legs) -> Values:
    with np.errstate(invalid="ignore"):  # of those that it does not reach
        return outset.driving_cost(legs) + sum(rule.price_alone(outset, legs) for rule in RULES)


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
    instance: Instance, outsets: Sequence[Outset], direct: Way, usable: Mask, doubts: set[Measure]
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
        if measure not in doubts:
            return ways.trivial
        return ways.shortest([each.source(measure, backwards) for each in outsets], usable)

    return lambda measure, backwards, source: method(measure, backwards)(source)
