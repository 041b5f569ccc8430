"""Incremental local optimisation (§3.6): local search inside the construction."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.model.travel import distance
from engine.moves.basic import clear, insert
from engine.moves.insertion import best_insertion
from engine.moves.nearby import EVERY_ROUTE
from engine.moves.placement import position_in
from engine.numba_support.jit import entry, kernel
from engine.numba_support.structs import Int32s, Struct
from engine.problem.plan import Plan
from engine.state.state import State
from strategies.construction.detour import Detours
from strategies.construction.finishing import finish_plan
from strategies.construction.priority import priority_order
from strategies.construction.tuning import RESTART_WORK
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Finding, Search, Slice
from strategies.framework.strategy import Strategy, parameter
from strategies.ilo import tuning
from strategies.ilo.chains import Chains, insert_by_ejection
from strategies.ilo.guided import GuidedSearch, shortfall
from strategies.ilo.sequencing import Sequencer, resequence


@dataclass(frozen=True, kw_only=True)
class ILO(Strategy):
    """Re-optimise a route after each insertion, and make room by ejection chains.

    While the best plan leaves required clients out, or may have vehicles to spare under the
    objective "vehicles", it runs a guided ejection search from that plan instead.
    """

    name = "ilo"
    chain_length: int = parameter(4, "the most clients that one chain ejects", kw_only=True)
    exact_stops: int = parameter(8, "routes up to this long are ordered optimally", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("chain_length", 0, 100)
        self._require_whole("exact_stops", 0, 11)

    def _start(self, model: Model, seed: int) -> Search:
        return _ILOSearch(self, model, seed)


class _ILOSearch:
    """Gives each turn to the search that suits the incumbent."""

    def __init__(self, strategy: ILO, model: Model, seed: int) -> None:
        self.model, self.seed, self.ejects = model, seed, strategy.chain_length > 0
        self.construction = _Construction(strategy, model, seed)

    @cached_property
    def guided(self) -> GuidedSearch:
        return GuidedSearch(self.model, self.seed)

    def advance(self, turn: Slice) -> Finding:
        is_early = self.ejects and turn.progress < tuning.EJECT_UNTIL
        if is_early and turn.incumbent and any(shortfall(self.model, turn.incumbent)):
            return self.guided.advance(turn)
        return self.construction.advance(turn)

    def learn_from(self, earlier: Search) -> None:
        return None

    def current_plan(self) -> Plan | None:
        return None


class _Build(Struct):
    requests: Int32s
    done: int
    chains: Chains
    sequencer: Sequencer


class _Construction(CompiledSearch):
    """Builds in the order of priority, then again and again in orders near it."""

    def __init__(self, strategy: ILO, model: Model, seed: int) -> None:
        self.state = State(model)
        self.random = np.random.default_rng(seed)
        self.detours = Detours(model, seed)
        self.build = _Build(
            requests=priority_order(model),
            chains=Chains(model, strategy.chain_length),
            sequencer=Sequencer(strategy.exact_stops),
        )

    def run(self, turn: Slice) -> int:
        state, build, plans = self.state, self.build, 0
        while state.work < turn.work:
            if _construct(state, build, turn.work):
                finish_plan(state, self.detours)
                clear(state)
                noise = self.random.lognormal(0, tuning.PRIORITY_NOISE, len(build.requests))
                build.requests, build.done = priority_order(state.model, noise), 0
                state.work += 4 * RESTART_WORK
                plans += 1
        return plans


@kernel
def _fits_badly(state: State, request: int, cost: int) -> bool:
    """Whether an insertion costs more than a round trip from the nearest served neighbour."""
    model = state.model
    for rank in range(min(tuning.EJECTION_NEIGHBOURS, model.requests.neighbour_count)):
        other = model.requests.neighbours[request, rank]
        if state.visited_by[other] != NOWHERE:
            there = distance(model, other, request)
            return cost > there + distance(model, request, other)
    return False


@kernel
def _place(state: State, build: _Build, request: int) -> None:
    chains, link = build.chains, 0
    cost, route, position = best_insertion(state, request, UNBOUNDED, EVERY_ROUTE, chains.no_blink)
    if route == NOWHERE:
        link = insert_by_ejection(state, chains, request, EVERY_ROUTE, UNBOUNDED)
    elif _fits_badly(state, request, cost):
        link = insert_by_ejection(state, chains, request, tuning.EJECTION_NEIGHBOURS, cost)
    if link == 0 and route != NOWHERE:
        insert(state, request, route, position)
        resequence(state, build.sequencer, route, position_in(position))
    while link > 0:
        resequence(state, build.sequencer, chains.route[link], position_in(chains.position[link]))
        link = chains.parent[link]


@entry
def _construct(state: State, build: _Build, work: int) -> bool:
    while build.done < len(build.requests) and state.work < work:
        _place(state, build, build.requests[build.done])
        build.done += 1
    return build.done == len(build.requests)
