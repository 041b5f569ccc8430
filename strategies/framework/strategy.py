"""What every strategy is: a frozen description that starts searches."""

from __future__ import annotations

import inspect
import math
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, ClassVar

from engine.model.model import Model
from strategies.framework.scripted import ScriptedSearch, State
from strategies.framework.search import Search


def parameter(default: Any, meaning: str, *, kw_only: bool = False) -> Any:
    """A strategy's field, with the sentence that `portfolio strategies` shows for it."""
    return field(default=default, metadata={"meaning": meaning}, kw_only=kw_only)


@dataclass(frozen=True, kw_only=True)
class Strategy:
    """A search method and its parameters. To write your own, subclass it and define `search`."""

    name: ClassVar[str]
    share: float = parameter(1.0, "weight in the division of the workers' time", kw_only=True)
    region: int | None = parameter(
        None,
        "improve the best plan by solving regions of about this many clients; 0: always see the "
        "whole problem; unset: lns and vns share a large plan out among the workers",
        kw_only=True,
    )

    def __init_subclass__(cls) -> None:
        if "search" in vars(cls) and not inspect.isgeneratorfunction(cls.search):
            raise TypeError(f"{cls.__name__}.search must yield between its steps")
        if "search" in vars(cls) and "name" not in vars(cls):
            cls.name = cls.__name__.lower()

    def __post_init__(self) -> None:
        self._require_number("share", 1e-6, 1e6)
        if self.region is not None:
            self._require_whole("region", 0, 1_000_000)

    def search(self, state: State) -> Iterator[object]:
        """A generator: change `state`, report plans, and yield between short steps."""
        raise NotImplementedError(f"{type(self).__name__} defines no search in Python")

    def _start(self, model: Model, seed: int) -> Search:
        """A new search of `model`."""
        return ScriptedSearch(self.search, model, seed)

    def _parts(self, model: Model) -> int | None:
        """Into how many disjoint parts the search falls; None if each worker runs its own."""
        return None

    @property
    def _is_local(self) -> bool:
        """Whether its steps change a plan in one place only, so that workers can share the plan."""
        return False

    @property
    def _heat(self) -> float | None:
        """The factor on the annealing temperature; None if it accepts only improvements."""
        return None

    @property
    def parameters(self) -> dict[str, Any]:
        """The value of each keyword."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __str__(self) -> str:
        """The form that `--strategy` takes, less the share and the defaults."""
        changed = ",".join(
            f"{each.name}={text}"
            for each in fields(self)
            if each.name != "share"
            and (text := as_text(getattr(self, each.name))) != as_text(each.default)
        )
        return f"{self.name}:{changed}" if changed else self.name

    def _require_number(self, key: str, lowest: float, highest: float = math.inf) -> None:
        value = getattr(self, key)
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        # Unlike isfinite, a comparison also copes with a whole number that no float can hold.
        if not (is_number and lowest <= value <= min(highest, sys.float_info.max)):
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

    def _require_flag(self, key: str) -> None:
        if not isinstance(getattr(self, key), bool):
            raise self._refusal(key, "true or false")

    def _require_nodes(self, key: str) -> None:
        """A command line gives them as one number, or as numbers between spaces."""
        value = getattr(self, key)
        if isinstance(value, str):
            value = [int(word) if word.isdecimal() else word for word in value.split()]
        nodes = list(value) if isinstance(value, Iterable) else [value]
        if not nodes or not all(
            isinstance(node, Integral) and 0 <= int(node) < 2**31 for node in nodes
        ):
            raise self._refusal(key, "a list of clients")
        object.__setattr__(self, key, tuple(map(int, nodes)))

    def _refusal(self, key: str, wanted: str) -> ValueError:
        return ValueError(f"{self.name}: {key} must be {wanted}, not {getattr(self, key)!r}")


def as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else " ".join(str(value).split())
