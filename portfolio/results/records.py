"""A verified plan and the story of its search. The public fields mirror the JSON plan."""

from dataclasses import dataclass, field
from typing import Any, Literal

from portfolio.problem.data import ProblemData
from portfolio.problem.directory import StopKind

Status = Literal["optimal", "feasible", "incomplete", "infeasible"]


@dataclass(frozen=True)
class Stop:
    """A route's visit to a client, to one end of a shipment, or to a depot for a reload."""

    client: int | str  # the id of what is visited; its node where the problem has no ids
    node: int  # its place among the nodes, from 0
    arrival: float
    start: float  # of service, after any waiting
    compartment: int | None  # from 1; None for a quantity of zero, which claims no bin
    leave: float  # when the truck drives on
    row: int | None  # in the table that the problem was read from, from 1; None without a table
    kind: StopKind = "client"  # or "pickup", "delivery" or "reload"
    loads: tuple[float, ...] = ()  # on board after it, by load dimension
    return_compartment: int | None = None  # the bin that takes the client's returns, from 1


@dataclass(frozen=True)
class Route:
    """What one vehicle drives."""

    vehicle: int  # from 1
    vehicle_type: str  # its name, which may be empty
    cost: float
    distance: float
    duration: float
    departure: float
    end: float  # back at a depot, or done with the last client of an open route
    loads: tuple[float, ...]  # the most that is on board at once, by load dimension
    stops: tuple[Stop, ...]
    departure_loads: tuple[float, ...] = ()  # on board when it sets out


@dataclass(frozen=True)
class Unassigned:
    """A client or shipment that no route serves, and why. A group's first member stands for it."""

    client: int | str
    node: int
    reason: str
    message: str
    proven: bool  # no plan can serve it; otherwise the search merely found none that does
    optional: bool  # it has a prize, so the plan is complete without it
    row: int | None = None  # as a stop's


@dataclass(frozen=True)
class CostParts:
    """They add up to the plan's cost."""

    distance: float
    time: float
    fixed: float
    prizes: float  # of the optional clients, shipments and groups that are left out


@dataclass(frozen=True)
class Contribution:
    """What one member of the portfolio gave."""

    name: str
    parameters: dict[str, Any] = field(hash=False)
    seconds: float
    improvements: int
    gain: float
    _label: str = field(repr=False)  # as `--strategy` takes it


@dataclass(frozen=True)
class Milestone:
    """A plan that was the best when it was found."""

    seconds: float
    cost: float
    unassigned: int
    strategy: str
    worker: int


@dataclass(frozen=True)
class Run:
    """How the search was run."""

    backend: Literal["ray", "threads"]
    workers: int
    seed: int
    seconds: float
    workers_lost: int
    interrupted: bool
    searching: float  # the share of the workers' time that went into search


@dataclass(frozen=True, repr=False)
class ResultData:
    """The fields of a `Result`, which are all that the writers know of it."""

    status: Status  # "optimal", "feasible", "incomplete" or "infeasible"
    cost: float
    cost_parts: CostParts
    rounding: str | None  # None when the costs came as a matrix
    routes: tuple[Route, ...]
    unassigned: tuple[Unassigned, ...]
    strategies: tuple[Contribution, ...]
    history: tuple[Milestone, ...]
    run: Run
    notes: tuple[str, ...]  # about the input, the start plan and the run
    _name: str
    _problem: ProblemData = field(compare=False)  # route sheets and the report show it too

    def __repr__(self) -> str:
        return (
            f"<Result {self.status}: cost {self.cost:.12g}, {len(self.routes)} routes, "
            f"{len(self.unassigned)} unassigned>"
        )
