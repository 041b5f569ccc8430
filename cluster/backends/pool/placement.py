"""Which nodes may take actors, and how many of them there is room for. Makes no call to Ray."""

from __future__ import annotations

from typing import Any

from cluster.backends.pool.lookout import Census

MOST_RANKS = 4096
_FULL_SECONDS = 4.0  # a CPU that is being given back, and a new process, take less
_LATE_SECONDS = 15.0  # actors that have a CPU arrive closer together than this
_STUCK_SECONDS = 60.0


class Placement:
    def __init__(self, census: Census, expected: int) -> None:
        """The first `expected` actors seem to have a CPU, so they get time to start slowly."""
        self.census = census
        self.barred: set[str] = set()
        self.proven: set[str] = set()  # an actor has answered from there
        self._expected = expected

    def options(self) -> dict[str, Any]:
        """For a new actor. It names no node, so a late node can take it and autoscalers see it."""
        options: dict[str, Any] = {"scheduling_strategy": "SPREAD"}
        if barred := sorted(self.barred & self.census.cpus.keys()):
            options["label_selector"] = {"ray.io/node-id": f"!in({','.join(barred)})"}
        return options

    def count_arrival(self) -> None:
        self._expected = max(self._expected - 1, 0)

    def bar(self, node: str) -> None:
        self.barred.add(node)
        self.census.cpus.setdefault(node, 0)  # it may be younger than the census
        self._expected = 0

    def is_hopeless(self) -> bool:
        """Every node with a CPU is barred, and no other kind of node has been seen to work."""
        return bool(self.barred) and not self._usable_cpus() and self.proven <= self.barred

    def spare_cpus(self, ranks: int, waiting: int) -> int:
        """Never beyond the cluster's size: surplus actors would make an autoscaler grow it."""
        most_ranks = min(self._usable_cpus(), MOST_RANKS)
        return max(min(self.census.free - waiting, most_ranks - ranks), 0)

    def shortfall(self, asked: int, placed: int, waited: float) -> str | None:
        """Why the other actors are not coming, once that is clear.

        Ray does not say whether an actor waits for a CPU or for its process to start.
        """
        idle_elsewhere = sum(self.census.cpus.values()) - self._usable_cpus()
        # The CPUs that seemed free may have been miscounted, or gone to another job since.
        is_overdue = placed > 0 and waited >= _LATE_SECONDS
        is_full = self.census.free <= idle_elsewhere and (is_overdue or not self._expected)
        if placed >= self._usable_cpus() or (is_full and waited >= _FULL_SECONDS):
            workers = "1 worker was" if asked == 1 else f"{asked} workers were"
            cpus = "1 free CPU" if placed == 1 else f"{placed} free CPUs"
            return (
                f"{workers} asked for, but the cluster has {cpus}; "
                "the others join when there is room"
            )
        if waited >= _STUCK_SECONDS:
            return f"Ray has started no actor for {waited:.0f} s; they join when it does"
        return None

    def _usable_cpus(self) -> int:
        return sum(cpus for node, cpus in self.census.cpus.items() if node not in self.barred)
