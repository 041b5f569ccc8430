"""Results of known routes, so that the report's tests need no search."""

import dataclasses

import numpy as np

import portfolio as pf
from engine.presolve.reasons import Explanation
from portfolio.api.outcomes import build_result
from portfolio.description.source import SourceTable
from portfolio.results.records import Contribution, Milestone
from tests.portfolio.outcomes import make_outcome

ATTACKS = ("</script><script>alert(1)</script>", '"><img src=x onerror=alert(1)>', "<!--", "&lt;")


def result_of(problem, routes, unserved=(), message="needs 900; the largest bin holds 500"):
    explanations = dict.fromkeys(unserved, Explanation("capacity", message, True))
    outcome = make_outcome(routes, explanations=explanations, infeasible=bool(unserved))
    return build_result(problem, outcome, seed=1)


def with_table(problem, headers, rows):
    """As if the clients, which follow one depot, came from a file with a header."""
    cells = dict(enumerate(rows, 1))
    problem._source = SourceTable(headers, cells, {node: node + 1 for node in cells}, {})
    return problem


def town_day():
    """Vehicle 1 goes west with two orders for one door, vehicle 2 east; one order is too heavy."""
    orders = [
        ("W1", (52.00, 4.90), 100, "Chilled", ("07:00", "07:10"), "1 West Street"),
        ("W1", (52.00, 4.90), 50, "Dry", None, "1 West Street"),
        ("W2", (52.05, 4.90), 150, "Chilled", ("09:00", "10:00"), "2 West Street"),
        ("E1", (52.00, 5.10), 200, "Dry", None, "1 Éast Street"),
        ("E2", (52.05, 5.10), 200, "Dry", None, "2 Éast Street"),
        ("H", (52.04, 5.00), 900, "Dry", None, "9 Heavy Lane"),
    ]
    problem = pf.Problem(
        depots=[pf.Depot(location=(52.0, 5.0))],
        clients=[
            pf.Client(name, location=place, demand=load, goods_type=goods, time_window=window)
            for name, place, load, goods, window, _ in orders
        ],
        vehicle_types=[
            pf.VehicleType(compartments=[500, 500], speed=1, shift=("07:00", "17:00")),
        ],
        geographic=True,
        stop_time=10,
        name="Monday",
    )
    with_table(problem, ("Address",), [each[-1:] for each in orders])
    return result_of(problem, [[1, 2, 3], [4, 5]], unserved=[6])


def hostile_day():
    """Markup wherever a user's text can go."""
    text = " ".join(ATTACKS)
    problem = pf.Problem(
        depots=[pf.Depot(text, location=(0, 0)), pf.Depot("other", location=(1, 0))],
        clients=[
            pf.Client(each, location=(at + 1, at % 2), demand={text: 1}, goods_type=text)
            for at, each in enumerate(ATTACKS, 1)
        ],
        vehicle_types=[pf.VehicleType(text, compartments=[9], capacity={text: 5}, start=text)],
        dimensions=[text],
        name=text,
    )
    cells = dict.fromkeys(range(2, 6), (text, 7))
    problem._source = SourceTable(("Name", text), cells, {node: node for node in cells}, {})
    return dataclasses.replace(
        result_of(problem, [[2, 3, 4]], unserved=[5], message=text),
        notes=(text,),
        strategies=(Contribution(text, {}, 1.0, 1, 0.0, text),),
        history=(Milestone(0.1, 9.0, 1, text, 0),),
    )


def crowded_day(clients, stops_a_route=10):
    places = np.random.default_rng(1).uniform(0, 1000, (clients + 1, 2))
    places = places[np.lexsort((places[:, 1], places[:, 0] // 30))]  # short routes, in strips
    problem = pf.Problem(coordinates=places, demands=[0] + [1] * clients, capacity=stops_a_route)
    return result_of(problem, np.arange(1, clients + 1).reshape(-1, stops_a_route).tolist())


def day_without_places():
    return result_of(pf.Problem(costs=[[0, 2, 3], [2, 0, 4], [3, 4, 0]]), [[1], [2]])


def day_without_routes():
    problem = pf.Problem(coordinates=[(0, 0), (0, 0)], demands=[0, 900], capacity=500)
    return result_of(problem, [], unserved=[1])
