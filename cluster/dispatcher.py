"""The loop that keeps every seat supplied with orders until the run is over."""

import time
from collections.abc import Callable
from dataclasses import replace
from queue import Empty
from threading import Event

from cluster.crew import Answered, Events
from cluster.incumbent import RejectedPlan
from cluster.messages import Answer
from cluster.outcome import Listener, Snapshot
from cluster.pace import Pace
from cluster.seating import Seating

_IN_FLIGHT = 2  # a second order hides the round trip
_UPDATE_SECONDS = 0.1


class Dispatcher:
    def __init__(
        self, seating: Seating, pace: Pace, listener: Listener, elapsed: Callable[[], float]
    ) -> None:
        self.seating, self.coordinator = seating, seating.coordinator
        self.pace, self.listener, self.elapsed = pace, listener, elapsed
        self.round: list[tuple[int, Answer]] = []  # answers not yet read
        self.next_update = 0.0
        self.actor_answered = False

    def run(self, events: Events, stop: Event) -> None:
        while not (stop.is_set() or self.pace.overdue()):
            if time.monotonic() >= self.next_update:
                self.report()
            if not (self.pace.lockstep and self.seating.is_waiting()):
                self.read_answers()
                if not self._give_orders():
                    return
            try:
                event = events.get(timeout=_UPDATE_SECONDS)
            except Empty:
                continue
            if isinstance(event, Answered):
                self._collect(event)
            else:
                self.seating.handle(event)

    def read_answers(self) -> None:
        answers, self.round = sorted(self.round, key=lambda pair: pair[0]), []
        for seat, answer in answers:
            try:
                self.coordinator.receive(seat, answer, self.elapsed())
            except RejectedPlan as fault:
                self.listener.note(f"a plan from worker {seat} failed the check: {fault}")

    def _give_orders(self) -> bool:
        """Returns False when nothing is left to wait for."""
        seating, pace = self.seating, self.pace
        if self.coordinator.failure or self.coordinator.proven:
            return False
        if pace.lockstep and None in seating.holders:
            return True  # who does the work must not depend on how fast Ray starts
        for seat, holder in enumerate(seating.holders):
            while holder and len(seating.queued(seat)) < (1 if pace.lockstep else _IN_FLIGHT):
                budget = pace.budget(seat, (order.budget for order in seating.queued(seat)))
                order = None if budget is None else self.coordinator.order(seat, budget)
                if order is None:
                    break
                seating.send(seat, order)
        return seating.is_waiting()

    def _collect(self, event: Answered) -> None:
        seating, seat = self.seating, event.seat
        orders = seating.unanswered[event.crew, seat]
        if not orders:
            return  # from an actor that was given up
        order, answer = orders.popleft(), Answer.unpack(event.answer)
        used = self.pace.count(seat, order.budget, answer)
        if answer.finished and event.crew is seating.holders[seat]:
            self.coordinator.finish(seat, order, max(1 - used, 0))
        self.actor_answered |= event.crew is not seating.threads
        self.round.append((seat, answer))

    def report(self) -> None:
        self.next_update = time.monotonic() + _UPDATE_SECONDS
        best, tallies = self.coordinator.history[-1], map(replace, self.coordinator.tallies)
        activity = self.seating.activity()
        self.listener.update(
            Snapshot(self.elapsed(), self.pace.progress(), best, tuple(tallies), activity)
        )
