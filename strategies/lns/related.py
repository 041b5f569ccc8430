"""Fragments of clients that are close to one another, in time or by a richer measure (§3.5.3)."""

import numpy as np

from engine.model.model import CLOSED, Model
from engine.moves.basic import position_of, remove
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Floats, Int32s, Struct
from engine.rules.expressions import road
from engine.state.state import NOWHERE, State

ANY_DISTANCE = -1.0


class Relatedness(Struct):
    """Each weight multiplies the travel time to a client that differs in that respect."""

    route_weight: float
    goods_weight: float
    window_weight: float
    radius: float  # in the model's time, or ANY_DISTANCE for the `size` nearest
    size: int
    chosen: Int32s
    distances: Floats

    def __init__(self, model: Model, radius: float, size: int, weights: tuple[float, ...]) -> None:
        route_weight, goods_weight, window_weight = weights
        super().__init__(
            route_weight=route_weight,
            goods_weight=goods_weight,
            window_weight=window_weight,
            radius=radius,
            size=size,
            chosen=np.zeros(len(model.demand)),
            distances=np.zeros(size + 1),
        )


@inlined
def _distance(state: State, related: Relatedness, centre: int, client: int) -> float:
    """Infinite when the road is closed or an infinite weight applies."""
    model = state.model
    time, weight = road(model, model.times_from, centre, client), 1.0
    if state.visited_by[client] != state.visited_by[centre]:
        weight *= related.route_weight
    if model.goods[client] != model.goods[centre]:
        weight *= related.goods_weight
    if max(model.opens[client], model.opens[centre]) > min(
        model.closes[client], model.closes[centre]
    ):
        weight *= related.window_weight
    return time * weight if time < CLOSED and weight < np.inf else np.inf


@inlined
def _lies_among_neighbours(model: Model, related: Relatedness, centre: int) -> bool:
    """Whether a large model is spared a look at every client."""
    if model.dense or len(model.clients) <= model.neighbour_count:
        return False
    if related.radius == ANY_DISTANCE:
        return 2 * related.size <= model.neighbour_count
    farthest = model.neighbours[centre, model.neighbour_count - 1]
    return road(model, model.times_from, centre, farthest) > related.radius


@kernel
def _choose(state: State, related: Relatedness, centre: int) -> int:
    clients, chosen, distances, count = state.model.clients, related.chosen, related.distances, 0
    is_near = _lies_among_neighbours(state.model, related, centre)
    candidates = state.model.neighbour_count + 1 if is_near else len(clients)
    for index in range(candidates):
        client = centre if is_near else clients[index]
        if is_near and index > 0:
            client = state.model.neighbours[centre, index - 1]
        distance = _distance(state, related, centre, client)
        if related.radius != ANY_DISTANCE:
            chosen[count] = client
            count += distance <= related.radius
        elif distance < (distances[count - 1] if count == related.size else np.inf):
            place = min(count, related.size - 1)
            count = place + 1
            while place > 0 and distances[place - 1] > distance:
                chosen[place], distances[place] = chosen[place - 1], distances[place - 1]
                place -= 1
            chosen[place], distances[place] = client, distance
    state.work += candidates // 4
    return count


@kernel
def forget_client(state: State, client: int) -> None:
    if state.visited_by[client] != NOWHERE:
        remove(state, state.visited_by[client], position_of(state, client), 1)


@kernel
def forget_related(state: State, related: Relatedness, centre: int) -> None:
    for index in range(_choose(state, related, centre)):
        forget_client(state, related.chosen[index])
