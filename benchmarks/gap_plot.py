"""The mean gap of a set over time, as an SVG file with a line for each column."""

from collections.abc import Sequence
from html import escape
from statistics import fmean

from benchmarks.columns import Column
from benchmarks.journal import Run
from portfolio.pages.svg import HEIGHT, WIDTH, Plot, Point, log_axis

_LEAST = 0.01  # per cent or seconds: a logarithmic axis has no zero
_STEPS = 80
_KEY_HEIGHT = 16
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_STYLE = """
text { font: 12px system-ui, sans-serif; fill: #1c2128 } .title { font-weight: 600 }
.middle { text-anchor: middle } .end { text-anchor: end } .grid { stroke: #d8dee4 }
polyline { fill: none; stroke-width: 2 }
"""


def mean_curve(runs: Sequence[Run]) -> list[Point]:
    """From the moment when every run has a plan. Empty if one never has."""
    if not runs or not all(run.mark.history for run in runs):
        return []
    first = max(run.mark.history[0][0] for run in runs)
    last = max(max(run.terms.time_limit, run.mark.history[-1][0]) for run in runs)
    start = max(first, _LEAST)
    moments = [start * (last / start) ** (step / _STEPS) for step in range(_STEPS)] + [last]
    return [(moment, fmean(_gap_at(run, moment) for run in runs)) for moment in moments]


def _gap_at(run: Run, moment: float) -> float:
    return run.gap(min(cost for seconds, cost in run.mark.history if seconds <= moment))


def gap_plot(columns: Sequence[Column], set_name: str) -> str | None:
    """Lines are comparable only on equal instances, so a column that lacks one gets no line."""
    columns = [each for each in columns if each.on(set_name)]
    instances = {run.instance for each in columns for run in each.on(set_name)}
    curves = [
        [(seconds, max(gap, _LEAST)) for seconds, gap in mean_curve(runs)]
        if {run.instance for run in runs} == instances
        else []
        for runs in (each.on(set_name) for each in columns)
    ]
    points = [point for curve in curves for point in curve]
    if not points:
        return None
    across = log_axis("seconds", [seconds for seconds, _ in points], anchor=1)
    up = log_axis("mean gap", [gap for _, gap in points], anchor=1)
    plot = Plot(f"{set_name}: mean % above the best known cost", across, up)
    style, keys = _STYLE, []
    for place, (column, curve) in enumerate(zip(columns, curves, strict=True)):
        name, colour = f"line{place}", _COLOURS[place % len(_COLOURS)]
        style += f"polyline.{name} {{ stroke: {colour} }} circle.{name} {{ fill: {colour} }}\n"
        if curve:
            plot.line(curve, name)
            plot.dot(curve[-1], name)
        y = HEIGHT + _KEY_HEIGHT * place + 8
        words = escape(column.title + ("" if curve else ": lacks a plan for some instance"))
        keys.append(f'<circle class="{name}" cx="70" cy="{y}" r="4"/>' if curve else "")
        keys.append(f'<text x="80" y="{y + 4}">{words}</text>')
    width, height = WIDTH + 16, HEIGHT + _KEY_HEIGHT * len(columns) + 16
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">\n<style>{style}</style>\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n<g transform="translate(8 8)">\n'
        f'<svg width="{WIDTH}" height="{HEIGHT}">{plot}</svg>\n{"".join(keys)}\n</g></svg>\n'
    )
