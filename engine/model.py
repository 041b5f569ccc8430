"""The problem as the search sees it: scaled whole numbers, after root propagation."""

from engine.structs import Floats, Int32Grid, Int32s, Int64s, PythonOnly, Struct

CLOSED = 2**31 - 1  # the cost and the time of a closed road
UNBOUNDED = 2**61  # above every cost, time and load, and safe to add to
EMPTY_TRUCKS_TRIED = 64  # past the last in use, where trucks differ and the fleet has no end


class Model(Struct):
    """Read-only once built, and so shared by all the searches of a process."""

    depot: int
    trucks: int
    vehicles: Int32s  # by truck: its number, as users know it
    clients: Int32s  # those that some route may be able to serve
    excluded: int  # how many others there are
    needs_detour: Int32s  # by node: 1 if no truck can serve it alone
    neighbours: Int32Grid  # by node: the nearest other clients, nearest first
    neighbour_count: int

    # Roads come from matrices or, when those would be too large, from the coordinates.
    dense: bool
    costs_from: Int32Grid
    costs_to: Int32Grid  # transposed, so that a scan for one client stays in one row
    times_from: Int32Grid
    times_to: Int32Grid
    x: Floats
    y: Floats
    steps: float  # a road is floor(distance × steps + offset) × step_length
    offset: float
    step_length: int
    cost_scale: float
    time_scale: float
    savings: Int64s  # by node: the most that inserting it can take off a route's cost

    has_windows: bool
    opens: Int64s
    closes: Int64s
    service: Int64s
    shortcut: Int64s  # by node: no way to it through another client takes less time

    has_bins: bool  # False when the total load is all that counts
    bins: int
    bin_capacity: int
    capacity: int
    demand: Int64s
    goods: Int32s
    goods_count: int

    constraints: Int64s  # addresses of the users' constraints, the monotone ones first
    plain_constraints: Int64s  # the same as Python calls them, which has the last word
    monotone_count: int
    asking_work: int
    callbacks: PythonOnly = ()
    trucks_differ: bool  # a constraint tells one empty truck from another
    whole_fleet: bool  # no plan could gain from a truck that the model leaves out

    # Zero where the user's numbers scale exactly. Measured only where a proof is possible.
    cost_error: int
    time_error: int
    load_error: int
