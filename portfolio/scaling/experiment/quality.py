"""How good a plan is, or several plans are on average."""

from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple


class Quality(NamedTuple):
    """Lower is better, and as in the solver, unserved clients count before any cost."""

    unserved: float
    cost: float


def mean_quality(qualities: Iterable[Quality]) -> Quality:
    # Rounded, so that float dust does not part means that are equal.
    return Quality(*(float(f"{fmean(each):.12g}") for each in zip(*qualities, strict=True)))
