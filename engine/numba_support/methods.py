"""Tables of methods that a kernel calls by pointer, so that it need not know their classes.

Each method is compiled on its own, when a table first needs it. It returns a whole number.
"""

from collections.abc import Callable, Sequence
from functools import cache
from types import FunctionType
from typing import Any

from engine.numba_support.jit import Entry
from engine.numba_support.structs import Int64s, PythonOnly, Struct


class Methods(Struct):
    count: int
    functions: Int64s
    structs: Int64s
    bound: PythonOnly

    def __init__(self, bound: Sequence[Any], on_compile: Callable[[], None] = lambda: None) -> None:
        """`bound` are methods of structs, with the same parameters."""
        entries = [_entry(each.__self__.__class__, each.__func__) for each in bound]
        super().__init__(
            count=len(bound),
            functions=[each.address(on_compile) for each in entries],
            structs=[each.__self__._address for each in bound],
        )
        self.bound = bound


@cache
def _entry(owner: type, method: FunctionType) -> Entry:
    """The method as a function of this one class, whose own methods it will call."""
    name = f"{owner.__name__}_{method.__name__}"
    function = FunctionType(method.__code__, method.__globals__, name)
    function.__module__, function.__qualname__ = owner.__module__, name
    function.__annotations__ = {"self": owner} | method.__annotations__
    return Entry(function)
