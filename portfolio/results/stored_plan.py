"""A plan as a file or a caller gives it, before it is matched with a problem."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.problem.instance import Rounding
from portfolio.problem.data import ProblemData
from portfolio.problem.directory import StopKind

# Format 2 has stops that format 1 would take for clients: pickups, deliveries and reloads.
JSON_FORMATS = (1, 2)


class Mention(NamedTuple):
    """A client's, shipment's or depot's id, with what tells it from others that have the same."""

    client: Any
    row: int | None = None
    node: int | None = None
    kind: StopKind | None = None  # None: a client, or a shipment's next end


@dataclass(frozen=True)
class Stranger:
    """A stop that the problem does not have."""

    name: str
    fault: str  # goes on from "vehicle 3 visits …"


@dataclass(frozen=True)
class StoredPlan:
    routes: tuple[tuple[Any, ...], ...]  # of mentions; of nodes if `by_node`; of a sheet's lines
    vehicles: tuple[int, ...]  # the file's own number for each route
    cost: float | None = None  # as the file states it
    by_node: bool = False
    rounding: Rounding | None = None  # under which it was made
    vehicle_types: tuple[str, ...] = ()  # the name for each route, where the plan has names
    left_out: tuple[Any, ...] = ()  # what it lists as not served, in the form of `routes`
    sheet: str | None = None  # a route sheet's name
    made_for: ProblemData | None = None  # a result's problem
    notes: tuple[str, ...] = ()  # on how it was read
