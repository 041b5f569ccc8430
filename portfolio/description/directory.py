"""Between the user's ids and the nodes. Clients and depots each have ids of their own."""

from collections.abc import Sequence
from typing import Any

from portfolio.description.fields import Id, as_id
from portfolio.errors import ArgumentError, did_you_mean
from portfolio.validation import shown

_MOST_IDS_COMPARED = 5_000


class Directory:
    """Without ids, nodes go by their numbers."""

    def __init__(self, nodes: int, depots: Sequence[int], ids: Sequence[Id] | None) -> None:
        self.has_ids = ids is not None
        self.ids: Sequence[Id] = range(nodes) if ids is None else ids
        self.clients: dict[Id, int] = {}
        self.depots: dict[Id, int] = {}
        homes = set(depots)
        for node, name in enumerate(self.ids):
            kind, known = ("depot", self.depots) if node in homes else ("client", self.clients)
            if known.setdefault(name, node) != node:
                raise ArgumentError("ids", f"another {kind} has the id {name!r} too", (node,))

    def find_client(self, name: Any) -> int | None:
        key = as_id(name)
        return None if key is None else self.clients.get(key)

    def client(self, argument: str, name: Any) -> int:
        if (node := self.find_client(name)) is None:
            raise ArgumentError(argument, _stranger("client", name, self.clients))
        return node

    def depot(self, argument: str, name: Id) -> int:
        if name not in self.depots:
            raise ArgumentError(argument, _stranger("depot", name, self.depots))
        return self.depots[name]


def _stranger(kind: str, name: Any, known: dict[Id, int]) -> str:
    advice = ""
    if len(known) <= _MOST_IDS_COMPARED and isinstance(name, str):
        advice = did_you_mean(repr(name), map(repr, known))
    twin = next((each for each in known if str(each) == str(name)), None)
    if twin is not None:
        advice = f"; did you mean {twin!r}? Text and numbers are different ids"
    return f"there is no {kind} {shown(name)}{advice}"
