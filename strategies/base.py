"""What every strategy is: a frozen description that starts searches, which work in slices."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from engine.plan import Plan

if TYPE_CHECKING:
    from engine.model import Model


@dataclass(frozen=True)
class Slice:
    """One turn of a search."""

    work: int  # stop soon after this many units, a unit being about one position tested
    incumbent: Plan | None = None  # its score is the bound z*
    progress: float = 0.0  # how much of the run has passed, from 0 to 1
    part: int = 0  # which part of a shared tree to search


@dataclass(frozen=True)
class Finding:
    """What came of a slice."""

    plan: Plan | None  # only a plan that beats z*
    work: int
    steps: int  # tree nodes, insertions or moves: whatever the strategy repeats
    finished: bool = False  # this search, or this part of the tree, has nothing more to try


class Search(Protocol):
    """A running strategy. It keeps its place between slices and owns its random stream."""

    def advance(self, turn: Slice) -> Finding: ...


def parameter(default: Any, meaning: str, *, kw_only: bool = False) -> Any:
    """A strategy's field, with the sentence that `portfolio strategies` shows for it."""
    return field(default=default, metadata={"meaning": meaning}, kw_only=kw_only)


@dataclass(frozen=True, kw_only=True)
class Strategy(ABC):
    """A search method and its parameters."""

    name: ClassVar[str]
    share: float = parameter(1.0, "weight in the division of the workers' time", kw_only=True)

    def __post_init__(self) -> None:
        self._require_number("share", 1e-6, 1e6)

    @abstractmethod
    def _start(self, model: Model, seed: int) -> Search:
        """A new search of `model`."""

    def _parts(self, model: Model) -> int | None:
        """Into how many disjoint parts the whole search falls; None when it never ends."""
        return None

    @property
    def parameters(self) -> dict[str, Any]:
        """The keywords that make this strategy again."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __str__(self) -> str:
        """The form that `--strategy` takes, less the share and the defaults."""
        changed = ",".join(
            f"{each.name}={value:g}" if isinstance(value, float) else f"{each.name}={value}"
            for each in fields(self)
            if each.name != "share" and (value := getattr(self, each.name)) != each.default
        )
        return f"{self.name}:{changed}" if changed else self.name

    def _require_number(self, key: str, lowest: float, highest: float = math.inf) -> None:
        value = getattr(self, key)
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not (is_number and math.isfinite(value) and lowest <= value <= highest):
            upper = "up" if highest == math.inf else f"to {highest:g}"
            raise self._refusal(key, f"a number from {lowest:g} {upper}")
        object.__setattr__(self, key, float(value))

    def _require_whole(self, key: str, lowest: int, highest: int) -> None:
        value = getattr(self, key)
        is_whole = isinstance(value, Integral) and not isinstance(value, bool)
        if not (is_whole and lowest <= value <= highest):
            raise self._refusal(key, f"a whole number from {lowest} to {highest}")
        object.__setattr__(self, key, int(value))

    def _require_choice(self, key: str, *choices: str) -> None:
        if getattr(self, key) not in choices:
            raise self._refusal(key, " or ".join(map(repr, choices)))

    def _refusal(self, key: str, wanted: str) -> ValueError:
        return ValueError(f"{self.name}: {key} must be {wanted}, not {getattr(self, key)!r}")
