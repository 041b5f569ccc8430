"""The loop that keeps every rank supplied with tasks until the run is over.

A rank on its own gets a new task whenever it answers. Ranks that share a plan work in rounds: all
get a task together, and their answers are read together. In lockstep all ranks are in one round.
"""

from collections import defaultdict
from collections.abc import Callable
from threading import Event

from cluster.coordination.coordinator import Reply
from cluster.coordination.pace import Pace
from cluster.coordination.registry import Registry
from cluster.protocol.events import Answered

_IN_FLIGHT = 2  # for a rank on its own; the second task hides the round trip
_TICK_SECONDS = 0.1


class Dispatcher:
    def __init__(self, registry: Registry, pace: Pace, on_tick: Callable[[], None]) -> None:
        self.registry, self.coordinator, self.clock = registry, registry.coordinator, registry.clock
        self.pace, self.on_tick = pace, on_tick
        # These are by the first rank of a group.
        self.unread: dict[int, list[Reply]] = defaultdict(list)
        self.awaited: dict[int, dict[int, int]] = defaultdict(dict)  # the round's ranks and tickets
        self.round_began: dict[int, float] = {}

    def run(self, stop: Event) -> None:
        next_tick, registry, coordinator = 0.0, self.registry, self.coordinator
        while not (
            stop.is_set() or self.pace.overdue() or coordinator.failure or coordinator.proven
        ):
            if self.clock.now() >= next_tick or not registry.is_waiting():
                next_tick = self.clock.now() + _TICK_SECONDS
                self._serve_all()
                self.on_tick()
                if not (registry.is_waiting() or self._lacks_workers()):
                    return
            event = self.clock.next_event(_TICK_SECONDS)
            if isinstance(event, Answered):
                self._collect(event)
            elif event is not None:
                registry.handle(event)
                self._serve_all()
            if event is None or self.clock.now() >= next_tick:
                registry.dismiss_silent(self.pace.patience)

    def read_all(self) -> None:
        for first in sorted(self.unread):
            self._read(first)

    def _lacks_workers(self) -> bool:
        """Who does the work of a repeatable run must not depend on how fast Ray starts."""
        return self.pace.lockstep and None in self.registry.holders

    def _group(self, rank: int) -> range:
        if self.pace.lockstep:
            return range(len(self.registry.holders))
        return self.coordinator.team_mates(rank)

    def _collect(self, event: Answered) -> None:
        reply = self.registry.collect(event)
        if reply is None:
            return
        rank, task, answer = reply
        used, group = self.pace.count(rank, task.budget, answer), self._group(rank)
        if answer.finished and task.region is None and event.backend is self.registry.holders[rank]:
            # In a timed round the rank waits for its team, so the whole slice is gone.
            is_gone = len(group) > 1 and not self.pace.lockstep
            self.coordinator.finish(rank, task, 0 if is_gone else max(1 - used, 0))
        self.unread[group[0]].append(reply)
        if self.awaited[group[0]].get(rank) == task.ticket:
            del self.awaited[group[0]][rank]
        if not self.awaited[group[0]]:
            self._serve(group)

    def _serve_all(self) -> None:
        groups = list(dict.fromkeys(map(self._group, range(len(self.registry.holders)))))
        # A better plan from one group is work for those that had run out of it.
        for group in groups:
            if self._round_is_over(group):
                self._read(group[0])
        for group in groups:
            self._serve(group)

    def _serve(self, group: range) -> None:
        if not self._round_is_over(group) or self._lacks_workers():
            return
        self._read(group[0])
        if self.coordinator.failure or self.coordinator.proven:
            return
        if self.pace.lockstep or len(group) > 1:
            self.round_began[group[0]] = self.clock.now()
            self.awaited[group[0]] = self._give_tasks(group, 1)
        else:
            while self._give_tasks(group, _IN_FLIGHT):
                pass

    def _round_is_over(self, group: range) -> bool:
        """Whether all have answered or are gone, or the others have waited long enough."""
        awaited = self.awaited[group[0]]
        if not awaited or not self.registry.awaits_any(awaited):
            return True
        longest = self.pace.longest_round + 2 * self.registry.turnaround
        return self.clock.now() > self.round_began[group[0]] + longest

    def _give_tasks(self, group: range, most_queued: int) -> dict[int, int]:
        budgets, registry = {}, self.registry
        for rank in group:
            queued = [task.budget for task in registry.queued(rank)]
            has_room = registry.holders[rank] is not None and len(queued) < most_queued
            if has_room and (budget := self.pace.budget(rank, queued)):
                budgets[rank] = budget
        tasks = self.coordinator.tasks(budgets)
        for rank, task in tasks.items():
            registry.send(rank, task)
        return {rank: task.ticket for rank, task in tasks.items()}

    def _read(self, first: int) -> None:
        if replies := self.unread.pop(first, None):
            self.coordinator.receive(replies, self.clock.now())
        while self.coordinator.rejections:
            rank, fault = self.coordinator.rejections.pop()
            if holder := self.registry.holders[rank]:
                self.registry.dismiss(holder, rank, f"its plan failed the check: {fault}")
