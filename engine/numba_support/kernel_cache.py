"""Keeps the machine code of entries on disk, under a name that says what it was made from."""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from engine.numba_support.machine_code import MachineCode, host_processor

KERNEL_PACKAGES = ("engine", "strategies")
_WITHOUT_KERNELS = "engine/checker/"
_ROOT = Path(__file__).parents[2]
# Those of numba's variables that change the code.
_SETTINGS = ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "ENABLE_AVX", "CPU_FEATURES")

_TRY_SECONDS = 0.25
_TRIES = 480  # two minutes: whoever holds one entry's lock for longer is frozen


class EntryFile:
    """An entry's place in the cache. If it cannot be written, every process compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        if function.__closure__:
            raise TypeError(f"{function.__qualname__}: the cache cannot tell closures apart")
        # The sources are read on import, so that a later edit cannot lend its name to this code.
        self._folder = cache_folder()
        home = getattr(sys.modules.get(function.__module__), "__file__", None)
        home = home or function.__code__.co_filename
        own_source = Path(home).read_bytes()  # it may be in no package
        self._name = f"{function.__module__}.{function.__name__}.{_short_hash(own_source)}"

    def _path(self, suffix: str) -> Path:
        return self._folder / f"{self._name}.{_processor_name()}.{suffix}"

    def read(self) -> MachineCode | None:
        """None if it is missing or damaged."""
        try:
            checksum, _, content = self._path("code").read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != _short_hash(content).encode():
            return None
        symbol, _, object_file = content.partition(b"\n")
        return MachineCode(symbol.decode(), object_file)

    def write(self, code: MachineCode) -> None:
        content = code.symbol.encode() + b"\n" + code.object_file
        draft = self._path(f"{os.urandom(8).hex()}.tmp")
        try:
            draft.write_bytes(_short_hash(content).encode() + b"\n" + content)
            draft.replace(self._path("code"))
        except OSError:
            with suppress(OSError):
                draft.unlink()

    @contextmanager
    def locked(self, on_wait: Callable[[], None]) -> Iterator[None]:
        """Lets one process of a machine compile the entry, while the others wait to load it.

        The system frees the lock of a killed process. Going on without the lock only costs time.
        """
        import filelock  # a warm cache never needs it

        with ExitStack() as held:
            lock = filelock.FileLock(self._path("lock"))
            for _ in range(_TRIES):
                try:
                    self._folder.mkdir(parents=True, exist_ok=True)
                    held.enter_context(lock.acquire(timeout=_TRY_SECONDS))
                    break
                except filelock.Timeout:
                    on_wait()
                except (OSError, NotImplementedError):  # read-only, or without locks
                    break
            yield


@cache
def source_digest(root: Path = _ROOT) -> str:
    """Names the code of the search."""
    sources = {
        source.relative_to(root).as_posix(): source
        for package in KERNEL_PACKAGES
        for source in (root / package).rglob("[!.]*.py")
    }
    digest = hashlib.sha256()
    for name in sorted(sources):
        if not name.startswith(_WITHOUT_KERNELS):
            digest.update(name.encode() + b"\0" + sources[name].read_bytes())
    return digest.hexdigest()


@cache
def cache_folder() -> Path:
    """Named after all kernel sources, since an entry holds the code of all that it calls."""
    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS]
    build = repr((source_digest(), settings, _version_file("numba"), _version_file("llvmlite")))
    home = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    try:
        folder = Path(home).expanduser().absolute()
    except RuntimeError:  # a user without a home
        folder = Path(os.devnull)
    return folder / "portfolio-search" / _short_hash(build.encode())


def _version_file(package: str) -> bytes:
    """Tells releases apart with neither the package's import nor a search for its metadata."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}")
    return Path(spec.origin).with_name("_version.py").read_bytes()


@cache
def _processor_name() -> str:
    """Machines may share a home. With NUMBA_CPU_NAME=generic they share the code too."""
    triple, model, features = host_processor()
    chosen = os.environ.get("NUMBA_CPU_NAME", model)
    return _short_hash(f"{triple} {chosen} {'' if chosen == 'generic' else features}".encode())


def _short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
