"""Users' constraints and strategies, through the public API."""

import json
import runpy
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from numba.extending import overload

import portfolio as pf
from strategies.catalogue import STRATEGIES

EXAMPLES = Path(__file__).parents[3] / "examples"
RANDOM = np.random.default_rng(0)
PROBLEM = pf.Problem(
    coordinates=RANDOM.uniform(0, 100, (41, 2)),
    demands=[0, *RANDOM.integers(1, 10, 40)],
    capacity=70,
    vehicles=12,
)
QUICK = {"work_limit": 2, "workers": 2, "backend": "threads"}


def is_compiled():
    return False


@overload(is_compiled)
def _when_compiled():
    return lambda: True


def stops_of(result):
    return {route.vehicle: [stop.client for stop in route.stops] for route in result.routes}


def with_rule(function, monotone=True, problem=PROBLEM):
    return problem.with_constraint(pf.route_constraint(function, monotone=monotone))


@pytest.fixture(scope="module")
def rivals():
    """Pairs that follow one another in a good plan without the rule."""
    routes = stops_of(pf.solve(PROBLEM, **QUICK)).values()
    return np.array([route[:2] for route in routes if len(route) > 1])


@pytest.mark.parametrize("name", STRATEGIES)
def test_every_strategy_obeys_a_users_constraints(name, rivals):
    def at_most_six_and_rivals_apart(stops, vehicle):
        for one, other in rivals:
            if one in stops and other in stops:
                return False
        return len(stops) <= 6

    problem = with_rule(at_most_six_and_rivals_apart)
    result = pf.solve(problem, STRATEGIES[name](), **QUICK)
    assert result.status == "feasible" and "cannot compile" not in str(result)
    for stops in stops_of(result).values():
        assert len(stops) <= 6 and not any({*pair} <= {*stops} for pair in rivals)


@pytest.mark.parametrize(
    "rule",
    [
        lambda stops, vehicle: len(stops) <= 6,  # monotone, but the user did not say so
        lambda stops, vehicle: len(stops) >= 9,
        lambda stops, vehicle: len(stops) % 2 == 0,
        lambda stops, vehicle: (1 in stops) == (2 in stops) == (3 in stops),
    ],
)
def test_a_rule_about_finished_routes_is_met_with_every_client_served(rule):
    result = pf.solve(with_rule(rule, monotone=False), **QUICK | {"work_limit": 10})
    assert result.status == "feasible"
    assert all(rule(stops, vehicle) for vehicle, stops in stops_of(result).items())


def test_a_rule_sees_the_vehicle_number_of_the_result():
    problem = with_rule(
        lambda stops, vehicle: vehicle in (3, 5, 8, 11) and (vehicle == 8 or 7 not in stops)
    )
    result = pf.solve(problem, **QUICK)
    assert result.status == "feasible" and 7 in stops_of(result)[8]
    assert set(stops_of(result)) <= {3, 5, 8, 11}


def test_a_rule_wrongly_called_monotone_still_holds_in_the_plan():
    """Moving client 4 over to client 5 would pay, but leave a route of three behind."""
    places = [(0, 0), (100, 0), (100, 1), (100, 2), (-100, 0), (-100, 1)]
    problem = pf.Problem(coordinates=places, demands=[0] + [1] * 5, capacity=4)
    options = {"portfolio": pf.LNS(), "start": [[1, 2, 3, 4], [5]], **QUICK}
    assert sorted(map(len, stops_of(pf.solve(problem, **options)).values())) == [2, 3]
    result = pf.solve(with_rule(lambda stops, vehicle: len(stops) != 3, problem=problem), **options)
    lengths = list(map(len, stops_of(result).values()))
    assert sum(lengths) == 5 and 3 not in lengths


