"""The roads between the nodes and the time of a stop, as checked numbers."""

from typing import Any

from portfolio.common.errors import ArgumentError
from portfolio.common.limits import HUGE
from portfolio.description import validation
from portfolio.description.times import Clock


def time_of_stop(value: Any, nodes: int, times: Clock) -> float:
    stop = times.time("stop_time", value)
    if stop * nodes >= HUGE:
        raise ArgumentError("stop_time", f"is too large; all stops must total less than {HUGE:g}")
    return stop


def road_matrix(argument: str, values: Any, nodes: int, times: Clock | None = None) -> Any:
    if values is None:
        return None
    validation.check_size(argument, nodes, matrix=True)
    numbers = values if times is None else times.array(argument, values)
    return validation.matrix(argument, numbers, nodes)
