"""One actor a rank, on whichever Ray this process is connected to.

An actor waits for a CPU, arrives on a node, and joins if that node has our code. When it is lost,
refused or replaced, another is hired for its rank.
"""

from __future__ import annotations

import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple

from cluster.backends.pool.actor import actor_class
from cluster.backends.pool.calls import describe, kill, running_ray
from cluster.backends.pool.installation import Installation, objection, our_installation
from cluster.backends.pool.lookout import Census, Lookout, take_census
from cluster.backends.pool.messages import Job, Report
from cluster.backends.pool.placement import Placement
from cluster.protocol.import_path import personal_folders, trusted_folders

_MOST_FALSE_STARTS = 3  # in a row, for one rank on one node
_JOIN_SECONDS = 300.0  # enough to compile on a slow node
_CENSUS_LAG_SECONDS = 2.0  # a CPU that an actor has just taken may still be counted as free


class _Call(NamedTuple):
    reference: Any  # Ray drops a result that nobody refers to
    result: Future[Any]
    then: Callable[[_Hire, Any], None]


@dataclass
class _Hire:
    rank: int
    actor: Any
    since: float  # when it was hired, and later when it arrived
    calls: deque[_Call] = field(default_factory=deque)
    node: str | None = None
    node_name: str = ""
    joined: bool = False
    answered: bool = False


