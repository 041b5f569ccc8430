"""A line plot as inline SVG. A page that shows one includes `PLOT_STYLE`."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT = 380, 280  # about a phone's width, where the text is then of its natural size
_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 366, 26, 236
_MOST_TICKS = 6
_MARGIN = 0.04  # of an axis, kept free at each end

PLOT_STYLE = """
.plot { display: block; width: 100% }
.plot text { font-size: 12px; fill: var(--faint) }
.plot .title { font-size: 14px; font-weight: 600; fill: var(--ink) }
.plot .middle { text-anchor: middle } .plot .end { text-anchor: end }
.plot .grid { stroke: var(--rule) }
.plot polyline { fill: none; stroke: var(--c); stroke-width: 2; stroke-linejoin: round }
.plot .guide { stroke: var(--faint); stroke-width: 1.2; stroke-dasharray: 5 4 }
.plot .bar { stroke-width: 6; opacity: .35 }
.plot circle { fill: var(--c); stroke: var(--c); stroke-width: 1.5 }
.plot .hollow { fill: var(--paper) }
.c0 { --c: #2a7fd4 } .c1 { --c: #e08a00 } .c2 { --c: #009e73 } .c3 { --c: #d6442c }
.c4 { --c: #9a62d0 } .c5 { --c: #22b5cc } .c6 { --c: #9c6b45 } .c7 { --c: #e070b0 }
"""

Point = tuple[float, float]
COLOURS = 8  # in the page's style sheet


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    ticks: tuple[float, ...]
    logarithmic: bool = False

    def way(self, value: float) -> float:
        """From 0 at the low end to 1 at the high end."""
        scale = math.log if self.logarithmic else float
        span = scale(self.high) - scale(self.low)
        way = (scale(value) - scale(self.low)) / span if span else 0.5
        return _MARGIN + way * (1 - 2 * _MARGIN)


def linear_axis(label: str, values: Sequence[float]) -> Axis:
    low, high = min(values), max(values)
    if math.isclose(low, high):
        return Axis(label, low, low, (low,))
    unit = 10.0 ** math.floor(math.log10((high - low) / _MOST_TICKS))
    step = next(unit * each for each in (1, 2, 5, 10) if (high - low) / (unit * each) < _MOST_TICKS)
    ticks = range(math.ceil(low / step), math.floor(high / step) + 1)
    return Axis(label, low, high, tuple(each * step for each in ticks))


def log_axis(label: str, values: Sequence[float], anchor: float, ratio: float = 2) -> Axis:
    """Its ticks are `anchor` times powers of `ratio`."""
    low, high = min(values), max(values)
    first, last = math.log(low / anchor, ratio), math.log(high / anchor, ratio)
    stride = int((last - first) // (_MOST_TICKS + 1)) + 1
    powers = range(math.ceil(first - 0.01), math.floor(last + 0.01) + 1)
    ticks = (float(f"{anchor * ratio**power:.3g}") for power in powers if power % stride == 0)
    return Axis(label, low, high, tuple(ticks), logarithmic=True)


class Plot:
    def __init__(self, title: str, across: Axis, up: Axis) -> None:
        self._title, self._across, self._up = title, across, up
        self._parts = [_text(0, 13, title, "title")]
        for tick in across.ticks:
            x = self._x(tick)
            self._parts.append(f'<path class="grid" d="M{x:.1f} {_TOP}V{_BOTTOM}"/>')
            self._parts.append(_text(x, _BOTTOM + 16, f"{tick:.8g}", "middle"))
        for tick in up.ticks:
            y = self._y(tick)
            self._parts.append(f'<path class="grid" d="M{_LEFT} {y:.1f}H{_RIGHT}"/>')
            self._parts.append(_text(_LEFT - 5, y + 4, f"{tick:.8g}", "end"))
        self._parts.append(_text((_LEFT + _RIGHT) / 2, HEIGHT - 8, across.label, "middle"))

    def line(self, points: Iterable[Point], style: str) -> None:
        places = " ".join(f"{self._x(x):.1f},{self._y(y):.1f}" for x, y in points)
        self._parts.append(f'<polyline class="{style}" points="{places}"/>')

    def dot(self, point: Point, style: str) -> None:
        x, y = self._x(point[0]), self._y(point[1])
        self._parts.append(f'<circle class="{style}" cx="{x:.1f}" cy="{y:.1f}" r="3.5"/>')

    def __str__(self) -> str:
        label = escape(f"{self._title}: {self._up.label} against {self._across.label}")
        box = f"0 0 {WIDTH} {HEIGHT}"
        opening = f'<svg class="plot" viewBox="{box}" role="img" aria-label="{label}">'
        return "\n".join([opening, *self._parts, "</svg>"])

    def _x(self, value: float) -> float:
        return _LEFT + self._across.way(value) * (_RIGHT - _LEFT)

    def _y(self, value: float) -> float:
        return _BOTTOM - self._up.way(value) * (_BOTTOM - _TOP)


def _text(x: float, y: float, words: str, style: str) -> str:
    return f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{escape(words)}</text>'


def colour(place: int) -> str:
    return f"c{place % COLOURS}"
