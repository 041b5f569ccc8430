"""A checked problem: the engine's instance, and what ties it to the user's names and files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from engine.problem.instance import Instance, Rounding
from portfolio.description.fields import Id
from portfolio.description.records import VehicleType
from portfolio.description.source import SourceTable
from portfolio.problem.directory import Directory
from portfolio.problem.outline import outline


class ProblemData:
    """All that the packages below `portfolio.api` know of a `Problem`, which fills these in."""

    _name: str
    _instance: Instance
    _directory: Directory
    _vehicle_types: tuple[VehicleType, ...]
    _goods: tuple[Any, ...]  # the label of each goods type
    _notes: tuple[str, ...]
    _source: SourceTable | None = None
    _costs_are_minutes = False  # as from a matrix that has no distances
    _files: tuple[Path, ...] = ()  # that it was read from, which no output may replace

    @property
    def name(self) -> str:
        """As given, or as its file states it, or else its file's name."""
        return self._name

    @property
    def ids(self) -> Sequence[Id]:
        """Each node's id; its number where the problem has no ids."""
        return self._directory.ids

    @property
    def clients(self) -> tuple[Id, ...]:
        """The id of each client and shipment, in the order of their nodes. They may repeat."""
        return tuple(self.ids[node] for node in self._directory.order_nodes)

    @property
    def depots(self) -> tuple[Id, ...]:
        """The depots' ids, in the order of their nodes."""
        return tuple(self._directory.depots)

    @property
    def depot(self) -> Id:
        """The first of `depots`."""
        return self.depots[0]

    @property
    def vehicles(self) -> int | None:
        """None when the fleet is unlimited."""
        return self._instance.fleet.size

    @property
    def rounding(self) -> Rounding | None:
        """How distances between coordinates are rounded; None when costs come from a matrix."""
        return self._instance.rounding if self._instance.costs is None else None

    @property
    def geographic(self) -> bool:
        """Whether locations are latitude and longitude."""
        return self._instance.geographic

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Problem{name}: {', '.join(outline(self._instance))}>"

    @property
    def _noun(self) -> str:
        """A table lists orders, and one client may have several. A shipment is an order too."""
        return "client" if self._source is None and not self._instance.shipments else "order"
