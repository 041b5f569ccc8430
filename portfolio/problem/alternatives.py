"""From `Alternatives` records to the engine's groups and their prizes."""

import dataclasses
from collections.abc import Iterator, Sized
from typing import Any

import numpy as np

from engine.problem.instance import Instance
from portfolio.common.errors import ArgumentError
from portfolio.common.limits import MAX_NODES
from portfolio.description.fields import Id
from portfolio.description.records import Alternatives
from portfolio.description.settling import as_records
from portfolio.description.validation import shown
from portfolio.problem.directory import Directory


def with_alternatives(instance: Instance, directory: Directory, given: Any) -> Instance:
    if isinstance(given, Sized) and len(given) > MAX_NODES:
        raise ArgumentError("alternatives", f"{len(given):,} are past the limit of {MAX_NODES:,}")
    records = () if given is None else as_records(Alternatives, "alternatives", given)
    if not records:
        return instance
    prizes = np.full(instance.nodes, np.inf) if instance.prizes is None else instance.prizes.copy()
    group_of: dict[int, int] = {}
    groups = []
    for at, record in enumerate(records):
        members = []
        for place, name, node in _members(directory, f"alternatives[{at}]", record):
            if node in group_of:
                where = "this group" if group_of[node] == at else f"alternatives[{group_of[node]}]"
                raise ArgumentError(place, f"{shown(name)} is in {where} already")
            if prizes[node] < np.inf:
                cause = f"{shown(name)} has a prize of its own; only its group can have one"
                raise ArgumentError(place, cause)
            if record.prize is not None:
                prizes[list(directory.ends(node))] = record.prize
            group_of[node] = at
            members.append(node)
        groups.append(tuple(members))
    return dataclasses.replace(
        instance, alternatives=tuple(groups), prizes=prizes if np.isfinite(prizes).any() else None
    )


def _members(
    directory: Directory, group: str, record: Alternatives
) -> Iterator[tuple[str, Id, int]]:
    """An id that orders share, as a home and a locker may, stands for each of them."""
    for position, name in enumerate(record.members):
        place = f"{group}.members[{position}]"
        nodes = directory.orders(place, name)
        yield from ((place, name, node) for node in nodes if node not in directory.pickup_of)
