"""One actor a seat, on whichever Ray this process is connected to."""

from __future__ import annotations

import pkgutil
import re
import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple

from cluster.ray_backend.import_path import personal_folders, trusted_folders
from cluster.ray_backend.messages import Job, Report

_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def _actor_class() -> type:
    # A local class travels by value, so an actor can mend its path before it imports our code.
    class PortfolioWorker:
        def mend_path(self, trusted: list[str], personal: list[str]) -> None:
            sys.path.extend([folder for folder in trusted if folder not in sys.path])
            sys.path.sort(key=lambda folder: folder in personal)

        def join(self, factory: str, briefing: bytes, seat: int) -> None:
            self.worker = pkgutil.resolve_name(factory)(briefing, seat)

        def run(self, order: bytes) -> bytes:
            return self.worker.run(order)

    return PortfolioWorker


class _Call(NamedTuple):
    reference: Any  # Ray drops a result that nobody refers to
    result: Future[bytes]


@dataclass
class _Seat:
    actor: Any
    calls: deque[_Call] = field(default_factory=deque)
    joined: bool = False


class ActorPool:
    """`send` and `stop` are for any thread. The one that hires and serves makes all Ray calls."""

    def __init__(self, report: Callable[[Report], None]) -> None:
        self._report = report
        self._seats: dict[int, _Seat] = {}
        self._steps: SimpleQueue[Callable[[], None] | None] = SimpleQueue()

    def send(self, seat: int, order: bytes) -> None:
        self._steps.put(partial(self._submit, seat, order))

    def stop(self) -> None:
        self._steps.put(None)

    def hire(self, job: Job) -> None:
        ray = _running_ray()
        actor_class = ray.remote(num_cpus=1)(_actor_class())
        briefing = ray.put(job.briefing)
        folders = trusted_folders(), personal_folders()
        for seat in range(job.seats):
            actor = actor_class.remote()
            self._seats[seat] = _Seat(actor)
            actor.mend_path.remote(*folders)
            self._watch(seat, actor.join.remote(job.worker, briefing, seat))

    def serve(self) -> None:
        """Relay orders and answers until stopped, or until the last actor is lost."""
        while self._seats and (step := self._steps.get()):
            step()

    def dismiss(self) -> None:
        while self._seats:
            _kill(self._seats.popitem()[1].actor)

    def _submit(self, seat: int, order: bytes) -> None:
        if seat in self._seats:
            _running_ray()
            self._watch(seat, self._seats[seat].actor.run.remote(order))

    def _watch(self, seat: int, reference: Any) -> None:
        call = _Call(reference, reference.future())
        self._seats[seat].calls.append(call)
        call.result.add_done_callback(lambda _: self._steps.put(partial(self._collect, seat)))

    def _collect(self, number: int) -> None:
        # Oldest first: a large answer goes through the object store, and may be overtaken.
        while (seat := self._seats.get(number)) and seat.calls and seat.calls[0].result.done():
            result = seat.calls.popleft().result
            if (error := result.exception()) is not None:
                self._lose(number, describe(error))
            elif seat.joined:
                self._report(Report("answered", number, answer=result.result()))
            else:
                seat.joined = True
                self._report(Report("joined", number))

    def _lose(self, seat: int, cause: str) -> None:
        # After an error in a call, or while merely unreachable, the actor still holds its CPU.
        _kill(self._seats.pop(seat).actor)
        self._report(Report("lost", seat, cause=cause))
        if not self._seats:
            self._report(Report("collapsed", cause=f"every Ray actor was lost; the last: {cause}"))


def describe(error: BaseException) -> str:
    return _COLOUR_CODE.sub("", f"{type(error).__name__}: {error}").strip()


def _running_ray() -> Any:
    """Ray, if still connected: after a shutdown, any call would start one with its defaults."""
    import ray

    if not ray.is_initialized():
        raise RuntimeError("Ray was shut down during the run")
    return ray


def _kill(actor: Any) -> None:
    import ray

    if ray.is_initialized():
        ray.kill(actor)
