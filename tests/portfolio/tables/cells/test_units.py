"""Units in headers, rows, cells, flags and matrices."""

import pytest

from portfolio.cli import main
from tests.portfolio.tables.support import TOWN, as_csv, day_of, loads, notes, read, refusal, save

DEPOT = {"depot": (52, 5)}
MILE, POUND = 1.609344, 0.45359237


def with_fleet(orders, fleet, *cells, reader=read):
    rows = day_of(orders, cells or [1] * len(orders.split(",")))
    return reader(as_csv(rows), fleet=save("fleet.csv", fleet), **DEPOT)


@pytest.mark.parametrize(
    ("orders", "fleet", "capacity"),
    [
        ("Weight (t)", "Capacity (kg)\n900", [0.9]),
        ("Kg", "Payload (t)\n1.1", [1100]),
        ("Kg", "Payload [tonnes]\n1.1", [1100]),
        ("Weight in kg", "capacity_t\n1.1", [1100]),
        ("WeightKg", "Max weight (lbs)\n1000", [1000 * POUND]),
        ("Kg", "Name,Capacity\n,t\nVan,1.1", [1100]),
        ("Kg", "Capacity\n1.1 t", [1100]),
        ("Kg", "Capacity (kg)\n1.1t", [1100]),
        ("Gewicht (kg)", "Name;Nutzlast in t\nVan;1,1", [1100]),
        ("Kg", "Capacity,Unit\n1.1,t", [1100]),
        ("Net weight (kg)", "Weight limit (t)\n1.1", [1100]),
        ("Gewicht (to)", "Name,Kg\nVan,900", [0.9]),
        ("Pallets", "Capacity (kg),Pallet spaces\n900,8", [8]),
        ("lbs", "Capacity (short tons)\n2", [4000]),
        ("Weight (tons)", "Capacity (tons)\n2", [2]),
        ("Volume (l)", "Capacity (m³)\n2", [2000]),
        ("Volume (cu ft)", "Capacity (yd3)\n2", [54]),
        ("Paletten", "Capacity (pallets)\n33", [33]),
        ("Weight (gross)", "Capacity (max)\n900", [900]),
        ("Weight (kg),Volume (l)", "Capacity (t),Capacity (m3)\n1,2", [1000, 2000]),
        ("Kg,Pallets", "Payload (t),Max pallets\n1,8", [1000, 8]),
        ("Kg", "Capacity (kg),Capacity (m3)\n900,2", [900]),
        ("Quantity", "Capacity (kg)\n900", [900]),
    ],
)
def test_a_capacity_takes_the_unit_of_the_orders(orders, fleet, capacity):
    assert list(with_fleet(orders, fleet).vehicle_type(1).capacity) == pytest.approx(capacity)


@pytest.mark.parametrize(
    ("orders", "fleet", "message"),
    [
        ("Kg", "Capacity (m3)\n9", "is in m3, which cannot be converted to kg"),
        ("Pallets", "Capacity\n900 kg", "is in kg, which cannot be converted to pallets"),
        ("Volume", "Payload (kg)\n900", "is in kg, but the orders' 'Volume' is a volume"),
        ("Kg", "Payload (tons)\n2", "tons differ by country; write t, short tons or long tons"),
        ("Litres", "Capacity (gal)\n2", "write US gal or UK gal"),
        ("Kg", "Capacity (stone)\n90", "'stone' is not a known unit"),
        ("Kg", "Capacity (100 kg)\n9", "'100 kg' is not a known unit"),
        ("Kg", "Capacity\n9 t\n900 kg\n9", "row 4, column 'Capacity': has no unit"),
        ("Kg", "Name,Capacity (kg)\n,t\nVan,9", "has the unit t under it"),
        ("Kg", "Speed (furlongs)\n9", "'furlongs' is not a known unit"),
        ("Kg", "Max distance (h)\n9", "cannot be converted to km"),
        ("Kg", "Speed,Time cost (per km)\n9,1", "is a cost for km"),
    ],
)
def test_what_cannot_be_converted_is_refused(orders, fleet, message):
    assert message in with_fleet(orders, fleet, reader=refusal)


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Speed (mph)", "30", "speed", MILE / 2),
        ("Speed", "30 mph", "speed", MILE / 2),
        ("mph", "30", "speed", MILE / 2),
        ("Speed (m/s)", "10", "speed", 0.6),
        ("Speed km/h", "30", "speed", 0.5),
        ("Max distance (miles)", "50", "max_distance", 50 * MILE),
        ("Max miles", "50", "max_distance", 50 * MILE),
        ("Max miles per day", "50", "max_distance", 50 * MILE),
        ("Range (m)", "5000", "max_distance", 5),
        ("Max distance (km/day)", "50", "max_distance", 50),
        ("Cost per mile", "2", "distance_cost", 2 / MILE),
        ("Cost ($/mile)", "2", "distance_cost", 2 / MILE),
        ("Distance cost", "$2/mile", "distance_cost", 2 / MILE),
        ("Cost per km (EUR)", "2 EUR", "distance_cost", 2),
        ("Kosten (€/100 km)", "50", "distance_cost", 0.5),
        ("Kilometerkosten", "2", "distance_cost", 2),
        ("Cost per km (ct)", "50", "distance_cost", 0.5),
        ("Cost/h", "30", "time_cost", 0.5),
        ("Hourly cost", "30", "time_cost", 0.5),
        ("Time cost", "30 €/h", "time_cost", 0.5),
        ("Time cost", "30", "time_cost", 30),
        ("Stundensatz", "30", "time_cost", 0.5),
        ("Max hours", "8", "max_duration", 480),
        ("Max working hours", "8", "max_working_time", 480),
        ("Max. Arbeitszeit (Std.)", "8", "max_working_time", 480),
    ],
)
def test_a_fleet_is_converted_to_kilometres_and_minutes(header, cell, field, value):
    fleet = [{"Name": "Van", header: cell} | ({} if field == "speed" else {"Speed": 30})]
    truck = read(as_csv(day_of("Note", "")), fleet=fleet, **DEPOT).vehicle_type(1)
    assert getattr(truck, field) == pytest.approx(value)


