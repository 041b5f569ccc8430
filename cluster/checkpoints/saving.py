"""Takes a run up from its checkpoint, and keeps the checkpoint fresh."""

import hashlib
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from cluster.checkpoints.checkpoint import Checkpoint, CheckpointError, read_checkpoint
from cluster.checkpoints.files import replace_file
from cluster.coordination.coordinator import Coordinator
from cluster.coordination.pace import cooled_by
from cluster.protocol.messages import Briefing
from engine.checker import check
from engine.model.numbering import ByVehicle
from engine.numba_support.kernel_cache import source_digest
from engine.problem.fingerprint import fingerprint
from engine.problem.instance import Instance
from engine.problem.plan import Routes

_INTERVAL_SECONDS = 2.0


class Saver:
    def __init__(
        self, path: Path, resume: bool, instance: Instance, warn: Callable[[str], None]
    ) -> None:
        """Raises CheckpointError for a file that is not this problem's checkpoint."""
        self.path, self.resume, self.instance, self.warn = path, resume, instance, warn
        self.fingerprint = fingerprint(instance)
        self.found = read_checkpoint(path, self.fingerprint) if path.exists() else None
        self.earlier_effort = self.effort = 0.0
        self.disk = ThreadPoolExecutor(1, "portfolio-checkpoint")  # a slow one must stall nobody
        self.writing: Future[None] | None = None
        self.next_write = 0.0

    def begin(
        self, coordinator: Coordinator, effort: float, seconds: float, earlier: ByVehicle
    ) -> None:
        """`effort` is the worker-seconds that this run is to have."""
        self.coordinator, self.effort, found = coordinator, effort, self.found
        self.earlier = earlier  # the plan whose vehicle numbers are to be kept
        self.searches = _name_searches(coordinator.briefing)
        if found is None:
            if self.resume:
                self.warn(f"{self.path} does not exist yet, so the search starts afresh")
        elif self.resume:
            self._take_up(found, seconds)
        else:
            self._set_aside()

    def keep_fresh(self, progress: float) -> None:
        if time.monotonic() >= self.next_write and (self.writing is None or self.writing.done()):
            self._write(progress)

    def close(self, progress: float) -> None:
        self._write(progress)
        self._await_write()
        self.disk.shutdown()

    def _take_up(self, saved: Checkpoint, seconds: float) -> None:
        for routes in (saved.routes, *saved.pool):
            if faults := check(self.instance, routes).faults:
                raise CheckpointError(f"{self.path}: its plan breaks a rule: {faults[0]}")
        self.earlier = _by_vehicle(saved.routes)
        self.coordinator.start_from(self.earlier, "checkpoint", seconds)
        for routes in saved.pool:
            if member := self.coordinator.mended(_by_vehicle(routes)):
                self.coordinator.pool.offer(member.plan)
        # A constraint may have changed under the same name.
        if saved.searches == self.searches and not self.coordinator.model.callbacks:
            self.coordinator.skip_parts(saved.exhausted)
        # With much more time ahead than behind, it pays to warm up again.
        self.coordinator.cooled = min(saved.progress, saved.effort / (saved.effort + self.effort))
        self.earlier_effort = saved.effort

    def _set_aside(self) -> None:
        aside = self.path.with_name(f"{self.path.name}.old")
        try:
            replace_file(aside, self.path.read_bytes())
        except OSError as error:
            raise CheckpointError(f"{aside}: cannot write: {error.strerror}") from None
        self.warn(f"{self.path} was not resumed; what it held is now in {aside}")

    def _write(self, progress: float) -> None:
        self._await_write()
        self.next_write = time.monotonic() + _INTERVAL_SECONDS
        checkpoint = Checkpoint(
            fingerprint=self.fingerprint,
            routes=self.coordinator.numbered(self.coordinator.best.plan, self.earlier),
            progress=min(cooled_by(progress, self.coordinator.cooled), 1),
            effort=self.earlier_effort + self.effort * progress,
            searches=self.searches,
            exhausted=tuple(sorted(self.coordinator.exhausted)),
            pool=tuple(self.coordinator.numbered(plan, {}) for plan in self.coordinator.pool.plans),
        )
        self.writing = self.disk.submit(lambda: replace_file(self.path, checkpoint.pack()))

    def _await_write(self) -> None:
        try:
            if self.writing is not None:
                self.writing.result()
        except OSError as error:
            self.warn(f"{self.path}: a checkpoint could not be written: {error.strerror}")


def _by_vehicle(routes: Routes) -> ByVehicle:
    return {number: route for number, route in enumerate(routes, 1) if route}


def _name_searches(briefing: Briefing) -> str:
    """Other code, another objective or another portfolio would cut a proof into other parts."""
    words = source_digest(), briefing.model.kinds.vehicle_price, *briefing.members
    return hashlib.sha256(" ".join(map(str, words)).encode()).hexdigest()
