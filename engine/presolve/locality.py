"""Numbers the locations so that near ones are near in memory too.

A search mostly reads short arcs. They then lie in a band along the matrices' diagonal, which fits
into the processor's cache where the whole does not.
"""

import numpy as np
from numpy.typing import NDArray

from engine.model.network import Network

_CACHE_LINE = 16  # entries of a matrix
_SMALL_MATRIX = 200  # locations; it fits as it is


def gather_near_locations(network: Network) -> None:
    if len(network.distances_from) <= _SMALL_MATRIX:
        return
    order = _bisected(network.distances_from, np.arange(len(network.distances_from)))
    network.location = np.argsort(order)[network.location].astype(np.int32)
    renumbered: dict[int, NDArray[np.int32]] = {}  # the four matrices are often one
    names = ("distances_from", "distances_to", "times_from", "times_to")
    for name, identity in [(name, id(getattr(network, name))) for name in names]:
        if identity not in renumbered:
            renumbered[identity] = getattr(network, name)[order].take(order, axis=1)
        setattr(network, name, renumbered[identity])


def _bisected(distances: NDArray[np.int32], locations: NDArray[np.intp]) -> NDArray[np.intp]:
    """Halves them by whether they lie nearer to one far end or to the other, and again."""
    if len(locations) <= _CACHE_LINE:
        return locations
    one = distances[locations[distances[locations[0], locations].argmax()], locations]
    other = distances[locations[one.argmax()], locations]
    halves = np.array_split(locations[np.argsort(one - other, kind="stable")], 2)
    return np.concatenate([_bisected(distances, half) for half in halves])
