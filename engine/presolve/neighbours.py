"""What guides a search among the clients: their neighbours, and what a detour can save."""

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import CLOSED
from engine.model.network import Network
from engine.model.scaling import scaled_up
from engine.numba_support.jit import entry
from engine.numba_support.structs import Int32Grid, Int64s, Struct
from engine.presolve.matrices import points
from engine.problem.instance import Instance
from engine.rules.framework.ways import rounding_gain

_MOST_NODES_FOR_SAVINGS = 1_200  # the exact figure takes cubic time
_NEIGHBOURS = 100


def nearest_clients(
    instance: Instance, network: Network, clients: NDArray[np.intp]
) -> NDArray[np.int32]:
    """For each client, the nearest others in either direction, nearest first."""
    count = max(min(_NEIGHBOURS, len(clients) - 1), 0)
    neighbours = np.zeros((instance.nodes, count), np.int32)
    if count == 0:
        return neighbours
    if network.is_direct:
        costs = network.distances_from
        gaps = np.minimum(costs, costs.T)[np.ix_(clients, clients)]
        np.fill_diagonal(gaps, -1)
        nearest = np.argpartition(gaps, count, axis=1)[:, : count + 1]
        order = np.argsort(np.take_along_axis(gaps, nearest, axis=1), axis=1, kind="stable")
        nearest = np.take_along_axis(nearest, order, axis=1)[:, 1:]
    else:
        from scipy.spatial import KDTree  # slow to import, and only large instances need it

        places = points(instance)[clients]
        nearest = KDTree(places).query(places, count + 1)[1]
        # Among clients at one place, a client need not come first in its own list.
        is_self = nearest == np.arange(len(clients))[:, None]
        is_self[~is_self.any(axis=1), -1] = True
        nearest = nearest[~is_self].reshape(len(clients), count)
    neighbours[clients] = clients[nearest]
    return neighbours


def detour_savings(instance: Instance, network: Network, scale: float) -> NDArray[np.int64]:
    """For each node, the most that going by way of it can take off an open arc's distance."""
    costs = network.distances_from[: instance.nodes, : instance.nodes]
    if instance.costs is None:
        return np.full(instance.nodes, scaled_up(rounding_gain(instance), scale))
    if instance.nodes > _MOST_NODES_FOR_SAVINGS:
        return np.full(instance.nodes, costs.max(where=costs < CLOSED, initial=0), np.int64)
    triangles = _Triangles(
        costs=costs, open_costs=np.where(costs < CLOSED, costs, 0), savings=np.zeros(len(costs))
    )
    _find_savings(triangles)
    return triangles.savings


class _Triangles(Struct):
    costs: Int32Grid
    open_costs: Int32Grid
    savings: Int64s


@entry
def _find_savings(triangles: _Triangles) -> None:
    costs, nodes = triangles.costs, len(triangles.costs)
    for via in range(nodes):
        for origin in range(nodes):
            most = 0
            for end in range(nodes):
                most = max(most, triangles.open_costs[origin, end] - costs[via, end])
            triangles.savings[via] = max(triangles.savings[via], most - costs[origin, via])
