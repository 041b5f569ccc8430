"""Hands out slices, verifies what comes back, and broadcasts the best plan.

It knows neither clocks nor backends, only ranks.
"""

import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import compress, count, groupby
from typing import NamedTuple

from cluster.coordination.credit import Credit
from cluster.coordination.phases import Phases
from cluster.coordination.schedule import Schedule
from cluster.coordination.shared_pool import SharedPool
from cluster.coordination.teams import Team, team_size, wants_teams
from cluster.coordination.verification import CheckedPlan, RejectedPlan, Verifier
from cluster.protocol.messages import Answer, Briefing, Budget, Task
from cluster.protocol.outcome import Improvement, Origin, Tally
from engine.model.numbering import ByVehicle, numbered, trucks_of
from engine.problem.instance import Instance
from engine.problem.plan import Plan, Routes
from strategies.construction.greedy import Greedy, greedy_plan
from strategies.construction.mending import mended_plan
from strategies.framework.strategy import Strategy
from strategies.regional import count_parts, shares_plans


class Reply(NamedTuple):
    rank: int
    task: Task
    answer: Answer


class Coordinator:
    def __init__(
        self,
        instance: Instance,
        briefing: Briefing,
        ranks: int,
        work: float = 0,
        by_credit: bool = False,
    ) -> None:
        """Each rank will do about this `work`. With `by_credit`, members earn their shares."""
        self.briefing, self.model, members = briefing, briefing.model, briefing.members
        self.verifier = Verifier(instance, self.model)
        self.parts = [count_parts(member, self.model) for member in members]
        self.schedule = Schedule([member.share for member in members], self.parts, ranks)
        self.credit = Credit(self.model, members, self.schedule) if by_credit else None
        self.pool = SharedPool()
        self.phases = Phases(self.model, members)
        self.tallies = [Tally(member) for member in members]
        self.history: list[Improvement] = []
        self.told: dict[int, Plan] = {}  # the incumbent that each rank has
        self.exhausted: set[tuple[int, int]] = set()  # members and their parts
        self.trusted = True  # no worker has pruned with a plan that failed the check
        self.rejections: list[tuple[int, str]] = []  # ranks and faults, for the caller to take
        self.failure: str | None = None
        self.best = self._construct(lambda: greedy_plan(self.model)) or self.verifier.appraise(())
        self.sharing = [shares_plans(member) for member in members]
        self.team_size = (
            team_size(self.model, self.best.shape, ranks)
            if wants_teams(members, self.best.plan, self.model, work)
            else 1
        )
        self.teams: dict[int, Team] = {}
        self.cooled = 0.0  # the progress that annealing starts from
        self.tickets = count(1)

    @property
    def proven(self) -> bool:
        """Whether an exact search has shown that no plan beats the incumbent."""
        members = [member for member, _ in self.exhausted]
        return self.trusted and any(members.count(m) == self.parts[m] for m in set(members))

    def announce_first_plan(self, seconds: float) -> None:
        self._log(seconds, Greedy(), rank=0)

    def start_from(self, routes: ByVehicle, origin: str, seconds: float) -> CheckedPlan | None:
        """Mend and complete a plan from outside the run, and take it unless it is worse."""
        given = self.mended(routes)
        if given is not None and given.plan.score <= self.best.plan.score:
            self.best = given
            self._log(seconds, Origin(origin), rank=0)
        return given

    def mended(self, routes: ByVehicle) -> CheckedPlan | None:
        trucks = trucks_of(self.verifier.instance, self.model, list(routes))
        by_truck = {truck: routes[vehicle] for vehicle, truck in trucks.items()}
        return self._construct(lambda: mended_plan(self.model, by_truck))

    def numbered(self, plan: Plan, earlier: ByVehicle) -> Routes:
        return numbered(self.verifier.instance, self.model, plan.routes, earlier)

    def skip_parts(self, exhausted: Iterable[tuple[int, int]]) -> None:
        """An earlier run has shown that these hold nothing better than the incumbent."""
        for member, part in exhausted:
            if part in self.schedule.waiting.get(member, ()):
                self.schedule.waiting[member].remove(part)
                self.exhausted.add((member, part))

    def team_mates(self, rank: int) -> range:
        """The ranks that share a plan with this one, and so take their slices in rounds."""
        first = rank - rank % self.team_size
        return range(first, min(first + self.team_size, self.schedule.ranks))

    def tasks(self, budgets: Mapping[int, Budget]) -> dict[int, Task]:
        """The next slice of each of these ranks that has one. This begins their teams' rounds."""
        tasks: dict[int, Task] = {}
        if len(self.model.requests.ids) == 0:
            return tasks
        for mates, ranks in groupby(sorted(budgets), self.team_mates):
            turns = {rank: turn for rank in ranks if (turn := self._next_turn(rank, budgets[rank]))}
            sharers = [r for r, turn in turns.items() if len(mates) > 1 and self.sharing[turn[0]]]
            regions = {}
            if sharers:
                progress = turns[sharers[0]][2].progress
                drawn = self._team(mates[0]).draw(len(sharers), self.best, progress)
                regions = dict(zip(sharers, drawn, strict=False))
            for rank, turn in turns.items():
                region = regions.get(rank)
                news = None if region else self._news(rank)
                ticket, improvements = next(self.tickets), len(self.history)
                pool = () if region else self.pool.news(rank, turn[0])
                tasks[rank] = Task(*turn, news, region, ticket, improvements, pool)
        return tasks

    def finish(self, rank: int, task: Task, unused: float) -> None:
        """The rank has ended its part, or cannot improve the plan that it was given."""
        self.schedule.finish(rank, task.member, task.part, unused)
        if task.improvements == len(self.history):
            self.schedule.resting.add((rank, task.member))

    def receive(self, replies: Sequence[Reply], seconds: float) -> None:
        """Count answers and take what is better in them, in the order of the ranks."""
        changes: list[Reply] = []
        for reply in sorted(replies, key=lambda reply: reply.rank):
            rank, task, answer = reply
            self.tallies[task.member].count(answer.seconds, answer.work, answer.steps)
            self.failure = self.failure or answer.failure
            if task.region is not None:
                if answer.plan is not None and self._team(rank).is_open(task.region):
                    changes.append(reply)
                continue
            before = self.best
            with self._blaming(rank):
                if answer.plan is not None and answer.plan.score < before.plan.score:
                    self._improve(reply, self.verifier.verify(answer.plan), seconds)
                for plan in answer.pool:
                    self.pool.offer(self.verifier.verify(plan).plan)
            if self.credit is not None:
                self.credit.judge(rank, task, before, self.best)
            if answer.exhausted and self.trusted:
                self.exhausted.add((task.member, task.part))
        for team, of_team in groupby(changes, lambda reply: self._team(reply.rank)):
            self._merge(team, list(of_team), seconds)

    def vacate(self, rank: int) -> None:
        """Another worker takes the rank."""
        self.told.pop(rank, None)
        self.pool.told.pop(rank, None)
        self.schedule.vacate(rank)

    def _next_turn(self, rank: int, budget: Budget) -> tuple[int, int, Budget] | None:
        """A member, its part and its budget."""
        if (turn := self.schedule.next_turn(rank)) is None:
            return None
        member, budget = self.phases.assign(turn[0], budget, self.best.plan)
        return member, turn[1], budget

    def _construct(self, build: Callable[[], Plan]) -> CheckedPlan | None:
        """None if a user's constraint raised an error."""
        try:
            return self.verifier.verify(build())
        except Exception:
            if not self.model.callbacks:
                raise
            self.failure = self.failure or traceback.format_exc()
            return None

    def _news(self, rank: int) -> Plan | None:
        known, self.told[rank] = self.told.get(rank), self.best.plan
        return None if known is self.best.plan else self.best.plan

    def _team(self, rank: int) -> Team:
        number = rank // self.team_size
        if number not in self.teams:
            sharers = compress(self.briefing.members, self.sharing)
            heat = max((each._heat for each in sharers if each._heat is not None), default=None)
            self.teams[number] = Team(self.verifier, self.best, heat, [self.briefing.seed, number])
        return self.teams[number]

    def _merge(self, team: Team, replies: list[Reply], seconds: float) -> None:
        """One check serves a whole round, unless it fails and the culprit must be found."""
        changes = [(r.task.region, r.answer.plan) for r in replies]
        pairs = [(region, plan) for region, plan in changes if region and plan]
        try:
            team.merge(pairs)
        except Exception:
            for reply, pair in zip(replies, pairs, strict=True):
                with self._blaming(reply.rank):
                    team.merge([pair])
        if team.working.plan.score < self.best.plan.score:
            gains = [
                (plan.score.unserved - region.score.unserved, plan.score.cost - region.score.cost)
                for region, plan in pairs
            ]
            self._improve(replies[gains.index(min(gains))], team.working, seconds)

    @contextmanager
    def _blaming(self, rank: int) -> Iterator[None]:
        try:
            yield
        except RejectedPlan as fault:
            self.trusted = False
            self.rejections.append((rank, str(fault)))
        except Exception:  # a user's constraint, called by the checker
            self.trusted, self.failure = False, traceback.format_exc()

    def _improve(self, reply: Reply, better: CheckedPlan, seconds: float) -> None:
        before, self.best, tally = self.best, better, self.tallies[reply.task.member]
        tally.improvements += 1
        if (len(before.unserved), before.vehicles) == (len(better.unserved), better.vehicles):
            tally.gain += before.cost - better.cost
        self.schedule.resting.clear()
        self._log(seconds, tally.strategy, reply.rank)

    def _log(self, seconds: float, strategy: Strategy | Origin, rank: int) -> None:
        best = self.best
        self.history.append(
            Improvement(seconds, best.cost, len(best.unserved), strategy, rank, best.vehicles)
        )
