"""Fit an earlier plan to today's clients and vehicles. Mending its rules is the search's job."""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from engine import checker
from engine.problem.instance import Instance
from portfolio.common.limits import MAX_VEHICLE_NUMBER
from portfolio.common.listing import START_PREFIX, at_most, clients_named
from portfolio.description.fields import as_id
from portfolio.plans.identification import identify
from portfolio.problem.data import ProblemData
from portfolio.results.stored_plan import StoredPlan, Stranger


@dataclass(frozen=True)
class Start:
    routes: dict[int, tuple[int, ...]]  # each vehicle exists, and only depots may occur twice
    notes: tuple[str, ...]


def fit_start(problem: ProblemData, plan: StoredPlan) -> Start:
    routes, notes = _known_clients(problem, plan)
    if plan.by_node and problem._directory.has_ids:
        notes.append("a .sol file holds nodes, not ids; after orders change, use a .json plan")
    names = plan.vehicle_types or ("",) * len(routes)
    driven = [each for each in zip(plan.vehicles, names, routes, strict=True) if each[2]]
    placed, moves = _known_vehicles(problem._instance, driven)
    notes += at_most(moves, len(moves), "routes changed their vehicle")
    notes += _drop_barred_reloads(problem._instance, placed)
    return Start(dict(sorted(placed.items())), tuple(START_PREFIX + note for note in notes))


def _known_clients(
    problem: ProblemData, plan: StoredPlan
) -> tuple[list[tuple[int, ...]], list[str]]:
    clients, depots = set(problem._directory.client_nodes), set(problem._instance.depots)
    found = identify(problem, plan)
    seen: set[int] = set()
    routes, unknown, repeated = [], [], []
    for route in found.routes:
        kept = []
        for stop in route:
            node: Any = as_id(stop)
            if node in depots:
                kept.append(node)
            elif node not in clients:
                unknown.append(stop.name if isinstance(stop, Stranger) else stop)
            elif node in seen:
                repeated.append(problem._instance.wording.node(node))
            else:
                seen.add(node)
                kept.append(node)
        routes.append(() if depots.issuperset(kept) else tuple(kept))
    notes = list(found.notes)
    if unknown:
        notes.append(
            f"dropped {clients_named(unknown, problem._noun)}, which this problem does not have"
        )
    if repeated:
        notes.append(f"kept only the first visit to {clients_named(repeated, problem._noun)}")
    return routes, notes


def _known_vehicles(
    instance: Instance, driven: Sequence[tuple[int, str, tuple[int, ...]]]
) -> tuple[dict[int, tuple[int, ...]], list[str]]:
    """A route keeps its vehicle where it can, and otherwise takes a free one."""
    fleet = instance.fleet
    known_names = {each.name for each in fleet.types} - {""}
    placed: dict[int, tuple[int, ...]] = {}
    homeless = []
    for vehicle, name, route in driven:
        if vehicle > MAX_VEHICLE_NUMBER or fleet.type_index(vehicle) is None:
            homeless.append((f"there is no vehicle {vehicle}", name, route))
        elif name in known_names and fleet.type_of(vehicle).name != name:
            homeless.append((f"vehicle {vehicle} is no longer of type {name}", name, route))
        elif vehicle in placed:
            homeless.append((f"vehicle {vehicle} has another route", name, route))
        else:
            placed[vehicle] = route

    # A user's constraint may raise, and only the search turns that into an error with a plan.
    plain = dataclasses.replace(instance, constraints=(), first_stops={})
    queues = [_free(fleet.vehicles_of(index), placed) for index in range(len(fleet.types))]
    spare = {index: first for index, queue in enumerate(queues) if (first := next(queue, None))}
    notes = []
    for cause, name, route in homeless:
        if not spare:
            notes.append(f"{cause} and none is free, so the stops of that route are placed anew")
            continue
        index = _best_suited(plain, spare, name, route)
        vehicle = spare.pop(index)
        placed[vehicle] = route
        if following := next(queues[index], None):
            spare[index] = following
        notes.append(f"{cause}, so that route goes to vehicle {vehicle}")
    return placed, notes


def _drop_barred_reloads(instance: Instance, placed: dict[int, tuple[int, ...]]) -> list[str]:
    barred = []
    for vehicle, route in placed.items():
        clients = tuple(node for node in route if instance.is_client[node])
        if clients != route and not instance.fleet.type_of(vehicle).reload_depots:
            placed[vehicle] = clients
            barred.append(vehicle)
    note = f"dropped the stops at depots of {clients_named(barred, 'vehicle')}, which cannot reload"
    return [note] * bool(barred)


def _free(vehicles: Iterator[int], placed: dict[int, tuple[int, ...]]) -> Iterator[int]:
    return (vehicle for vehicle in vehicles if vehicle not in placed)


def _best_suited(instance: Instance, spare: dict[int, int], name: str, route: Sequence[int]) -> int:
    """A type of the same name, or else the one on which the route has the fewest faults."""

    def misfit(index: int) -> tuple[int, float, int]:
        verdict = checker.check(instance, [route], [spare[index]])
        return len(verdict.faults), verdict.cost, index

    choices = [i for i in spare if name and instance.fleet.types[i].name == name] or list(spare)
    return choices[0] if len(choices) == 1 else min(choices, key=misfit)
