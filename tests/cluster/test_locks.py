"""A locked client is served wherever a plan exists, however large the day."""

import numpy as np
import pytest

from tests.days import short_routes, solve

CLIENTS, STOPS, TRUCKS = 3000, 8, 400


def locks(kind):
    clients = np.random.default_rng(1).permutation(CLIENTS) + 1
    if kind == "one truck":
        return dict.fromkeys(clients[:STOPS].tolist(), 1)
    # Each truck's clients lie all over the map, and no other fits in beside them.
    return {int(client): 1 + index // STOPS for index, client in enumerate(clients[:240])}


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("vehicles", [TRUCKS, CLIENTS // STOPS])
@pytest.mark.parametrize("kind", ["one truck", "thirty trucks"])
def test_no_locked_client_is_left_out(kind, vehicles, workers):
    day = short_routes(CLIENTS, STOPS, vehicles=vehicles, locks=locks(kind))
    outcome = solve(day, workers=workers, work_limit=10)
    assert not outcome.explanations
    assert all(client in outcome.routes[vehicle - 1] for client, vehicle in day.locks.items())
