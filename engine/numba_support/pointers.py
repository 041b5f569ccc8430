"""How a kernel calls code that was not compiled with it."""

import ctypes
from typing import Any

from engine.numba_support.structs import Int64s

ROUTE_FUNCTION = ctypes.CFUNCTYPE(
    ctypes.c_int64, ctypes.POINTER(ctypes.c_int64), ctypes.c_int64, ctypes.c_int64
)


def call_pointer(address: int, stops: Int64s, count: int, vehicle: int) -> int:
    """Call the `ROUTE_FUNCTION` at this address. In a kernel it is a plain indirect call."""
    first_stop = stops.ctypes.data_as(ctypes.POINTER(ctypes.c_int64))
    return ROUTE_FUNCTION(address)(first_stop, count, vehicle)


def call_method(methods: Any, index: int, *args: Any) -> int:
    """One of a table of `Methods`. In a kernel it is a plain indirect call."""
    return methods.bound[index](*args)
