"""Which requests a plan serves: a client, a shipment or a group of alternatives is one."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.problem.instance import Instance


def left_out(instance: Instance, visits: NDArray[np.intp]) -> NDArray[np.intp]:
    """The node that stands for each request that is not served."""
    if not instance.shipments and not instance.alternatives:
        return np.flatnonzero(instance.is_client & (visits == 0))
    serves = visits > 0
    serves[[each.pickup for each in instance.aboard]] = False
    is_open = instance.is_client & (instance.request_of == np.arange(instance.nodes))
    is_open[instance.request_of[serves]] = False
    return np.flatnonzero(is_open)


def alternative_faults(instance: Instance, visits: NDArray[np.intp]) -> Iterator[str]:
    visited = set(np.flatnonzero(visits).tolist())
    for group in instance.alternatives:
        if len(visited.intersection(group)) > 1:
            served = [instance.wording.client(each) for each in group if each in visited]
            yield f"{' and '.join(served)} are alternatives, and only one of them may be served"
