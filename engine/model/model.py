"""The problem as the search sees it: scaled whole numbers, after root propagation.

A *request* is what is served or left out. It is served by one of its *options*: a visit, or two in
one route. An option goes by the number of its first visit, its *lead*, and a request by that of its
first option. A visit is a stop of some route, at a *location* of the network; a depot is a visit
that belongs to no request. The instance's nodes keep their numbers as visits. After them come the
end of an open route, and the reloads, each of which may stand in many routes.
"""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model.network import Network
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import (
    Floats,
    Int32Grid,
    Int32s,
    Int64Grid,
    Int64s,
    PythonOnly,
    Struct,
)
from engine.problem.instance import Instance

EMPTY_TRUCKS_TRIED = 64  # past the last in use, where trucks differ and not all are modelled


class Visits(Struct):
    node: Int32s
    first_reload: int  # all later visits are reloads too
    are_requests: bool  # each stop between a route's ends is a request of its own
    request: Int32s  # NOWHERE if it belongs to none
    lead: Int32s  # of its option
    sequel: Int32s  # by lead: the second visit, or NOWHERE
    next_option: Int32s  # by lead; NOWHERE after the last
    opens: Int64s
    closes: Int64s
    service: Int64s
    shortcut: Int64s  # no way to it by another visit takes less time


class Requests(Struct):
    """The arrays are by visit. A request's prize and savings stand at each of its visits."""

    ids: Int32s  # those that some route may be able to serve
    visits: Int32s  # theirs
    excluded: int  # how many required ones there are besides

    demand: Int64s  # in the first load dimension
    goods: Int32s
    has_prizes: bool
    optional: Int32s
    prize: Int64s  # 0 if it is required

    # What guides a search.
    bulk: Int64s  # its rank by the goods that it takes or hands over
    savings: Int64s  # the most that inserting it can take off a plan's cost
    needs_detour: Int32s  # 1 if no truck can serve it alone
    scarcity: Int32s  # 0 if many trucks may serve it, and the higher the fewer
    neighbours: Int32Grid  # the nearest others, nearest first
    neighbour_count: int
    depot_distance: Int64s  # from the nearest depot
    depot_time: Int64s


class Kinds(Struct):
    """Trucks that are alike in every rule are of one kind.

    Locked first stops are no requests to the search. Their truck starts at the last of them, with
    what they have left of its time and room.
    """

    start: Int32s
    end: Int32s
    first_stops: Int32s  # a kind's lie between its entry in `first_stops_at` and the next
    first_stops_at: Int32s
    domain: Int32s  # its row of `may_serve`
    may_serve: Int32Grid  # by row and request; 0 where root propagation has shown that it cannot

    fixed_cost: Int64s  # less what the truck costs with its first stops alone
    vehicle_price: int  # within each fixed cost, so that fewer vehicles come first; or 0
    distance_rate: Floats
    time_rate: Floats

    has_speeds: bool
    pace: Floats  # a factor on travel times, which are the fastest kind's
    earliest_leave: Int64s
    latest_end: Int64s

    capacity: Int64s  # in the first load dimension, for all its trips together
    largest_capacity: int
    bin_capacities: Int64Grid  # by kind and bin
    goods_never_meet: bool  # every truck has just one bin


class Fleet(Struct):
    """The trucks of a model, numbered from 0. Route k is that of truck k."""

    size: int
    vehicle: Int32s  # its number, as users know it
    kind: Int32s
    next_of_kind: Int32s  # `size` for the last
    is_mixed: bool  # the problem has several kinds
    trucks_differ: bool  # a constraint tells one empty truck from another of its kind
    fewest: int  # no fewer serve all required requests; in a region, all its trucks
    is_whole: bool  # no plan could gain from a truck that the model leaves out

    def __init__(self, vehicle: ArrayLike, kind: NDArray[Any], **flags: bool) -> None:
        order = np.argsort(kind, kind="stable")
        following = np.full(len(kind), len(kind))
        is_followed = kind[order[:-1]] == kind[order[1:]]
        following[order[:-1][is_followed]] = order[1:][is_followed]
        super().__init__(
            size=len(kind), vehicle=vehicle, kind=kind, next_of_kind=following, **flags
        )

    def part(self, trucks: list[int]) -> Self:
        """These trucks as a whole fleet."""
        flags = {"is_mixed": self.is_mixed, "trucks_differ": self.trucks_differ}
        part = type(self)(self.vehicle[trucks], self.kind[trucks], is_whole=True, **flags)
        part.fewest = part.size
        return part


class Units(Struct):
    """How many of the model's units make one of the user's, and what rounding to them can add."""

    distance: float
    time: float
    cost: float
    stop_error: float  # to the cost of one stop
    # To a route or a plan. Zero if the numbers scale exactly; measured only where proofs reach.
    distance_error: int
    time_error: int
    load_error: int
    cost_error: int


class Model(Struct):
    """Read-only once built, and so shared by all the searches of a process."""

    network: Network
    visits: Visits
    requests: Requests
    kinds: Kinds
    fleet: Fleet
    units: Units
    base_cost: int  # of first stops, and the prizes that no route can collect
    has_windows: bool  # False when time does not matter
    # One kind of truck, whose routes return to their start and cost their distance, and no rule
    # about the order of stops but the windows. Such a model takes the fast path.
    plain: bool
    rules: PythonOnly = ()  # the records of the further rules that it has
    option_scans: PythonOnly = ()  # one, unless its visits are requests
    callbacks: PythonOnly = ()  # the users' constraints, the monotone ones first

    @property
    def visit_count(self) -> int:
        return len(self.visits.request)

    @property
    def most_stops(self) -> int:
        """In a plan. No trip is empty, so there are fewer reloads than other stops."""
        return self.visit_count * (1 + has_reloads(self))


@expression
def has_reloads(model: Model) -> bool:
    return model.visits.first_reload < len(model.visits.request)


@expression
def may_serve(model: Model, kind: Each, request: Each) -> Each:
    return model.kinds.may_serve[model.kinds.domain[kind], request] > 0


def by_visit(instance: Instance, by_node: ArrayLike, open_end: float = 0) -> NDArray[Any]:
    """An instance's values, one for the end of an open route, and its depot's for each reload."""
    values = np.asarray(by_node)
    end = np.full((1, *values.shape[1:]), open_end, values.dtype)
    return np.concatenate([values, end, values[[depot for depot, _ in instance.reloads]]])
