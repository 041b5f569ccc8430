"""Plans as GeoJSON."""

import json
from pathlib import Path

import pytest

import portfolio as pf
from tests.portfolio.sheets.day import planned, table

SAMPLES = Path(__file__).parents[1] / "samples"


def written(result, folder):
    result.write(folder / "plan.geojson")
    return json.loads((folder / "plan.geojson").read_text())


def test_geojson_is_as_its_sample_with_the_longitude_first(tmp_path):
    collection = written(planned(table(tmp_path)), tmp_path)
    assert collection == json.loads((SAMPLES / "format_1.geojson").read_text())
    path = collection["features"][1]["geometry"]["coordinates"]
    assert path == [[-74.1, 4.7], [-74.12, 4.68], [-74.13, 4.66], [-74.1, 4.7]]


def test_a_route_is_cut_at_the_antimeridian(tmp_path):
    fiji = pf.Problem(coordinates=[(-17, 179), (-16, -179)], geographic=True)
    line = written(planned(fiji, ((1,),)), tmp_path)["features"][0]["geometry"]
    assert line["type"] == "MultiLineString"
    assert line["coordinates"] == [
        [[179, -17], [180, -16.5]],
        [[-180, -16.5], [-179, -16], [-180, -16.5]],
        [[180, -16.5], [179, -17]],
    ]


def test_plane_coordinates_are_written_as_they_are_and_named(tmp_path):
    collection = written(planned(pf.read(SAMPLES / "day.vrp"), ((1, 2),)), tmp_path)
    assert (collection["axes"], collection["distance_unit"]) == (["x", "y"], None)
    assert collection["features"][0]["geometry"]["coordinates"] == [[0, 0], [3, 4], [6, 8], [0, 0]]


def test_without_coordinates_it_is_refused(tmp_path):
    with pytest.raises(pf.InputError, match="GeoJSON needs coordinates"):
        written(planned(pf.Problem(costs=[[0, 1], [1, 0]]), ((1,),)), tmp_path)
    assert not list(tmp_path.iterdir())
