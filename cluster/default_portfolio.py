"""The portfolio that runs when the user names none."""

from engine.model import Model
from strategies.base import Strategy
from strategies.complete import Complete
from strategies.fragments import radius_holding
from strategies.grasp import GRASP
from strategies.ilo import ILO
from strategies.lds import LDS
from strategies.lns import LNS

_FRAGMENT_SIZES = (8, 20, 50)
_PROOF_SHARES = ((20, 400), (40, 25))  # up to so many clients, complete search gets such a share


def default_portfolio(model: Model, workers: int) -> list[Strategy]:
    """Annealing gives most, and late. The constructive methods go first and give it a start."""
    # Two annealing walks on one worker would each be half as long.
    walks = [LNS(share=94)] if workers == 1 else [LNS(share=47), LNS(size=15, share=47)]
    radii = sorted({radius_holding(model, size) for size in _FRAGMENT_SIZES})
    polish = round(2 / len(radii), 2)
    shares = [share for most, share in _PROOF_SHARES if len(model.clients) <= most]
    proof = [Complete(share=shares[0])] if shares and model.whole_fleet else []
    return [
        ILO(share=2),
        GRASP(share=1),
        LDS(share=1),
        # These polish the incumbent, not a working plan that is still hot.
        *(LNS(radius, acceptance="improving", region=0, share=polish) for radius in radii),
        *walks,
        *proof,
    ]
