"""A program that uses every public name with its arguments."""

import datetime
import json
import math
import signal
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

import portfolio as pf

BRIEFLY = {"work_limit": 0.5, "workers": 1, "backend": "threads"}
TREE = {"share": 2, "region": None, "improve_leaves": True, "improve_every": 3}
REPAIRS = ("greedy", "grasp", "lds", "dds", "credit", "discrepancy")
FRAGMENTS = ("strings", "radius", "routes", "goods", "clients", "related")
WEIGHTS = {"route_weight": 2, "goods_weight": 3, "window_weight": 4}
# The class, its name, the parameters that it takes by position, and the others.
STRATEGIES = [
    ("Greedy", "greedy", {"priority": "dynamic"}, {}),
    ("Greedy", "greedy", {"priority": "static"}, {"share": 2, "region": 10}),
    ("Lookahead", "lookahead", {"depth": 2}, {"width": 2}),
    *(
        ("GRASP", "grasp", {"alpha": 0.3}, {"alpha_rule": each})
        for each in ("fixed", "reactive", "falling")
    ),
    ("LDS", "lds", {"discrepancies": 2}, {"width": 3, **TREE}),
    ("DDS", "dds", {"discrepancies": 2, "depth": 5}, {"width": 3, **TREE}),
    ("Credit", "credit", {"credit": 4}, TREE),
    ("Discrepancy", "discrepancy", {"discrepancies": 2}, {"beta": 2, "beta_new_route": 4, **TREE}),
    ("PriorityList", "priority_list", {}, {"share": 2}),
    ("Preference", "preference", {"discrepancies": 2}, {"width": 3, **TREE}),
    ("Complete", "complete", {}, {"share": 2}),
    ("Descent", "descent", {}, {"checks": "at_end", "lin_kernighan": False}),
    ("Descent", "descent", {}, {"checks": "inlined", "lin_kernighan": True}),
    ("CPNeighbourhood", "cp_neighbourhood", {"move": "swap"}, {"choice": "best"}),
    (
        "CPNeighbourhood",
        "cp_neighbourhood",
        {"move": "chain"},
        {"choice": "first", "chain_length": 3},
    ),
    ("ILO", "ilo", {}, {"chain_length": 3, "exact_stops": 6}),
    ("LNS", "lns", {"radius": 30}, {"acceptance": "improving", "region": 0}),
    ("LNS", "lns", {}, {"acceptance": "annealing", "temperature": 0.5}),
    ("LNS", "lns", {}, {"fragment": "clients", "clients": (3, 7, 9), "size": 2}),
    ("LNS", "lns", {}, {"fragment": "related", **WEIGHTS}),
    *(("LNS", "lns", {}, {"fragment": each, "size": 6}) for each in FRAGMENTS),
    *(("LNS", "lns", {}, {"repair": each, "discrepancies": 2, "alpha": 0.3}) for each in REPAIRS),
    ("VNS", "vns", {"radius": 10}, {"largest_radius": 50, "growth": 1.5, "patience": 20}),
    ("VNS", "vns", {}, {"repair": "lds", "discrepancies": 2, "alpha": 0.3}),
]


def line():
    """Three clients east of the depot, at 1, 2 and 3. One route serves them for 6."""
    return pf.Problem(coordinates=[(0, 0), (1, 0), (2, 0), (3, 0)])


def clients_of(result):
    return {route.vehicle: [stop.client for stop in route.stops] for route in result.routes}


def values(record, names):
    return tuple(getattr(record, name) for name in names.split())


def test_the_public_names():
    names = (
        "DDS GRASP ILO LDS LNS VNS CPNeighbourhood Check Client ClusterError Compartment Complete "
        "Credit Depot Descent Discrepancy Greedy InputError Interrupted Lookahead Portfolio "
        "Preference PriorityList Problem Result RouteConstraint SearchError State Strategy Study "
        "VehicleType __version__ check read route_constraint scaling_study solve"
    )
    assert [name for name in names.split() if name not in pf.__all__] == []
    assert [name for name in names.split() if not hasattr(pf, name)] == []
    assert "properties" in json.loads((files("portfolio") / "problem.schema.json").read_bytes())


