"""One run, from an instance to its outcome."""

import logging
import math
from collections.abc import Sequence
from contextlib import ExitStack
from threading import Event

from cluster.backends.actors import start_backend
from cluster.backends.simulation import Simulation
from cluster.backends.threads import ThreadBackend
from cluster.checkpoints.saving import Saver
from cluster.coordination.coordinator import Coordinator
from cluster.coordination.default_portfolio import default_portfolio
from cluster.coordination.dispatcher import Dispatcher
from cluster.coordination.pace import Pace, TimePace, WorkPace
from cluster.coordination.registry import Registry
from cluster.coordination.replanning import take_up_start
from cluster.protocol.clock import Clock, WallClock
from cluster.protocol.events import Answered, Backend
from cluster.protocol.messages import Briefing
from cluster.protocol.outcome import Listener, Outcome, Snapshot
from cluster.protocol.users_code import CannotTravel
from cluster.settings import Settings, usable_cores
from cluster.workers.compiling import Compiler, kernel_modules
from engine.exact.rounding import cost_is_precise
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain, is_infeasible
from engine.presolve.root import build_model
from engine.problem.instance import Instance
from engine.problem.plan import Routes
from strategies.framework.strategy import Strategy

_CLOSING_SECONDS = 0.05  # kept back from the time limit, to stop the workers
_MOST_WARNINGS = 10
_log = logging.getLogger("portfolio")


def search(
    instance: Instance,
    strategies: Sequence[Strategy] | None,
    settings: Settings,
    listener: Listener,
    stop: Event,
) -> Outcome:
    """Run a portfolio. Raises KeyboardInterrupt only if it is stopped before it has a plan."""
    run = _Run(instance, settings, listener, stop)
    run.prepare(strategies)
    return run.carry_out()


