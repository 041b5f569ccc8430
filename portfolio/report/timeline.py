"""A vehicle's day as bars on a time axis that all vehicles share."""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from engine.problem.instance import Instance
from portfolio.pages.svg import linear_axis
from portfolio.report.figures import DAY, moment
from portfolio.results.records import Route

_CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720, DAY)  # minutes between ticks
_MOST_TICKS = 6
_WIDTH = 1000  # of a drawing, which is stretched to the room that it has
_THINNEST = 3  # of a bar
_LANE, _TALLEST = 12, 264  # pixels: a stop's lane, and all the lanes of a route


class Activity(StrEnum):
    DRIVING = "driving"
    WAITING = "waiting"
    SERVICE = "service"
    PICKUP = "pickup"
    RELOADING = "reloading"


_AT_STOPS = {"pickup": Activity.PICKUP, "reload": Activity.RELOADING}


class Spell(NamedTuple):
    activity: Activity
    start: float
    end: float
    stop: int  # its place in the route; the way home is one past the last


def activities(route: Route) -> Iterator[Spell]:
    clock = route.departure
    for place, stop in enumerate(route.stops):
        yield Spell(Activity.DRIVING, clock, stop.arrival, place)
        yield Spell(Activity.WAITING, stop.arrival, stop.start, place)
        yield Spell(_AT_STOPS.get(stop.kind, Activity.SERVICE), stop.start, stop.leave, place)
        clock = stop.leave
    yield Spell(Activity.DRIVING, clock, route.end, len(route.stops))


class Timelines:
    def __init__(self, instance: Instance, routes: Sequence[Route]) -> None:
        self._instance = instance
        first, last = min(each.departure for each in routes), max(each.end for each in routes)
        if instance.wording.has_clock:
            first, last = math.floor(first / 30) * 30, math.ceil(last / 30) * 30
        self._first, self._span = first, last - first or 1.0
        self._ticks = self._choose_ticks(first, last)
        self.axis = self._axis()

    def bar(self, route: Route) -> str:
        """The whole day in one lane."""
        spells = [each._replace(stop=0) for each in activities(route)]
        if any(stop.leave > stop.start for stop in route.stops):
            spells = [
                each
                for each in spells
                if each.end > each.start or each.activity in _AT_STOPS.values()
            ]
        return f'<span class="timeline">{self._drawing(self._paths(spells), 1)}</span>'

    def lanes(self, route: Route) -> str:
        """A lane for each stop, with its window behind it."""
        count = len(route.stops) + 1
        lane = min(_LANE, _TALLEST / count)
        opens, closes = self._instance.window_opens, self._instance.window_closes
        windows = "".join(
            self._box(opens[stop.node], closes[stop.node], place + 0.06, 0.88)
            for place, stop in enumerate(route.stops)
            if opens[stop.node] > 0 or closes[stop.node] < math.inf
        )
        paths = f'<path class="window" d="{windows}"/>{self._paths(activities(route))}'
        stride = math.ceil(_LANE / lane)
        numbers = "".join(
            f'<small style="top:{place * lane:.0f}px">{place + 1}</small>'
            for place in range(0, count - 1, stride)
        )
        drawing = self._drawing(paths, count)
        return f'<div class="lanes" style="height:{count * lane:.0f}px">{drawing}{numbers}</div>'

    def load_profile(self, route: Route, dimension: int, top: float) -> str:
        """What is on board through the day, where `top` is the full height."""
        loads = [route.departure_loads, *(stop.loads for stop in route.stops)]
        ends = [*(stop.leave for stop in route.stops), route.end]
        steps = "".join(
            f"V{1 - load[dimension] / top:.3f}H{self._x(end):.1f}"
            for load, end in zip(loads, ends, strict=True)
        )
        area = f'<path class="aboard" d="M{self._x(route.departure):.1f} 1{steps}V1z"/>'
        return self._drawing(area, 1)

    def _choose_ticks(self, first: float, last: float) -> Sequence[float]:
        steps = [each for each in _CLOCK_STEPS if self._span / each < _MOST_TICKS]
        if not (self._instance.wording.has_clock and steps):
            return linear_axis("", [first, last]).ticks
        return range(math.ceil(first / steps[0]) * steps[0], math.floor(last) + 1, steps[0])

    def _axis(self) -> str:
        labels = "".join(
            f'<small style="left:{self._x(tick) / _WIDTH:.1%}">'
            f"{moment(self._instance, tick)}</small>"
            for tick in self._ticks
        )
        return f'<div class="axis">{labels}</div>'

    def _drawing(self, paths: str, lanes: int) -> str:
        grid = "".join(f"M{self._x(tick):.1f} 0V{lanes}" for tick in self._ticks)
        return (
            f'<svg viewBox="0 0 {_WIDTH} {lanes}" preserveAspectRatio="none" aria-hidden="true">'
            f'<path class="ticks" d="{grid}"/>{paths}</svg>'
        )

    def _paths(self, spells: Iterable[Spell]) -> str:
        """One path for each activity, which keeps a page of many stops light."""
        boxes: dict[Activity, list[str]] = {each: [] for each in Activity}
        for activity, start, end, lane in spells:
            height = 0.3 if activity is Activity.DRIVING else 0.76
            # A stop shows even if it takes no time.
            if end > start or activity not in (Activity.DRIVING, Activity.WAITING):
                boxes[activity].append(self._box(start, end, lane + (1 - height) / 2, height))
        return "".join(
            f'<path class="{name}" d="{"".join(each)}"/>' for name, each in boxes.items() if each
        )

    def _box(self, start: float, end: float, top: float, height: float) -> str:
        left = self._x(start)
        return (
            f"M{left:.1f} {top:.2f}H{max(self._x(end), left + _THINNEST):.1f}v{height}H{left:.1f}z"
        )

    def _x(self, time: float) -> float:
        return min(max((time - self._first) / self._span, 0.0), 1.0) * _WIDTH
