"""The default portfolio with one thing changed, for ablation."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import portfolio as pf

Members = list[pf.Strategy]

_CONSTRUCTIVE = ("ilo", "grasp", "lds")
_FAMILIES = (*_CONSTRUCTIVE, "polishing", "annealing")
_REGION = 30  # clients


@dataclass(frozen=True)
class Variant:
    change: Callable[[Members], Members] = list
    broadcasts: bool = True  # otherwise each worker is a run of its own, and the best plan counts


def family_of(member: pf.Strategy) -> str:
    if isinstance(member, pf.LNS):
        return "annealing" if member.acceptance == "annealing" else "polishing"
    return member.name


def _without(family: str) -> Variant:
    return Variant(lambda members: [each for each in members if family_of(each) != family])


def _only(family: str) -> Variant:
    return Variant(lambda members: [each for each in members if family_of(each) == family])


def _only_in_regions(family: str) -> Variant:
    return Variant(lambda members: _in_regions(_only(family).change(members)))


def _in_regions(members: Members) -> Members:
    return [replace(m, region=_REGION) if m.name in _CONSTRUCTIVE else m for m in members]


VARIANTS = {
    "default": Variant(),
    **{f"no-{family}": _without(family) for family in _FAMILIES},
    "no-regions": Variant(lambda members: [replace(each, region=0) for each in members]),
    "no-broadcast": Variant(broadcasts=False),
    "constructive-in-regions": Variant(_in_regions),
    **{f"only-{family}": _only(family) for family in _FAMILIES},
    **{f"only-{family}-in-regions": _only_in_regions(family) for family in _CONSTRUCTIVE},
}
