"""What windows and loads rule out for two requests, in any route (§3.2.1). Each broadcasts.

These only prune: what they allow, the rules may still refuse.
"""

import numpy as np

from engine.model.constants import CLOSED
from engine.model.model import Model
from engine.model.network import with_stop
from engine.model.travel import least_drive, travel_time
from engine.numba_support.jit import Each, expression


@expression
def may_follow(model: Model, before: Each, after: Each) -> Each:
    """False when `after` can never be the next stop."""
    visits, drive = model.visits, least_drive(model, before, after)
    arrival = visits.opens[before] + visits.service[before] + drive
    return (drive < CLOSED) & (arrival <= visits.closes[after])


@expression
def may_precede(model: Model, before: Each, after: Each) -> Each:
    """False when `after` can never come later in the route, not even by way of other stops."""
    visits = model.visits
    drive = np.minimum(travel_time(model, before, after), visits.shortcut[after])
    done = visits.opens[before] + visits.service[before]
    return done + with_stop(model.network, drive, before, after) <= visits.closes[after]


@expression
def may_share(model: Model, one: Each, other: Each) -> Each:
    """False when no truck can serve both."""
    requests, kinds = model.requests, model.kinds
    first, second = requests.demand[one], requests.demand[other]
    meet = (requests.goods[one] == requests.goods[other]) | (first == 0) | (second == 0)
    packs = (first + second <= kinds.largest_capacity) & (meet | (not kinds.goods_never_meet))
    return packs & (may_precede(model, one, other) | may_precede(model, other, one))
