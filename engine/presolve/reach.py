"""Which kinds of truck can serve each client at all, and when (§3.2.1).

It works in the user's numbers, so its proofs hold there.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from engine.presolve.furthest import Furthest
from engine.problem.instance import Instance
from engine.problem.kinds import group_vehicles
from engine.rules.dispatcher import RULES
from engine.rules.framework.hurdles import Hurdle, Trial
from engine.rules.framework.outset import Legs, Outset, Way
from engine.rules.framework.rule import Options
from engine.rules.framework.ways import (
    Mask,
    Measure,
    Source,
    Values,
    Ways,
    direct_is_fastest,
    direct_is_shortest,
)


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
    options: Options  # of the requests that are more than one client
    is_lost: Mask  # it stands for a request that no plan serves


def find_reach(instance: Instance) -> Reach:
    outsets = [Outset(instance, kind) for kind in group_vehicles(instance, 1)]
    hurdles = [hurdle(instance) for rule in RULES for hurdle in rule.hurdles]
    first_stops, is_free = instance.is_first_stop, instance.is_client & ~instance.is_first_stop
    options, partner = _form_requests(instance)

    @lru_cache(maxsize=32)  # most kinds share their depots
    def direct(measure: Measure, backwards: bool, source: Source) -> Values:
        return Ways(instance, measure, backwards).direct(source)

    by_direct_road, alone_cost = Furthest(hurdles, is_free), np.full(instance.nodes, np.inf)
    usable, by_kind, hopes = np.zeros(instance.nodes, np.bool_), [], []
    for outset in outsets:
        legs = _legs(outset, direct, are_bounds=False)
        trials = _trials(hurdles, outset, legs)
        clears = by_direct_road.enter(trials)
        by_kind.append(clears & clears[partner])
        np.minimum(alone_cost, _added_cost(outset, legs), out=alone_cost, where=by_kind[-1])
        hopes.append([(hurdle, t.at_best or t) for hurdle, t in trials if not hurdle.ways])
        usable |= np.logical_and.reduce(
            np.broadcast_arrays(is_free, *(t.clears for _, t in hopes[-1]))
        )
    alone = np.logical_or.reduce([np.zeros_like(is_free), *by_kind])

    doubts = {way for each in by_direct_road.hurdles_met(usable & ~alone) for way in each.ways}
    usable[[depot for depot, _ in instance.reloads]] = True
    bound, by_any_way = (
        _bounds(instance, outsets, direct, usable, doubts),
        Furthest(hurdles, is_free),
    )
    arrival, leave = np.full(instance.nodes, np.inf), np.full(instance.nodes, -np.inf)
    for outset, hoped, serves in zip(outsets, hopes, by_kind, strict=True):
        legs = _legs(outset, bound, are_bounds=True)
        clears = by_any_way.enter(hoped + _trials((h for h in hurdles if h.ways), outset, legs))
        serves |= clears & clears[partner]
        arrival, leave = np.minimum(arrival, legs.arrival), np.maximum(leave, legs.leave)
    arrival[first_stops], leave[first_stops] = 0.0, np.inf
    possible = np.logical_or.reduce([alone, *by_kind])
    is_lost = is_free & (instance.request_of == np.arange(instance.nodes))
    is_lost[instance.request_of[possible]] = False
    reasons = by_any_way, by_direct_road
    return Reach(possible, by_kind, alone, arrival, leave, alone_cost, *reasons, options, is_lost)


def _form_requests(instance: Instance) -> tuple[Options, NDArray[np.intp]]:
    """And by node: the other visit of its option, or itself."""
    options: Options = {}
    for rule in RULES:
        rule.form_requests(instance, options)
    partner = np.arange(instance.nodes)
    for option in chain(*options.values()):
        partner[list(option)] = option[::-1]
    return options, partner


def _legs(outset: Outset, way: Way, are_bounds: bool) -> Legs:
    legs = outset.legs(way, are_bounds)
    for rule in RULES:
        legs = rule.adjust_legs(outset, legs)
    return legs


def _trials(hurdles: Iterable[Hurdle], outset: Outset, legs: Legs) -> list[tuple[Hurdle, Trial]]:
    return [(hurdle, trial) for hurdle in hurdles for trial in hurdle.trials(outset, legs)]


def _added_cost(outset: Outset, legs: Legs) -> Values:
    with np.errstate(invalid="ignore"):  # of those that it does not reach
        return outset.driving_cost(legs) + sum(rule.price_alone(outset, legs) for rule in RULES)


def _bounds(
    instance: Instance, outsets: Sequence[Outset], direct: Way, usable: Mask, doubts: set[Measure]
) -> Way:
    """Lower bounds on all ways. Paths are sought only in the measures that raised doubts."""

    @cache
    def method(measure: Measure, backwards: bool) -> Callable[[Source], Values]:
        if (direct_is_shortest if measure == "distance" else direct_is_fastest)(instance):
            return lambda source: direct(measure, backwards, source)
        ways = Ways(instance, measure, backwards)
        if measure not in doubts:
            return ways.trivial
        return ways.shortest([each.source(measure, backwards) for each in outsets], usable)

    return lambda measure, backwards, source: method(measure, backwards)(source)
