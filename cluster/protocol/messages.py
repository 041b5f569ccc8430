"""What the coordinator and the workers say to each other, as msgpack."""

import math
import pickle
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Self

import msgpack

from cluster.protocol.users_code import pack_code, unpack_code
from engine.decomposition.regions import Region
from engine.model.model import Model
from engine.problem.plan import Plan, Score
from engine.rules.route.callbacks import attach
from strategies.catalogue import STRATEGIES
from strategies.framework.strategy import Strategy


@dataclass(frozen=True)
class Briefing:
    """All that a worker needs to know before its first task. It is sent once."""

    model: Model
    members: Sequence[Strategy]
    seed: int

    def pack(self) -> bytes:
        return msgpack.packb(
            {
                "model": pickle.dumps(self.model.changed(callbacks=())),
                "members": [_pack_member(member) for member in self.members],
                "constraints": [pack_code(each.constraint) for each in self.model.callbacks],
                "seed": str(self.seed),  # may exceed 64 bits
            }
        )

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        content = msgpack.unpackb(packed)
        model = pickle.loads(content["model"])
        attach(model, [unpack_code(constraint) for constraint in content["constraints"]])
        return cls(
            model, [_unpack_member(each) for each in content["members"]], int(content["seed"])
        )


@dataclass(frozen=True)
class Budget:
    """The length of a slice, in seconds or in work, and where in the run it lies."""

    progress: float
    seconds: float | None = None
    work: int | None = None


@dataclass(frozen=True)
class Task:
    member: int  # its place in the portfolio
    part: int
    budget: Budget
    incumbent: Plan | None  # None: the worker has it already, or needs none for its region
    region: Region | None = None  # None: the whole problem
    ticket: int = 0  # rises through the run; the answer repeats it
    improvements: int = 0  # how many the run had seen; not sent
    pool: tuple[Plan, ...] = ()  # those of the run's pool that the worker has not had

    def pack(self) -> bytes:
        budget = (self.budget.progress, self.budget.seconds, self.budget.work)
        region = self.region and tuple(vars(self.region).values())
        incumbent, pool = _flatten(self.incumbent), [_flatten(plan) for plan in self.pool]
        return msgpack.packb((self.member, self.part, budget, incumbent, region, self.ticket, pool))

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        member, part, budget, plan, region, ticket, pool = msgpack.unpackb(packed, use_list=False)
        if region is not None:
            trucks, routes, open_requests, score = region
            region = Region(trucks, routes, open_requests, Score(*score))
        incumbent, pool = _revive_if_any(plan), tuple(map(_revive, pool))
        return cls(member, part, Budget(*budget), incumbent, region, ticket, pool=pool)


class MalformedAnswer(Exception):
    pass


@dataclass(frozen=True)
class Answer:
    ticket: int
    plan: Plan | None = None  # for a region: its routes, by the region's trucks
    seconds: float = 0.0  # of search, without setting it up
    work: int = 0
    steps: int = 0
    finished: bool = False
    exhausted: bool = False
    failure: str | None = None
    pool: tuple[Plan, ...] = ()  # offered to the run's pool

    def pack(self) -> bytes:
        plans = {"plan": _flatten(self.plan), "pool": [_flatten(plan) for plan in self.pool]}
        # A traceback may quote a file name that is not valid Unicode.
        return msgpack.packb(vars(self) | plans, unicode_errors="replace")

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        try:
            content = msgpack.unpackb(packed, use_list=False)
            plan, pool = _revive_if_any(content["plan"]), tuple(map(_revive, content["pool"]))
            answer = cls(**content | {"plan": plan, "pool": pool})
            if answer._is_well_formed():
                return answer
        except (ValueError, TypeError, LookupError) as error:
            raise MalformedAnswer(str(error) or type(error).__name__) from None
        raise MalformedAnswer("a field holds the wrong kind of value")

    def _is_well_formed(self) -> bool:
        plans = self.pool if self.plan is None else (self.plan, *self.pool)
        return (
            is_routes(((self.ticket, self.work, self.steps),))
            and min(self.work, self.steps) >= 0
            and 0 <= self.seconds < math.inf
            and type(self.finished) is type(self.exhausted) is bool
            and isinstance(self.failure, str | None)
            and all(is_routes(plan.routes) and is_routes((tuple(plan.score),)) for plan in plans)
        )


def is_routes(value: Any) -> bool:
    """Whether unpacked data has the shape of routes: tuples of whole numbers, in a tuple."""
    return (
        type(value) is tuple
        and set(map(type, value)) <= {tuple}
        and set(map(type, chain.from_iterable(value))) <= {int}
    )


def _pack_member(member: Strategy) -> Any:
    is_ours = STRATEGIES.get(member.name) is type(member)
    return (member.name, member.parameters) if is_ours else pack_code(member)


def _unpack_member(packed: Any) -> Strategy:
    return unpack_code(packed) if isinstance(packed, bytes) else STRATEGIES[packed[0]](**packed[1])


def _flatten(plan: Plan | None) -> Any:
    return None if plan is None else (plan.routes, *plan.score)


def _revive(flat: Any) -> Plan:
    return Plan(flat[0], Score(*flat[1:]))


def _revive_if_any(flat: Any) -> Plan | None:
    return None if flat is None else _revive(flat)
