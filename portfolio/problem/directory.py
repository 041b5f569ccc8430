"""Between the user's ids and the nodes. Clients and depots each have ids of their own.

Clients may share an id, as a customer's orders do. Depots may not. A shipment's two ends count as
clients, and both have its id.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import chain
from typing import Any, Literal

from portfolio.common.errors import ArgumentError, did_you_mean
from portfolio.description.fields import Id, as_id
from portfolio.description.validation import shown

StopKind = Literal["client", "pickup", "delivery", "reload"]

_MOST_IDS_COMPARED = 5_000
_MOST_NODES_LISTED = 5


class Directory:
    """Without ids, nodes go by their numbers."""

    def __init__(
        self,
        nodes: int,
        depots: Sequence[int],
        ids: Sequence[Id] | None,
        delivery_of: Mapping[int, int],
    ) -> None:
        self.delivery_of = delivery_of  # by pickup
        self.pickup_of = {delivery: pickup for pickup, delivery in delivery_of.items()}
        self.has_ids = ids is not None
        self.ids: Sequence[Id] = range(nodes) if ids is None else ids
        self.depots: dict[Id, int] = {}
        for node in depots:
            if self.depots.setdefault(name := self.ids[node], node) != node:
                raise ArgumentError("ids", f"another depot has the id {name!r} too", (node,))
        self._homes = frozenset(depots)
        self.client_nodes = tuple(node for node in range(nodes) if node not in self._homes)
        # One node for each client and each shipment.
        self.order_nodes = tuple(node for node in self.client_nodes if node not in self.pickup_of)
        self._first: dict[Id, int] = {}
        self._later: dict[Id, list[int]] = {}
        for node in chain.from_iterable(map(self.ends, self.order_nodes)):
            if self._first.setdefault(name := self.ids[node], node) != node:
                self._later.setdefault(name, []).append(node)

    def kind(self, node: int) -> StopKind:
        """What a stop at this node is."""
        if node in self._homes:
            return "reload"
        if node in self.delivery_of:
            return "pickup"
        return "delivery" if node in self.pickup_of else "client"

    def ends(self, node: int) -> tuple[int, ...]:
        """The pickup and the delivery of this node's shipment, or else the node alone."""
        first = self.pickup_of.get(node, node)
        return (first, self.delivery_of[first]) if first in self.delivery_of else (node,)

    def nodes_of(self, name: Any) -> tuple[int, ...]:
        """Every client with this id, rising, but a delivery right after its pickup."""
        key = as_id(name)
        if key is None or key not in self._first:
            return ()
        return (self._first[key], *self._later.get(key, ()))

    def orders(self, argument: str, name: Any) -> tuple[int, ...]:
        """As `nodes_of`, but an unknown id is refused, and a shipment comes with both its ends."""
        if not (nodes := self.nodes_of(name)):
            raise ArgumentError(argument, _stranger("client", name, self._first))
        return nodes if self.has_ids else self.ends(nodes[0])

    def client(self, argument: str, name: Any) -> int:
        """The one client with this id, or the one shipment's pickup."""
        nodes = [node for node in self.orders(argument, name) if node not in self.pickup_of]
        if len(nodes) > 1:
            listed = ", ".join(map(str, nodes[:_MOST_NODES_LISTED]))
            more = ", …" * (len(nodes) > _MOST_NODES_LISTED)
            cause = f"{len(nodes)} orders share the id {shown(name)}, so it names no single one"
            raise ArgumentError(argument, f"{cause}; they are the nodes {listed}{more}")
        return nodes[0]

    def depot(self, argument: str, name: Id) -> int:
        if name not in self.depots:
            raise ArgumentError(argument, _stranger("depot", name, self.depots))
        return self.depots[name]


def _stranger(kind: str, name: Any, known: Collection[Id]) -> str:
    advice = ""
    if len(known) <= _MOST_IDS_COMPARED and isinstance(name, str):
        advice = did_you_mean(repr(name), map(repr, known))
    twin = next((each for each in known if str(each) == str(name)), None)
    if twin is not None:
        advice = f"; did you mean {twin!r}? Text and numbers are different ids"
    return f"there is no {kind} {shown(name)}{advice}"
