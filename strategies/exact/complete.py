"""Complete search: a proof on a small instance, exact repair of a few routes on a large one."""

from dataclasses import dataclass

import numpy as np

from engine.decomposition.borders import region_around
from engine.exact.rounding import relaxed
from engine.exact.routing_model import MOST_CLIENTS
from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import remove
from engine.moves.evaluator import adopt_route, route_price
from engine.rules.route.constraints import count_stranded, raise_if_failed
from engine.state.bound import record
from engine.state.state import NOWHERE, State
from engine.state.trail import commit, restore, save
from strategies.construction.finishing import RESTART_WORK
from strategies.construction.priority import priority_order
from strategies.exact.branch_and_bound import PARTS, branch_and_bound, enter_part
from strategies.exact.nodes import WHOLE_TREE, ExactSearch
from strategies.framework.compiled import CompiledSearch
from strategies.framework.strategy import Search, Slice, Strategy
from strategies.local_search.improving import ImprovingSearch

_SUBPROBLEM_CLIENTS = 16  # more routes join a subproblem while it is smaller than this
_SUBPROBLEM_WORK = 2_000_000


@dataclass(frozen=True)
class Complete(Strategy):
    """Branch and bound, which proves the best plan of a small instance.

    Past 62 clients it solves a few neighbouring routes of the best plan at a time, with no proof.
    """

    name = "complete"

    def _start(self, model: Model, seed: int) -> Search:
        return _Proof(model) if self._parts(model) else _Subproblems(model, seed)

    def _parts(self, model: Model) -> int | None:
        return PARTS if len(model.clients) <= MOST_CLIENTS else None


def _adopt_best(state: State, search: ExactSearch) -> bool:
    """Put the search's best leaf in place of its trucks' routes, if the state allows it."""
    save(state)
    for truck in search.trucks[: search.truck_count].tolist():
        if state.size[truck] > 0:
            remove(state, truck, 0, state.size[truck])
    for truck, route in search.take_routes().items():
        if route_price(state, truck, route) == UNBOUNDED:
            restore(state)
            return False
        adopt_route(state, truck, route)
    commit(state)
    record(state)
    return count_stranded(state) == 0


class _Proof(CompiledSearch):
    """Searches the relaxed model, so that rounding hides no plan from it."""

    def __init__(self, model: Model) -> None:
        self.state, self.lenient = State(model), State(relaxed(model))
        self.search, self.part = ExactSearch(model.trucks), NOWHERE
        self.in_doubt = not model.whole_fleet
        self.search.pose(self.lenient, priority_order(model).tolist(), range(model.trucks))

    def run(self, turn: Slice) -> int:
        state, lenient, search = self.state, self.lenient, self.search
        search.bound_given_up = state.bound_unserved - state.model.excluded
        search.bound_cost = state.bound_cost - state.model.base_cost
        if turn.part != self.part:
            search.search += search.depth >= 0  # what an unfinished part remembers is not proven
            self.part = turn.part
            enter_part(lenient, search, turn.part)
        lenient.work = 0
        nodes = branch_and_bound(lenient, search, turn.work)
        raise_if_failed(lenient)
        if search.best_depth > 0 and not _adopt_best(state, search):
            self.in_doubt = True  # the plan hangs on less than the rounding
        state.work += lenient.work
        self.finished = search.depth < 0
        self.exhausted = self.finished and not (self.in_doubt or lenient.packer.gave_up)
        return nodes


class _Subproblems(ImprovingSearch):
    def __init__(self, model: Model, seed: int) -> None:
        super().__init__(model)
        self.search = ExactSearch(MOST_CLIENTS + 1)
        self.random, self.work_left = np.random.default_rng(seed), 0

    def begin(self) -> None:
        self.work_left = 0

    def improve(self, work: int) -> int:
        state, search, nodes = self.state, self.search, 0
        while state.work < work:
            if self.work_left <= 0 or search.depth < 0:
                self._choose_routes()
            before = state.work
            nodes += branch_and_bound(state, search, min(work, before + self.work_left))
            self.work_left -= state.work - before
            if search.best_depth > 0:
                _adopt_best(state, search)
                search.drafted = NOWHERE
        return nodes

    def _choose_routes(self) -> None:
        """The routes and the unserved clients nearest to a random client, and empty trucks."""
        state, search, model = self.state, self.search, self.state.model
        centre = int(self.random.choice(model.clients))
        region = region_around(state, centre, _SUBPROBLEM_CLIENTS, self.random, MOST_CLIENTS)
        search.bound_given_up, search.bound_cost = region.score
        search.pose(state, region.clients, region.trucks[: len(search.trucks)])
        enter_part(state, search, WHOLE_TREE)
        state.work += RESTART_WORK
        self.work_left = _SUBPROBLEM_WORK
