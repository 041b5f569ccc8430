"""The loop that keeps every seat supplied with orders until the run is over.

A seat on its own gets a new order whenever it answers. Seats that share a plan work in rounds: all
get an order together, and their answers are read together. In lockstep all seats are in one round.
"""

from collections import defaultdict
from collections.abc import Callable
from threading import Event

from cluster.coordination.coordinator import Reply
from cluster.coordination.pace import Pace
from cluster.coordination.registry import Seating
from cluster.protocol.events import Answered

_IN_FLIGHT = 2  # for a seat on its own; the second order hides the round trip
_TICK_SECONDS = 0.1


class Dispatcher:
    def __init__(self, seating: Seating, pace: Pace, on_tick: Callable[[], None]) -> None:
        self.seating, self.coordinator, self.clock = seating, seating.coordinator, seating.clock
        self.pace, self.on_tick = pace, on_tick
        # These are by the first seat of a group.
        self.unread: dict[int, list[Reply]] = defaultdict(list)
        self.awaited: dict[int, dict[int, int]] = defaultdict(dict)  # the round's seats and tickets
        self.round_began: dict[int, float] = {}

    def run(self, stop: Event) -> None:
        next_tick, seating, coordinator = 0.0, self.seating, self.coordinator
        while not (
            stop.is_set() or self.pace.overdue() or coordinator.failure or coordinator.proven
        ):
            if self.clock.now() >= next_tick or not seating.is_waiting():
                next_tick = self.clock.now() + _TICK_SECONDS
                self._serve_all()
                self.on_tick()
                if not (seating.is_waiting() or self._lacks_workers()):
                    return
            event = self.clock.next_event(_TICK_SECONDS)
            if isinstance(event, Answered):
                self._collect(event)
            elif event is not None:
                seating.handle(event)
                self._serve_all()
            if event is None or self.clock.now() >= next_tick:
                seating.dismiss_silent(self.pace.patience)

    def read_all(self) -> None:
        for first in sorted(self.unread):
            self._read(first)

    def _lacks_workers(self) -> bool:
        """Who does the work of a repeatable run must not depend on how fast Ray starts."""
        return self.pace.lockstep and None in self.seating.holders

    def _group(self, seat: int) -> range:
        if self.pace.lockstep:
            return range(len(self.seating.holders))
        return self.coordinator.team_mates(seat)

    def _collect(self, event: Answered) -> None:
        reply = self.seating.collect(event)
        if reply is None:
            return
        seat, order, answer = reply
        used, group = self.pace.count(seat, order.budget, answer), self._group(seat)
        if answer.finished and order.region is None and event.crew is self.seating.holders[seat]:
            # In a timed round the seat waits for its team, so the whole slice is gone.
            is_gone = len(group) > 1 and not self.pace.lockstep
            self.coordinator.finish(seat, order, 0 if is_gone else max(1 - used, 0))
        self.unread[group[0]].append(reply)
        if self.awaited[group[0]].get(seat) == order.ticket:
            del self.awaited[group[0]][seat]
        if not self.awaited[group[0]]:
            self._serve(group)

    def _serve_all(self) -> None:
        groups = list(dict.fromkeys(map(self._group, range(len(self.seating.holders)))))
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
            self.awaited[group[0]] = self._give_orders(group, 1)
        else:
            while self._give_orders(group, _IN_FLIGHT):
                pass

    def _round_is_over(self, group: range) -> bool:
        """Whether all have answered or are gone, or the others have waited long enough."""
        awaited = self.awaited[group[0]]
        if not awaited or not self.seating.awaits_any(awaited):
            return True
        longest = self.pace.longest_round + 2 * self.seating.turnaround
        return self.clock.now() > self.round_began[group[0]] + longest

    def _give_orders(self, group: range, most_queued: int) -> dict[int, int]:
        budgets, seating = {}, self.seating
        for seat in group:
            queued = [order.budget for order in seating.queued(seat)]
            has_room = seating.holders[seat] is not None and len(queued) < most_queued
            if has_room and (budget := self.pace.budget(seat, queued)):
                budgets[seat] = budget
        orders = self.coordinator.orders(budgets)
        for seat, order in orders.items():
            seating.send(seat, order)
        return {seat: order.ticket for seat, order in orders.items()}

    def _read(self, first: int) -> None:
        if replies := self.unread.pop(first, None):
            self.coordinator.receive(replies, self.clock.now())
        while self.coordinator.rejections:
            seat, fault = self.coordinator.rejections.pop()
            if holder := self.seating.holders[seat]:
                self.seating.dismiss(holder, seat, f"its plan failed the check: {fault}")