class ActorPool:
    """`send`, `replace` and `stop` are for any thread. `report` is called from several."""

    def __init__(self, job: Job, report: Callable[[Report], None]) -> None:
        self._job, self._report = job, report
        self._steps: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._lookout = Lookout(
            lambda census: self._steps.put(partial(self._review, census)), self._collapse
        )
        self._hires: dict[int, _Hire] = {}
        self._ranks = job.ranks  # grows with the cluster
        self._counted_on = set(range(job.ranks))  # the run has not been told that they are empty
        self._untold = set(range(job.ranks))  # nor that there is no room for them
        self._false_starts: dict[int, Counter[str | None]] = defaultdict(Counter)
        self._stopped = False

    def send(self, rank: int, task: bytes) -> None:
        self._steps.put(partial(self._submit, rank, task))

    def replace(self, rank: int) -> None:
        self._steps.put(partial(self._replace, rank))

    def stop(self) -> None:
        self._stopped = True
        self._steps.put(None)

    def serve(self, owns_ray: bool = False) -> None:
        """Keep the ranks filled and relay tasks and answers until stopped. Then end the actors."""
        self._lookout.start()
        try:
            self._prepare(owns_ray)
            for rank in range(self._ranks):
                self._hire(rank)
            while (step := self._steps.get()) and not self._stopped:
                step()
        except Exception as error:
            self._collapse(f"Ray has failed: {describe(error)}")
        finally:
            self._lookout.stop()
            while self._hires:
                kill(self._hires.popitem()[1].actor)

    def _prepare(self, owns_ray: bool) -> None:
        ray, census = running_ray(), take_census()
        self._placement = Placement(census, self._ranks if owns_ray else census.free)
        self._class = ray.remote(num_cpus=1, enable_task_events=False)(actor_class())
        self._briefing = ray.put(self._job.briefing)  # each node's object store fetches it once
        self._folders = trusted_folders(), personal_folders()
        self._installation = our_installation()

    def _hire(self, rank: int) -> None:
        if not self._stopped:
            running_ray()
            actor = self._class.options(**self._placement.options()).remote()
            hire = self._hires[rank] = _Hire(rank, actor, time.monotonic())
            self._call(hire, self._arrived, actor.arrive, *self._folders)

    def _arrived(self, hire: _Hire, arrival: tuple[str, str, Installation]) -> None:
        node, hire.node_name, installation = arrival
        hire.node, hire.since = node, time.monotonic()
        self._placement.count_arrival()
        if cause := objection(installation, self._installation):
            self._bar(node, hire.node_name, cause)
        if node in self._placement.barred:
            self._rehire(hire)
        else:
            arguments = self._job.worker, self._briefing, hire.rank
            self._call(hire, self._joined, hire.actor.join, *arguments)

    def _joined(self, hire: _Hire, _: None) -> None:
        hire.joined = True
        self._counted_on.add(hire.rank)
        self._untold.add(hire.rank)
        self._report(Report("joined", hire.rank))

    def _submit(self, rank: int, task: bytes) -> None:
        if (hire := self._hires.get(rank)) and hire.joined:
            self._call(hire, self._answered, hire.actor.run, task)

    def _answered(self, hire: _Hire, answer: bytes) -> None:
        self._report(Report("answered", hire.rank, answer=answer))
        self._lookout.heard_from_ray()
        if not hire.answered and hire.node:
            hire.answered = True
            self._placement.proven.add(hire.node)
            self._false_starts.pop(hire.rank, None)

    def _call(self, hire: _Hire, then: Callable[..., None], method: Any, *arguments: Any) -> None:
        running_ray()
        reference = method.remote(*arguments)
        call = _Call(reference, reference.future(), then)
        hire.calls.append(call)
        collect = partial(self._collect, hire.rank)
        call.result.add_done_callback(lambda _: self._steps.put(collect))

    def _collect(self, rank: int) -> None:
        # Oldest first: a large answer goes through the object store, and may be overtaken.
        while (hire := self._hires.get(rank)) and hire.calls and hire.calls[0].result.done():
            _, result, then = hire.calls.popleft()
            if (error := result.exception()) is not None:
                self._lose(hire, describe(error))
            else:
                then(hire, result.result())

    def _replace(self, rank: int) -> None:
        if (hire := self._hires.get(rank)) and hire.joined:  # otherwise another is on its way
            self._counted_on.discard(rank)
            self._rehire(hire)

    def _rehire(self, hire: _Hire) -> None:
        # After an error in a call, or while merely unreachable, the actor still holds its CPU.
        kill(self._hires.pop(hire.rank).actor)
        self._hire(hire.rank)

    def _lose(self, hire: _Hire, cause: str) -> None:
        if hire.rank in self._counted_on:
            self._counted_on.remove(hire.rank)
            self._report(Report("lost", hire.rank, cause=cause))
        false_starts = self._false_starts[hire.rank]
        false_starts[hire.node] += not hire.answered
        if false_starts[hire.node] < _MOST_FALSE_STARTS:
            self._rehire(hire)
            return
        cause = f"{_MOST_FALSE_STARTS} actors in a row failed to start; the last: {cause}"
        if hire.node:
            self._bar(hire.node, hire.node_name, cause)
            self._rehire(hire)
            return
        kill(self._hires.pop(hire.rank).actor)  # there is no node to avoid, so the rank stays empty
        if self._hires:
            self._report(Report("remark", cause=f"worker {hire.rank} gets no actor: {cause}"))
        else:
            self._collapse(cause)

    def _bar(self, node: str, name: str, cause: str) -> None:
        if node not in self._placement.barred:
            self._placement.bar(node)
            self._report(Report("remark", cause=f"the node {name} is not used: {cause}"))
            if self._placement.is_hopeless():
                self._collapse("no node of the cluster can run a worker")

    def _review(self, census: Census) -> None:
        self._placement.census = census
        for hire in list(self._hires.values()):
            if hire.node and not hire.joined and time.monotonic() - hire.since > _JOIN_SECONDS:
                self._lose(hire, f"it was not ready after {_JOIN_SECONDS:.0f} s")
        if not self._stopped:
            self._match_ranks_to_cpus()

    def _match_ranks_to_cpus(self) -> None:
        hires = self._hires.values()
        waiting = [hire.rank for hire in hires if hire.node is None]
        calm = time.monotonic() - max((hire.since for hire in hires), default=0.0)
        ranks = sorted(self._untold.intersection(waiting))
        cause = self._placement.shortfall(len(hires), len(hires) - len(waiting), calm)
        if ranks and cause:
            self._untold.difference_update(ranks)
            self._counted_on.difference_update(ranks)
            self._report(Report("unplaced", ranks=ranks, cause=cause))
        if self._job.grows and calm >= _CENSUS_LAG_SECONDS:
            for _ in range(self._placement.spare_cpus(self._ranks, len(waiting))):
                self._ranks += 1
                self._hire(self._ranks - 1)

    def _collapse(self, cause: str) -> None:
        if not self._stopped:
            self.stop()
            self._report(Report("collapsed", cause=cause))