@pytest.mark.parametrize("strategy", [pf.Greedy(), pf.GRASP(), pf.LNS()], ids=str)
def test_python_has_the_last_word_where_the_compiled_rule_differs(strategy):
    def no_six_in_python(stops, vehicle, most=6):
        return len(stops) < most or (len(stops) == most and is_compiled())

    result = pf.solve(with_rule(no_six_in_python), strategy, **QUICK)
    assert result.status == "feasible" and "cannot compile" not in str(result)
    assert max(map(len, stops_of(result).values())) == 5


def test_an_unlimited_fleet_has_trucks_past_the_number_of_clients():
    problem = with_rule(
        lambda stops, vehicle: vehicle >= 3, problem=pf.Problem(coordinates=[(0, 0), (1, 1)])
    )
    assert stops_of(pf.solve(problem, **QUICK)) == {3: [1]}


def test_a_barred_client_is_named_and_the_checker_knows_the_rule():
    def not_seven(stops, vehicle):
        return 7 not in stops

    result = pf.solve(with_rule(not_seven), **QUICK)
    (unserved,) = result.unassigned
    assert (result.status, unserved.client, unserved.reason) == ("infeasible", 7, "constraint")
    assert "not_seven" in unserved.message
    violations = pf.check(with_rule(not_seven), [[1], [7]]).violations
    assert violations == ("vehicle 2 breaks the constraint not_seven",)
    assert pf.check(PROBLEM, [[1], [7]]).violations == ()


def test_a_rule_that_numba_cannot_compile_works_with_a_note():
    limits = {"stops": 5}
    result = pf.solve(with_rule(lambda stops, vehicle: len(stops) <= limits["stops"]), **QUICK)
    assert max(map(len, stops_of(result).values())) == 5 and result.status == "feasible"
    assert "cannot compile the constraint <lambda>, so the search is slower" in str(result)


def test_a_rule_that_raises_later_ends_the_run_with_its_traceback_and_the_best_plan():
    calls = []

    def tires(stops, vehicle):
        calls.append(None)
        if len(calls) > 3000 and threading.current_thread() is not threading.main_thread():
            raise KeyError("out of patience")
        return True

    with pytest.raises(
        pf.SearchError, match=r"(?s)in tires.*KeyError: 'out of patience'"
    ) as raised:
        pf.solve(with_rule(tires), **QUICK | {"work_limit": 10**6})
    assert raised.value.result.status == "feasible"


def test_a_compiled_rule_that_raises_at_once_does_so_too():
    table = np.ones(20)

    def looks_up(stops, vehicle):
        return table[stops[-1]] > 0

    with pytest.raises(pf.SearchError, match=r"(?s)in looks_up.*IndexError") as raised:
        pf.solve(with_rule(looks_up), **QUICK)
    assert raised.value.result.status == "incomplete"


def test_an_error_keeps_the_notes_on_the_start_plan():
    with pytest.raises(pf.SearchError) as raised:
        pf.solve(with_rule(lambda stops, vehicle: None), start=[[10**6]], **QUICK)
    assert any("dropped client 1000000" in note for note in raised.value.result.notes)


def test_what_is_no_rule_is_refused():
    with pytest.raises(pf.InputError, match="two arguments"):
        pf.route_constraint(lambda stops: True)
    with pytest.raises(pf.InputError, match="route_constraint"):
        PROBLEM.with_constraint(lambda stops, vehicle: True)
    with pytest.raises(pf.SearchError, match="returned None"):
        pf.solve(with_rule(lambda stops, vehicle: None), **QUICK)


