"""Fragments of requests that are close to one another, in time or by a richer measure (§3.5.3)."""

import numpy as np

from engine.model.constants import CLOSED
from engine.model.model import Model
from engine.model.travel import travel_time
from engine.moves.basic import unassign
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Floats, Int32s, Struct
from engine.state.state import State

ANY_DISTANCE = -1.0


class Relatedness(Struct):
    """Each weight multiplies the travel time to a request that differs in that respect."""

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
            chosen=np.zeros(model.visit_count),
            distances=np.zeros(size + 1),
        )


@inlined
def _distance(state: State, related: Relatedness, centre: int, request: int) -> float:
    """Infinite when the arc is closed or an infinite weight applies."""
    model = state.model
    time, weight = travel_time(model, centre, request), 1.0
    if state.visited_by[request] != state.visited_by[centre]:
        weight *= related.route_weight
    if model.requests.goods[request] != model.requests.goods[centre]:
        weight *= related.goods_weight
    if max(model.visits.opens[request], model.visits.opens[centre]) > min(
        model.visits.closes[request], model.visits.closes[centre]
    ):
        weight *= related.window_weight
    return time * weight if time < CLOSED and weight < np.inf else np.inf


@inlined
def _lies_among_neighbours(model: Model, related: Relatedness, centre: int) -> bool:
    """Whether a large model is spared a look at every request."""
    if model.network.is_direct or len(model.requests.visits) <= model.requests.neighbour_count:
        return False
    if related.radius == ANY_DISTANCE:
        return 2 * related.size <= model.requests.neighbour_count
    farthest = model.requests.neighbours[centre, model.requests.neighbour_count - 1]
    return travel_time(model, centre, farthest) > related.radius


@kernel
def _choose(state: State, related: Relatedness, centre: int) -> int:
    requests, chosen, distances, count = (
        state.model.requests.visits,
        related.chosen,
        related.distances,
        0,
    )
    is_near = _lies_among_neighbours(state.model, related, centre)
    candidates = state.model.requests.neighbour_count + 1 if is_near else len(requests)
    for index in range(candidates):
        request = centre if is_near else requests[index]
        if is_near and index > 0:
            request = state.model.requests.neighbours[centre, index - 1]
        distance = _distance(state, related, centre, request)
        if related.radius != ANY_DISTANCE:
            chosen[count] = request
            count += distance <= related.radius
        elif distance < (distances[count - 1] if count == related.size else np.inf):
            place = min(count, related.size - 1)
            count = place + 1
            while place > 0 and distances[place - 1] > distance:
                chosen[place], distances[place] = chosen[place - 1], distances[place - 1]
                place -= 1
            chosen[place], distances[place] = request, distance
    state.work += candidates // 4
    return count


@kernel
def remove_related(state: State, related: Relatedness, centre: int) -> None:
    for index in range(_choose(state, related, centre)):
        unassign(state, related.chosen[index])