@pytest.mark.parametrize(("kind", "name", "positional", "keywords"), STRATEGIES)
def test_a_strategy_with_its_parameters(kind, name, positional, keywords):
    given = positional | keywords
    strategy = getattr(pf, kind)(*positional.values(), **keywords)
    assert strategy == getattr(pf, kind)(**given)
    assert isinstance(strategy, pf.Strategy)
    assert {key: getattr(strategy, key) for key in given} == given
    assert strategy.parameters.keys() >= given.keys()
    assert replace(strategy, share=5).share == 5
    problem = pf.read("plain.vrp")
    result = pf.solve(problem, strategy, **BRIEFLY)
    assert pf.check(problem, result).ok
    assert strategy.name == name
    assert name in [each.name for each in result.strategies]


def test_a_portfolio_is_a_sequence():
    grasp, lns = pf.GRASP(), pf.LNS()
    team = pf.Portfolio(strategies=[grasp, lns])
    assert (len(team), team[0], list(team[1:]), team.index(lns)) == (2, grasp, [lns], 1)
    assert pf.Portfolio(lns).count(lns) == 1
    result = pf.solve(problem=line(), portfolio=team, **BRIEFLY)
    assert [each.name for each in result.strategies] == ["grasp", "lns"]


def test_a_problem_of_arrays():
    problem = pf.Problem(
        name="arrays",
        coordinates=np.array([(3, 4), (0, 0), (6, 8), (9, 9)]),
        depot=1,
        ids=["near", "yard", "far", "spare"],
        demands=[30, 0, 40, 10],
        goods_types=["dry", None, "frozen", "dry"],
        vehicles=1,
        capacity=100,
        compartments=2,
        compartment_capacity=50,
        time_windows=[(8, 12), (0, 100), (30, None), None],
        service_times=[2, 0, 2, 2],
        prizes=[None, None, math.inf, 0.5],
        locks={"far": 1},
        first_stops={1: ["near"]},
        stop_time=1,
        geographic=False,
        clock=False,
        rounding="round",
    )
    assert values(problem, "name depot vehicles geographic") == ("arrays", "yard", 1, False)
    assert (problem.rounding, problem.node("far"), problem.ids[2]) == ("round", 2, "far")
    assert values(problem, "clients depots") == (("near", "far", "spare"), ("yard",))
    result = pf.solve(problem, **BRIEFLY)
    assert (clients_of(result), result.cost) == ({1: ["near", "far"]}, 20.5)


def test_a_problem_of_matrices():
    problem = pf.Problem(
        costs=[[0, 9, 1], [9, 0, 9], [9, 2, 0]],
        travel_times=[[0, 90, 10], [90, 0, 90], [90, 20, 0]],
        depots=[0, 1],
        dimensions=["kg", "pallets"],
        demands=[(0, 0), (0, 0), (5, 1)],
        skills=[None, None, ["crane"]],
        vehicle_types=[{"start": 0, "end": 1, "capacity": {"kg": 5}, "skills": ["crane"]}],
    )
    (route,) = pf.solve(problem, **BRIEFLY).routes
    assert values(route, "distance duration loads") == (3, 30, (5, 1))


@pytest.mark.parametrize(
    ("rounding", "way"),
    [("round", 4), ("dimacs", 3.6), ("exact", math.sqrt(13)), ("ceil", 4), ("floor", 3)],
)
def test_roundings(rounding, way):
    problem = pf.Problem(coordinates=[(0, 0), (2, 3)], rounding=rounding)
    assert pf.check(problem, [[1]]).cost == pytest.approx(2 * way)


