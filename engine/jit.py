"""The three kinds of compiled function, and the cache that keeps them."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import cache, wraps
from inspect import ismodule
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from engine.linking import declared_signature, link_into_callers

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counts.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_KERNEL_PACKAGES = ("engine", "strategies")
_entries: list[Any] = []


def rule(function: Function) -> Function:
    """An array expression: numpy broadcasts it, and kernels inline it for scalars."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def kernel(function: Function) -> Function:
    """A compiled function for other kernels to call. Its annotations are its signature."""
    link_into_callers(function, function, inline=False)
    return function


def inlined(function: Function) -> Function:
    """A kernel so small or so hot that a call would show."""
    link_into_callers(function, function, inline=True)
    return function


def entry(function: Function) -> Function:
    """A kernel that Python calls too. It is cached on disk and releases the GIL."""
    folder = _cache_folder()
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        dispatcher = numba.njit(nogil=True, cache=folder is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    _entries.append(dispatcher)

    @wraps(function)
    def call(*args: Any) -> Any:
        _make_ready(dispatcher)
        return dispatcher(*args)

    link_into_callers(call, function, inline=False)
    return cast(Function, call)


def load_entries(modules: Iterable[str], on_compile: Callable[[], None] = lambda: None) -> None:
    """Make ready the entries of these modules and of those they import from.

    `on_compile` hears of each that was not cached.
    """

    class Herald(event.Listener):
        def on_start(self, _: Any) -> None:
            on_compile()

        def on_end(self, _: Any) -> None:
            pass

    with event.install_listener("numba:compile", Herald()):
        needed = _with_imports(modules)
        for dispatcher in _entries:
            if dispatcher.py_func.__module__ in needed:
                _make_ready(dispatcher)


def _with_imports(modules: Iterable[str]) -> set[str]:
    found, waiting = set(), set(modules)
    while waiting:
        found.add(name := waiting.pop())
        for value in vars(sys.modules[name]).values():
            home = value.__name__ if ismodule(value) else getattr(value, "__module__", None)
            if str(home).partition(".")[0] in _KERNEL_PACKAGES and home not in found:
                waiting.add(str(home))
    return found


def _make_ready(dispatcher: Any) -> None:
    if not numba.config.DISABLE_JIT and not dispatcher.overloads:
        dispatcher.compile(declared_signature(dispatcher.py_func))
        dispatcher.disable_compile()  # a numpy integer must convert, not cause a second version


@cache
def _cache_folder() -> str | None:
    """A folder named after all kernel sources, as numba misses a change in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for package in _KERNEL_PACKAGES:
        for source in sorted((Path(__file__).parent.parent / package).rglob("*.py")):
            if not source.name.startswith("checker"):
                digest.update(source.read_bytes())
    home = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    try:
        folder = Path(home).expanduser() / "portfolio-search" / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None  # without a home to write to, every process compiles
    return str(folder)
