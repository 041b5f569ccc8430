"""What the coordinator and the workers say to each other, as msgpack."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import msgpack
import numpy as np

from cluster.users_code import pack_code, unpack_code
from engine.callbacks import attach
from engine.model import Model
from engine.plan import Plan, Score
from strategies.base import Strategy
from strategies.catalogue import STRATEGIES


@dataclass(frozen=True)
class Briefing:
    """All that a worker needs to know before its first order. It is sent once."""

    model: Model
    members: Sequence[Strategy]
    seed: int

    def pack(self) -> bytes:
        fields = self.model.fields()
        # The four matrices are often one and the same array, which then travels once.
        arrays = {id(each): each for each in fields.values() if isinstance(each, np.ndarray)}
        places = {key: place for place, key in enumerate(arrays)}
        return msgpack.packb(
            {
                "arrays": [(a.dtype.str, a.shape, a.tobytes()) for a in arrays.values()],
                "places": {name: places[id(v)] for name, v in fields.items() if id(v) in arrays},
                "scalars": {name: v for name, v in fields.items() if id(v) not in arrays},
                "members": [_pack_member(member) for member in self.members],
                "constraints": [pack_code(each.constraint) for each in self.model.callbacks],
                "seed": str(self.seed),  # may exceed 64 bits
            }
        )

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        content = msgpack.unpackb(packed)
        arrays = [
            np.frombuffer(data, kind).reshape(shape) for kind, shape, data in content["arrays"]
        ]
        model = Model(
            **content["scalars"], **{n: arrays[at] for n, at in content["places"].items()}
        )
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
class Order:
    member: int  # its place in the portfolio
    part: int
    budget: Budget
    incumbent: Plan | None  # None: the worker has it already
    improvements: int = 0  # how many the run had seen; not sent

    def pack(self) -> bytes:
        budget = (self.budget.progress, self.budget.seconds, self.budget.work)
        return msgpack.packb((self.member, self.part, budget, _flatten(self.incumbent)))

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        member, part, budget, plan = msgpack.unpackb(packed, use_list=False)
        return cls(member, part, Budget(*budget), _revive(plan))


@dataclass(frozen=True)
class Answer:
    member: int
    part: int
    plan: Plan | None = None
    seconds: float = 0.0
    work: int = 0
    steps: int = 0
    finished: bool = False
    exhausted: bool = False
    failure: str | None = None

    def pack(self) -> bytes:
        return msgpack.packb(vars(self) | {"plan": _flatten(self.plan)})

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        content = msgpack.unpackb(packed, use_list=False)
        return cls(**content | {"plan": _revive(content["plan"])})


def _pack_member(member: Strategy) -> Any:
    is_ours = STRATEGIES.get(member.name) is type(member)
    return (member.name, member.parameters) if is_ours else pack_code(member)


def _unpack_member(packed: Any) -> Strategy:
    return unpack_code(packed) if isinstance(packed, bytes) else STRATEGIES[packed[0]](**packed[1])


def _flatten(plan: Plan | None) -> Any:
    return None if plan is None else (plan.routes, *plan.score)


def _revive(flat: Any) -> Plan | None:
    return None if flat is None else Plan(flat[0], Score(*flat[1:]))