def test_records_and_what_the_result_says_of_them():
    depot = {"location": (0, 0), "time_window": ("06:00", "20:00"), "node": 0}
    client = {
        "location": (3, 4),
        "demand": {"kg": 120.5, "pallets": 1},
        "goods_type": "frozen",
        "time_window": (datetime.time(8), "09:30"),
        "service_time": datetime.timedelta(minutes=10),
        "prize": None,
        "skills": ["tail lift"],
    }
    lorry = {
        "count": 1,
        "capacity": (900, 4),
        "compartments": [pf.Compartment(400, goods_types=["dry"]), pf.Compartment(capacity=500)],
        "start": "hub",
        "end": "hub",
        "open_route": False,
        "fixed_cost": 90,
        "distance_cost": 2,
        "time_cost": 0.5,
        "speed": 0.5,
        "shift": ("07:00", "15:00"),
        "max_duration": "04:00",
        "max_working_time": 200,
        "max_distance": 80,
        "max_stops": 5,
        "skills": ["tail lift"],
        "allowed_clients": ["bakery", "farm"],
    }
    farm = {"id": "farm", "location": (0, 30), "demand": (1, 0), "goods_type": "dry", "prize": 25}
    hub, bakery = pf.Depot("hub", **depot), pf.Client("bakery", **client)
    problem = pf.Problem(
        dimensions=["kg", "pallets"],
        depots=[hub],
        clients=[bakery, farm],
        vehicle_types=[pf.VehicleType("lorry", **lorry)],
    )
    records = hub, bakery, problem.vehicle_type(vehicle=1)
    for record, fields in zip(records, (depot, client, lorry), strict=True):
        assert [name for name in fields if not hasattr(record, name)] == []
    assert (records[0].id, records[1].id, records[2].name) == ("hub", "bakery", "lorry")
    assert records[2].compartments[0].capacity == 400
    assert set(records[2].compartments[0].goods_types) == {"dry"}

    result = pf.solve(problem, **BRIEFLY)
    assert isinstance(result, pf.Result)
    assert values(result, "cost rounding") == (150, "exact")
    assert result.status in ("optimal", "feasible")
    assert values(result.cost_parts, "distance time fixed prizes") == (20, 15, 90, 25)
    (route,), (missed,) = result.routes, result.unassigned
    assert values(route, "vehicle vehicle_type cost distance") == (1, "lorry", 125, 10)
    assert values(route, "duration departure end loads") == (30, 470, 500, (120.5, 1))
    assert values(route.stops[0], "client node row compartment") == ("bakery", 1, None, 2)
    assert values(route.stops[0], "arrival start leave") == (480, 480, 490)
    assert values(missed, "client node row reason optional") == ("farm", 2, None, "optional", True)
    assert (type(missed.message), type(missed.proven)) == (str, bool)


def test_the_story_of_a_search():
    problem = pf.read("plain.vrp")
    settings = {"work_limit": 2, "workers": 2, "backend": "threads", "seed": 7, "quiet": True}
    result = pf.solve(problem, [pf.LNS(size=6)], **settings)
    assert pf.solve(problem, [pf.LNS(size=6)], **settings).routes == result.routes
    run, (member,), last = result.run, result.strategies, result.history[-1]
    assert values(run, "backend workers seed") == ("threads", 2, 7)
    assert values(run, "workers_lost interrupted") == (0, False)
    assert 0 < run.searching <= 1
    assert (member.name, member.parameters["size"]) == ("lns", 6)
    assert min(member.seconds, member.improvements, member.gain, run.seconds, last.seconds) > 0
    assert (last.cost, last.unassigned) == (pytest.approx(result.cost), 0)
    assert (last.strategy[:3], type(last.worker), type(result.notes)) == ("lns", int, tuple)
    assert result.status in str(result)
    assert "<svg" in str(result.plot())
    assert "<" in result._repr_html_()


