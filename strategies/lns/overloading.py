"""Within a slice, annealing lets trucks be overloaded at first, and then prices that out.

What is left is moved out before the next slice, and no overloaded plan leaves the search.
"""

import numpy as np

from engine.moves.adoption import load
from engine.moves.basic import remove
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, below, uniform
from engine.numba_support.structs import Struct
from engine.problem.plan import Plan
from engine.routes.slots import stop_at
from engine.state.bound import score_of, shape_of
from engine.state.state import State
from strategies.construction.detour import Detours, insert_leftovers
from strategies.framework.search import Slice
from strategies.lns import tuning


class Steering(Struct):
    allowance: float
    price: float  # in the lax part
    first_price: float
    passed: float  # the part of the slice that lay behind when the state's work was zero
    passed_by_work: float


class Overloading:
    def __init__(self, state: State, detours: Detours, steering: Steering, seed: int) -> None:
        self.state, self.detours, self.steering = state, detours, steering
        self.random = np.random.default_rng(seed)
        self.wanted = 0.0
        self.before: Plan | None = None
        self.worst_loss = 0.0
        self.failures = self.rest = 0  # after a failure some slices go without, ever more of them

    def plan_slice(self, part: float, worst_loss: float) -> None:
        """This part of all goods may be overload, and the slice may lose so much by it."""
        self.rest -= 1
        self.wanted, self.worst_loss = part if self.rest < 0 else 0, worst_loss

    def learn_from(self, earlier: "Overloading") -> None:
        self.failures, self.rest = earlier.failures, earlier.rest
        self.steering.price = earlier.steering.price

    def begin_turn(self, turn: Slice) -> None:
        start, end = turn.span
        self.steering.passed = start
        self.steering.passed_by_work = (end - start) / max(turn.work, 1)
        if self.wanted and end > start:  # a timed slice's first turn only measures the speed
            if self._is_promising(turn.work / (end - start)):
                self._allow(self.wanted)
            self.wanted = 0

    def end_slice(self) -> None:
        """Move out what the price has not; if that leaves a much worse plan, go back."""
        state, before, self.before = self.state, self.before, None
        if before is None:
            return
        overloaded = np.flatnonzero(state.route_overload).tolist()
        for route in overloaded:
            _shed(state, route)
        state.overload_price = 0
        if overloaded:
            insert_leftovers(state, self.detours)
        if score_of(state) > (before.score.unserved, before.score.cost + self.worst_loss):
            load(state, before.routes)
            self.failures += 1
            self.rest = 2**self.failures - 1
        else:
            self.failures = max(self.failures - 1, 0)

    def _is_promising(self, slice_work: float) -> bool:
        state, requests = self.state, len(self.state.model.requests.ids)
        unserved = state.open.required
        if (
            slice_work < tuning.LEAST_OVERLOAD_WORK * requests
            or unserved > tuning.FEW_UNSERVED * requests + 1
        ):
            return False
        if not (state.can_overload and _is_hemmed_in(state)):
            return False
        # The unserved go in by overloading, and if there is no room for them the slice is lost.
        return unserved == 0 or self.random.random() < 0.5

    def _allow(self, part: float) -> None:
        state, steering = self.state, self.steering
        goods, cost = int(state.load.sum()), shape_of(state).driving
        if goods > 0 and cost > 0:
            self.before = Plan(state.routes(), score_of(state))
            steering.allowance, steering.first_price = (
                part * goods,
                tuning.FIRST_OVERLOAD_PRICE * cost / goods,
            )
            state.overload_price = steering.price = steering.price or steering.first_price


def _is_hemmed_in(state: State) -> bool:
    """By a rule that bends, or a lack of trucks. Else it only drops routes that are needed."""
    model = state.model
    lacks_trucks = (
        model.fleet.size in state.kind_spare
        if model.fleet.is_mixed
        else state.spare == model.fleet.size
    )
    bends = any(each.bends for each in state.rules)
    price = model.kinds.vehicle_price
    return (bends or lacks_trucks or price > 0) and not (model.kinds.fixed_cost > price).any()


def _shed(state: State, route: int) -> None:
    """Open the smallest orders that end the overload."""
    while state.route_overload[route]:
        demands = state.model.requests.demand[list(state.route(route))]
        enough = demands >= min(state.route_overload[route], demands.max())
        remove(state, route, int(np.where(enough, demands, np.inf).argmin()), 1)


@kernel
def steer_price(state: State, steering: Steering) -> None:
    late = steering.passed + steering.passed_by_work * state.work - tuning.LAX_PART
    if late > 0:
        state.overload_price = (
            steering.price * tuning.OVERLOAD_PRICE_RISE ** min(late, 1) if state.overload else 0.0
        )
        return
    if state.overload > steering.allowance:
        price = min(
            steering.price * tuning.PRICE_ADJUSTMENT, steering.first_price * tuning.PRICE_RANGE
        )
    else:
        price = max(
            steering.price / tuning.PRICE_ADJUSTMENT, steering.first_price / tuning.PRICE_RANGE
        )
    state.overload_price = steering.price = price


@kernel
def centre_in_overload(state: State, random: RandomStream, centre: int) -> int:
    """Now and then a request of an overloaded truck; otherwise the given one."""
    if uniform(random) >= tuning.OVERLOAD_CENTRE_RATE:
        return centre
    route = below(random, state.routes_end)
    while state.route_overload[route] == 0:
        route = route + 1 if route + 1 < state.routes_end else 0
    return stop_at(state, route, below(random, state.size[route]))
