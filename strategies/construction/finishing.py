"""The end of every insertion algorithm: a last chance for the clients that did not fit."""

import numpy as np

from engine.moves.basic import remove
from engine.moves.removal import trim
from engine.rules.route.constraints import count_stranded
from engine.state.bound import record
from engine.state.state import NEVER, WHEN_UNFINISHED, State
from strategies.construction.detour import Detours, draft_detours, insert_leftovers

RESTART_WORK = 3_000  # the Python between two constructions, which is all of a tiny one
_DETOUR_WORK = 20_000_000


def finish_plan(state: State, detours: Detours) -> None:
    """Place what still can be placed, and record the plan, complete or not (§3.4.1)."""
    insert_leftovers(state, detours)
    record(state)
    if state.model.needs_detour[state.open_clients[: state.open_count]].any():
        draft_detours(state, detours, _DETOUR_WORK)
        insert_leftovers(state, detours)
        record(state)
    if count_stranded(state) > 0:
        for route in np.flatnonzero(state.route_stranded).tolist():
            remove(state, route, 0, state.size[route])
        state.leniency = NEVER
        insert_leftovers(state, detours)
        state.leniency = WHEN_UNFINISHED
        record(state)
    trim(state)
    record(state)
