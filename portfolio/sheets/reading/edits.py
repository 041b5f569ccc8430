"""Which vehicle takes each row of an edited sheet, and in what order.

A planner may type new numbers and leave the rows, or move the rows and leave the numbers. A row's
label tells what its numbers were, and the rows of departure and return frame where it stood.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from portfolio.common.listing import at_most
from portfolio.sheets import headers
from portfolio.sheets.reading.lines import Line
from portfolio.tables.grids.faults import Faults

_ENDS = (headers.RETURN, headers.FINISH)


@dataclass(frozen=True, eq=False)
class Entry:
    line: Line
    kind: str
    vehicle: int | None
    stop: float | None
    planned: tuple[int, int] | None  # the vehicle and the stop that were written

    @property
    def is_depot(self) -> bool:
        return self.kind == headers.DEPART or self.kind in _ENDS

    @property
    def has_new_vehicle(self) -> bool:
        return self.vehicle != (self.planned[0] if self.planned else None)

    @property
    def has_new_stop(self) -> bool:
        return self.stop is not None and self.stop != (self.planned[1] if self.planned else None)


def arrange(
    entries: Sequence[Entry], faults: Faults
) -> tuple[dict[int, list[Entry]], list[Entry], list[str]]:
    """Each vehicle's route, the orders on none, and notes on how the edits were understood."""
    frames = _frames(entries)
    framed_vehicles = set(frames.values())
    members: dict[int, list[Entry]] = defaultdict(list)
    left_out: list[Entry] = []
    notes = []
    for entry in (each for each in entries if not each.is_depot):
        vehicle = entry.vehicle
        if entry in frames and not entry.has_new_vehicle:
            vehicle = frames[entry]
            if vehicle != entry.vehicle:
                notes.append(f"row {entry.line.number} goes to vehicle {vehicle}, where it stands")
        elif vehicle in framed_vehicles and not (entry.has_new_vehicle or entry.has_new_stop):
            cause = f"says {vehicle}, but stands outside every route; move it, or empty this cell"
            faults.add(entry.line.number, headers.VEHICLE, cause)
        (left_out if vehicle is None else members[vehicle]).append(entry)

    routes = {}
    for vehicle, rows in sorted(members.items()):
        insiders = [each for each in rows if frames.get(each) == vehicle]
        routes[vehicle] = _in_order(vehicle, rows, insiders, faults, notes)
    notes = at_most(notes, len(notes), "edits were read likewise")
    if not frames and routes != members:
        notes.append("the rows are not in the order of their stop numbers; the numbers count")
    return routes, left_out, notes


def _frames(entries: Sequence[Entry]) -> dict[Entry, int]:
    """The vehicle between whose departure and return a row stands. Empty for a re-sorted sheet."""
    frames: dict[Entry, int] = {}
    vehicle = None
    for entry in entries:
        if entry.kind == headers.DEPART and vehicle is None:
            vehicle = entry.vehicle
        elif entry.kind in _ENDS and entry.vehicle == vehicle:
            vehicle = None
        elif entry.is_depot:
            return {}
        elif vehicle is not None:
            frames[entry] = vehicle
    planned = [each for each in entries if each.planned]
    is_intact = vehicle is None and 2 * sum(each in frames for each in planned) > len(planned)
    return frames if is_intact else {}


def _in_order(
    vehicle: int, rows: list[Entry], insiders: list[Entry], faults: Faults, notes: list[str]
) -> list[Entry]:
    if all(each.stop is None for each in rows) or len(rows) == 1:
        return rows
    clash = _first_out_of_order(insiders)
    is_whole = len(insiders) == len(rows)
    if is_whole and not any(each.has_new_stop for each in rows):
        if clash is not None:
            notes.append(f"vehicle {vehicle} follows the order of its rows, not the old numbers")
        return rows
    if _were_moved(vehicle, insiders):
        if clash is not None:
            cause = (
                f"the rows of vehicle {vehicle} were moved, and its stop numbers give another "
                "order; renumber them, or empty them to go by the rows"
            )
            faults.add(clash.line.number, headers.STOP, cause)
        if is_whole or clash is not None:
            return rows
    return _by_number(vehicle, rows, faults, notes)


def _first_out_of_order(rows: Sequence[Entry]) -> Entry | None:
    numbered = [(each.stop, each) for each in rows if each.stop is not None]
    return next((row for (above, _), (stop, row) in pairwise(numbered) if stop < above), None)


def _were_moved(vehicle: int, insiders: Sequence[Entry]) -> bool:
    stops = [each.planned[1] for each in insiders if each.planned and each.planned[0] == vehicle]
    return len(stops) < len(insiders) or stops != sorted(stops)


def _by_number(vehicle: int, rows: list[Entry], faults: Faults, notes: list[str]) -> list[Entry]:
    for entry in rows:
        if entry.stop is None:
            faults.add(entry.line.number, headers.STOP, f"needs its place on vehicle {vehicle}")
    ordered = sorted(rows, key=lambda each: (each.stop or 0, not each.has_new_vehicle))
    for first, second in pairwise(ordered):
        if first.stop is None or first.stop != second.stop:
            continue
        if first.has_new_stop or second.has_new_stop:
            typed, other = (first, second) if first.has_new_stop else (second, first)
            cause = (
                f"vehicle {vehicle} has stop {first.stop:g} in row {other.line.number} too; "
                f"a number such as {first.stop - 0.5:g} goes between two stops"
            )
            faults.add(typed.line.number, headers.STOP, cause)
        elif first.has_new_vehicle:
            notes.append(
                f"row {first.line.number} keeps its number, as stop {first.stop:g} of vehicle "
                f"{vehicle}, before row {second.line.number}"
            )
    return ordered
