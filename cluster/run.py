"""One run, from an instance to its outcome."""

import math
import time
from collections.abc import Sequence
from contextlib import ExitStack
from queue import SimpleQueue
from threading import Event

from cluster.coordinator import Coordinator
from cluster.crew import Events
from cluster.default_portfolio import default_portfolio
from cluster.dispatcher import Dispatcher
from cluster.messages import Briefing
from cluster.outcome import Listener, Outcome
from cluster.pace import Pace, TimePace, WorkPace
from cluster.ray_backend import start_crew
from cluster.seating import Seating
from cluster.settings import Settings, usable_cores
from cluster.threads import ThreadCrew
from engine.instance import Instance
from engine.jit import load_entries
from engine.obstacles import explain, is_infeasible
from engine.reach import find_reach
from engine.root import build_model
from strategies.base import Strategy

_CLOSING_SECONDS = 0.05  # kept back from the time limit, to stop the workers


def search(
    instance: Instance,
    strategies: Sequence[Strategy] | None,
    settings: Settings,
    listener: Listener,
    stop: Event,
) -> Outcome:
    """Run a portfolio. Raises KeyboardInterrupt only if it is stopped before it has a plan."""
    seats, on_ray = settings.chosen_workers(), settings.chosen_backend() == "ray"
    began = settings.began + _compile(listener, stop)

    def elapsed() -> float:
        return time.monotonic() - began

    reach = find_reach(instance)
    model = build_model(instance, reach)
    briefing = Briefing(model, strategies or default_portfolio(model, seats), settings.seed)
    coordinator = Coordinator(instance, model, briefing.members, seats)
    coordinator.announce_first_plan(elapsed())

    events: Events = SimpleQueue()
    pace, threads = _pace(settings, began, seats), ThreadCrew(briefing, events)
    local_seats = seats if not on_ray else 0 if pace.lockstep else usable_cores()
    seating = Seating(coordinator, threads, listener, local_seats)
    dispatcher, interrupted = Dispatcher(seating, pace, listener, elapsed), False
    try:
        with ExitStack() as crews:
            crews.callback(threads.close)
            if on_ray:
                actors = start_crew(briefing.pack(), seats, events, address=settings.address)
                crews.callback(actors.close)
            dispatcher.run(events, stop)
    except KeyboardInterrupt:
        interrupted = True
    dispatcher.read_answers()
    dispatcher.report()

    best = coordinator.best
    return Outcome(
        routes=best.plan.routes,
        obstacles={client: explain(instance, reach, client) for client in best.unserved},
        infeasible=bool(best.unserved) and is_infeasible(instance, reach),
        tallies=tuple(coordinator.tallies),
        history=tuple(coordinator.history),
        backend="ray" if dispatcher.actor_answered else "threads",
        workers=seats,
        seconds=elapsed(),
        workers_lost=seating.lost,
        interrupted=interrupted or stop.is_set(),
        failure=dispatcher.failure,
    )


def _compile(listener: Listener, stop: Event) -> float:
    """Load the kernels; return the seconds that went on compiling, which the limit excludes."""
    compiling_since: list[float] = []

    def on_compile() -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        if not compiling_since:
            compiling_since.append(time.monotonic())
            listener.note("compiling the search for this machine: once, in under a minute")

    load_entries(on_compile)
    return time.monotonic() - compiling_since[0] if compiling_since else 0.0


def _pace(settings: Settings, began: float, seats: int) -> Pace:
    if settings.work_limit is not None:
        return WorkPace(math.ceil(settings.work_limit * 1e6), seats)
    assert settings.time_limit is not None
    return TimePace(began + settings.time_limit - _CLOSING_SECONDS)
