"""Alternatives: a group of clients or shipments, of which one at most is served.

The group is one request, and its members are the options. The state knows whether a request is
served, so no route needs to be asked.
"""

from collections.abc import Iterable

import numpy as np

from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Options, Rule


class AnotherIsLocked(Hurdle):
    reason = "fleet"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        instance = self.instance
        if instance.alternatives and instance.first_stops:
            is_settled = np.isin(instance.request_of, instance.request_of[instance.is_first_stop])
            yield Trial(~is_settled | (instance.request_of == np.arange(instance.nodes)))

    def sentence(self, miss: Miss) -> str:
        return "one of its alternatives is a locked first stop"


class Alternatives(Rule):
    hurdles = (AnotherIsLocked,)

    @classmethod
    def form_requests(cls, instance: Instance, options: Options) -> None:
        for group in instance.alternatives:
            members = [options.pop(member, [(member,)])[0] for member in group]
            if not instance.is_first_stop[list(group)].any():
                options[group[0]] = members
