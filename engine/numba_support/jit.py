"""The kinds of compiled function, and the cache that keeps them."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, wraps
from inspect import ismodule
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys
from numba.extending import register_jitable

from engine.numba_support.linking import declared_signature, link_into_callers

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counts.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_KERNEL_PACKAGES = ("engine", "strategies")
_entries: list[Any] = []

_WAITING = "portfolio:waiting"  # an event: another process is compiling
_TRY_SECONDS = 0.25
_TRIES = 480  # two minutes: whoever holds one entry's lock for longer is frozen


def rule(function: Function) -> Function:
    """An array expression: numpy broadcasts it, and kernels inline it for scalars."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def rare_rule(function: Function) -> Function:
    """A rule that few models need. Kernels call it, so that it does not swell their loops."""
    return register_jitable(**_OPTIONS)(function)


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

    `on_compile` hears of each that was not cached, and often while another process compiles one.
    """

    class Herald(event.Listener):
        def on_start(self, _: Any) -> None:
            on_compile()

        def on_end(self, _: Any) -> None:
            pass

    herald = Herald()
    with event.install_listener("numba:compile", herald), event.install_listener(_WAITING, herald):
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
    if numba.config.DISABLE_JIT or dispatcher.overloads:
        return
    signature = declared_signature(dispatcher.py_func)
    if not _load_cached(dispatcher, signature):
        with _sole_compiler(dispatcher.py_func), global_compiler_lock:
            if not dispatcher.overloads:
                dispatcher.compile(signature)  # looks in the cache again first
    dispatcher.disable_compile()  # a numpy integer must convert, not cause a second version


def _load_cached(dispatcher: Any, signature: Any) -> bool:
    """numba's own way first imports all that it could compile with: a third of an actor's start."""
    stored, context = dispatcher._cache, dispatcher.targetctx
    if _cache_folder() is None:
        return False
    with global_compiler_lock, stored._guard_against_spurious_io_errors():
        rtsys.initialize(context)
        if not dispatcher.overloads and (loaded := stored._load_overload(signature, context)):
            dispatcher.add_overload(loaded)
    return bool(dispatcher.overloads)


@contextmanager
def _sole_compiler(function: Callable[..., Any]) -> Iterator[None]:
    """Lets one process of a machine compile an entry, while the others wait to load it.

    The system frees the lock of a killed process. Going on without the lock only costs time.
    """
    import filelock  # a warm cache never needs it

    with ExitStack() as held:
        if folder := _cache_folder():
            lock = filelock.FileLock(f"{folder}/{function.__module__}.{function.__name__}.lock")
            for _ in range(_TRIES):
                try:
                    held.enter_context(lock.acquire(timeout=_TRY_SECONDS))
                    break
                except filelock.Timeout:
                    event.start_event(_WAITING)
                except (OSError, NotImplementedError):  # a file system without locks
                    break
        yield


@cache
def source_digest() -> str:
    """Names the code of the search."""
    digest = hashlib.sha256()
    for package in _KERNEL_PACKAGES:
        for source in sorted((Path(__file__).parents[2] / package).rglob("*.py")):
            if source.parent.name != "checker":
                digest.update(source.read_bytes())
    return digest.hexdigest()


@cache
def _cache_folder() -> str | None:
    """A folder named after all kernel sources, as numba misses a change in another file."""
    build = f"{numba.__version__} {numba.config.BOUNDSCHECK} {source_digest()}"
    digest = hashlib.sha256(build.encode())
    home = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    try:
        folder = Path(home).expanduser() / "portfolio-search" / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None  # without a home to write to, every process compiles
    return str(folder)
