"""Alternatives: the rows that share a name in one column, of which one is served."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from portfolio.common.errors import excerpt
from portfolio.description.records import Alternatives
from portfolio.tables.columns.table import Table
from portfolio.tables.orders.calls import Request

GROUP = "alternative_group"


class Member(NamedTuple):
    request: Request
    group: str
    prize: float | None


def build_groups(
    table: Table, members: Sequence[Member], requests: Sequence[Request]
) -> list[Alternatives]:
    """A prize in any of a group's rows is the group's."""
    groups = defaultdict(list)
    for member in members:
        groups[member.group].append(member)
    namesakes = Counter(each.id for each in requests)
    built = []
    for name, group in groups.items():
        priced = [each for each in group if each.prize is not None]
        for each in priced:
            if each.prize != priced[0].prize:
                first = priced[0].request.calls[0].row.number
                cause = f"differs from row {first}, but the group {excerpt(name)} has one prize"
                table.fault(each.request.calls[0].row, "prize", cause)
        ids = Counter(each.request.id for each in group)
        for request, _, _ in group:
            if ids[request.id] < namesakes[request.id]:
                cause = f"is also the id of an order outside the group {excerpt(name)}"
                table.fault(request.calls[0].row, "id", f"{excerpt(str(request.id))} {cause}")
        built.append(Alternatives(tuple(ids), priced[0].prize if priced else None))
    return built
