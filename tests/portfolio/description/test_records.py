"""`Problem` from records and from arrays, with the user's own ids and times."""

import dataclasses
import datetime
import math

import numpy as np
import pytest

import portfolio as pf
from engine.problem.vehicles import Bin, TruckType

DEPOTS = [pf.Depot("hub", location=(0, 0))]
CLIENTS = [
    pf.Client("a", location=(3, 4), demand=4, skills="lift"),
    pf.Client("b", location=(6, 8), demand=5),
]
VAN = {"name": "van", "count": 2, "capacity": 8}
CRANE = {"name": "crane", "count": 1, "capacity": 20, "skills": ["lift"]}


def make(**changes):
    given = {"depots": DEPOTS, "clients": CLIENTS, "vehicle_types": [VAN, CRANE]}
    return pf.Problem(**given | changes)


def with_client(**fields):
    return {"clients": [*CLIENTS, {"id": "c", "location": (1, 1)} | fields]}


def with_type(**fields):
    return {"vehicle_types": [VAN, CRANE | fields]}


def test_records_and_arrays_give_the_same_instance():
    fleet = [
        pf.VehicleType(
            capacity={"pallets": 3},
            compartments=[pf.Compartment(4, goods_types="ice"), 6.5],
            start=2,
            end=1,
            shift=("07:00", datetime.time(17, 30)),
            max_duration=datetime.timedelta(hours=8),
            allowed_clients=[np.int64(2)],
        )
    ]
    common = {"vehicle_types": fleet, "dimensions": ["kg", "pallets"]}
    records = pf.Problem(
        depots=[{"id": 1, "location": (0, 0)}, pf.Depot(2, location=(1, 0))],
        clients=[
            pf.Client(1, location=(2, 0), demand={"kg": 1.5}, goods_type="dry", prize=0),
            pf.Client(
                2.0,
                location=np.array([3, 0]),
                demand=(2, 1),
                goods_type="ice",
                time_window=("9:30", None),
                service_time="00:07:30",
                skills=["lift"],
            ),
        ],
        **common,
    )
    arrays = pf.Problem(
        ids=np.array([1, 2, 1, 2]),
        depots=[0, 1],
        coordinates=[(0, 0), (1, 0), (2, 0), (3, 0)],
        demands=[(0, 0), (0, 0), (1.5, 0), (2, 1)],
        goods_types=[None, None, "dry", "ice"],
        time_windows=[None, None, (0, None), ("09:30", None)],
        service_times=np.array([0, 0, 0, 450], dtype="timedelta64[s]"),
        prizes=[None, None, 0, None],
        skills=[None, None, (), ["lift"]],
        **common,
    )
    for problem in (records, arrays):
        instance = problem._instance
        assert instance.fleet.types == (
            TruckType(
                *(None, 1, 0, (10.5, 3), (Bin(4, frozenset({1})), Bin(6.5))),
                earliest_start=420,
                latest_end=1050,
                max_duration=480,
                allowed_clients=frozenset({3}),
            ),
        )
        assert instance.demands.tolist() == [[0, 0], [0, 0], [1.5, 0], [2, 1]]
        assert instance.window_opens.tolist() == [0, 0, 0, 570]
        assert instance.service_times.tolist() == [0, 0, 0, 7.5]
        assert instance.is_required.tolist() == [False, False, False, True]
        assert instance.skills == {3: {"lift"}} and instance.wording.has_clock
        assert (problem.clients, problem.depots, problem.node(2)) == ((1, 2), (1, 2), 3)


def test_a_plain_capacity_has_no_bins_and_numbers_are_no_clock():
    instance = make(vehicle_types=None, capacity=9)._instance
    assert instance.fleet.types == (TruckType(None, 0, 0, (9,)),)
    assert not instance.wording.has_clock and instance.prizes is None


def test_records_are_frozen_copies():
    skills = ["lift"]
    client = pf.Client("a", skills=skills, location=[1, 2])
    skills.append("cold")
    assert {client} == {pf.Client("a", skills="lift", location=(1, 2))}
    with pytest.raises(dataclasses.FrozenInstanceError):
        client.prize = 3
    with pytest.raises(pf.InputError, match="speed"):
        pf.VehicleType(speed=0)


def test_constraints_can_look_up_ids_and_types():
    problem = make()
    assert (problem.node("b"), problem.ids[2], problem.vehicle_type(3).name) == (2, "b", "crane")
    with pytest.raises(pf.InputError, match="beyond the fleet of 3"):
        problem.vehicle_type(4)


def test_likely_slips_get_a_note():
    problem = make(
        depots=[*DEPOTS, pf.Depot("spare", location=(1, 1))],
        vehicle_types=[{"start": "hub", "compartments": [{"capacity": 5, "goods_types": "ise"}]}],
    )
    assert "'ise'" in problem._notes[0] and "depot spare" in problem._notes[1]


