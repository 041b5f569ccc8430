"""Time windows and shifts (§3.2.1). The fast path has them, so the dispatcher calls them directly.

A head's summary is the earliest time to leave it, and a tail's the latest time to start it.
"""

from collections.abc import Iterable

import numpy as np

from engine.model.model import Model
from engine.model.travel import drive, drive_into, leave_after, start_before
from engine.numba_support.jit import Each, expression, inlined, kernel
from engine.numba_support.structs import Int64s
from engine.routes.candidates import end_slot, stop_before
from engine.routes.slots import RouteSlots, by_slot
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Rule
from engine.rules.framework.ways import at_most


class ShiftOutsideHours(Hurdle):
    reason, survivors = "route_limit", "can set out"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        leaves = at_most(outset.departure, self.instance.window_closes[outset.truck.start])
        yield Trial(leaves & at_most(outset.end_opens, outset.deadline))

    def sentence(self, miss: Miss) -> str:
        return f"{miss.nobody_can} fit its shift to the hours of {miss.depot}"


class WindowMissed(Hurdle):
    reason, survivors, ways = "time_window", "arrive in time", ("clock",)

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        closes = self.instance.window_closes
        yield Trial(at_most(legs.arrival, closes), legs.arrival, closes)

    def sentence(self, miss: Miss) -> str:
        arrival = f"{miss.among}the earliest arrival is {self.wording.moment(miss.need)}"
        return f"its window closes at {self.wording.moment(miss.limit)}; {arrival}"


class DepotCloses(Hurdle):
    reason, ways = "time_window", ("clock",)
    is_for_shift, purpose = False, "to be back when {} closes"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (outset.truck.latest_end < outset.end_closes) == self.is_for_shift:
            yield Trial(at_most(legs.done, legs.leave), legs.done, legs.leave)

    def sentence(self, miss: Miss) -> str:
        time, stop = self.wording.moment, self.instance.stop_time
        done, leave, what = miss.need + stop, miss.limit + stop, "stop" if stop else "service"
        ends = f"{miss.nearest}its {what} ends at {time(done)} at the earliest"
        if leave < 0:
            return f"{ends}, too late for the truck {self.purpose.format(miss.depot)}"
        return (
            f"{ends}, but the truck must leave by {time(leave)} {self.purpose.format(miss.depot)}"
        )


class ShiftEnds(DepotCloses):
    reason, is_for_shift, purpose = "route_limit", True, "to finish within its shift"


class Windows(Rule):
    hurdles = (ShiftOutsideHours, WindowMissed, DepotCloses, ShiftEnds)
    earliest_leave: Int64s  # by slot
    latest_start: Int64s
    proposed_leave: Int64s  # by count: after so many of the candidate's visits

    def __init__(self, model: Model) -> None:
        kinds = model.kinds
        super().__init__(
            earliest_leave=by_slot(model, kinds.earliest_leave, kinds.earliest_leave),
            latest_start=by_slot(model, kinds.latest_end, kinds.latest_end),
            proposed_leave=np.zeros(model.most_stops + 1, np.int64),
        )


@inlined
def slots_in_time(
    windows: Windows, routes: RouteSlots, visit: int, start: int, end: int
) -> tuple[int, int]:
    """Both bounds rise along a route, so the slots that can suit a window are one stretch."""
    visits = routes.model.visits
    done, closes = visits.opens[visit] + visits.service[visit], visits.closes[visit]
    too_early = too_late = 0
    for slot in range(start, end):
        too_early += windows.latest_start[slot + 1] < done
        too_late += windows.earliest_leave[slot] > closes
    return start + too_early, end - too_late


@expression
def fits(windows: Windows, routes: RouteSlots, visit: Each, route: Each, slot: Each) -> Each:
    model, kind = routes.model, routes.kind[route]
    arrival = windows.earliest_leave[slot] + drive_into(model, kind, routes.stops[slot], visit)
    return fits_from(windows, routes, visit, route, slot, arrival)


@expression
def fits_from(
    windows: Windows, routes: RouteSlots, visit: Each, route: Each, slot: Each, arrival: Each
) -> Each:
    model, kind = routes.model, routes.kind[route]
    leave = windows.latest_start[slot + 1] - drive(model, kind, visit, routes.stops[slot + 1])
    return np.maximum(arrival, model.visits.opens[visit]) <= start_before(model, visit, leave)


@inlined
def candidate_fits(windows: Windows, routes: RouteSlots) -> bool:
    model, candidate = routes.model, routes.candidate
    kind = routes.kind[candidate.route]
    windows.proposed_leave[0] = windows.earliest_leave[candidate.head]
    leave = windows.proposed_leave[candidate.known]
    for index in range(candidate.known, candidate.count + (not candidate.is_open)):
        visit = candidate.visits[index] if index < candidate.count else routes.stops[candidate.tail]
        arrival = leave + drive(model, kind, stop_before(routes, index), visit)
        if index == candidate.count:
            return arrival <= windows.latest_start[candidate.tail]
        if arrival > model.visits.closes[visit]:
            return False
        leave = windows.proposed_leave[index + 1] = leave_after(model, visit, arrival)
    return leave <= model.kinds.latest_end[kind]


@inlined
def set_ends(windows: Windows, routes: RouteSlots, route: int, last: int) -> None:
    kinds, kind = routes.model.kinds, routes.kind[route]
    windows.earliest_leave[routes.first_slot[route]] = kinds.earliest_leave[kind]
    windows.latest_start[last] = kinds.latest_end[kind]


@kernel
def propagate(windows: Windows, routes: RouteSlots, route: int, low: int, high: int) -> None:
    """Push the bounds outwards from the changed slots `low` to `high`, until they settle."""
    for slot in range(low, end_slot(routes, route)):
        arrival = windows.earliest_leave[slot - 1] + routes.next_time[slot - 1]
        leave = leave_after(routes.model, routes.stops[slot], arrival)
        if slot > high and leave == windows.earliest_leave[slot]:
            break
        windows.earliest_leave[slot] = leave
    for slot in range(high, routes.first_slot[route], -1):
        leave = windows.latest_start[slot + 1] - routes.next_time[slot]
        start = start_before(routes.model, routes.stops[slot], leave)
        if slot < low and start == windows.latest_start[slot]:
            break
        windows.latest_start[slot] = start
