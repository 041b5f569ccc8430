"""How long a route lasts when its truck leaves as late as is useful."""

from engine.numba_support.jit import kernel
from engine.rules.expressions import duration_of
from engine.state.state import State


@kernel
def propagate_durations(state: State, route: int, size: int) -> int:
    """Fill in the route's slots from its stops and roads, and return its duration."""
    model, first = state.model, state.first_slot[route]
    kinds, kind, last = model.kinds, model.kind[route], first + size + 1
    busy, departure = kinds.busy_before[kind], kinds.latest_departure[kind]
    state.busy[first], state.latest_departure[first] = busy, departure
    for slot in range(first + 1, last):
        busy += state.next_time[slot - 1]
        departure = min(departure, model.closes[state.stops[slot]] - busy)
        busy += model.service[state.stops[slot]]
        state.busy[slot], state.latest_departure[slot] = busy, departure
    busy += state.next_time[last - 1]
    state.busy[last], departure = busy, min(departure, kinds.latest_end[kind] - busy)

    end = state.forced_end[last] = model.opens[state.stops[last]]
    for slot in range(last - 1, first, -1):
        done = model.opens[state.stops[slot]] + model.service[state.stops[slot]]
        end = state.forced_end[slot] = max(end, done + busy - state.busy[slot])
    state.work += size // 2
    end = max(end, kinds.earliest_leave[kind] + busy - kinds.busy_before[kind])
    return duration_of(busy, departure, end)
