"""What runs in an actor's process: it says where it has arrived, joins, and carries out tasks."""

from __future__ import annotations

import gc
import pkgutil
import socket
import sys
from importlib import import_module
from typing import Any

from cluster.backends.pool.installation import Installation, inspector


def actor_class() -> type:
    """A local class travels by value, so an actor can look around before it imports our code."""
    inspect = inspector()

    class PortfolioWorker:
        def arrive(self, trusted: list[str], personal: list[str]) -> tuple[str, str, Installation]:
            """The node's id, its name for the user, and what is installed on it."""
            ray: Any = import_module("ray")
            # The node's own packages come first. The driver's folders help where they are shared.
            sys.path.extend([folder for folder in trusted if folder not in sys.path])
            sys.path.sort(key=lambda folder: folder in personal)
            node = ray.get_runtime_context().get_node_id()
            name = f"{socket.gethostname()} ({ray.util.get_node_ip_address()}, id {node[:8]})"
            return node, name, inspect(None)

        def join(self, factory: str, briefing: bytes, rank: int) -> None:
            gc.disable()  # imports make many objects and little garbage
            try:
                self.worker = pkgutil.resolve_name(factory)(briefing, rank)
            finally:
                gc.freeze()
                gc.enable()

        def run(self, task: bytes) -> bytes:
            return self.worker.run(task)

    return PortfolioWorker
