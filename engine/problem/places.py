"""Which clients are at one place, and so share a stop."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def number_places(
    is_client: NDArray[np.bool_], coordinates: Floats | None, matrices: list[Floats]
) -> NDArray[np.intp]:
    """By node: the first node at its place. A depot is a place of its own, wherever it lies."""
    places, clients = np.arange(len(is_client)), np.flatnonzero(is_client)
    if coordinates is not None:
        labels = coordinates[clients] @ np.array([1, 1j])
    else:
        labels = _joined_by_free_roads(clients, matrices)
    _, firsts, groups = np.unique(labels, return_index=True, return_inverse=True)
    places[clients] = clients[firsts[groups]]
    return places


def _joined_by_free_roads(clients: NDArray[np.intp], matrices: list[Floats]) -> NDArray[np.intp]:
    """Labels the groups that roads of no cost and no time, both ways, hold together."""
    is_free = np.logical_and.reduce([each == 0 for each in matrices])[np.ix_(clients, clients)]
    is_free = is_free & is_free.T
    labels = np.full(len(clients), -1)
    for first in range(len(clients)):
        reached = np.array([first] if labels[first] < 0 else [], np.intp)
        while len(reached):
            labels[reached] = first
            reached = np.flatnonzero(is_free[reached].any(axis=0) & (labels < 0))
    return labels
