"""Limits on a sum along the route: the simplest rules that join."""

from typing import NamedTuple

from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Int64s
from engine.rules.framework.segments import JoinableRule


class Sum(NamedTuple):
    total: Each


class LimitedSum(JoinableRule):
    Segment, judges_beginnings = Sum, True
    limit: Int64s  # by kind

    @expression
    def holds(self, kind: Each, route: Sum) -> Each:
        return route.total <= self.limit[kind]
