"""How to start a Ray that stays on loopback, keeps other users out and takes little CPU.

With its defaults Ray listens on every interface, writes a token to ~/.ray and sends requests to
cloud metadata addresses.
"""

from __future__ import annotations

import os
import secrets
import tempfile
from pathlib import Path

from cluster.protocol.import_path import trusted_folders

_PRIVATE = {
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",  # the one switch that binds Ray to 127.0.0.1
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_AUTH_MODE": "token",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",  # under `uv run`, Ray would upload the working folder
    "RAY_ENABLE_AUTO_CONNECT": "0",  # a stray call must not start a default Ray
}
_WORKERS = {
    "RAY_worker_niceness": "0",  # at the default of 15 they lose the cores
    "RAY_process_group_cleanup_enabled": "0",  # they stay in our group, so one signal ends all
    "RAY_memory_monitor_refresh_ms": "0",  # it kills them when other programs fill the memory
    "RAY_kill_worker_timeout_milliseconds": "500",  # a frozen one would keep its CPU for 5 s
    "RAY_health_check_period_ms": "1000",  # a dead node is noticed in 5 s, not 15
}
_FRUGAL = {
    "RAY_enable_metrics_collection": "0",
    "RAY_enable_ray_event": "0",
    "RAY_event_log_reporter_enabled": "0",
    "RAY_event_stats": "0",
    "RAY_task_events_report_interval_ms": "0",
    "RAY_raylet_report_resources_period_milliseconds": "1000",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}

_SPARE_STORE_BYTES = 100 * 2**20
# A socket's path holds 103 bytes on macOS and 107 on Linux. Ray adds 64 and our folder 12.
_LONGEST_TEMP_ROOT = 27


def environment() -> dict[str, str]:
    """The variables for a process that will call `start_ray`. Ray reads some of them on import."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("RAY_")}
    return {
        **inherited,
        **_PRIVATE,
        **_WORKERS,
        **_FRUGAL,
        "RAY_AUTH_TOKEN": secrets.token_hex(32),
        "PYTHONPATH": os.pathsep.join(trusted_folders()),
    }


def make_folder() -> Path:
    """A private folder with a path short enough for Ray's sockets."""
    root = tempfile.gettempdir()
    if len(os.fsencode(root)) > _LONGEST_TEMP_ROOT:
        root = "/tmp"
    return Path(tempfile.mkdtemp(prefix="pf-", dir=root))


def start_ray(folder: Path, cpus: int, briefing_bytes: int) -> None:
    if any(os.environ.get(name) != value for name, value in _PRIVATE.items()):
        raise RuntimeError("a local Ray may only start in a process given `environment()`")
    import ray

    leave_out_services()
    ray.init(
        address="local",
        include_dashboard=False,
        num_cpus=cpus,
        num_gpus=0,
        resources={"TPU": 0},  # detecting accelerators asks for cloud metadata
        object_store_memory=_SPARE_STORE_BYTES + briefing_bytes,
        log_to_driver=False,
        logging_level="ERROR",  # type: ignore[arg-type]
        _temp_dir=str(folder),
    )


def leave_out_services() -> None:
    """`ray.init` has no switch for these. This is private API, hence the bound on Ray's version.

    The API server asks for cloud metadata even without a dashboard. The autoscaler's monitor and
    the log monitor have no work here, and cost a third of the start's CPU.
    """
    from ray._private import node, utils

    for service in ("start_api_server", "start_monitor", "start_log_monitor"):
        if not hasattr(node.Node, service):
            raise RuntimeError(f"this version of Ray is not supported: it has no {service}")
        setattr(node.Node, service, lambda *_, **__: None)
    # Where ray[default] is installed, the node's agent would add HTTP and metrics servers.
    utils.get_dashboard_dependency_error = lambda: ImportError("no dashboard is wanted")