class _Run:
    def __init__(
        self, instance: Instance, settings: Settings, listener: Listener, stop: Event
    ) -> None:
        self.instance, self.settings, self.listener, self.stop = instance, settings, listener, stop
        self.warnings: list[str] = []
        self.told: set[str] = set()
        self.ray_start_seconds = 0.0
        self.repaired_start: Routes | None = None
        self.saver = None
        if settings.checkpoint is not None:
            self.saver = Saver(settings.checkpoint, settings.resume, instance, self.warn)

    def warn(self, message: str) -> None:
        """Tell all of it now, and its first line in the summary."""
        if message not in self.told:
            self.told.add(message)
            self.listener.note(message)
            _log.info("%s", message)
            headline = message.splitlines()[0].rstrip()
            if headline not in self.warnings and len(self.warnings) < _MOST_WARNINGS:
                self.warnings.append(headline)

    def prepare(self, strategies: Sequence[Strategy] | None) -> None:
        """Everything up to the first plan."""
        instance, settings, ranks = self.instance, self.settings, self.settings.chosen_workers()
        compiler = Compiler(self.listener, self.stop)
        compiler.load([build_model.__module__])
        self.reach = find_reach(instance)
        model = build_model(
            instance, self.reach, with_constraints=False, objective=settings.objective
        )
        self.briefing = Briefing(model, strategies or default_portfolio(model), settings.seed)
        compiler.load(kernel_modules(self.briefing.members), model)
        compiler.attach(model, instance.constraints, self.warn)
        self.wall = WallClock(settings.began + compiler.seconds)
        self.coordinator = Coordinator(
            instance, self.briefing, ranks, settings.work, by_credit=not strategies
        )
        self.coordinator.announce_first_plan(self.wall.now())
        if settings.start is not None and not self.coordinator.failure:
            self.repaired_start = take_up_start(self.coordinator, settings.start, self.wall.now())
        if self.saver is not None:
            effort = ranks * settings.seconds
            self.saver.begin(self.coordinator, effort, self.wall.now(), settings.start or {})
        self.startup_seconds = self.wall.now()

    def carry_out(self) -> Outcome:
        settings, interrupted = self.settings, False
        packed = self._packed_for_ray()
        self.registry = registry = self._registry(on_ray=packed is not None)
        self.pace = self._pace()
        dispatcher = Dispatcher(registry, self.pace, self._tick)
        try:
            with ExitStack() as backends:
                backends.callback(registry.threads.close)
                if packed is not None:
                    backends.callback(self._start_actors(packed).close)
                if packed is not None and settings.waits_for_actors:
                    self._await_actors()
                    self.pace = dispatcher.pace = self._pace()
                elif packed is None or not self.pace.lockstep:
                    registry.start_threads()
                dispatcher.run(self.stop)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            dispatcher.read_all()
            if self.saver is not None:
                self.saver.close(self.pace.progress())
        self._report()
        return self._outcome(interrupted or self.stop.is_set())

    def _packed_for_ray(self) -> bytes | None:
        if self.settings.chosen_backend() != "ray" or self.coordinator.failure:
            return None
        try:
            return self.briefing.pack()
        except CannotTravel as error:
            self.warn(f"going on without Ray: {error}")
            return None

    def _registry(self, on_ray: bool) -> Registry:
        settings = self.settings
        threads: Backend = ThreadBackend(self.briefing, self.wall.events)
        clock: Clock = self.wall
        if settings.simulation is not None:
            now, cores = self.wall.now(), usable_cores()
            threads = clock = Simulation(self.briefing, settings.simulation, now, cores)
        most_threads = usable_cores() if on_ray and settings.work_limit is None else None
        return Registry(self.coordinator, threads, clock, self.listener, self.warn, most_threads)

    def _pace(self) -> Pace:
        settings, cooled = self.settings, self.coordinator.cooled
        in_teams = self.coordinator.team_size > 1
        if settings.work_limit is not None:
            work = math.ceil(settings.work_limit * 1e6)
            return WorkPace(work, self.coordinator.schedule.ranks, cooled, in_teams)
        deadline, clients = (
            settings.seconds - _CLOSING_SECONDS,
            len(self.briefing.model.requests.ids),
        )
        return TimePace(self.registry.clock, deadline, clients, cooled, in_teams)

    def _start_actors(self, packed: bytes) -> Backend:
        settings, ranks = self.settings, self.coordinator.schedule.ranks
        grows = settings.workers is None and settings.work_limit is None
        return start_backend(packed, ranks, self.wall.events, address=settings.address, grows=grows)

    def _await_actors(self) -> None:
        """With the clock stopped, until all have come or it is clear that some will not."""
        since, warnings = self.wall.now(), len(self.warnings)
        while None in self.registry.holders and not self.stop.is_set():
            event = self.wall.next_event(0.1)
            if event is not None and not isinstance(event, Answered):
                self.registry.handle(event)
            if len(self.warnings) > warnings and any(self.registry.holders):
                break
        self.ray_start_seconds = self.wall.now() - since
        self.wall.began += self.ray_start_seconds

    def _tick(self) -> None:
        if self.saver is not None:
            self.saver.keep_fresh(self.pace.progress())
        self._report()

    def _report(self) -> None:
        now, best = self.registry.clock.now(), self.coordinator.history[-1]
        self.listener.update(Snapshot(now, self.pace.progress(), best, self.registry.activity()))

    def _outcome(self, interrupted: bool) -> Outcome:
        instance, coordinator, registry = self.instance, self.coordinator, self.registry
        best, proven, model = coordinator.best, coordinator.proven, self.briefing.model
        earlier = self.saver.earlier if self.saver else self.settings.start or {}
        missed = sorted((*best.unserved, *best.skipped))
        seconds, workers = registry.clock.now(), len(registry.holders)
        return Outcome(
            routes=coordinator.numbered(best.plan, earlier),
            repaired_start=self.repaired_start,
            explanations={client: explain(instance, self.reach, client) for client in missed},
            optimal=proven and cost_is_precise(model, best.cost),
            infeasible=bool(best.unserved) and (proven or is_infeasible(instance, self.reach)),
            tallies=tuple(coordinator.tallies),
            history=tuple(coordinator.history),
            backend="ray" if registry.actor_answered else "threads",
            workers=workers,
            seconds=seconds,
            searching=sum(tally.seconds for tally in coordinator.tallies) / (workers * seconds),
            ray_start_seconds=self.ray_start_seconds,
            workers_lost=sum(registry.losses.values()),
            interrupted=interrupted,
            notes=tuple(self.warnings),
            failure=coordinator.failure,
            startup_seconds=self.startup_seconds,
        )
