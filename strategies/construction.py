"""The end of every insertion algorithm: a last chance for the clients that did not fit."""

from engine.bound import record
from engine.state import State
from strategies.detour import Detours, draft_detours, insert_leftovers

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
