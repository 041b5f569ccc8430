"""How vehicles are numbered and grouped."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine.presolve.reach import find_reach
from engine.problem.kinds import group_vehicles
from engine.problem.vehicles import Fleet, TruckType
from tests.brute import make_instance

VAN = TruckType(count=2, start=0, end=0, capacity=(10,))


def fleet_of(*counts):
    return Fleet(tuple(replace(VAN, count=count) for count in counts))


def kinds_of(fleet, most=3, **given):
    return group_vehicles(make_instance(5, costs=np.zeros((5, 5)), fleet=fleet, **given), most)


def domains(fleet, **given):
    reach = find_reach(make_instance(5, costs=np.zeros((5, 5)), fleet=fleet, **given))
    return [np.flatnonzero(clients).tolist() for clients in reach.by_kind]


def test_limited_types_are_numbered_first_and_unlimited_ones_take_turns():
    fleet = fleet_of(None, 2, 0, None, 1)
    assert fleet.size is None
    assert [fleet.type_index(vehicle) for vehicle in range(8)] == [None, 1, 1, 4, 0, 3, 0, 3]
    numbers = [list(islice(fleet.vehicles_of(index), 3)) for index in range(5)]
    assert numbers == [[4, 6, 8], [1, 2], [], [5, 7, 9], [3]]


def test_a_limited_fleet_ends():
    fleet = fleet_of(2, 1)
    assert (fleet.size, fleet.type_index(3), fleet.type_index(4)) == (3, 1, None)
    with pytest.raises(IndexError, match="no vehicle 4"):
        fleet.type_of(4)


def test_types_that_differ_only_in_name_and_count_are_one_kind():
    fleet = [VAN, replace(VAN, speed=2, count=None), replace(VAN, count=5000, name="hired")]
    kinds = [(kind.type.count, kind.vehicles) for kind in kinds_of(fleet)]
    assert kinds == [(5002, (1, 2, 3)), (None, (5003, 5004, 5005))]


def test_a_vehicle_with_locks_is_a_kind_of_its_own():
    kinds = kinds_of([replace(VAN, count=4)], locks={1: 3}, first_stops={1: (4, 2)})
    assert [(kind.type.count, kind.vehicles, kind.first_stops) for kind in kinds] == [
        (2, (2, 4), ()),
        (1, (1,), (4, 2)),
        (1, (3,), ()),
    ]
    locks = {"locks": {1: 3}, "first_stops": {1: (4, 2)}}
    assert domains([replace(VAN, count=4)], **locks) == [[3], [3], [1, 3]]


def test_a_type_with_no_free_vehicle_makes_no_kind():
    fleet = [replace(VAN, count=1), replace(VAN, count=0, speed=2)]
    assert [kind.vehicles for kind in kinds_of(fleet, locks={1: 1})] == [(1,)]


def test_skills_and_allowed_clients_narrow_whom_a_kind_may_serve():
    crane = frozenset({"crane"})
    fleet = [VAN, replace(VAN, skills=crane, allowed_clients=frozenset({1, 2, 3}))]
    assert domains(fleet, skills={1: crane, 2: crane | {"fridge"}}) == [[3, 4], [1, 3]]