def test_a_time_limit_with_progress(capsys):
    result = pf.solve(line(), time_limit=10, workers=1, backend="auto", address=None, quiet=False)
    assert (result.status, result.cost, capsys.readouterr().out) == ("optimal", 6, "")


def test_starts_and_locks():
    problem = pf.read("plain.vrp")
    kept = pf.solve(problem, pf.Greedy(), start="plain.sol", **BRIEFLY)
    routes = clients_of(kept)
    for start in (kept, routes, list(routes.values()), Path("plain.plan.json")):
        assert pf.solve(problem, pf.Greedy(), start=start, **BRIEFLY).cost == kept.cost
    locked = line().with_locks(locks={1: 2}, first_stops={1: [3, 2]})
    assert clients_of(pf.solve(locked, **BRIEFLY)) == {1: [3, 2], 2: [1]}


def test_check():
    problem = pf.read("day.vrp", rounding="round")
    found = pf.check(problem=problem, plan=[[1, 2], [3]], tolerance=0)
    assert isinstance(found, pf.Check)
    assert values(found, "ok cost violations unassigned") == (False, 46, (), (4,))
    assert (bool(found), found.skipped, type(found.notes)) == (False, (), tuple)
    assert len(pf.check(problem, {3: [2, 1]}).violations) == 1
    assert pf.check(problem, {3: [2, 1]}, tolerance=30).violations == ()


def test_tables(odd_table):
    problem = pf.read(
        path="odd.csv",
        depot=(0, 0),
        fleet="vans.csv",
        matrix="km.csv",
        time_matrix=Path("minutes.csv"),
        columns={"quantity": "Masa"},
        encoding="cp1250",
        decimal="comma",
        shift=("07:00", "17:00"),
    )
    (route,) = pf.solve(problem, **BRIEFLY).routes
    assert values(route, "cost duration loads") == (107, 70, (3.75,))
    assert [values(stop, "client row") for stop in route.stops] == [("Łódź", 2), ("b", 3)]

    rows = [{"id": "yard", "x": 0, "y": 0, "kg": 0}, {"id": "a", "x": 3, "y": 4, "kg": 2}]
    with xlsxwriter.Workbook("two.xlsx") as workbook:
        for name, last in (("Monday", ["z", 6, 8, 1]), ("Tuesday", rows[1].values())):
            sheet = workbook.add_worksheet(name)
            for at, row in enumerate([rows[0], rows[0].values(), last]):
                sheet.write_row(at, 0, list(row))
    for problem in (
        pf.read(rows, depot="yard", capacity=2),
        pf.read("two.xlsx", depot="yard", capacity={"kg": 2}, sheet="Tuesday"),
    ):
        assert values(pf.check(problem, [["a"]]), "ok cost") == (True, 10)


def test_constraints_of_ones_own():
    @pf.route_constraint(monotone=True)
    def at_most_two(stops, vehicle):
        return len(stops) <= 2

    @pf.route_constraint
    def three_rides_alone(stops, vehicle):
        return 3 not in stops or (len(stops) == 1 and vehicle >= 1)

    assert isinstance(at_most_two, pf.RouteConstraint)
    assert values(at_most_two, "name monotone reads_vehicle") == ("at_most_two", True, False)
    assert values(three_rides_alone, "monotone reads_vehicle") == (False, True)
    assert pf.route_constraint(at_most_two.function, monotone=True).monotone
    assert pf.RouteConstraint(at_most_two.function, monotone=False).name == "at_most_two"
    problem = line().with_constraint(at_most_two).with_constraint(constraint=three_rides_alone)
    assert pf.solve(problem, **BRIEFLY).cost == 10
    assert "at_most_two" in " ".join(pf.check(problem, [[1, 2, 3]]).violations)