def test_goods_types_that_differ_only_in_spelling_get_a_note():
    clients = [pf.Client(location=(1, 1), demand=1, goods_type=each) for each in ("dry", "Dry ")]
    problem = make(clients=clients, vehicle_types=[{"compartments": [5, 5]}])
    assert problem._notes == ("'dry' and 'Dry ' count as different goods types",)


def test_locks_add_up_and_leave_the_problem_as_it_was():
    problem = make(locks={"b": 1})
    locked = problem.with_locks({"a": 3}, first_stops={1: ["b"]})
    assert (locked._instance.locks, locked._instance.first_stops) == ({1: 3, 2: 1}, {1: (2,)})
    assert (problem._instance.locks, problem._instance.first_stops) == ({2: 1}, {})
    assert pf.check(locked, {1: ["b"], 3: ["a"]}) and not pf.check(locked, {3: ["a", "b"]})


def test_a_later_constraint_may_not_contradict_first_stops():
    @pf.route_constraint(monotone=True)
    def one_stop(stops, vehicle):
        return len(stops) == 1

    with pytest.raises(pf.InputError, match=r"constraint: the locked first stops .* one_stop"):
        make(first_stops={3: ["a", "b"]}).with_constraint(one_stop)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (with_client(demand=math.nan), "clients[2].demand: must be a number"),
        (with_client(demand=(1, 2)), "clients[0].demand: has 1 number, but loads have 2"),
        (with_client(demand=[1] * 17), "clients[2].demand: needs 1 to 16"),
        (with_client(demand={"kg": 1}), "clients[2].demand: goes by names"),
        (with_client(demand={"kgs": 1}) | {"dimensions": ["kg"]}, "did you mean kg?"),
        (with_client(demnad=1), "clients[2]: unknown field 'demnad'; did you mean demand?"),
        (with_client(id=None), "clients[2].id: is missing"),
        (with_client(id=1.5), "clients[2].id: must be text or a whole number"),
        (with_client(location=None), "clients[2].location: is missing"),
        (with_client(prize=1e13), "clients[2].prize: must be a number from 0 to 1e+12"),
        (with_client(time_window=("9:60", "10:00")), "clients[2].time_window: '9:60' is not"),
        (with_client(time_window=("22:00", "02:00")), "past midnight"),
        (with_client(service_time=math.inf), "clients[2].service_time: is too large"),
        (with_client(demand=1, goods_type="ice"), "clients[0].goods_type: is missing"),
        (with_type(start="hubb"), "vehicle_types[1].start: there is no depot 'hubb'; did you"),
        (with_type(end="a"), "vehicle_types[1].end: there is no depot 'a'"),
        (with_type(end="hub", open_route=True), "vehicle_types[1].end: contradicts open_route"),
        (with_type(allowed_clients=["z"]), "allowed_clients: there is no client 'z'"),
        (with_type(compartments=[5, 0]), "vehicle_types[1].compartments[1].capacity"),
        (with_type(distance_cost=1e7), "vehicle_types[1].distance_cost"),
        (with_type(fixed_cost=math.inf), "vehicle_types[1].fixed_cost"),
        (with_type(count=10**9), "vehicles are past the limit"),
        ({"vehicle_types": [VAN] * 1001}, "1 to 1,000 types"),
        ({"vehicle_types": []}, "1 to 1,000 types"),
        ({"depots": [*DEPOTS, {"id": 2, "location": (1, 1)}]}, "vehicle_types[0].start: must be"),
        ({"depots": None}, "depots: must be given"),
        ({"capacity": 5}, "capacity: cannot be given beside vehicle_types"),
        ({"prizes": [1, 2, 3]}, "prizes: cannot be given beside clients"),
        ({"costs": np.ones((2, 2))}, "costs: needs 3 × 3 numbers"),
        ({"locks": {"a": 1}}, "locks['a']: vehicle 1 (van) lacks the skills of client a: lift"),
        ({"locks": {"b": 4}}, "locks['b']: there is no vehicle 4"),
        ({"locks": {"z": 1}}, "locks['z']: there is no client 'z'"),
        (with_type(allowed_clients=["a"]) | {"locks": {"b": 3}}, "not among the allowed clients"),
        (with_type(capacity=8) | {"first_stops": {3: ["a", "b"]}}, "vehicle 3 is overloaded"),
        ({"first_stops": {1: ["b"], 2: ["b"]}}, "client b is visited twice"),
        ({"first_stops": {1: ["b"]}, "locks": {"b": 2}}, "first_stops: the locked first stops"),
    ],
)
def test_contradictions_are_refused_by_name(changes, message):
    with pytest.raises(pf.InputError) as refusal:
        make(**changes)
    assert message in str(refusal.value)


def test_speeds_in_different_units_are_refused():
    types = [pf.VehicleType(speed=0.008), pf.VehicleType(speed=30)]
    with pytest.raises(pf.InputError, match=r"vehicle_types: the speeds 0\.008 and 30 differ"):
        pf.Problem(coordinates=[[0, 0], [1, 1]], vehicle_types=types)
