"""Sharing the names `engine`, `strategies` and `cluster` with a user's own modules.

Where one of these names leads to somebody else's module, we borrow it for as long as we import or
search, and then give it back. A search needs it too, since it imports the compiler only if the
cache is cold. Without such a clash nothing is touched.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

_ROOT = Path(__file__).resolve().parent.parent
_PACKAGES = ("engine", "strategies", "cluster")

Modules = dict[str, ModuleType]

_lock = threading.RLock()
_borrowers = 0
_theirs: dict[str, Modules] = {}  # by package, while its name is borrowed
_ours: dict[str, Modules] = {}  # by package, while its name is given back


@contextmanager
def own_packages() -> Iterator[None]:
    """Make the three names mean our packages. May be nested, and entered by several threads."""
    global _borrowers
    try:
        with _lock:
            _borrowers += 1
            for package in _PACKAGES:
                if _is_shadowed(package):
                    _borrow(package)
        yield
    finally:
        with _lock:
            _borrowers -= 1
            if _borrowers == 0:
                for package in list(_theirs):
                    _give_back(package)


def _home(package: str) -> Path:
    return _ROOT / package / "__init__.py"


def _is_shadowed(package: str) -> bool:
    if package in sys.modules:
        origin = getattr(sys.modules[package], "__file__", None)
    elif package in _ours:
        return True
    else:
        origin = getattr(find_spec(package), "origin", None)
    return origin is None or Path(origin).resolve() != _home(package)


def _withdraw(package: str) -> Modules:
    names = [name for name in list(sys.modules) if name.partition(".")[0] == package]
    return {name: sys.modules.pop(name) for name in names}


def _borrow(package: str) -> None:
    ours = _ours.pop(package, {})
    present = _withdraw(package)
    _theirs[package] = {name: each for name, each in present.items() if each is not ours.get(name)}
    sys.modules.update(ours)
    if not ours:
        spec = spec_from_file_location(package, _home(package))
        assert spec is not None and spec.loader is not None
        sys.modules[package] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[package])


def _give_back(package: str) -> None:
    ours = _ours[package] = _withdraw(package)
    sys.modules.update(_theirs.pop(package))
    if not _has_submodules(package):
        # Nobody else can claim the dotted names, and pickle looks for our classes under them.
        sys.modules.update({name: each for name, each in ours.items() if name != package})


def _has_submodules(package: str) -> bool:
    if package in sys.modules:
        return hasattr(sys.modules[package], "__path__")
    return getattr(find_spec(package), "submodule_search_locations", None) is not None
