"""Load dimensions and goods types: from the user's names to the engine's numbers."""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from portfolio.common.display import counted, unknown
from portfolio.common.errors import ArgumentError
from portfolio.common.limits import MAX_DIMENSIONS
from portfolio.description import fields
from portfolio.description.fields import Id


@dataclass(frozen=True)
class Dimensions:
    count: int
    names: tuple[str, ...] = ()

    @classmethod
    def named(cls, names: Any) -> "Dimensions":
        given = fields.listed("dimensions", names, "names")
        if len(fields.names("dimensions", given)) < len(given):
            raise ArgumentError("dimensions", "holds a name twice")
        if not 1 <= len(given) <= MAX_DIMENSIONS:
            cause = f"needs 1 to {MAX_DIMENSIONS} names, not {len(given)}"
            raise ArgumentError("dimensions", cause)
        return cls(len(given), tuple(map(str, given)))

    @classmethod
    def of_loads(cls, loads: Iterable[Any]) -> "Dimensions":
        """As many as the first load that lists its numbers has."""
        return cls(next((len(each) for each in loads if isinstance(each, tuple)), 1))

    def spread(self, argument: str, load: Any, default: float) -> tuple[float, ...]:
        """A record's demand or capacity, with a number for every dimension."""
        if load is None:
            return (default,) * self.count
        if isinstance(load, Mapping):
            if not self.names:
                raise ArgumentError(argument, "goes by names, so the problem needs `dimensions`")
            for name in load:
                if name not in self.names:
                    raise ArgumentError(argument, unknown("dimension", str(name), self.names))
            return tuple(load.get(name, default) for name in self.names)
        values = load if isinstance(load, tuple) else (load,)
        if len(values) != self.count:
            found, wanted = counted(len(values), "number"), counted(self.count, "dimension")
            raise ArgumentError(argument, f"has {found}, but loads have {wanted}")
        return values


def number_goods(labels: Any, quantities: NDArray[np.float64]) -> tuple[Any, dict[Hashable, int]]:
    """Each node's type, and each label's. A node with no quantity claims no bin, and needs none."""
    if isinstance(labels, str | Mapping | Set) or not np.iterable(labels):
        raise ArgumentError("goods_types", "needs a list or array with one label for each node")
    labels = list(labels)
    if len(labels) != len(quantities):
        cause = f"needs one label for each of the {len(quantities)} nodes, not {len(labels)}"
        raise ArgumentError("goods_types", cause)
    numbers: dict[Hashable, int] = {}
    goods = np.zeros(len(quantities), dtype=np.int64)
    for node in np.flatnonzero(quantities).tolist():
        if labels[node] is None:
            raise ArgumentError("goods_types", "is missing, though other goods have one", (node,))
        label = fields.goods_label("goods_types", labels[node], (node,))
        goods[node] = numbers.setdefault(label, len(numbers))
    return goods, numbers


def plain_label(label: Hashable) -> Id:
    """A goods type as messages and files give it."""
    found = fields.as_id(label)
    return repr(label) if found is None else found