def test_conversions_and_assumptions_are_noted():
    found = notes(with_fleet("Kg", "Payload (t),Speed (mph),Max distance\n1,30,50"))
    assert "'Payload (t)' is converted from t to kg" in found
    assert "'Speed (mph)' is converted from mph to km/h" in found
    assert "'Max distance' names no unit, so it goes by kilometres" in found
    assert "so it is in t, like 'Tonnes'" in notes(with_fleet("Tonnes", "Capacity\n900"))
    assert "'Weight' names no unit" in notes(with_fleet("Weight", "Payload (t)\n1"))


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Weight", ["0.3 t", "12 kg", "500g", "0"], [300, 12, 0.5, 0]),
        ("Weight (t)", ["300 kg", "2"], [0.3, 2]),
        ("Weight", ["7,5 kg", "1.250 kg", "3"], [7.5, 1250, 3]),
        ("Quantity", ["2 pallets", "1 pallet"], [2, 1]),
        ("Kg,Unit", [(2, "12b"), (50, "Suite 4")], [2, 50]),
        ("Menge,Einheit", [(2, "t"), (50, "KG")], [2000, 50]),
    ],
)
def test_units_in_the_cells_of_the_orders(header, cells, expected):
    assert loads(read(as_csv(day_of(header, *cells), ";"), **DEPOT, capacity=9000)) == expected


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1 t", "2 kg", "3"], "row 4, column 'Weight': '3' has no unit"),
        (["1 kg", "2 pallets"], "'2 pallets' is in pallets, which cannot be converted to kg"),
        (["1 kg", "2 stone"], "'stone' is not a known unit"),
    ],
)
def test_cells_that_do_not_agree_are_refused(cells, message):
    assert message in refusal(as_csv(day_of("Weight", *cells)), **DEPOT, capacity=9)


def test_a_row_of_units_gives_the_unit_of_the_orders():
    header, row = day_of("Weight", 0.6)
    problem = read(as_csv([header, ["", "", "", "t"], row]), **DEPOT, capacity="900 kg")
    assert (loads(problem), problem.vehicle_type(1).capacity) == ([0.6], (0.9,))


def test_keywords_and_bins_take_units():
    orders = as_csv(day_of("Kg,Goods", (5, "Dry")))
    options = {"compartments": 2, "compartment_capacity": "0.5t", "speed": "30 mph"}
    truck = read(orders, **DEPOT, **options, capacity={"Kg": "0.8 t"}).vehicle_type(1)
    assert (truck.capacity, truck.compartments[1].capacity) == ((800,), 500)
    assert truck.speed == pytest.approx(MILE / 2)
    listed = read(orders, **DEPOT, fleet=[{"Compartments (t)": "0.9: Dry | 600 kg"}])
    assert [each.capacity for each in listed.vehicle_type(1).compartments] == [900, 600]
    assert "speed '30 kg' is in kg" in refusal(orders, **DEPOT, speed="30 kg")


def test_flags_and_config_keys_take_units():
    save("orders.csv", as_csv(day_of("Kg", 600, 600))), save("plan.sol", "Route #1: 1 2\n")
    save("day.toml", 'capacity = "1.1 t"\nspeed = "20 mph"\n')
    check = ["check", "orders.csv", "plan.sol", "--depot", "52,5"]
    assert main([*check, "--capacity", "1.2t", "--speed", "20mph"]) == 0
    assert main([*check, "--capacity", "Kg=1.1t"]) == main([*check, "--config", "day.toml"]) == 1


@pytest.mark.parametrize(("header", "most"), [("X (m),Y (m)", 50_000 * MILE), ("X,Y", 50)])
def test_on_a_plane_a_fleet_takes_the_unit_of_the_axes(header, most):
    problem = read(f"{header}\n1,1\n", depot=(0, 0), fleet=[{"Max distance (miles)": 50}])
    assert problem.vehicle_type(1).max_distance == pytest.approx(most)


@pytest.mark.parametrize(
    ("flag", "matrix", "figure"),
    [
        ("matrix", "miles,depot,A1\ndepot,0,5\nA1,5,0", 5 * MILE),
        ("matrix", "Distances in metres\n0,8000\n8000,0", 8),
        ("matrix", "0,8 km\n8000 m,0", 8),
        ("time_matrix", "Time (s),depot,A1\ndepot,0,600\nA1,600,0", 10),
        ("time_matrix", "0:00,1:10\n1:10,0:00", 70),
    ],
)
def test_a_matrix_may_state_its_unit(flag, matrix, figure):
    problem = read(as_csv(day_of("Note", "")), **DEPOT, **{flag: save("m.csv", matrix)})
    figures = problem._instance.costs if flag == "matrix" else problem._instance.travel_times
    assert [figures[0, 1], figures[1, 0]] == pytest.approx([figure, figure])


@pytest.mark.parametrize(("figure", "is_odd"), [(5, True), (8, False), (8000, True)])
def test_a_matrix_that_cannot_be_kilometres_is_noted(figure, is_odd):
    problem = read(as_csv(day_of("Note", "")), **TOWN, matrix=save("m.csv", f"0,{figure}\n8,0"))
    assert ("is taken as kilometres" in notes(problem)) == is_odd
