"""Which of a problem's nodes each stop of a stored plan is."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from portfolio.common.listing import clients_named
from portfolio.description.fields import Id, as_id
from portfolio.description.validation import shown
from portfolio.problem.data import ProblemData
from portfolio.results.stored_plan import Mention, StoredPlan, Stranger

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,29}")


@dataclass(frozen=True)
class Identified:
    routes: list[list[Any]]  # of nodes and strangers; a plan in nodes may hold anything
    notes: tuple[str, ...]


def identify(problem: ProblemData, plan: StoredPlan) -> Identified:
    stops = [*chain(*plan.routes), *plan.left_out]
    earlier = plan.made_for
    notes: list[str] = []
    if plan.by_node:
        found = stops
    elif plan.sheet is not None:
        from portfolio.sheets.reading.identifying import (
            in_sheet,  # only a sheet pays for the import
        )

        found, notes = in_sheet(problem, plan.sheet, stops, len(plan.left_out))
    elif earlier is not None and earlier._directory is problem._directory:
        found = [each.node for each in stops]
    else:
        orders, notes = _orders(problem, plan, [each for each in stops if each.kind != "reload"])
        others = iter(orders)
        found = [
            _depot(problem, each.client) if each.kind == "reload" else next(others)
            for each in stops
        ]
    queue = iter(found)
    routes = [list(islice(queue, len(route))) for route in plan.routes]
    return Identified(routes, (*plan.notes, *notes))


def _orders(
    problem: ProblemData, plan: StoredPlan, mentions: list[Mention]
) -> tuple[list[Any], list[str]]:
    if plan.made_for is not None and _share_columns(plan.made_for, problem):
        return _in_earlier_table(problem, plan.made_for, mentions)
    if problem._directory.has_ids:
        return _by_id(problem, mentions, len(mentions) - len(plan.left_out))
    return [each.client for each in mentions], []


def _depot(problem: ProblemData, name: Any) -> int | Stranger:
    depots = problem._directory.depots
    if name is None and len(depots) == 1:
        return problem._instance.depots[0]
    if (key := as_id(name)) is not None and key in depots:
        return depots[key]
    return Stranger(f"{name} (a depot)", f"{shown(name)} to reload, which is no depot's id")


def _share_columns(earlier: ProblemData, problem: ProblemData) -> bool:
    then, now = earlier._source, problem._source
    return then is not None and now is not None and then.columns == now.columns


def _in_earlier_table(
    problem: ProblemData, earlier: ProblemData, mentions: list[Mention]
) -> tuple[list[Any], list[str]]:
    from portfolio.sheets.orders import orders_of
    from portfolio.sheets.reading.matching import lines_of, match

    by_node = lines_of(orders_of(earlier))
    lines = [by_node[each.node] for each in mentions if each.node is not None]
    matches = match(orders_of(problem), lines)
    pairs = list(zip(mentions, lines, strict=True))
    found = [matches.nodes.get(line, _unknown(each.client)) for each, line in pairs]
    return found, _guessed([each.client for each, line in pairs if line in matches.doubts])


def _by_id(
    problem: ProblemData, mentions: list[Mention], served: int
) -> tuple[list[Any], list[str]]:
    """The mentions after those `served` were left out."""
    source, directory = problem._source, problem._directory
    shipped = {problem.ids[node] for node in directory.delivery_of}
    namesakes: dict[tuple[Any, str], list[int]] = defaultdict(list)
    for index, mention in enumerate(mentions):
        name = _as_in(problem, mention.client)
        if name not in shipped:
            namesakes[name, mention.kind or "client"].append(index)
        elif index < served:
            namesakes[name, mention.kind or ""].append(index)
    found: list[Any] = [_unknown(each.client) for each in mentions]
    guessed = []
    for (name, kind), indices in namesakes.items():
        nodes = [node for node in directory.nodes_of(name) if kind in ("", directory.kind(node))]
        if not nodes:
            if directory.nodes_of(name):
                for index in indices:
                    found[index] = _of_another_kind(name, kind)
            continue
        at = {node if source is None else source.rows[node]: node for node in nodes}
        positions = [mentions[i].node if source is None else mentions[i].row for i in indices]
        if not kind:  # only their order tells a shipment's ends apart
            at, positions = dict(enumerate(nodes)), [None] * len(indices)
        chosen = _among_namesakes(positions, at)
        is_shared = len(set(map(directory.ends, nodes))) > 1
        if is_shared and (not kind or chosen != [at.get(each or 0) for each in positions]):
            guessed.append(name)
        for index, node in zip(indices, chosen, strict=True):
            found[index] = _surplus(name, len(nodes)) if node is None else node
    notes = _guessed(guessed)
    if source is not None and "id" not in source.columns and mentions:
        notes.append("the table has no ids, so orders go by row; if rows move, use a route sheet")
    return found, notes


def _as_in(problem: ProblemData, given: Any) -> Id | None:
    """A table's 41 is a number one day, and text on a day when an id such as 007 is beside it."""
    name = as_id(given)
    if name is None or problem._source is None or problem._directory.nodes_of(name):
        return name
    if isinstance(name, int):
        return str(name)
    return int(name) if _WHOLE_NUMBER.fullmatch(name) else name


def _among_namesakes(positions: Sequence[int | None], at: Mapping[int, int]) -> list[int | None]:
    """By row while all rows still fit. Once they have shifted, the first is still the first."""
    nodes = [node for _, node in sorted(at.items())]
    given = sorted({each for each in positions if each is not None})
    if None in positions:
        return [nodes[min(rank, len(nodes) - 1)] for rank in range(len(positions))]
    shifted = at if at.keys() >= set(given) else dict(zip(given, nodes, strict=False))
    return [None if each is None else shifted.get(each) for each in positions]


def _unknown(name: Any) -> Stranger:
    return Stranger(str(name), f"{shown(name)}, which is no client's id")


def _of_another_kind(name: Any, kind: str) -> Stranger:
    actual = "shipment" if kind == "client" else "client"
    return Stranger(f"{name} (as a {kind})", f"{shown(name)} as a {kind}, but it is a {actual}")


def _surplus(name: Any, orders: int) -> Stranger:
    fault = f"{shown(name)} for an order beyond the {orders} that it has"
    return Stranger(f"{name} (one of its orders)", fault)


def _guessed(names: Sequence[Any]) -> list[str]:
    note = (
        f"the orders of {clients_named(names, 'client')} share an id, and were taken in their order"
    )
    return [note] * bool(names)