def test_rules_from_a_users_module_and_from_typed_code_reach_ray_actors(tmp_path):
    (tmp_path / "house_rules.py").write_text(
        "import portfolio as pf\n"
        "def most(): return 4\n"
        "short = pf.route_constraint(lambda stops, vehicle: len(stops) <= most(), monotone=True)\n"
    )
    typed = (
        "import numpy as np, portfolio as pf, house_rules\n"
        "odd = np.arange(31) % 2\n"
        "alike = pf.route_constraint(lambda s, v: odd[s].min() == odd[s].max(), monotone=True)\n"
        "problem = pf.Problem(coordinates=np.random.default_rng(0).random((31, 2)))\n"
        "problem = problem.with_constraint(alike).with_constraint(house_rules.short)\n"
        "pf.solve(problem, pf.LNS(), backend='ray', workers=2, work_limit=3).write('plan.json')\n"
    )
    subprocess.run([sys.executable, "-c", typed], cwd=tmp_path, check=True)
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert (plan["run"]["backend"], plan["run"]["workers_lost"]) == ("ray", 0)
    assert plan["strategies"][0]["improvements"] > 0 and plan["status"] == "feasible"
    for route in plan["routes"]:
        assert len(route["stops"]) <= 4 and len({s["client"] % 2 for s in route["stops"]}) == 1


def test_code_that_cannot_travel_runs_on_threads():
    lock = threading.Lock()
    problem = with_rule(lambda stops, vehicle: not lock.locked())
    assert pf.solve(problem, **QUICK | {"backend": "ray"}).run.backend == "threads"


def test_the_constraint_example_keeps_its_three_rules(capsys):
    result = runpy.run_path(str(EXAMPLES / "own_constraint.py"), run_name="__main__")["result"]
    assert result.status == "feasible" and "cannot compile" not in capsys.readouterr().out
    for stops in stops_of(result).values():
        assert 3 <= len(stops) <= 6 and not any({a, a + 1} <= {*stops} for a in (1, 3, 5))


def test_the_strategy_example_improves_the_shared_plan_on_ray():
    done = subprocess.run(
        [sys.executable, EXAMPLES / "own_strategy.py"], capture_output=True, text=True, check=True
    )
    row = next(line.split() for line in done.stdout.splitlines() if line.startswith("regret"))
    assert "2 workers on Ray" in done.stdout and int(row[2]) > 0


def run_script(script, problem=PROBLEM):
    @dataclass(frozen=True)
    class Script(pf.Strategy):
        weights: object = None

        def search(self, state):
            script(state)
            yield

    return pf.solve(problem, Script(np.ones(2)), **QUICK | {"workers": 1, "work_limit": 10**6})


def test_the_state_nests_saves_and_prices_insertions_in_the_users_units(tmp_path):
    def script(state):
        before = []
        while len(state.open_clients):
            before.append((state.routes, state.cost))
            state.save()
            table = state.insertions()
            column = table.costs[0].argmin()
            state.insert(table.clients[0], table.vehicles[column], table.positions[column])
            assert state.cost == pytest.approx(before[-1][1] + table.costs[0, column])
        assert state.cost == pytest.approx(pf.check(PROBLEM, state.routes.values()).cost)
        while before:
            state.restore()
            assert (state.routes, state.cost) == before.pop()

    result = run_script(script)
    result.write(tmp_path / "plan.json")
    assert (result.strategies[0].name, result.strategies[0].seconds > 0) == ("script", True)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (lambda state: state.insert(0, 1, 0), "0 is not a client"),
        (lambda state: state.remove(-1), "-1 is not a client"),
        (lambda state: state.insert(1, 13, 0), "no position 0 in vehicle 13"),
        (lambda state: state.insert(1, 1, 1), "no position 1 in vehicle 1"),
        (lambda state: [state.insert(1, 1, 0) for _ in range(2)], "in a route already"),
        (lambda state: [state.insert(client, 1, 0) for client in range(1, 41)], "does not fit"),
        (lambda state: state.restore(), "nothing was saved"),
    ],
)
def test_the_state_refuses_a_wrong_call_in_words(script, words):
    with pytest.raises(pf.SearchError, match=words):
        run_script(script)


def test_a_strategy_must_have_a_search_that_yields():
    with pytest.raises(TypeError, match="must yield"):
        type("Eager", (pf.Strategy,), {"search": lambda self, state: None})
    with pytest.raises(pf.InputError, match="must define search"):
        pf.Portfolio(type("Idle", (pf.Strategy,), {})())
