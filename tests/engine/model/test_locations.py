"""Many visits at few locations share the rows of a matrix."""

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.model.travel import distance
from engine.presolve import matrices
from engine.presolve.root import build_model
from engine.problem.vehicles import TruckType
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import make_instance


@pytest.mark.parametrize("end", [0, None])
def test_visits_that_share_locations_get_the_distances_of_their_coordinates(end, monkeypatch):
    monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", 20)
    random, nodes = np.random.default_rng(0), np.arange(100)
    places = random.integers(0, 500, (15, 2))[random.integers(0, 15, 100)]
    fleet = [TruckType(None, 0, end, (9,))]
    instance = make_instance(100, coordinates=places, demands=[0] + [1] * 99, fleet=fleet)
    model = build_model(instance)
    assert len(model.network.distances_from) == 15 + (end is None)
    assert (distance(model, nodes[:, None], nodes) == instance.cost(nodes[:, None], nodes)).all()
    plan = LNS()._start(model, 0).advance(Slice(300_000, progress=0.5)).plan
    assert not Verifier(instance, model).verify(plan).unserved
