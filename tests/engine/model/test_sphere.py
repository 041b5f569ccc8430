"""Great-circle roads, in the checker and in a model that keeps no matrix."""

import math

import numpy as np
import pytest

from engine.model.travel import travel_time
from engine.presolve import matrices
from engine.presolve.root import build_model
from engine.problem.sphere import great_circle
from tests.brute import make_instance
from tests.brute_rules import kilometres

DEGREE = 6371.0088 * math.pi / 180  # 111.195 km


@pytest.mark.parametrize(
    ("one", "other", "degrees"),
    [
        ((4.7, -74.1), (4.7, -74.1), 0),
        ((4, -74), (5, -74), 1),
        ((0, 179.5), (0, -179.5), 1),
        ((89, 0), (89, 180), 2),
        ((0, 0), (45, 45), 60),  # cos 60° = cos 45° × cos 45°
        ((0, 0), (0, 179.999999), 179.999999),
        ((30, 20), (-30, -160), 180),
    ],
)
def test_a_distance_is_the_angle_between_two_places_times_the_radius(one, other, degrees):
    found = great_circle(np.array(one, float), np.array(other, float))
    assert found == pytest.approx(degrees * DEGREE, rel=1e-13)


def scattered(count, centre, span):
    places = centre + span * (np.random.default_rng(0).random((count, 2)) - 0.5) * (1, 2)
    places[:, 1] = (places[:, 1] + 180) % 360 - 180
    return places


@pytest.mark.parametrize("span", [1e-6, 0.3, 2, 20, 180])
def test_a_computed_road_is_never_shorter_than_the_checkers_and_about_a_unit_longer_at_most(
    span, monkeypatch
):
    monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", 0)
    places = scattered(200, (0, 180), span)
    if span == 180:
        places[1] = -places[0, 0], places[0, 1] - math.copysign(180, places[0, 1])
    instance = make_instance(200, coordinates=places, geographic=True, rounding="exact")
    model, nodes = build_model(instance), np.arange(200)
    computed = travel_time(model, nodes[:, None], nodes)
    excess = computed - instance.cost(nodes[:, None], nodes) * model.units.time
    assert excess.min() == 0 and excess.max() < 1.1 and not computed.diagonal().any()
    assert model.network.spans_far == (span > 2)


def test_a_large_instance_keeps_no_matrix_and_finds_neighbours_across_the_date_line():
    nodes = matrices.MOST_LOCATIONS_IN_MATRIX + 1
    places = scattered(nodes, (70, 180), 1)
    model = build_model(make_instance(nodes, coordinates=places, geographic=True, stop_time=5))
    parts = (model.network, model.visits, model.requests, model.kinds)
    arrays = [f for part in parts for f in part.fields().values() if isinstance(f, np.ndarray)]
    assert max(array.size for array in arrays) <= 100 * model.visit_count
    client = 1 + int(places[1:, 1].argmax())
    nearest = sorted(range(1, nodes), key=lambda other: kilometres(places[client], places[other]))
    assert model.requests.neighbours[client].tolist() == nearest[1:101]
    assert (places[nearest[1:101], 1] < 0).sum() > 20
