"""VRPLIB's vocabulary: what is understood, and what is refused by name."""

from engine.instance import Rounding

# The keyword of `Problem` that each key or section becomes.
NUMBERS = {
    "VEHICLES": "vehicles",
    "CAPACITY": "capacity",
    "COMPARTMENTS": "compartments",
    "COMPARTMENT_CAPACITY": "compartment_capacity",
    "SERVICE_TIME": "service_times",
}
TABLES = {  # with the number of values that follow the node in a row
    "NODE_COORD_SECTION": ("coordinates", 2),
    "DEMAND_SECTION": ("demands", 1),
    "GOODS_TYPE_SECTION": ("goods_types", 1),
    "TIME_WINDOW_SECTION": ("time_windows", 2),
    "SERVICE_TIME_SECTION": ("service_times", 1),
}
MATRICES = {"EDGE_WEIGHT_SECTION": "costs", "TRAVEL_TIME_SECTION": "travel_times"}

# These change nothing about the problem.
IGNORED = {"COMMENT", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION", "NODE_COORD_TYPE"}

KNOWN = {
    *NUMBERS,
    *TABLES,
    *MATRICES,
    *IGNORED,
    *(
        "NAME",
        "TYPE",
        "DIMENSION",
        "EDGE_WEIGHT_TYPE",
        "EDGE_WEIGHT_FORMAT",
        "DEPOT_SECTION",
        "EOF",
    ),
}

ROUNDINGS: dict[str, Rounding] = {"EUC_2D": "round", "CEIL_2D": "ceil", "FLOOR_2D": "floor"}

# What a file of each TYPE cannot do without.
TYPES = {
    "CVRP": ("DEMAND_SECTION",),
    "ACVRP": ("DEMAND_SECTION",),
    "VRP": (),
    "VRPTW": ("TIME_WINDOW_SECTION",),
    "CVRPTW": ("DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    "DTP": ("DEMAND_SECTION", "COMPARTMENTS", "GOODS_TYPE_SECTION"),
    "TSP": (),
    "ATSP": (),
}
ONE_VEHICLE_TYPES = {"TSP", "ATSP"}

UNSUPPORTED = {
    "DISTANCE": "a limit on a route's length",
    "VEHICLES_MAX_DISTANCE": "a limit on a route's length",
    "VEHICLES_MAX_DISTANCE_SECTION": "a limit on a route's length",
    "VEHICLES_MAX_DURATION": "a limit on a route's duration",
    "VEHICLES_MAX_DURATION_SECTION": "a limit on a route's duration",
    "CAPACITY_SECTION": "a mixed fleet",
    "VEHICLES_FIXED_COST": "a cost for using a vehicle",
    "VEHICLES_FIXED_COST_SECTION": "a cost for using a vehicle",
    "VEHICLES_UNIT_DISTANCE_COST": "a vehicle's own cost of distance",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION": "a vehicle's own cost of distance",
    "VEHICLES_DEPOT_SECTION": "more than one depot",
    "VEHICLES_ALLOWED_CLIENTS_SECTION": "barring clients to some vehicles",
    "VEHICLES_RELOAD_DEPOT_SECTION": "reloading",
    "VEHICLES_MAX_RELOADS": "reloading",
    "PRIZE_SECTION": "an optional client with a prize",
    "MUTUALLY_EXCLUSIVE_GROUP_SECTION": "a choice among clients",
    "RELEASE_TIME_SECTION": "a release time",
    "BACKHAUL_SECTION": "picking goods up",
    "PICKUP_AND_DELIVERY_SECTION": "picking goods up",
    "FIXED_EDGES_SECTION": "a road that must be taken",
    "EDGE_DATA_FORMAT": "a list of roads in place of a matrix",
    "EDGE_DATA_SECTION": "a list of roads in place of a matrix",
    "SALESMEN": "a fleet that must all be used",
    "SCALE": "scaling distances",
}
