"""Greedy insertion (§3.4.1, §3.4.2)."""

from dataclasses import dataclass
from typing import Literal

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.model.travel import travel_time
from engine.moves.adoption import load
from engine.moves.basic import insert
from engine.moves.insertion import best_insertion
from engine.moves.nearby import EVERY_ROUTE
from engine.moves.refit import insert_with_upgrade
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import RandomStream
from engine.numba_support.structs import Floats, Int32s, Int64s, Struct
from engine.problem.plan import Plan, Routes
from engine.state.bound import record
from engine.state.state import State, is_open
from strategies.construction.detour import Detours
from strategies.construction.finishing import finish_plan
from strategies.construction.priority import priority_order, tightness
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy, parameter


@dataclass(frozen=True)
class Greedy(Strategy):
    """Insert each client where it costs least, the difficult ones first."""

    name = "greedy"
    priority: Literal["static", "dynamic"] = parameter(
        "static", "static: farthest from the depot first; dynamic: from the routes built so far"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_choice("priority", "static", "dynamic")

    def _start(self, model: Model, seed: int) -> Search:
        return _GreedySearch(model, self.priority == "dynamic")

    def _parts(self, model: Model) -> int:
        return 1


def greedy_plan(model: Model, begun: Routes = ()) -> Plan:
    """`begun` are feasible routes to go on from."""
    search = _GreedySearch(model, dynamic=False)
    load(search.state, begun)
    record(search.state)  # with prizes, going on may make it worse
    plan = search.advance(Slice(UNBOUNDED)).plan
    assert plan is not None  # anything beats no bound
    return plan


class _Queue(Struct):
    requests: Int32s
    done: int
    nearby: int
    no_blink: RandomStream
    dynamic: bool
    tightness: Floats
    gap: Int64s  # by node: the time to it from the nearest stop of any route


class _GreedySearch(CompiledSearch):
    def __init__(self, model: Model, dynamic: bool) -> None:
        self.state = State(model)
        self.queue = _Queue(
            requests=priority_order(model),
            # Among thousands, a far route that passes by would fill up before its own turn.
            nearby=EVERY_ROUTE if model.network.is_direct else model.requests.neighbour_count,
            no_blink=RandomStream(0),
            dynamic=dynamic,
            tightness=tightness(model),
            gap=model.requests.depot_time.copy(),
        )

    def run(self, turn: Slice) -> int:
        queue, before = self.queue, self.queue.done
        _construct(self.state, queue, turn.work)
        if queue.done == len(queue.requests):
            finish_plan(self.state, Detours(self.state.model, seed=0))
            self.finished = True
        return queue.done - before


@kernel
def _promote_most_difficult(state: State, queue: _Queue, newest_stop: int) -> None:
    model, requests = state.model, queue.requests
    chosen, highest, scarcity = queue.done, -1.0, model.requests.scarcity
    for index in range(queue.done, len(requests)):
        request = requests[index]
        time = travel_time(model, newest_stop, request)
        if not is_open(state, newest_stop):
            queue.gap[request] = min(queue.gap[request], time)
        priority = queue.gap[request] * queue.tightness[request]
        waits = model.requests.needs_detour[request] or model.requests.optional[request]
        if priority > highest and not waits and scarcity[request] == scarcity[requests[queue.done]]:
            chosen, highest = index, priority
    state.work += (len(requests) - queue.done) // 4
    if highest >= 0:
        requests[queue.done], requests[chosen] = requests[chosen], requests[queue.done]


@entry
def _construct(state: State, queue: _Queue, work: int) -> None:
    while queue.done < len(queue.requests) and state.work < work:
        request = queue.requests[queue.done]
        queue.done += 1
        if not is_open(state, request):
            continue
        cost, route, position = best_insertion(
            state, request, UNBOUNDED, queue.nearby, queue.no_blink
        )
        if queue.nearby != EVERY_ROUTE and route == NOWHERE:
            cost, route, position = best_insertion(
                state, request, UNBOUNDED, EVERY_ROUTE, queue.no_blink
            )
        if (
            not (state.model.fleet.is_mixed and insert_with_upgrade(state, request, cost))
            and route != NOWHERE
        ):
            insert(state, request, route, position)
        if queue.dynamic:
            _promote_most_difficult(state, queue, request)
