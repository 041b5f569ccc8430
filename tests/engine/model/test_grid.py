"""Detours that are estimated on the grid are never too high, so the grid changes no plan."""

import numpy as np
import pytest

from engine.moves.adoption import load
from engine.numba_support.jit import entry
from engine.numba_support.lanes import grid_detours
from engine.presolve import matrices
from engine.presolve.root import build_model
from engine.problem.vehicles import TruckType
from engine.routes.detours import least_detour
from engine.routes.slots import added_distance
from engine.state.state import State
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import make_instance

NODES = 120
MAPS = {
    "rounded": {"rounding": "round", "span": 50},
    "cut": {"rounding": "dimacs", "span": 3},
    "floor": {"rounding": "floor", "span": 20},
    "exact": {"rounding": "exact", "span": 1e6},
    "one place": {"rounding": "exact", "span": 0},
    "a town": {"rounding": "exact", "span": 0.1, "geographic": True},
    "the earth": {"rounding": "exact", "span": 89, "geographic": True},
    "with times": {"rounding": "ceil", "span": 99, "travel_times": 1 - np.eye(NODES)},
}


@entry
def estimate(state: State, visit: int, start: int, end: int) -> int:
    return least_detour(state, visit, start, end, True)


def model_on(name, end=0, **given):
    fields = MAPS[name] | given
    places = np.random.default_rng(1).uniform(-1, 1, (NODES, 2)) * fields.pop("span")
    fleet, demands = [TruckType(None, 0, end, (45,))], [0] + [1] * (NODES - 1)
    model = build_model(
        make_instance(NODES, coordinates=places, demands=demands, fleet=fleet, **fields)
    )
    assert model.network.has_grid
    return model


@pytest.mark.parametrize("end", [0, None])
@pytest.mark.parametrize("name", MAPS)
def test_no_estimate_is_above_the_detour_and_python_gives_the_same(name, end):
    state = State(model := model_on(name, end))
    load(state, greedy_plan(model).routes)
    network, written = model.network, np.zeros_like(state.least_detours)
    for route, visit in np.ndindex(state.routes_end, NODES):
        first = int(state.first_slot[route])
        slots = np.arange(first, first + 1 + visit % state.size[route])
        least = estimate(state, visit, first, int(slots[-1]) + 1)
        estimates, detours = state.least_detours[slots], added_distance(state, visit, slots)
        assert least == estimates.min() and (estimates <= detours).all()
        if name != "the earth":
            assert (np.minimum(detours, 2e9) - estimates <= 2 * network.slack + 3).all()
        arrays, spot = (state.spots, state.next_distance, written), network.spot[visit]
        grid_detours(*arrays, first, slots[-1] + 1, spot, network.cell, network.slack)
        assert written[slots] == pytest.approx(estimates, abs=1 + network.cell / 50)


@pytest.mark.parametrize("name", MAPS)
@pytest.mark.parametrize("end", [0, None])
def test_greedy_insertion_gives_the_same_plan_without_the_grid(name, end):
    model = model_on(name, end)
    without = model.changed(network=model.network.changed(has_grid=False))
    assert greedy_plan(model) == greedy_plan(without)


def test_annealing_under_windows_takes_the_same_steps_with_a_grid_a_matrix_or_both(monkeypatch):
    opens = np.random.default_rng(2).integers(0, 2000, NODES) * (np.arange(NODES) > 0)
    closes = np.where(opens > 0, opens + 400, 9000)
    both = model_on("rounded", window_opens=opens, window_closes=closes)
    matrix = both.changed(network=both.network.changed(has_grid=False))
    monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", 0)
    grid = model_on("rounded", window_opens=opens, window_closes=closes)
    grid.requests.neighbours, grid.network.is_direct = both.requests.neighbours, True
    plans = {LNS()._start(each, 0).advance(Slice(10**6)).plan for each in (both, matrix, grid)}
    assert len(plans) == 1
