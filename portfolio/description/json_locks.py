"""Locks and first stops as the JSON form of a problem lists them."""

from typing import Any

from portfolio.common.errors import ArgumentError
from portfolio.description.fields import identifier
from portfolio.description.validation import shown

LOCK_KEYS = {"locks": ("client", "vehicle"), "first_stops": ("vehicle", "clients")}


def read_locks(section: str, entries: Any) -> dict[Any, Any]:
    """The list under one of `LOCK_KEYS`, as the dict that `Problem` takes."""
    key, value = LOCK_KEYS[section]
    if not isinstance(entries, list | None):
        raise ArgumentError(section, "must be a list")
    pairs: dict[Any, Any] = {}
    for at, entry in enumerate(entries or ()):
        if not isinstance(entry, dict) or entry.keys() != {key, value}:
            raise ArgumentError(section, f'needs "{key}" and "{value}", and nothing else', (at,))
        subject = identifier(f"{section}[{at}].{key}", entry[key])
        if subject in pairs:
            raise ArgumentError(section, f"{key} {shown(subject)} is listed twice", (at,))
        pairs[subject] = entry[value]
    return pairs
