"""The columns that describe each order: the user's own, or else ones made from the problem."""

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from engine.problem.instance import Instance
from portfolio.description.source import Cell, SourceTable
from portfolio.problem.data import ProblemData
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


def orders_of(problem: ProblemData) -> Orders:
    return _described(problem) if problem._source is None else _as_read(problem, problem._source)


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
    for meaning, values in _figures(instance).items():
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
    return Orders(_distinct(source.headers), columns, cells, headers.ROW, source.rows)


def _figures(instance: Instance) -> dict[str, list[float]]:
    figures = {_quantity(at): each.tolist() for at, each in enumerate(instance.demands.T)}
    if instance.coordinates is not None:
        figures |= {name: instance.coordinates[:, axis].tolist() for name, axis in AXES.items()}
    return figures


def _quantity(dimension: int) -> str:
    return f"quantity_{dimension + 1}" if dimension else "quantity"


def _described(problem: ProblemData) -> Orders:
    meanings, names, columns = zip(*_descriptions(problem), strict=True)
    clients = problem._directory.client_nodes
    ids_repeat = len({str(problem.ids[node]) for node in clients}) < len(clients)
    return Orders(
        headers=_distinct(names),
        columns={meaning: column for column, meaning in enumerate(meanings)},
        cells=dict(enumerate(zip(*columns, strict=True))),
        position_header=headers.NODE if ids_repeat else None,
        positions={node: node for node in clients},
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
    for dimension, demands in enumerate(instance.demands.T):
        if demands.any():
            meaning = _quantity(dimension)
            names = instance.wording.dimensions
            yield meaning, names[dimension] if names else meaning, of_clients(demands.tolist())
    if instance.wording.goods:
        yield GOODS, "goods type", of_clients([goods_name(instance, node) for node in nodes])
    if instance.window_opens.any() or np.isfinite(instance.window_closes).any():
        ends = {"window opens": instance.window_opens, "window closes": instance.window_closes}
        for name, times in ends.items():
            yield name, name, [time_cell(instance, time) for time in times.tolist()]
    if instance.service_times.any():
        yield "service time", "service time", of_clients(instance.service_times.tolist())


def _distinct(given: Sequence[str]) -> tuple[str, ...]:
    taken = set(headers.RESERVED)
    names = []
    for column, header in enumerate(given, 1):
        name = header if header.strip() else f"column {column}"
        if headers.folded(name) in headers.RESERVED:
            name = f"{name.strip()} (input)"
        if headers.folded(name) in taken:
            numbered = (f"{name.strip()} ({number})" for number in count(2))
            name = next(each for each in numbered if headers.folded(each) not in taken)
        taken.add(headers.folded(name))
        names.append(name)
    return tuple(names)
