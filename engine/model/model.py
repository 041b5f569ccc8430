"""The problem as the search sees it: scaled whole numbers, after root propagation."""

from typing import Self

import numpy as np

from engine.numba_support.structs import (
    Floats,
    Int32Grid,
    Int32s,
    Int64Grid,
    Int64s,
    PythonOnly,
    Struct,
)

CLOSED = 2**31 - 1  # the cost and the time of a closed road
UNBOUNDED = 2**61  # above every cost, time and load, and safe to add to
DEAREST_STOP = 2**40  # no road, prize or fixed cost is above it
SHORT_ARC = 600.0  # km; up to here, a few terms of its series give the arcsine to the last digits
EMPTY_TRUCKS_TRIED = 64  # past the last in use, where trucks differ and not all are modelled


class Kinds(Struct):
    """The rules of each kind of truck.

    Locked first stops are no clients to the search. Their truck starts at the last of them, with
    what they have left of its time and room.
    """

    start: Int32s
    end: Int32s
    first_stops: Int32s  # a kind's lie between its entry in `first_stops_at` and the next
    first_stops_at: Int32s

    fixed_cost: Int64s  # less what the truck costs with its first stops alone
    distance_rate: Floats
    time_rate: Floats

    pace: Floats  # a factor on travel times, which are the fastest kind's
    earliest_leave: Int64s
    latest_end: Int64s
    latest_departure: Int64s  # from the depot, as far as the first stops go
    busy_before: Int64s  # busy is driving and serving, but not waiting
    max_busy: Int64s
    max_duration: Int64s
    max_distance: Int64s

    capacity: Int64s
    other_capacity: Int64Grid
    access: Int32s  # its row of `may_serve`
    may_serve: Int32Grid  # by row and node
    # Equal bins that take all goods have quick tests. Any others are odd, and need a search.
    bins: Int32s
    bin_capacity: Int64s
    odd_bins: Int32s
    odd_shape: Int32Grid  # by kind and bin; the next two are by shape
    shape_capacity: Int64s
    shape_takes: Int32Grid


class Model(Struct):
    """Read-only once built, and so shared by all the searches of a process."""

    clients: Int32s  # those that some route may be able to serve
    excluded: int  # how many required ones there are besides
    base_cost: int  # of first stops, and the prizes that no route can collect
    needs_detour: Int32s  # by node: 1 if no truck can serve it alone
    neighbours: Int32Grid  # by node: the nearest other clients, nearest first
    neighbour_count: int

    trucks: int
    vehicles: Int32s  # by truck: its number, as users know it
    kind: Int32s  # by truck
    next_of_kind: Int32s  # by truck; `trucks` for the last
    kinds: Kinds
    # One kind, whose routes return to their start, cost their distance, and keep no rules but
    # windows, one load and equal bins. Such a model skips all tests of the others.
    plain: bool
    mixed: bool  # there are several kinds
    has_speeds: bool
    has_durations: bool
    has_prizes: bool
    optional: Int32s  # by node
    prize: Int64s  # by node; 0 for a required client

    # Roads come from matrices or, when those would be too large, from the coordinates.
    dense: bool
    costs_from: Int32Grid
    costs_to: Int32Grid  # transposed, so that a scan for one client stays in one row
    times_from: Int32Grid
    times_to: Int32Grid
    x: Floats
    y: Floats
    z: Floats  # with x and y, a point of `sphere.in_space`; empty on a plane
    on_sphere: bool
    has_long_arcs: bool  # some may pass SHORT_ARC
    steps: float  # a road is floor(distance × steps + offset) × step_length
    offset: float
    step_length: int
    open_end: int  # an extra node, no way from any other, where open routes end; else 0
    distance_scale: float
    cost_scale: float
    time_scale: float
    depot_cost: Int64s  # by node: the road to it from the nearest depot
    depot_time: Int64s
    savings: Int64s  # by node: the most that inserting it can take off a plan's cost

    has_windows: bool  # False when time does not matter
    opens: Int64s
    closes: Int64s
    service: Int64s
    has_stop_time: bool  # without it, the next two are empty
    stop_time: Int32s  # by node: spent on leaving it for another place; the matrices lack it
    place: Int32s  # by node
    shortcut: Int64s  # by node: no way to it through another client takes less time

    demand: Int64s
    other_demand: Int64Grid  # by node: further dimensions, and 1 where stops are limited
    other_dimensions: int
    capacity: int  # of the largest truck
    has_bins: bool  # some kind has equal bins, and more than its total load counts
    goods_never_meet: bool  # every truck has just one bin
    goods: Int32s
    goods_count: int

    constraints: Int64s  # addresses of the users' constraints, the monotone ones first
    plain_constraints: Int64s  # the same as Python calls them, which has the last word
    monotone_count: int
    asking_work: int
    callbacks: PythonOnly = ()
    trucks_differ: bool  # a constraint tells one empty truck from another of its kind
    whole_fleet: bool  # no plan could gain from a truck that the model leaves out

    stop_error: float  # the most that rounding can add to the cost of one stop
    # Zero where the user's numbers scale exactly. Measured only where a proof is possible.
    cost_error: int
    distance_error: int
    time_error: int
    load_error: int
    other_errors: Int64s  # by further dimension, each of which has a scale of its own

    def with_trucks(self, vehicles: Int32s, kind: Int32s) -> Self:
        order = np.argsort(kind, kind="stable")
        following = np.full(len(kind), len(kind))
        is_followed = kind[order[:-1]] == kind[order[1:]]
        following[order[:-1][is_followed]] = order[1:][is_followed]
        return self.changed(trucks=len(kind), vehicles=vehicles, kind=kind, next_of_kind=following)
