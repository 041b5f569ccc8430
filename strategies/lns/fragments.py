"""The part of a plan that a step of LNS removes (§3.5.3). The rest keeps its order."""

import math
from collections.abc import Sequence

import numpy as np

from engine.model.constants import CLOSED, NOWHERE
from engine.model.model import Model
from engine.model.travel import travel_time
from engine.moves.basic import remove, unassign
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, below
from engine.numba_support.structs import Int32s, Struct
from engine.state.state import State
from strategies.lns.related import ANY_DISTANCE, Relatedness, remove_related
from strategies.lns.strings import Strings, remove_strings

_STRINGS, _ROUTES, _REQUESTS, _RELATED = range(4)
_KINDS = {"strings": _STRINGS, "routes": _ROUTES, "clients": _REQUESTS}
_WEIGHTS = {"radius": (1.0, 1.0, 1.0), "goods": (1.0, math.inf, 1.0)}


class Fragments(Struct):
    kind: int
    size: int
    random: RandomStream
    strings: Strings
    related: Relatedness
    requests: Int32s  # those to choose from

    def __init__(
        self,
        model: Model,
        seed: int,
        kind: str,
        size: int,
        radius: float | None = None,
        weights: tuple[float, ...] = (1.0, 1.0, 1.0),
        requests: Sequence[int] | None = None,
    ) -> None:
        reach = ANY_DISTANCE if radius is None else radius * model.units.time * (1 + 1e-12)
        super().__init__(
            kind=_KINDS.get(kind, _RELATED),
            size=size,
            random=RandomStream(seed),
            strings=Strings(model, size, seed),
            related=Relatedness(model, reach, size, _WEIGHTS.get(kind, weights)),
            requests=model.requests.ids.copy()
            if requests is None
            else np.intersect1d(requests, model.requests.visits),
        )


def radius_holding(model: Model, size: int) -> float:
    """A travel time, in the user's units, within which a typical request has `size` others."""
    if model.requests.neighbour_count == 0:
        return 0
    others = model.requests.neighbours[
        model.requests.ids, min(size, model.requests.neighbour_count) - 1
    ]
    times = travel_time(model, model.requests.ids, others)
    typical = np.median(times[times < CLOSED]) if (times < CLOSED).any() else 0
    return float(f"{typical / model.units.time:.2g}")


@kernel
def _remove_routes(state: State, size: int, centre: int) -> None:
    """Whole routes near the centre: two, or more until they hold `size` requests."""
    model, routes, requests = state.model, 0, 0
    for rank in range(-1, model.requests.neighbour_count):
        route = state.visited_by[centre if rank < 0 else model.requests.neighbours[centre, rank]]
        if route != NOWHERE:
            requests += remove(state, route, 0, state.size[route])
            routes += 1
            if routes >= 2 and requests >= size:
                return


@kernel
def _remove_some(state: State, fragments: Fragments) -> None:
    requests = fragments.requests
    for index in range(min(fragments.size, len(requests))):
        other = index + below(fragments.random, len(requests) - index)
        requests[index], requests[other] = requests[other], requests[index]
        unassign(state, requests[index])


@kernel
def ruin(state: State, fragments: Fragments, centre: int) -> None:
    if fragments.kind == _STRINGS:
        remove_strings(state, fragments.strings, centre)
    elif fragments.kind == _ROUTES:
        _remove_routes(state, fragments.size, centre)
    elif fragments.kind == _REQUESTS:
        _remove_some(state, fragments)
    else:
        remove_related(state, fragments.related, centre)
