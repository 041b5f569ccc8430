"""Which trucks may serve a client at all: by locks, skills and allowed clients.

The search tests the domain that root propagation has left, which these hurdles and all others cut.
"""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import may_serve
from engine.numba_support.structs import Int32s
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import AssignmentRule, Site


def _all_but(outset: Outset, barred: list[int]) -> Trial:
    clears = np.ones(outset.instance.nodes, np.bool_)
    clears[barred] = False
    return Trial(clears)


class LockedElsewhere(Hurdle):
    reason = "fleet"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        own, locks = outset.kind.vehicles[0], self.instance.locks
        yield _all_but(outset, [client for client, vehicle in locks.items() if vehicle != own])

    def sentence(self, miss: Miss) -> str:
        return "there is no vehicle"


class Unskilled(Hurdle):
    reason, survivors = "skills", "have the skills"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        own, skills = outset.truck.skills, self.instance.skills
        yield _all_but(outset, [client for client, needs in skills.items() if needs - own])

    def sentence(self, miss: Miss) -> str:
        skills = sorted(self.instance.skills[miss.client])
        needs = f"needs the skill{'s' * (len(skills) > 1)} {' and '.join(skills)}"
        lack = "that vehicle does not have" if miss.lock else "no vehicle has"
        return f"{needs}, which {lack}{' together' * (len(skills) > 1)}"


class NotAllowed(Hurdle):
    reason, survivors = "skills", "may visit it"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (allowed := outset.truck.allowed_clients) is not None:
            yield Trial(np.isin(np.arange(self.instance.nodes), list(allowed)))

    def sentence(self, miss: Miss) -> str:
        barred = "that vehicle is not" if miss.lock else f"{miss.among}no vehicle is"
        return f"{barred} allowed to visit it"


class Access(AssignmentRule):
    hurdles = (LockedElsewhere, Unskilled, NotAllowed)

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        model = site.model
        stops = [*model.requests.visits, *range(model.visits.first_reload, model.visit_count)]
        return [] if model.kinds.may_serve[:, stops].all() else [cls()]

    def overload_with(self, routes: RouteSlots, request: int, route: int) -> int:
        return 0 if may_serve(routes.model, routes.kind[route], request) else UNBOUNDED

    def overload_of(self, routes: RouteSlots, kind: int, stops: Int32s, count: int) -> int:
        for index in range(count):
            if not may_serve(routes.model, kind, stops[index]):
                return UNBOUNDED
        return 0
