"""A small table of orders, a plan for it, and the means to edit its route sheet."""

import csv

import portfolio as pf
from engine.presolve.reasons import Explanation
from portfolio.api.outcomes import build_result
from portfolio.plans.identification import identify
from portfolio.plans.reader import read_plan
from tests.portfolio.outcomes import make_outcome

HEADERS = ["Id", "Lat", "Lon", "Kg", "Goods", "Name"]
ORDERS = [
    ["007", "4.712345678901234", "-74.1", "10", "Dry", "Café Sol"],  # node 1, in row 2
    ["007", "4.712345678901234", "-74.1", "20", "Chilled", "Café Sol"],
    ["12345678901234567890", "4.73", "-74.08123456789012", "30", "Dry", "Bakery"],
    ["41", "4.68", "-74.12", "15", "Dry", "School"],
    ["42", "4.66", "-74.13", "25", "Dry", "Clinic"],
    ["43", "4.69", "-74.15", "500", "Dry", "Market"],
]
ROUTES = ((1, 2, 3), (4, 5))
FLEET = {
    "depot": (4.7, -74.1),
    "compartments": 2,
    "compartment_capacity": 100,
    "speed": 30,
    "stop_time": 25,
    "shift": "23:00-07:00",
}
TOO_HEAVY = Explanation("capacity", "needs 500; a bin holds 100", proven=True)


def save(path, rows, delimiter=",", encoding="utf-8"):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


def load(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def save_records(path, records, **options):
    return save(path, [list(records[0]), *(each.values() for each in records)], **options)


def table(folder, orders=ORDERS, headers=HEADERS, **options):
    return pf.read(save(folder / "orders.csv", [headers, *orders]), **FLEET | options)


def planned(problem, routes=ROUTES):
    explanations = dict.fromkeys(range(len(problem.ids)), TOO_HEAVY)
    return build_result(problem, make_outcome(routes, explanations=explanations), seed=0)


def routes_in(problem, path):
    """The nodes of each vehicle, as a file is understood."""
    plan = read_plan(path)
    return dict(zip(plan.vehicles, identify(problem, plan).routes, strict=True))
