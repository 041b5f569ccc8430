"""The columns and words that a route sheet adds to the user's own."""

import re

from portfolio.tables.cells import folding

VEHICLE = "vehicle"
VEHICLE_TYPE = "vehicle type"
STOP = "stop"
KIND = "kind"
ROW = "row"
NODE = "node"  # stands in for the row where ids repeat and there is no table
ARRIVAL, START, LEAVE = "arrival", "start", "leave"
BIN = "bin"
RETURNS_BIN = "returns bin"
RELOAD_DEPOT = "reload depot"
REASON = "reason"
NOTE = "note"
LABEL = "label"  # the vehicle and stop as planned, against which an edit shows

CLIENT = "client"  # the id column of a problem that came from no table

DEPART, ORDER, RETURN, FINISH, NOT_SERVED = "depart", "order", "return", "finish", "not served"
PICKUP, DELIVERY, RELOAD, NOT_CHOSEN = "pickup", "delivery", "reload", "not chosen"

_LABEL = re.compile(r"V([0-9]{1,18})-([0-9]{1,18})")


def leg_header(unit: str | None, *, straight_line: bool) -> str:
    return f"leg {unit or 'distance'}" + " (straight line)" * straight_line


def load_header(dimension: str) -> str:
    return f"load after ({dimension})" if dimension else "load after"


def stop_kind(kind: str) -> str:
    """A sheet's word for that of a `Stop`."""
    return ORDER if kind == "client" else kind


def idle_kind(kind: str, state: str) -> str:
    """Such as "pickup not served", which is still a pickup when a planner gives it a vehicle."""
    return state if kind == "client" else f"{kind} {state}"


def label(vehicle: int, stop: int) -> str:
    return f"V{vehicle}-{stop}"  # without the letter, Excel would make a date of it


def parse_label(text: str) -> tuple[int, int] | None:
    parts = _LABEL.fullmatch(text)
    return (int(parts[1]), int(parts[2])) if parts else None


def folded(header: str) -> str:
    """Headers are the same whatever their letter case and spacing."""
    return folding.folded(header.replace("_", " "))


RESERVED = frozenset(
    {VEHICLE, VEHICLE_TYPE, STOP, KIND, ROW, NODE, ARRIVAL, START, LEAVE, BIN, REASON, NOTE, LABEL}
    | {leg_header(unit, straight_line=each) for unit in ("km", None) for each in (True, False)}
)
