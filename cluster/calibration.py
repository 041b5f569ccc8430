"""Measures the speeds that a simulation runs by."""

import statistics
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from queue import Empty, SimpleQueue
from threading import Event

from cluster.backends.actors import ClusterError, start_backend
from cluster.backends.speeds import Speeds
from cluster.backends.threads import ThreadBackend
from cluster.protocol.events import Answered, Backend, Events, Joined
from cluster.protocol.messages import Briefing, Budget, Task
from cluster.protocol.outcome import Listener
from cluster.run import search
from cluster.settings import Settings
from engine.presolve.root import build_model
from engine.problem.instance import Instance
from strategies.construction.greedy import Greedy
from strategies.framework.strategy import Strategy

_SEARCH_SECONDS = 2.0
_MESSAGES = 200
_PATIENCE_SECONDS = 120


def measure_speeds(
    instance: Instance, strategies: Sequence[Strategy] | None, settings: Settings
) -> Speeds:
    """Of one worker on this instance, and of the messages of `settings.backend`."""
    alone = Settings(1, "threads", None, settings.seed, _SEARCH_SECONDS, None, time.monotonic())
    tallies = search(instance, strategies, alone, Listener(), Event()).tallies
    if not any(tally.seconds for tally in tallies):  # the first plan took all the time
        alone = replace(alone, time_limit=None, work_limit=100 * _SEARCH_SECONDS)
        tallies = search(instance, strategies, alone, Listener(), Event()).tallies
    work, seconds = sum(each.work for each in tallies), sum(each.seconds for each in tallies)

    events: Events = SimpleQueue()
    # A finished greedy search answers at once.
    briefing = Briefing(build_model(instance, with_constraints=False), [Greedy()], 0)
    on_ray = settings.backend != "threads"
    with closing(
        start_backend(briefing.pack(), 1, events, address=settings.address)
        if on_ray
        else ThreadBackend(briefing, events)
    ) as backend:
        if on_ray:
            _await(events, Joined)
        trips = [_exchange(backend, events, 1) for _ in range(_MESSAGES)]
        in_bulk = _exchange(backend, events, _MESSAGES) / _MESSAGES
    return Speeds(max(work, 1) / max(seconds, 1e-6), statistics.median(trips), in_bulk)


def _exchange(backend: Backend, events: Events, count: int) -> float:
    """Seconds from sending so many empty tasks until the last is answered."""
    task, began = Task(0, 0, Budget(0, work=1), None).pack(), time.perf_counter()
    for _ in range(count):
        backend.send(0, task)
    for _ in range(count):
        _await(events, Answered)
    return time.perf_counter() - began


def _await(events: Events, kind: type[Joined | Answered]) -> None:
    try:
        while not isinstance(event := events.get(timeout=_PATIENCE_SECONDS), kind):
            if cause := getattr(event, "cause", None):
                raise ClusterError(f"Ray's messages could not be measured: {cause}")
    except Empty:
        raise ClusterError("Ray's messages could not be measured: no actor answered") from None
