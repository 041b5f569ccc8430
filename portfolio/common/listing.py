"""Notes that stay short however much has changed."""

from collections.abc import Iterable, Sequence
from itertools import islice

START_PREFIX = "start: "

_MOST_NAMES = 10
_MOST_NOTES = 12


def clients_named(ids: Sequence[object], noun: str) -> str:
    names = list(dict.fromkeys(map(str, ids)))
    return f"{noun}{'s' * (len(names) > 1)} {some_of(names)}"


def some_of(names: Sequence[object]) -> str:
    others = f" and {len(names) - _MOST_NAMES} more" if names[_MOST_NAMES:] else ""
    return ", ".join(map(str, names[:_MOST_NAMES])) + others


def at_most(notes: Iterable[str], total: int, happened: str) -> list[str]:
    first = list(islice(notes, _MOST_NOTES))
    return first if total <= len(first) else [*first, f"{total - len(first)} more {happened}"]
