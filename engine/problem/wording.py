"""How messages name things: in the user's own ids and times. No rule depends on it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from engine.problem.shipment import Shipment

_DAY = 24 * 60


@dataclass(frozen=True)
class Wording:
    ids: tuple[int | str, ...] | None = None  # by node; None: nodes go by their numbers
    dimensions: tuple[str, ...] = ()  # of load; may be empty
    goods: tuple[str, ...] = ()  # by type; may be empty
    has_clock: bool = False  # times are minutes since midnight, and are shown as 09:25
    has_kilometres: bool = False
    rows: tuple[int | None, ...] = ()  # by node: its row in the user's table; may be empty
    depots: tuple[int, ...] = ()  # their ids are apart from the clients'
    shipments: tuple[Shipment, ...] = ()  # the two ends of one may share its id

    def node(self, node: int) -> str:
        """Its id, and what tells it from others with that id."""
        name = str(node if self.ids is None else self.ids[node])
        if row := self._row(node):
            return f"{name} (row {row})"
        return f"{name} (node {node})" if node in self._namesakes else name

    def client(self, node: int) -> str:
        if node in self._ends:
            return f"the {self._ends[node]} of shipment {self.node(node)}"
        return f"{'order' if self._row(node) else 'client'} {self.node(node)}"

    def time(self, value: float) -> str:
        """As it can be read back: past midnight the hours count on, to 26:00."""
        if not self._is_on_clock(value):
            return f"{value:.12g}"
        minutes, seconds = divmod(round(value * 60), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")

    def moment(self, value: float) -> str:
        """A time for a sentence: 02:00 the next day."""
        if not self._is_on_clock(value):
            return self.time(value)
        days, seconds = divmod(round(value * 60), _DAY * 60)
        day = "" if days == 0 else " the next day" if days == 1 else f" on day {days + 1}"
        return self.time(seconds / 60) + day

    def distances(self, value: float, limit: float) -> tuple[str, str]:
        return _beside(value, limit, " km" * self.has_kilometres)

    def durations(self, value: float, limit: float) -> tuple[str, str]:
        return _beside(value, limit, " min" * self.has_clock)

    def _is_on_clock(self, value: float) -> bool:
        return self.has_clock and 0 <= value < 1e9

    def _row(self, node: int) -> int | None:
        return self.rows[node] if self.rows else None

    @cached_property
    def _ends(self) -> dict[int, str]:
        """Of the shipments that have one id for both."""
        ids = self.ids
        named = [s for s in self.shipments if ids and ids[s.pickup] == ids[s.delivery]]
        return {s.pickup: "pickup" for s in named} | {s.delivery: "delivery" for s in named}

    @cached_property
    def _namesakes(self) -> frozenset[int]:
        """The clients whose id another client has too."""
        clients = dict(enumerate(self.ids or ()))
        for depot in self.depots:
            clients.pop(depot, None)
        uses = Counter(name for node, name in clients.items() if self._ends.get(node) != "delivery")
        return frozenset(node for node, name in clients.items() if uses[name] > 1)


def _beside(value: float, limit: float, unit: str) -> tuple[str, str]:
    """Two decimals do for a known unit, unless they hide that the limit is passed."""
    value, limit = (float(f"{each:.12g}") if abs(each) < 1e9 else each for each in (value, limit))
    if unit and round(value, 2) > limit:
        value = round(value, 2)
    return f"{value:.15g}{unit}", f"{limit:.15g}{unit}"
