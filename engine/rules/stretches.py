"""The time rule for a stretch of stops at once, which checks a rearranged route in constant time.

A stretch is (latest arrival, duration, earliest leave): a truck that arrives at t, no later than
the first, leaves at max(t + duration, earliest leave). Times are the fastest truck's, so for the
others this only rules moves out.
"""

from engine.model.model import UNBOUNDED, Model
from engine.numba_support.jit import inlined
from engine.rules.expressions import least_time, leave_after
from engine.state.state import State

Stretch = tuple[int, int, int]


@inlined
def stretch_of(model: Model, client: int) -> Stretch:
    return model.closes[client], model.service[client], leave_after(model, client, -UNBOUNDED)


@inlined
def joined(
    model: Model, first: Stretch, last_stop: int, next_stop: int, second: Stretch
) -> Stretch:
    """One stretch after another, by the road between the two given stops."""
    drive = least_time(model, last_stop, next_stop)
    latest = min(first[0], second[0] - drive - first[1])
    if first[2] + drive > second[0]:
        latest = -UNBOUNDED
    return latest, first[1] + drive + second[1], max(first[2] + drive + second[1], second[2])


@inlined
def fits_in_place(
    state: State, route: int, start: int, end: int, head: int, stretch: Stretch, tail: int
) -> bool:
    """Whether a stretch from `head` to `tail` can replace the positions `start:end` in time."""
    model = state.model
    if not model.has_windows:
        return True
    before, after = state.first_slot[route] + start, state.first_slot[route] + 1 + end
    arrival = state.earliest_leave[before] + least_time(model, state.stops[before], head)
    onward = least_time(model, tail, state.stops[after])
    leave = max(arrival + stretch[1], stretch[2])
    return arrival <= stretch[0] and leave + onward <= state.latest_start[after]
