"""The fleet table."""

import pytest

import portfolio as pf
from tests.portfolio.tables.support import notes, read, refusal, save

ORDERS = "id,lat,lon,Kg,goods,m3,skills\na,4.71,-74.1,5,Frozen,1,Crane\nb,4.72,-74.1,6,Dry,2,\n"
OPTIONS = {"depot": (4.7, -74.1), "columns": {"quantity": "Kg"}}


def test_a_row_holds_all_that_a_vehicle_type_can_have():
    row = {
        "Name": "Big",
        "Count": "2",
        "Capacity": "1.200,5",
        "Capacity m3": "12",
        "Compartments": "900: FROZEN | 600",
        "Depot": "North",
        "Lat": "4,75",
        "Lon": "-74,05",
        "End depot": "South",
        "End lat": "4,6",
        "End lon": "-74,1",
        "Fixed cost": "80",
        "Cost per km": "1,5",
        "Cost per hour": "30",
        "Speed (km/h)": "45",
        "Shift": "22:00-06:00",
        "Max duration (h)": "7",
        "Max working time": "6:30",
        "Max distance": "200",
        "Max stops": "20",
        "Skills": "crane, lift",
        "Allowed clients": "A",
    }
    save("fleet.csv", f"{';'.join(row)}\n{';'.join(row.values())}\n")
    problem = read(ORDERS, fleet="fleet.csv")
    assert problem.vehicle_type(2) == pf.VehicleType(
        "Big",
        count=2,
        capacity=(1200.5, 12),
        compartments=[pf.Compartment(900, goods_types=["FROZEN"]), 600],
        start="North",
        end="South",
        fixed_cost=80,
        distance_cost=1.5,
        time_cost=0.5,
        speed=0.75,
        shift=(1320, 1800),
        max_duration=420,
        max_working_time=390,
        max_distance=200,
        max_stops=20,
        skills={"crane", "lift"},
        allowed_clients={"a"},
    )
    assert problem._instance.coordinates[:2].tolist() == [[4.75, -74.05], [4.6, -74.1]]
    assert problem._instance.skills == {2: {"crane"}}
    assert problem._notes == ("fleet.csv: 'Max duration (h)' is converted from hours to minutes",)
    assert problem._instance.fleet.types[0].bins[0].goods == {0}


def test_flags_fill_the_gaps_of_a_fleet():
    fleet = [
        {"type": "van", "count": 1, "bins": 2, "bin size": 5, "open route": "yes", "speed": 60},
        {"type": "truck", "count": None, "capacity": 9, "lat": 4.8, "lon": -74.0},
    ]
    problem = read(ORDERS, fleet=fleet, speed=30, shift="7:00-9:00", **OPTIONS)
    van, truck = problem._vehicle_types
    assert (van.speed, van.open_route, van.start, len(van.compartments)) == (1, True, "depot", 2)
    assert (truck.speed, truck.count, truck.start, truck.shift) == (
        0.5,
        None,
        "depot 2",
        (420, 540),
    )


def test_a_list_of_vehicles_has_one_of_each():
    save("fleet.csv", "plate,payload,colour\nAB1,9,red\nTotal Gas,8,blue\nTotal,17\n")
    problem = read(ORDERS, fleet="fleet.csv", **OPTIONS)
    assert problem.vehicles == 2
    for note in ("each row is one vehicle", "not read: 'colour'", "row 4: left out as totals"):
        assert note in notes(problem)


@pytest.mark.parametrize(
    ("fleet", "options", "message"),
    [
        ("a,b\n1,2", {}, "none of the columns 'a', 'b' describes vehicles"),
        ("name,count\nvan,0", {}, "no vehicles below it"),
        ("name,count\nvan,1.5", {}, "fleet.csv, row 2, column 'count': must be a whole number"),
        ("name,bins\nvan,2", {}, "column 'bins': needs a 'compartment capacity'"),
        ("bins,bin size\n3,5|6", {}, "is 3, but 2 bins are listed"),
        ("name,bins\nvan,5|big", {}, "has 'big', which is not a number"),
        ("name,open route\nvan,perhaps", {}, "'perhaps' is neither yes nor no"),
        ("name,speed\nvan,30\ncar,", {}, "row 3, column 'speed': is empty"),
        ("depot,lat,lon\n,,\nA,4,-74\nA,5,-74", {"depot": None}, "row 4, column 'depot': depot"),
        ("name,lat,lon\nvan,4,", {}, "column 'lon': is empty"),
        ("name,depot\nvan,N\ncar,S", {}, "depot 'S' has no place"),
        ("name,lat,lon\nvan,4,-74", {}, "depot does not apply"),
        ("name,speed\nvan,30", {"speed": 20}, "speed does not apply"),
        ("name,count\nvan,1", {"vehicles": 2}, "vehicles does not apply beside fleet"),
    ],
)
def test_refusals(fleet, options, message):
    assert message in refusal(ORDERS, fleet=save("fleet.csv", fleet), **OPTIONS | options)


def test_faults_of_orders_and_fleet_come_together():
    save("fleet.csv", "name,capacity\nvan,much")
    message = refusal(ORDERS.replace(",6,", ",six,"), fleet="fleet.csv", **OPTIONS)
    assert "orders.csv, row 3" in message and "fleet.csv, row 2" in message
