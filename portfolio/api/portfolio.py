"""The strategies that share a run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import overload

from portfolio.common.errors import InputError
from strategies.framework.strategy import Strategy


@dataclass(frozen=True, init=False, repr=False)
class Portfolio(Sequence[Strategy]):
    """A fixed sequence of strategies. They divide the workers' time by their shares."""

    _members: tuple[Strategy, ...]

    def __init__(self, strategies: Strategy | Iterable[Strategy]) -> None:
        given: tuple[object, ...] = (strategies,)
        if isinstance(strategies, Iterable) and not isinstance(strategies, str):
            given = tuple(strategies)
        if not given:
            raise InputError("a portfolio needs at least one strategy")
        object.__setattr__(self, "_members", tuple(map(_as_strategy, given)))

    @overload
    def __getitem__(self, index: int) -> Strategy: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Strategy]: ...

    def __getitem__(self, index: int | slice) -> Strategy | Sequence[Strategy]:
        return self._members[index]

    def __len__(self) -> int:
        return len(self._members)

    def __repr__(self) -> str:
        return f"Portfolio({list(self._members)!r})"


def _as_strategy(member: object) -> Strategy:
    if isinstance(member, Strategy):
        if type(member).search is Strategy.search and type(member)._start is Strategy._start:
            raise InputError(f"{type(member).__name__} must define search(self, state)")
        return member
    if isinstance(member, type) and issubclass(member, Strategy):
        raise InputError(f"write {member.__name__}(), with the brackets, to make a strategy")
    raise InputError(f"a portfolio holds strategies such as LNS(), not {member!r}")
