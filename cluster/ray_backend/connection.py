"""This process's connection to a Ray that somebody else started."""

from __future__ import annotations

import ctypes
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from cluster.ray_backend.address import ClusterError, check_address

_SIGACTION_BYTES = 256  # more than the struct takes on any system

# A process has one connection, so runs that overlap share it and the last one out ends it.
_lock = threading.Lock()
_sharers = 0


def caller_has_ray() -> bool:
    """Whether the calling program has started or joined a Ray itself."""
    is_initialized = getattr(sys.modules.get("ray"), "is_initialized", None)
    return _sharers == 0 and is_initialized is not None and bool(is_initialized())


@contextmanager
def connected(address: str | None) -> Iterator[None]:
    """Use the caller's connection if there is one. Otherwise attach for the while."""
    global _sharers
    if caller_has_ray():
        yield
        return
    if address is None:
        raise ClusterError("Ray is not running in this process, and no address was given")
    address = _find_cluster() if address == "auto" else address
    check_address(address)
    try:
        with _lock:
            _sharers += 1
            _connect(address)
        yield
    finally:
        with _lock:
            try:
                if _sharers == 1:
                    _disconnect()
            finally:
                _sharers -= 1


def _find_cluster() -> str:
    """What Ray would take "auto" to mean. It may be a cluster that has since died."""
    from ray._private.services import get_ray_address_from_environment

    try:
        return get_ray_address_from_environment("auto", None)
    except ConnectionError:
        raise ClusterError("no running Ray cluster was found on this machine") from None


def _connect(address: str) -> None:
    try:
        import ray

        if not ray.is_initialized():
            with _process_state_kept():
                ray.init(address, log_to_driver=False, logging_level=logging.ERROR)
    except Exception as error:
        raise ClusterError(
            f"could not attach to the Ray cluster at {address}: {error}\n"
            "HOST:PORT needs a Ray node on this machine, and ray:// needs ray[client]. "
            "The versions of Ray and Python must match the cluster's."
        ) from error


def _disconnect() -> None:
    # Also after a failed attempt, which may have left half a connection.
    if shutdown := getattr(sys.modules.get("ray"), "shutdown", None):
        with _process_state_kept():
            shutdown()  # ends only the connection, since this process started no node


@contextmanager
def _process_state_kept() -> Iterator[None]:
    """Undo what connecting and disconnecting do to the environment, logging and SIGTERM."""
    with ExitStack() as undo:
        logger = logging.getLogger("ray")
        undo.callback(logger.setLevel, logger.level)
        undo.callback(_set_variable, "PYTHONBREAKPOINT", os.environ.get("PYTHONBREAKPOINT"))
        if sys.platform != "win32":
            # Ray's core replaces the handler behind Python's back, and from any thread, whereas
            # `signal.signal` serves the main thread alone.
            sigaction = ctypes.CDLL(None).sigaction
            action = ctypes.create_string_buffer(_SIGACTION_BYTES)
            sigaction(signal.SIGTERM, None, action)
            undo.callback(sigaction, signal.SIGTERM, action, None)
        handler = signal.getsignal(signal.SIGTERM)
        if handler is not None and threading.current_thread() is threading.main_thread():
            undo.callback(signal.signal, signal.SIGTERM, handler)
        yield


def _set_variable(name: str, value: str | None) -> None:
    if value is None:
        os.environ.pop(name, None)
    else:
        os.environ[name] = value
