"""Neighbourhoods by enumeration. Each yields whole plans."""

import itertools


def _with(routes, changes):
    return [changes.get(k, route) for k, route in enumerate(routes)]


def moves_from(routes, k, start):
    """Every 2-opt, 3-opt and node transfer that starts at one position of one route."""
    route = routes[k]
    for end in range(start + 2, len(route) + 1):
        yield _with(routes, {k: route[:start] + route[start:end][::-1] + route[end:]})
        for middle in range(start + 1, end):
            swapped = route[middle:end] + route[start:middle]
            yield _with(routes, {k: route[:start] + swapped + route[end:]})
    for j, target in enumerate(routes):
        for place in range(len(target) + 1 if j != k else 0):
            moved = (*target[:place], route[start], *target[place:])
            yield _with(routes, {k: route[:start] + route[start + 1 :], j: moved})


def local_moves(routes):
    for k, route in enumerate(routes):
        for start in range(len(route)):
            yield from moves_from(routes, k, start)


def _renamed(routes, names):
    return [tuple(names.get(stop, stop) for stop in route) for route in routes]


def swaps(routes):
    for one, other in itertools.combinations(itertools.chain(*routes), 2):
        yield _renamed(routes, {one: other, other: one})


def cycles(routes, longest):
    for size in range(2, longest + 1):
        for chosen in itertools.permutations(routes, size):
            for clients in itertools.product(*chosen):
                yield _renamed(routes, dict(zip(clients, clients[1:] + clients[:1], strict=True)))
