"""The end of every insertion algorithm: a last chance for the requests that did not fit."""

import numpy as np

from engine.moves.basic import remove
from engine.moves.removal import trim
from engine.state.bound import record
from engine.state.state import State
from engine.state.stranded import NEVER, WHEN_UNFINISHED, allow_stranding, count_stranded
from strategies.construction import tuning
from strategies.construction.detour import Detours, insert_leftovers, open_detours


def finish_plan(state: State, detours: Detours) -> None:
    """Place what still can be placed, and record the plan, complete or not (§3.4.1)."""
    insert_leftovers(state, detours)
    record(state)
    if state.model.requests.needs_detour[state.open.ids[: state.open.count]].any():
        open_detours(state, detours, tuning.DETOUR_WORK)
        insert_leftovers(state, detours)
        record(state)
    if count_stranded(state) > 0:
        for route in np.flatnonzero(state.stranded.route_count).tolist():
            remove(state, route, 0, state.size[route])
        allow_stranding(state, NEVER)
        insert_leftovers(state, detours)
        allow_stranding(state, WHEN_UNFINISHED)
        record(state)
    trim(state)
    record(state)
