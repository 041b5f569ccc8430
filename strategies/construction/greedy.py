"""Greedy insertion (§3.4.1, §3.4.2)."""

from dataclasses import dataclass
from typing import Literal

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import insert
from engine.moves.insertion import EVERY_ROUTE, best_insertion
from engine.moves.refit import insert_with_upgrade
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import Chance
from engine.numba_support.structs import Floats, Int32s, Int64s, Struct
from engine.problem.plan import Plan, Routes
from engine.rules.expressions import road
from engine.state.bound import load, record
from engine.state.state import NOWHERE, State
from strategies.construction.detour import Detours
from strategies.construction.finishing import finish_plan
from strategies.construction.priority import priority_order, tightness
from strategies.framework.compiled import CompiledSearch
from strategies.framework.strategy import Search, Slice, Strategy, parameter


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
    clients: Int32s
    done: int
    nearby: int
    no_blink: Chance
    dynamic: bool
    tightness: Floats
    gap: Int64s  # by node: the time to it from the nearest stop of any route


class _GreedySearch(CompiledSearch):
    def __init__(self, model: Model, dynamic: bool) -> None:
        self.state = State(model)
        self.queue = _Queue(
            clients=priority_order(model),
            # Among thousands, a far route that passes by would fill up before its own clients come.
            nearby=EVERY_ROUTE if model.dense else model.neighbour_count,
            no_blink=Chance(0),
            dynamic=dynamic,
            tightness=tightness(model),
            gap=model.depot_time.copy(),
        )

    def run(self, turn: Slice) -> int:
        queue, before = self.queue, self.queue.done
        _construct(self.state, queue, turn.work)
        if queue.done == len(queue.clients):
            finish_plan(self.state, Detours(self.state.model, seed=0))
            self.finished = True
        return queue.done - before


@kernel
def _promote_most_difficult(state: State, queue: _Queue, newest_stop: int) -> None:
    model, clients = state.model, queue.clients
    chosen, highest = queue.done, -1.0
    for index in range(queue.done, len(clients)):
        client = clients[index]
        time = road(model, model.times_from, newest_stop, client)
        if state.visited_by[newest_stop] != NOWHERE:
            queue.gap[client] = min(queue.gap[client], time)
        priority = queue.gap[client] * queue.tightness[client]
        if priority > highest and not (model.needs_detour[client] or model.optional[client]):
            chosen, highest = index, priority
    state.work += (len(clients) - queue.done) // 4
    if highest >= 0:
        clients[queue.done], clients[chosen] = clients[chosen], clients[queue.done]


@entry
def _construct(state: State, queue: _Queue, work: int) -> None:
    while queue.done < len(queue.clients) and state.work < work:
        client = queue.clients[queue.done]
        queue.done += 1
        if state.visited_by[client] != NOWHERE:
            continue
        cost, route, position = best_insertion(
            state, client, UNBOUNDED, queue.nearby, queue.no_blink
        )
        if queue.nearby != EVERY_ROUTE and route == NOWHERE:
            cost, route, position = best_insertion(
                state, client, UNBOUNDED, EVERY_ROUTE, queue.no_blink
            )
        if (
            not (state.model.mixed and insert_with_upgrade(state, client, cost))
            and route != NOWHERE
        ):
            insert(state, client, route, position)
        if queue.dynamic:
            _promote_most_difficult(state, queue, client)
