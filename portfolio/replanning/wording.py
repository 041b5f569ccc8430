"""Notes that stay short however much has changed."""

from collections.abc import Iterable, Sequence
from itertools import islice

START_PREFIX = "start: "

_MOST_CLIENTS = 10
_MOST_NOTES = 12


def clients_named(ids: Sequence[object]) -> str:
    names = list(dict.fromkeys(map(str, ids)))
    others = f" and {len(names) - _MOST_CLIENTS} more" if names[_MOST_CLIENTS:] else ""
    return f"client{'s' * (len(names) > 1)} {', '.join(names[:_MOST_CLIENTS])}{others}"


def at_most(notes: Iterable[str], total: int, happened: str) -> list[str]:
    first = list(islice(notes, _MOST_NOTES))
    return first if total <= len(first) else [*first, f"{total - len(first)} more {happened}"]
