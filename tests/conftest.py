import signal
from functools import cache

import pytest

from engine.numba_support.jit import declare_to_numba
from engine.rules.route import callbacks
from tests.brute import BY_VEHICLE, FINAL, MONOTONE

_compile = callbacks._compile
_compile_once = cache(_compile)
_PURE = {constraint.function for constraint in (MONOTONE, FINAL, BY_VEHICLE)}


@pytest.fixture(autouse=True)
def shared_constraints_compile_once(monkeypatch):
    """Hundreds of models use them, and each model would compile them anew."""
    monkeypatch.setattr(
        callbacks, "_compile", lambda rule: (_compile_once if rule in _PURE else _compile)(rule)
    )


@pytest.fixture(autouse=True, scope="session")
def kernels_are_known_to_numba():
    """Some tests call them from functions of their own, under `numba.njit`."""
    declare_to_numba()


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and its children inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
