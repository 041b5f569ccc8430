"""The columns that describe each order: the user's own, or else ones made from the problem."""

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from engine.problem.instance import Instance
from portfolio.description.source import Cell, SourceTable
from portfolio.problem.data import ProblemData
from portfolio.results.cargo import has_reloads, loads_rise, quantities
from portfolio.sheets import headers

ID, GOODS = "id", "goods_type"
AXES = {"latitude": 0, "longitude": 1, "x": 0, "y": 1}

_LONGEST_CLOCK_TIME = 1e9  # in minutes, as in messages


@dataclass(frozen=True)
class Orders:
    headers: tuple[str, ...]  # they differ from each other and from the sheet's own
    columns: Mapping[str, int]  # by meaning
    cells: Mapping[int, tuple[Cell, ...]]  # by node, the depots included
    position_header: str | None
    positions: Mapping[int, int]  # by a client's node: what tells it from others of its id
    pickup_of: Mapping[int, int]  # by a delivery's node


def orders_of(problem: ProblemData) -> Orders:
    return _described(problem) if problem._source is None else _as_read(problem, problem._source)


def load_headers(instance: Instance) -> list[str]:
    """By dimension. Where loads only fall, a sheet has no column for them."""
    names, count = instance.wording.dimensions, instance.demands.shape[1]
    has_loads = instance.pickups is not None or quantities(instance).any()
    if not (has_loads and loads_rise(instance)):
        return []
    unnamed = [str(at + 1) for at in range(count)] if count > 1 else [""]
    return list(map(headers.load_header, names or unnamed))


def further_headers(instance: Instance) -> list[str]:
    """The sheet's own columns that only some problems need."""
    has_bins = any(truck.bins for truck in instance.fleet.types)
    return [
        *[headers.RETURNS_BIN] * (has_bins and instance.pickups is not None),
        *load_headers(instance),
        *[headers.RELOAD_DEPOT] * (has_reloads(instance) and len(instance.depots) > 1),
    ]


def time_cell(instance: Instance, time: float) -> Cell:
    if math.isinf(time):
        return None
    if instance.wording.has_clock and time < _LONGEST_CLOCK_TIME:
        return datetime.timedelta(minutes=round(time))
    return round(time, 6)


def goods_name(instance: Instance, node: int) -> str:
    """Empty where goods may mix."""
    names = instance.wording.goods
    return names[instance.goods_types[node]] if names else ""


def _as_read(problem: ProblemData, source: SourceTable) -> Orders:
    instance, width = problem._instance, len(source.headers)
    columns = {
        meaning: source.headers.index(header)
        for meaning, header in source.columns.items()
        if header in source.headers
    }
    rows = {node: [*row, *[None] * (width - len(row))] for node, row in source.cells.items()}
    # Figures are given as they were understood, since "1.234,5" is a number in few spreadsheets.
    for meaning, values in _figures(problem, source).items():
        if meaning in columns:
            for node, row in rows.items():
                if isinstance(row[columns[meaning]], str):
                    row[columns[meaning]] = values[node]
    for depot in instance.depots:
        rows[depot] = [None] * width
        for meaning in AXES.keys() & columns.keys():
            if instance.coordinates is not None:
                rows[depot][columns[meaning]] = float(instance.coordinates[depot, AXES[meaning]])
    cells = {node: tuple(row) for node, row in rows.items()}
    names, pickup_of = _distinct(instance, source.headers), problem._directory.pickup_of
    return Orders(names, columns, cells, headers.ROW, source.rows, pickup_of)


def _figures(problem: ProblemData, source: SourceTable) -> dict[str, list[float | None]]:
    """By meaning and node. A shipment in one row shows both its places at either end."""
    instance = problem._instance
    figures = {meaning: each.tolist() for meaning, _, each in _loads(instance)}
    if instance.coordinates is None:
        return figures
    pickups: list[int | None] = [None] * instance.nodes
    places = list(range(instance.nodes))
    for pickup, delivery, *_ in instance.shipments:
        if source.rows[pickup] == source.rows[delivery]:
            pickups[pickup] = pickups[delivery] = pickup
            places[pickup] = delivery
    for name, axis in AXES.items():
        values = instance.coordinates[:, axis].tolist()
        figures[name] = [values[node] for node in places]
        figures[f"pickup_{name}"] = [None if node is None else values[node] for node in pickups]
    return figures


def _loads(instance: Instance) -> Iterator[tuple[str, str, NDArray[np.float64]]]:
    """The meaning, a header and the amounts of each column of quantities or returns."""
    names = instance.wording.dimensions
    for word, amounts in (("quantity", quantities(instance)), ("returns", instance.pickups)):
        for at, column in enumerate(() if amounts is None else amounts.T):
            meaning = f"{word}_{at + 1}" if at else word
            prefix = "returns " * (word == "returns")
            yield meaning, prefix + names[at] if names else meaning, column


def _described(problem: ProblemData) -> Orders:
    meanings, names, columns = zip(*_descriptions(problem), strict=True)
    clients = problem._directory.client_nodes
    ids_repeat = len({str(problem.ids[node]) for node in clients}) < len(clients)
    return Orders(
        headers=_distinct(problem._instance, names),
        columns={meaning: column for column, meaning in enumerate(meanings)},
        cells=dict(enumerate(zip(*columns, strict=True))),
        position_header=headers.NODE if ids_repeat else None,
        positions={node: node for node in clients},
        pickup_of=problem._directory.pickup_of,
    )


def _descriptions(problem: ProblemData) -> Iterator[tuple[str, str, Sequence[Cell]]]:
    """The meaning, the header and the cells of each column that has something to say."""
    instance = problem._instance
    nodes, is_client = range(instance.nodes), instance.is_client.tolist()

    def of_clients(cells: Sequence[Cell]) -> list[Cell]:
        return [cell if is_client[node] else None for node, cell in enumerate(cells)]

    yield ID, headers.CLIENT, problem.ids
    if instance.coordinates is not None:
        for name in ("latitude", "longitude") if instance.geographic else ("x", "y"):
            yield name, name, instance.coordinates[:, AXES[name]].tolist()
    for meaning, header, amounts in _loads(instance):
        if amounts.any():
            yield meaning, header, of_clients(amounts.tolist())
    if instance.wording.goods:
        yield GOODS, "goods type", of_clients([goods_name(instance, node) for node in nodes])
    if instance.window_opens.any() or np.isfinite(instance.window_closes).any():
        ends = {"window opens": instance.window_opens, "window closes": instance.window_closes}
        for name, times in ends.items():
            yield name, name, [time_cell(instance, time) for time in times.tolist()]
    if instance.service_times.any():
        yield "service time", "service time", of_clients(instance.service_times.tolist())
    if instance.release_times is not None:
        releases = [
            time_cell(instance, each) if each else None for each in instance.release_times.tolist()
        ]
        yield "release time", "release time", releases


def _distinct(instance: Instance, given: Sequence[str]) -> tuple[str, ...]:
    reserved = headers.RESERVED.union(map(headers.folded, further_headers(instance)))
    taken = set(reserved)
    names = []
    for column, header in enumerate(given, 1):
        name = header if header.strip() else f"column {column}"
        if headers.folded(name) in reserved:
            name = f"{name.strip()} (input)"
        if headers.folded(name) in taken:
            numbered = (f"{name.strip()} ({number})" for number in count(2))
            name = next(each for each in numbered if headers.folded(each) not in taken)
        taken.add(headers.folded(name))
        names.append(name)
    return tuple(names)
