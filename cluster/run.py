"""One run, from an instance to its outcome."""

import math
import time
from collections.abc import Sequence
from contextlib import ExitStack
from queue import SimpleQueue
from threading import Event

from cluster.compiling import Compiler, kernel_modules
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
from cluster.users_code import CannotTravel
from engine.exactness import cost_is_precise
from engine.instance import Instance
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
    compiler = Compiler(listener, stop)
    compiler.load([build_model.__module__])
    reach = find_reach(instance)
    model = build_model(instance, reach, with_constraints=False)
    briefing = Briefing(model, strategies or default_portfolio(model, seats), settings.seed)
    compiler.load(kernel_modules(briefing.members))
    compiler.attach(model, instance.constraints)
    began = settings.began + compiler.seconds

    def elapsed() -> float:
        return time.monotonic() - began

    coordinator = Coordinator(instance, model, briefing.members, seats)
    coordinator.announce_first_plan(elapsed())

    events: Events = SimpleQueue()
    pace, threads = _pace(settings, began, seats, len(model.clients)), ThreadCrew(briefing, events)
    packed = _packed(briefing, listener) if on_ray and not coordinator.failure else None
    local_seats = seats if packed is None else 0 if pace.lockstep else usable_cores()
    seating = Seating(coordinator, threads, listener, local_seats)
    dispatcher, interrupted = Dispatcher(seating, pace, listener, elapsed), False
    try:
        with ExitStack() as crews:
            crews.callback(threads.close)
            if packed is not None:
                actors = start_crew(packed, seats, events, address=settings.address)
                crews.callback(actors.close)
            dispatcher.run(events, stop)
    except KeyboardInterrupt:
        interrupted = True
    dispatcher.read_answers()
    dispatcher.report()

    best, proven = coordinator.best, coordinator.proven
    return Outcome(
        routes=best.plan.routes,
        obstacles={client: explain(instance, reach, client) for client in best.unserved},
        optimal=proven and cost_is_precise(model, best.plan.score.cost),
        infeasible=bool(best.unserved) and (proven or is_infeasible(instance, reach)),
        tallies=tuple(coordinator.tallies),
        history=tuple(coordinator.history),
        backend="ray" if dispatcher.actor_answered else "threads",
        workers=seats,
        seconds=elapsed(),
        workers_lost=seating.lost,
        interrupted=interrupted or stop.is_set(),
        notes=tuple(compiler.notes),
        failure=coordinator.failure,
    )


def _packed(briefing: Briefing, listener: Listener) -> bytes | None:
    try:
        return briefing.pack()
    except CannotTravel as error:
        listener.note(f"going on without Ray: {error}")
        return None


def _pace(settings: Settings, began: float, seats: int, clients: int) -> Pace:
    if settings.work_limit is not None:
        return WorkPace(math.ceil(settings.work_limit * 1e6), seats)
    assert settings.time_limit is not None
    return TimePace(began + settings.time_limit - _CLOSING_SECONDS, clients)
