"""The portfolio that runs when the user names none."""

from engine.exact.rounding import allows_proof
from engine.model.model import Model
from strategies.exact.complete import Complete
from strategies.framework.strategy import Strategy
from strategies.ilo.ilo import ILO
from strategies.lns.fragments import radius_holding
from strategies.lns.lns import LNS
from strategies.local_search.grasp import GRASP
from strategies.tree.lds import LDS

_FRAGMENT_SIZES = (8, 20, 50)
_PROOF_SHARES = ((20, 400), (40, 25))  # up to so many clients, complete search gets such a share


def default_portfolio(model: Model) -> list[Strategy]:
    """Annealing gives most, and late. The others go first, for an early plan, then by credit."""
    radii = sorted({radius_holding(model, size) for size in _FRAGMENT_SIZES})
    polish = round(0.9 / len(radii), 2)
    shares = [share for most, share in _PROOF_SHARES if len(model.requests.visits) <= most]
    proof = [Complete(share=shares[0])] if shares and allows_proof(model) else []
    return [
        ILO(share=0.5),
        GRASP(share=0.3),
        LDS(share=0.3),
        # These polish the incumbent, not a working plan that is still hot.
        *(LNS(radius, acceptance="improving", region=0, share=polish) for radius in radii),
        LNS(share=98),
        *proof,
    ]
