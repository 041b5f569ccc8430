"""A user's own rule about routes."""

import inspect
from collections.abc import Callable
from typing import Any, overload

from engine.problem.constraint import RouteConstraint
from portfolio.common.errors import InputError

Rule = Callable[[Any, int], Any]


@overload
def route_constraint(function: Rule, /, *, monotone: bool = False) -> RouteConstraint: ...


@overload
def route_constraint(*, monotone: bool = False) -> Callable[[Rule], RouteConstraint]: ...


def route_constraint(
    function: Rule | None = None, /, *, monotone: bool = False
) -> RouteConstraint | Callable[[Rule], RouteConstraint]:
    """Make `function(stops, vehicle)` a rule for `Problem.with_constraint`.

    `stops` is an array of clients in visiting order, never empty; a shipment's ends and the depots
    of reloads are among them. `vehicle` counts from 1. The function returns
    whether that vehicle may drive that route.

    Args:
        monotone: the rule still holds when stops are removed, so it can prune partial routes.
            Otherwise it is required of finished routes only.
    """
    if not isinstance(monotone, bool):
        raise InputError(f"monotone must be True or False, not {monotone!r}")

    def decorate(rule: Rule) -> RouteConstraint:
        try:
            inspect.signature(rule).bind("stops", "vehicle")
        except TypeError:
            name = getattr(rule, "__name__", repr(rule))
            raise InputError(
                f"{name} must be a function of two arguments, stops and vehicle"
            ) from None
        return RouteConstraint(rule, monotone)

    return decorate if function is None else decorate(function)
