"""Complete search: a proof on a small instance, exact repair of a few routes on a large one."""

from dataclasses import dataclass

import numpy as np

from engine.decomposition.borders import region_around
from engine.exact.rounding import allows_proof, relaxed
from engine.exact.routing_model import MOST_REQUESTS
from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves.adoption import adopt_routes, route_price
from engine.moves.basic import remove
from engine.state.bound import record
from engine.state.state import State
from engine.state.stranded import NEVER, allow_stranding, count_stranded, raise_if_failed
from engine.state.trail import commit, restore, save
from strategies.construction.priority import priority_order
from strategies.construction.tuning import RESTART_WORK
from strategies.exact import tuning
from strategies.exact.branch_and_bound import branch_and_bound, enter_part
from strategies.exact.nodes import WHOLE_TREE, ExactSearch
from strategies.exact.tuning import PARTS
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy
from strategies.local_search.improving import ImprovingSearch


@dataclass(frozen=True)
class Complete(Strategy):
    """Branch and bound, which proves the best plan of a small instance.

    Past 62 clients it solves a few neighbouring routes of the best plan at a time, with no proof.
    """

    name = "complete"

    def _start(self, model: Model, seed: int) -> Search:
        return _Proof(model) if self._parts(model) else _Subproblems(model, seed)

    def _parts(self, model: Model) -> int | None:
        return PARTS if len(model.requests.visits) <= MOST_REQUESTS else None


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
        adopt_routes(state, [truck], (tuple(route),))
    commit(state)
    record(state)
    return count_stranded(state) == 0


class _Proof(CompiledSearch):
    """Searches the relaxed model, so that rounding hides no plan from it."""

    def __init__(self, model: Model) -> None:
        self.state, self.lenient = State(model), State(relaxed(model))
        self.search, self.part = ExactSearch(model.fleet.size), NOWHERE
        self.in_doubt = not allows_proof(model)
        allow_stranding(self.lenient, NEVER)
        self.search.pose(self.lenient, priority_order(model).tolist(), range(model.fleet.size))

    def run(self, turn: Slice) -> int:
        state, lenient, search = self.state, self.lenient, self.search
        search.bound_given_up = state.bound.unserved - state.model.requests.excluded
        search.bound_cost = state.bound.cost - state.model.base_cost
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
        self.exhausted = self.finished and not (self.in_doubt or lenient.gave_up)
        return nodes


class _Subproblems(ImprovingSearch):
    def __init__(self, model: Model, seed: int) -> None:
        super().__init__(model)
        allow_stranding(self.state, NEVER)
        self.search = ExactSearch(MOST_REQUESTS + 1)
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
                search.proposed = NOWHERE
        return nodes

    def _choose_routes(self) -> None:
        """The routes and the unserved requests nearest to a random request, and empty trucks."""
        state, search, model = self.state, self.search, self.state.model
        centre = int(self.random.choice(model.requests.ids))
        region = region_around(
            state, centre, tuning.SUBPROBLEM_REQUESTS, self.random, MOST_REQUESTS
        )
        search.bound_given_up, search.bound_cost = region.score
        search.pose(state, region.requests(model), region.trucks[: len(search.trucks)])
        enter_part(state, search, WHOLE_TREE)
        state.work += RESTART_WORK
        self.work_left = tuning.SUBPROBLEM_WORK
