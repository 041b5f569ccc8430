"""Connecting to a Ray that somebody else started, always from a process other than the caller's."""

from __future__ import annotations

import logging
import os
import subprocess
import sys

from cluster.backends.actors.address import ClusterError, check_address
from cluster.backends.pool.calls import running_ray
from cluster.protocol.import_path import trusted_folders

CONNECT_SECONDS = 30.0
_REPLY = "portfolio-reply:"  # Ray may print too
_ADVICE = (
    "HOST:PORT needs a Ray node on this machine, and ray:// needs ray[client]. "
    "The versions of Ray and Python must match the cluster's, and so must RAY_AUTH_TOKEN."
)


def caller_has_ray() -> bool:
    """Whether the calling program has started or joined a Ray itself."""
    is_initialized = getattr(sys.modules.get("ray"), "is_initialized", None)
    return is_initialized is not None and bool(is_initialized())


def cluster_cpus(address: str | None) -> int:
    """The CPUs of the caller's Ray or of the one at `address`. May raise `ClusterError`."""
    if caller_has_ray():
        return int(running_ray().cluster_resources().get("CPU", 0))
    if address is None:
        raise ClusterError("Ray is not running in this process, and no address was given")
    if address != "auto":
        check_address(address)
    program = f"from {__name__} import _print_cpus; _print_cpus({address!r})"
    try:
        asked = subprocess.run(
            [sys.executable, "-P", "-c", program],
            env=guests_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=CONNECT_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise too_slow(address) from None
    reply = asked.stdout.partition(_REPLY)[2].partition(_REPLY)[0]
    if not reply.isdigit():
        raise ClusterError(reply) if reply else _refusal(address, asked.stderr[-1000:].strip())
    return int(reply)


def guests_environment() -> dict[str, str]:
    """For a process that will call `connect`: the user's own settings, and our import path."""
    return {**os.environ, "PYTHONPATH": os.pathsep.join(trusted_folders())}


def connect(address: str) -> None:
    """For good: Ray changes the process's environment, logging and signal handlers."""
    address = _find_cluster() if address == "auto" else address
    check_address(address)
    try:
        import ray

        ray.init(address, log_to_driver=False, logging_level=logging.ERROR)
    except Exception as error:
        raise _refusal(address, str(error)) from error


def too_slow(address: str) -> ClusterError:
    return _refusal(address, f"no connection after {CONNECT_SECONDS:.0f} s")


def _refusal(address: str, cause: str) -> ClusterError:
    return ClusterError(f"could not attach to the Ray cluster at {address}: {cause}\n{_ADVICE}")


def _find_cluster() -> str:
    """What Ray would take "auto" to mean. It may be a cluster that has since died."""
    from ray._private.services import get_ray_address_from_environment

    try:
        return get_ray_address_from_environment("auto", None)
    except ConnectionError:
        raise ClusterError("no running Ray cluster was found on this machine") from None


def _print_cpus(address: str) -> None:
    try:
        connect(address)
        reply = str(cluster_cpus(None))
    except ClusterError as error:
        reply = str(error)
    print(_REPLY + reply + _REPLY)
