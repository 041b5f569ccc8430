"""The kinds of compiled function.

The decorators only take note of a function. numba is imported when an entry is not in the cache.
"""

import os
import sys
import threading
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import ismodule
from typing import Any, TypeVar, cast

from engine.numba_support import kernel_cache
from engine.numba_support.machine_code import MachineCode, load_code, python_function

Function = TypeVar("Function", bound=Callable[..., Any])
Each = Any  # in an expression: one whole number or truth value, or an array of them

_IS_INTERPRETED = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")
_lock = threading.RLock()
_entries: list["Entry"] = []
# What numba has not heard of yet: the name that callers use, the function, whether to inline it.
_new_kernels: list[tuple[Callable[..., Any], Callable[..., Any], bool]] = []
_new_expressions: list[tuple[Callable[..., Any], bool]] = []


def expression(function: Function) -> Function:
    """numpy broadcasts it, and kernels inline it for scalars. It may be a struct's method."""
    _new_expressions.append((function, True))
    return function


def rare_expression(function: Function) -> Function:
    """One that few models need. Kernels call it, so that it does not swell their loops."""
    _new_expressions.append((function, False))
    return function


def kernel(function: Function) -> Function:
    """A compiled function for other kernels to call. Its annotations are its signature."""
    _new_kernels.append((function, function, False))
    return function


def inlined(function: Function) -> Function:
    """A kernel so small or so hot that a call would show."""
    _new_kernels.append((function, function, True))
    return function


def entry(function: Function) -> Function:
    """A kernel that Python calls too. It is cached on disk and releases the GIL."""
    _entries.append(compiled := Entry(function))

    @wraps(function)
    def call(*args: Any) -> Any:
        return compiled.ready()(*args)

    _new_kernels.append((call, function, False))
    return cast(Function, call)


def declare_to_numba() -> None:
    """Let any function that numba compiles call the kernels and expressions imported so far."""
    from engine.numba_support import linking  # imports numba

    with _lock:
        while _new_kernels:
            linking.link_into_callers(*_new_kernels.pop())
        while _new_expressions:
            linking.link_expression(*_new_expressions.pop())


def load_entries(modules: Iterable[str], on_compile: Callable[[], None] = lambda: None) -> None:
    """Make ready the entries of these modules and of those they import from.

    `on_compile` is called again and again while this or another process compiles one.
    """
    needed = _with_imports(modules)
    for each in _entries:
        if each.function.__module__ in needed:
            each.ready(on_compile)


def _with_imports(modules: Iterable[str]) -> set[str]:
    found, waiting = set(), set(modules)
    while waiting:
        found.add(name := waiting.pop())
        for value in vars(sys.modules[name]).values():
            home = value.__name__ if ismodule(value) else getattr(value, "__module__", None)
            if str(home).partition(".")[0] in kernel_cache.KERNEL_PACKAGES and home not in found:
                waiting.add(str(home))
    return found


class Entry:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self._file = kernel_cache.EntryFile(function)
        self._callable = function if _IS_INTERPRETED else None
        self._address = 0

    def ready(self, on_compile: Callable[[], None] = lambda: None) -> Callable[..., Any]:
        if self._callable is None:
            with _lock:
                if self._callable is None:
                    self._address = load_code(self._file.read() or self._compile(on_compile))
                    self._callable = python_function(self._address, self.function)
        return self._callable

    def address(self, on_compile: Callable[[], None]) -> int:
        self.ready(on_compile)
        return self._address

    def _compile(self, on_compile: Callable[[], None]) -> MachineCode:
        with self._file.locked(on_compile):
            if code := self._file.read():  # another process was first
                return code
            on_compile()
            from engine.numba_support.linking import compile_entry  # imports numba

            declare_to_numba()
            code = compile_entry(self.function, on_compile)
            self._file.write(code)
            return code
