"""Users' constraints. They are walked last of all, and only for a route that would otherwise win.

A monotone constraint holds for every route of a search. The others bind finished routes only, so
a route may break them on its way. `leniency` says when a move may lead to such a route.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.pointers import call_pointer
from engine.numba_support.structs import Int64s
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Rule
from engine.rules.route.callbacks import HOLDS, RAISED

# When a move may leave a route in breach of a constraint that binds finished routes only.
WHEN_UNFINISHED, NEVER, ALWAYS = range(3)
_COMPILED_WORK, _INTERPRETED_WORK = 2, 300
_MOST_VEHICLES_ASKED = 1_000


class Barred(Hurdle):
    reason = "constraint"

    @cached_property
    def _barred_by(self) -> dict[int, str]:
        """The monotone constraint that no vehicle keeps with a client."""
        instance, barred_by = self.instance, {}
        for constraint in instance.constraints:
            fleet = instance.fleet.size if constraint.reads_vehicle else 1
            if not constraint.monotone or fleet is None or fleet > _MOST_VEHICLES_ASKED:
                continue
            with suppress(Exception):  # the search meets the error again, and reports it
                for client in np.flatnonzero(instance.is_client).tolist():
                    if not any(constraint([client], vehicle + 1) for vehicle in range(fleet)):
                        barred_by[client] = constraint.name
        return barred_by

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if self._barred_by:
            yield Trial(~np.isin(np.arange(self.instance.nodes), list(self._barred_by)))

    def sentence(self, miss: Miss) -> str:
        return f"{self._barred_by[miss.client]} allows no route with it"


class Constraints(Rule):
    """Not of a model, but made for each search: addresses are valid in one process only."""

    hurdles = (Barred,)
    count: int
    monotone_count: int  # these come first
    addresses: Int64s
    python_addresses: Int64s  # the same as Python calls them, which has the last word
    work: int  # of asking all
    leniency: int
    disputed: bool  # Python has refused a route that the compiled constraints allowed
    lent: Int64s
    lent_count: int
    raised_by: int  # the constraint that raised an error, or NOWHERE
    raised_route: int

    def __init__(self, model: Model) -> None:
        callbacks = model.callbacks
        monotone_count = sum(each.constraint.monotone for each in callbacks)
        super().__init__(
            count=len(callbacks),
            monotone_count=monotone_count,
            addresses=[each.address for each in callbacks],
            python_addresses=[each.plain_address for each in callbacks],
            work=sum(_COMPILED_WORK if each.compiled else _INTERPRETED_WORK for each in callbacks),
            lent=np.zeros(model.most_stops, np.int64),
            raised_by=NOWHERE,
            # Taking a request out of an overloaded truck must not break a constraint.
            bars_overloading=monotone_count < len(callbacks),
        )

    def raise_if_failed(self, model: Model) -> None:
        """A kernel cannot pass an exception on, so its caller does."""
        if self.raised_by != NOWHERE:
            stops, vehicle = self.lent[: self.lent_count], model.fleet.vehicle[self.raised_route]
            model.callbacks[self.raised_by].raise_again(stops.tolist(), int(vehicle))


@kernel
def _lend(rules: Constraints, routes: RouteSlots, route: int, of_candidate: bool) -> None:
    """A constraint gets a copy, which it may sort or overwrite, with the locked first stops."""
    kinds, kind = routes.model.kinds, routes.kind[route]
    locked = kinds.first_stops_at[kind + 1] - kinds.first_stops_at[kind]
    for place in range(locked):
        rules.lent[place] = kinds.first_stops[kinds.first_stops_at[kind] + place]
    stops, start, count = routes.stops, routes.first_slot[route] + 1, routes.size[route]
    if of_candidate:
        stops, start, count = routes.candidate.stops, 0, routes.candidate.length
    for place in range(count):
        rules.lent[locked + place] = routes.model.visits.node[stops[start + place]]
    rules.lent_count = locked + count


@kernel
def _all_hold(
    rules: Constraints,
    routes: RouteSlots,
    route: int,
    of_candidate: bool,
    addresses: Int64s,
    first: int,
    end: int,
) -> bool:
    """Whether the constraints `first:end` allow the truck its route, or the spelt-out candidate."""
    count = routes.candidate.length if of_candidate else routes.size[route]
    routes.work += rules.work + count // 8
    for index in range(first, end if count > 0 else first):
        if rules.raised_by != NOWHERE:
            return False
        _lend(rules, routes, route, of_candidate)
        vehicle = routes.model.fleet.vehicle[route]
        answer = call_pointer(addresses[index], rules.lent, rules.lent_count, vehicle)
        if answer == RAISED:
            rules.raised_by, rules.raised_route = index, route
            _lend(rules, routes, route, of_candidate)
            routes.work = UNBOUNDED  # ends every slice
        if answer != HOLDS:
            return False
    return True


@kernel
def python_agrees(rules: Constraints, routes: RouteSlots, route: int, of_candidate: bool) -> bool:
    """Compiled code can differ from Python, as in the last digit of a sum."""
    addresses = rules.python_addresses
    for index in range(rules.count):
        if addresses[index] != rules.addresses[index]:
            routes.work += _INTERPRETED_WORK
            if not _all_hold(rules, routes, route, of_candidate, addresses, index, index + 1):
                return False
    return True


@inlined
def route_holds(rules: Constraints, routes: RouteSlots, route: int) -> bool:
    """Whether a route of the plan would do as a finished one."""
    holds = _all_hold(rules, routes, route, False, rules.addresses, 0, rules.count)
    return holds and (not rules.disputed or python_agrees(rules, routes, route, False))


@inlined
def allow_candidate(rules: Constraints, routes: RouteSlots) -> bool:
    """It must have been spelt out."""
    route, addresses = routes.candidate.route, rules.addresses
    monotone, end = rules.monotone_count, rules.count
    if monotone > 0 and not _all_hold(rules, routes, route, True, addresses, 0, monotone):
        return False
    if routes.candidate.is_open:
        return True
    if rules.disputed and rules.leniency == NEVER and not python_agrees(rules, routes, route, True):
        return False
    if monotone == end or rules.leniency == ALWAYS:
        return True
    if _all_hold(rules, routes, route, True, addresses, monotone, end):
        return True
    return rules.leniency != NEVER and (
        routes.size[route] == 0
        or not _all_hold(rules, routes, route, False, addresses, monotone, end)
    )
