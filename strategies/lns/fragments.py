"""The part of a plan that a step of LNS forgets (§3.5.3). The rest keeps its order."""

import math
from collections.abc import Sequence

import numpy as np

from engine.model.model import CLOSED, Model
from engine.moves.basic import remove
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import Chance, below
from engine.numba_support.structs import Int32s, Struct
from engine.rules.expressions import road
from engine.state.state import NOWHERE, State
from strategies.lns.related import ANY_DISTANCE, Relatedness, forget_client, forget_related
from strategies.lns.strings import Strings, forget_strings

_STRINGS, _ROUTES, _CLIENTS, _RELATED = range(4)
_KINDS = {"strings": _STRINGS, "routes": _ROUTES, "clients": _CLIENTS}
_WEIGHTS = {"radius": (1.0, 1.0, 1.0), "goods": (1.0, math.inf, 1.0)}


class Fragments(Struct):
    kind: int
    size: int
    chance: Chance
    strings: Strings
    related: Relatedness
    clients: Int32s  # those to choose from

    def __init__(
        self,
        model: Model,
        seed: int,
        kind: str,
        size: int,
        radius: float | None = None,
        weights: tuple[float, ...] = (1.0, 1.0, 1.0),
        clients: Sequence[int] | None = None,
    ) -> None:
        reach = ANY_DISTANCE if radius is None else radius * model.time_scale * (1 + 1e-12)
        super().__init__(
            kind=_KINDS.get(kind, _RELATED),
            size=size,
            chance=Chance(seed),
            strings=Strings(model, size, seed),
            related=Relatedness(model, reach, size, _WEIGHTS.get(kind, weights)),
            clients=model.clients.copy()
            if clients is None
            else np.intersect1d(clients, model.clients),
        )


def radius_holding(model: Model, size: int) -> float:
    """A travel time, in the user's units, within which a typical client has `size` others."""
    if model.neighbour_count == 0:
        return 0
    others = model.neighbours[model.clients, min(size, model.neighbour_count) - 1]
    times = road(model, model.times_from, model.clients, others)
    typical = np.median(times[times < CLOSED]) if (times < CLOSED).any() else 0
    return float(f"{typical / model.time_scale:.2g}")


@kernel
def _forget_routes(state: State, size: int, centre: int) -> None:
    """Whole routes near the centre: two, or more until they hold `size` clients."""
    model, routes, clients = state.model, 0, 0
    for rank in range(-1, model.neighbour_count):
        route = state.visited_by[centre if rank < 0 else model.neighbours[centre, rank]]
        if route != NOWHERE:
            clients += remove(state, route, 0, state.size[route])
            routes += 1
            if routes >= 2 and clients >= size:
                return


@kernel
def _forget_some(state: State, fragments: Fragments) -> None:
    clients = fragments.clients
    for index in range(min(fragments.size, len(clients))):
        other = index + below(fragments.chance, len(clients) - index)
        clients[index], clients[other] = clients[other], clients[index]
        forget_client(state, clients[index])


@kernel
def forget_around(state: State, fragments: Fragments, centre: int) -> None:
    if fragments.kind == _STRINGS:
        forget_strings(state, fragments.strings, centre)
    elif fragments.kind == _ROUTES:
        _forget_routes(state, fragments.size, centre)
    elif fragments.kind == _CLIENTS:
        _forget_some(state, fragments)
    else:
        forget_related(state, fragments.related, centre)
