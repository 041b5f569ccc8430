"""The portfolio that runs when the user names none."""

import numpy as np

from engine.model import CLOSED, Model
from engine.rules import road
from strategies.base import Strategy
from strategies.grasp import GRASP
from strategies.ilo import ILO
from strategies.lds import LDS
from strategies.lns import LNS

_FRAGMENT_SIZES = (8, 20, 50)


def default_portfolio(model: Model, workers: int) -> list[Strategy]:
    """Annealing gives most, and late. The constructive methods go first and give it a start."""
    # Two annealing walks on one worker would each be half as long.
    walks = [LNS(share=94)] if workers == 1 else [LNS(share=47), LNS(size=15, share=47)]
    radii = sorted({_radius_holding(model, size) for size in _FRAGMENT_SIZES})
    return [
        ILO(share=2),
        GRASP(share=1),
        LDS(share=1),
        *(LNS(radius, acceptance="improving", share=round(2 / len(radii), 2)) for radius in radii),
        *walks,
    ]


def _radius_holding(model: Model, size: int) -> float:
    """A travel time within which a typical client has about `size` others."""
    if model.neighbour_count == 0:
        return 0
    others = model.neighbours[model.clients, min(size, model.neighbour_count) - 1]
    times = road(model, model.times_from, model.clients, others)
    typical = np.median(times[times < CLOSED]) if (times < CLOSED).any() else 0
    return float(f"{typical / model.time_scale:.2g}")
