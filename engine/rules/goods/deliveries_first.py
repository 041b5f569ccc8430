"""The strict form of returns: on each trip, all deliveries come before the first pickup."""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from engine.model.model import Model, by_visit
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Int64s
from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site
from engine.rules.framework.segments import Arc, JoinableRule
from engine.rules.framework.ways import Mask

_FRESH, _DELIVERING, _COLLECTING, _BROKEN = range(4)  # the phases of a trip


class Passage(NamedTuple):
    table: Each  # two bits for each phase before it: the phase after it


@expression
def _table(fresh: Each, delivering: Each, collecting: Each) -> Each:
    return fresh | delivering << 2 | collecting << 4 | _BROKEN << 6


@expression
def _after(passage: Passage, phase: Each) -> Each:
    return passage.table >> 2 * phase & 3


def _roles(instance: Instance) -> tuple[Mask, Mask]:
    """By node: whether something is delivered there, and whether something is collected."""
    delivers = instance.demands.sum(axis=1) > 0
    if instance.pickups is None or not instance.deliveries_first:
        return delivers, np.zeros_like(delivers)
    return delivers, instance.pickups.sum(axis=1) > 0


class HasCollected(Hurdle):
    reason, survivors = "deliveries_first", "have not begun to collect"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if self.instance.deliveries_first:
            delivers, collects = _roles(self.instance)
            yield Trial(~(delivers & collects[outset.same_trip].any()))

    def sentence(self, miss: Miss) -> str:
        return "deliveries come first, and locked first stops have collected returns"


class OnlyCollects(Hurdle):
    reason = "deliveries_first"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if self.instance.never_only_collects:
            delivers, collects = _roles(self.instance)
            clears = delivers | ~collects | delivers[list(outset.kind.first_stops)].any()
            yield Trial(clears, at_best=Trial(clears | delivers.any()))

    def sentence(self, miss: Miss) -> str:
        return "a trip may not only collect, and there is nothing to deliver"

    def doubt(self, miss: Miss) -> str:
        return "a trip may not only collect, and none that delivers was found with room and time"


class DeliveriesFirst(JoinableRule):
    Segment, hurdles, judges_beginnings = Passage, (HasCollected, OnlyCollects), True
    directs = True
    tables: Int64s  # by visit

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        instance = site.instance
        delivers, collects = (by_visit(instance, each) for each in _roles(instance))
        if not collects.any():
            return []
        fresh = _BROKEN if instance.never_only_collects else _COLLECTING
        tables = np.select(
            [site.is_depot, delivers & collects, delivers, collects],
            [
                _table(_FRESH, _FRESH, _FRESH),
                _table(_COLLECTING, _COLLECTING, _BROKEN),
                _table(_DELIVERING, _DELIVERING, _BROKEN),
                _table(fresh, _COLLECTING, _COLLECTING),
            ],
            _table(_FRESH, _DELIVERING, _COLLECTING),
        )
        record = cls(site, tables=tables)
        record.survives_removal = not instance.never_only_collects
        return [record]

    @expression
    def of_visit(self, model: Model, visit: Each) -> Passage:
        return Passage(self.tables[visit])

    @expression
    def join(self, first: Passage, arc: Arc, second: Passage) -> Passage:
        fresh = _after(second, _after(first, _FRESH))
        delivering = _after(second, _after(first, _DELIVERING))
        return Passage(_table(fresh, delivering, _after(second, _after(first, _COLLECTING))))

    @expression
    def holds(self, kind: Each, route: Passage) -> Each:
        return _after(route, _FRESH) != _BROKEN