def test_a_strategy_of_ones_own():
    finished = []

    @dataclass(frozen=True)
    class ByHand(pf.Strategy):
        first: int = 1

        def search(self, state):
            assert isinstance(state, pf.State)
            assert isinstance(state.random, np.random.Generator)
            assert 0 <= state.progress <= 1
            assert sorted(state.clients) == state.open_clients.tolist() == [1, 2, 3]
            assert (state.routes, state.score, state.bound) == ({}, (3, 0), (0, 6))
            assert state.neighbours(client=3).tolist() == [2, 1]
            state.insert(client=self.first, vehicle=1, position=0)
            state.save()
            table = state.insertions()
            row = table.clients.tolist().index(3)
            column = table.costs[row].argmin()
            assert table.costs[row, column] == 2
            state.insert(3, table.vehicles[column], table.positions[column])
            assert (state.cost, state.score) == (6, (1, 6))
            with pytest.raises(ValueError, match="3"):
                state.insert(3, 1, 0)
            state.restore()
            assert state.routes == {1: (2,)}
            yield
            state.remove(client=2)
            state.commit()
            assert not state.report()
            state.load_best()
            assert state.score == state.bound
            finished.append(True)

    result = pf.solve(line(), ByHand(first=2, share=3), **BRIEFLY)
    (member,) = result.strategies
    assert (finished, member.name, member.parameters["first"]) == ([True], "byhand", 2)


def test_a_plan_that_ones_own_strategy_reports_is_the_result():
    problem = pf.read("plain.vrp")
    stored = json.loads(Path("plain.plan.json").read_text())

    class Recite(pf.Strategy):
        name = "from_memory"

        def search(self, state):
            for route in stored["routes"]:
                for position, stop in enumerate(route["stops"]):
                    state.insert(stop["node"], route["vehicle"], position)
            assert state.report()
            yield

    result = pf.solve(problem, Recite(), **BRIEFLY)
    assert (result.cost, result.history[-1].strategy) == (stored["cost"], "from_memory")


def test_errors(dead_address):
    class Broken(pf.Strategy):
        def search(self, state):
            yield
            raise KeyError("my own fault")

    with pytest.raises(pf.SearchError, match="my own fault") as failure:
        pf.solve(line(), Broken(), **BRIEFLY)
    assert failure.value.result.cost == 6
    with pytest.raises(pf.InputError, match=r"absent\.vrp"):
        pf.read("absent.vrp")
    with pytest.raises(ValueError, match="alpha"):
        pf.GRASP(alpha=-1)
    with pytest.raises(pf.ClusterError):
        pf.solve(line(), address=dead_address, time_limit=1)
    assert issubclass(pf.InputError, ValueError)
    assert issubclass(pf.SearchError, RuntimeError)


def test_ctrl_c_keeps_the_plan():
    class Impatient(pf.Strategy):
        def search(self, state):
            signal.raise_signal(signal.SIGINT)
            while True:
                yield

    with pytest.raises(KeyboardInterrupt) as stop:
        pf.solve(line(), Impatient(), time_limit=600, workers=1, backend="threads")
    assert isinstance(stop.value, pf.Interrupted)
    assert (stop.value.result.cost, stop.value.result.run.interrupted) == (6, True)


def test_a_scaling_study():
    study = pf.scaling_study(
        problem=[pf.read("plain.vrp")],
        portfolio={"narrow": pf.LNS(radius=10)},
        workers=[1, 2],
        seeds=1,
        time_limit=0.05,
        target=10**6,
        simulate=True,
        ladder_only=True,
        output="mine",
        backend="threads",
        address=None,
        seed=4,
        quiet=True,
    )
    assert isinstance(study, pf.Study)
    rows = [values(row, "portfolio workers target simulated") for row in study.summary]
    assert rows == [("narrow", 1, 10**6, True), ("narrow", 2, 10**6, True)]
    assert {run.seed for run in study.runs} == {4}
    assert "simulated" in str(study).lower()
    study.write(folder="again")
    for name in ("summary.csv", "runs.csv", "study.html"):
        assert Path("again", name).read_bytes() == Path("mine", name).read_bytes()
