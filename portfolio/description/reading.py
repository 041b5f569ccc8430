"""What a reader makes of a file or a table: a problem that is yet to be built."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from portfolio.common.errors import ArgumentError, InputError

# Of our JSON form. Format 2 adds shipments, returns, reloads, release times and alternatives.
PROBLEM_FORMATS = (1, 2)


@dataclass(frozen=True)
class Description:
    keywords: Mapping[str, Any]  # of `Problem`
    locate: Callable[[ArgumentError], InputError]  # a complaint about them, in the file's terms
    notes: tuple[str, ...] = ()
    source: Any = None  # a `SourceTable` or its JSON form
    locks: Mapping[str, Any] = field(default_factory=dict)  # the JSON form's lists, by key
    costs_are_minutes: bool = False  # as from a matrix that has no distances
