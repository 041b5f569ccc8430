"""Counts the cluster's CPUs every second, and notices when Ray has gone without a word."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import NamedTuple

from cluster.backends.pool.calls import describe, running_ray

_BEAT_SECONDS = 1.0
_SILENT_BEATS = 10  # beats and not seconds, so that a suspended driver does not blame Ray


class Census(NamedTuple):
    cpus: dict[str, int]  # by the id of each living node
    free: int


def take_census() -> Census:
    """Blocks while the head node is silent."""
    living = (node for node in running_ray().nodes() if node["Alive"])
    cpus = {node["NodeID"]: int(node["Resources"].get("CPU", 0)) for node in living}
    return Census(cpus, int(running_ray().available_resources().get("CPU", 0)))


class Lookout:
    """Has threads of its own, since any call to a dead Ray may block."""

    def __init__(self, on_census: Callable[[Census], None], on_end: Callable[[str], None]) -> None:
        self._on_census, self._on_end = on_census, on_end
        self._silent_beats = 0
        self._stopped = threading.Event()
        self._counter = threading.Thread(target=self._count, name="ray-census", daemon=True)

    def start(self) -> None:
        self._counter.start()
        threading.Thread(target=self._listen, name="ray-silence", daemon=True).start()

    def heard_from_ray(self) -> None:
        """Actors outlive a head node that is restarting, so their answers count too."""
        self._silent_beats = 0

    def stop(self) -> None:
        self._stopped.set()
        if self._counter.is_alive():
            self._counter.join(_BEAT_SECONDS)  # the caller may be about to shut Ray down

    def _count(self) -> None:
        try:
            home = running_ray().get_runtime_context().get_node_id()
            while not self._stopped.wait(_BEAT_SECONDS):
                census = take_census()
                if home not in census.cpus:
                    self._on_end("the Ray node on this machine has died")
                    return
                self.heard_from_ray()
                self._on_census(census)
        except Exception as error:
            self._on_end(f"Ray has failed: {describe(error)}")

    def _listen(self) -> None:
        while not self._stopped.wait(_BEAT_SECONDS):
            self._silent_beats += 1
            if self._silent_beats > _SILENT_BEATS:
                self._on_end(f"Ray has not answered for {_SILENT_BEATS * _BEAT_SECONDS:.0f} s")
                return
