"""Users' constraints as function pointers, so that the cached kernels can call any of them."""

import ctypes
import warnings
from collections.abc import Sequence
from typing import Any

from engine.model.model import Model
from engine.numba_support.pointers import ROUTE_FUNCTION
from engine.problem.constraint import RouteConstraint

BROKEN, HOLDS, RAISED = 0, 1, -1


class Callback:
    """Compiled where numba can, called back where it cannot."""

    def __init__(self, constraint: RouteConstraint) -> None:
        self.constraint = constraint
        self.error: BaseException | None = None
        self._interpreted = ROUTE_FUNCTION(self._interpret)
        self.plain_address = ctypes.cast(self._interpreted, ctypes.c_void_p).value
        try:
            self._compiled = _compile(constraint.function)
        except Exception:  # numba has many ways to refuse a function
            self._compiled = None

    @property
    def compiled(self) -> bool:
        return self._compiled is not None

    @property
    def address(self) -> int | None:
        return self._compiled.address if self.compiled else self.plain_address

    def raise_again(self, stops: Sequence[int], vehicle: int) -> None:
        """Raise what the constraint raised for this route, with its own traceback."""
        if self.error is not None:
            raise self.error
        self.constraint(stops, vehicle)
        raise RuntimeError(
            f"the constraint {self.constraint.name} raised an error in its compiled form, "
            f"for the stops {list(stops)} of vehicle {vehicle}"
        )

    def _interpret(self, stops: Any, count: int, vehicle: int) -> int:
        try:
            return HOLDS if self.constraint(stops[:count], vehicle) else BROKEN
        except BaseException as error:  # nothing can be raised through a kernel
            self.error = error
            return RAISED


def attach(model: Model, constraints: Sequence[RouteConstraint]) -> None:
    """Give the model pointers that are valid in this process, the monotone ones first."""
    model.callbacks = [Callback(c) for c in sorted(constraints, key=lambda c: not c.monotone)]


def _compile(function: Any) -> Any:
    import numba  # slow, and most problems have no such constraint
    from numba import types

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # A wrong index must raise, as it does in Python.
        holds = numba.njit(boundscheck=True)(getattr(function, "py_func", function))

        def guarded(stops: Any, count: int, vehicle: int) -> int:
            try:
                return HOLDS if holds(numba.carray(stops, count), vehicle) else BROKEN
            except Exception:
                return RAISED

        pointer = numba.cfunc(types.int64(types.CPointer(types.int64), types.int64, types.int64))(
            guarded
        )
    if not isinstance(holds.nopython_signatures[0].return_type, types.Boolean | types.Integer):
        raise TypeError("only Python can tell what such an answer means")
    return pointer
