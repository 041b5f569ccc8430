"""A user's rule about routes, as plain Python."""

import dis
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import FunctionType
from typing import Any

import numpy as np


@dataclass(frozen=True)
class RouteConstraint:
    """`function(stops, vehicle)` tells whether a vehicle may drive a route."""

    function: Callable[[Any, int], Any]
    monotone: bool  # it still holds when stops are removed

    def __call__(self, stops: Sequence[int], vehicle: int) -> bool:
        answer = self.function(np.array(stops, np.int64), vehicle)
        if answer is None:
            raise TypeError(f"the constraint {self.name} returned None, not True or False")
        return bool(answer)

    @property
    def name(self) -> str:
        return getattr(self.function, "__name__", type(self.function).__name__)

    @property
    def reads_vehicle(self) -> bool:
        """False only when the code shows that all vehicles are alike to it."""
        function = getattr(self.function, "py_func", self.function)
        if not isinstance(function, FunctionType) or function.__code__.co_argcount < 2:
            return True
        code = function.__code__
        names = {code.co_varnames[1], "locals", "vars", "eval"}
        arguments = (step.argval for step in dis.get_instructions(code))
        # Newer Pythons load two variables in one instruction.
        used = (name for each in arguments for name in (each if type(each) is tuple else (each,)))
        return any(isinstance(name, str) and name in names for name in used)
