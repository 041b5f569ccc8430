"""A plan in any of the forms that `check` and `start` take."""

import os
from collections.abc import Iterable, Mapping

from portfolio.api.result import Result
from portfolio.common.errors import InputError
from portfolio.description.fields import Id, as_id, is_list
from portfolio.description.records import Depot
from portfolio.files.text import FilePath
from portfolio.plans.reader import read_plan
from portfolio.results.records import Stop, Unassigned
from portfolio.results.stored_plan import Mention, StoredPlan

Plan = Result | FilePath | Iterable[Iterable[Id | Depot]] | Mapping[int, Iterable[Id | Depot]]


def stored_plan(argument: str, plan: Plan) -> StoredPlan:
    if isinstance(plan, str | os.PathLike):
        return read_plan(plan)
    if isinstance(plan, Result):
        return StoredPlan(
            tuple(tuple(map(_mention, route.stops)) for route in plan.routes),
            tuple(route.vehicle for route in plan.routes),
            vehicle_types=tuple(route.vehicle_type for route in plan.routes),
            left_out=tuple(map(_mention, plan.unassigned)),
            made_for=plan._problem,
        )
    wrong = InputError(
        f"{argument}: needs a result, a file's path, a list of routes, each a list of clients, "
        "or a dict from a vehicle's number to its route"
    )
    if not (isinstance(plan, Mapping) or is_list(plan)):
        raise wrong
    routes, vehicles = [], []
    for key, route in plan.items() if isinstance(plan, Mapping) else enumerate(plan, 1):
        vehicle = as_id(key)
        if not (isinstance(vehicle, int) and is_list(route)):
            raise wrong
        routes.append(tuple(map(_named, route)))
        vehicles.append(vehicle)
    return StoredPlan(tuple(routes), tuple(vehicles))


def _mention(order: Stop | Unassigned) -> Mention:
    kind = order.kind if isinstance(order, Stop) else None
    return Mention(order.client, order.row, order.node, kind)


def _named(stop: Id | Depot) -> Mention:
    return Mention(stop.id, kind="reload") if isinstance(stop, Depot) else Mention(stop)
