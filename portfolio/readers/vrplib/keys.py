"""VRPLIB's vocabulary: what is understood, and what is refused by name."""

from engine.problem.instance import Rounding

# The keyword of `Problem` that each key or section becomes.
NUMBERS = {
    "VEHICLES": "vehicles",
    "CAPACITY": "capacity",
    "COMPARTMENTS": "compartments",
    "COMPARTMENT_CAPACITY": "compartment_capacity",
    "SERVICE_TIME": "service_times",
}
# With the number of values that follow the node in a row; None for one a load dimension.
TABLES: dict[str, tuple[str, int | None]] = {
    "NODE_COORD_SECTION": ("coordinates", 2),
    "DEMAND_SECTION": ("demands", None),
    "GOODS_TYPE_SECTION": ("goods_types", 1),
    "TIME_WINDOW_SECTION": ("time_windows", 2),
    "SERVICE_TIME_SECTION": ("service_times", 1),
    "PRIZE_SECTION": ("prizes", 1),
    "BACKHAUL_SECTION": ("returns", None),
    "RELEASE_TIME_SECTION": ("release_times", 1),
}
MATRICES = {"EDGE_WEIGHT_SECTION": "costs", "TRAVEL_TIME_SECTION": "travel_times"}

# The field of `VehicleType` that a key sets for all vehicles, or a section for each.
FLEET_NUMBERS = {
    "DISTANCE": "max_working_time",
    "VEHICLES_DEPOT": "start",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
    "VEHICLES_MAX_DISTANCE": "max_distance",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_RELOAD_DEPOT": "reload_depots",
    "VEHICLES_MAX_RELOADS": "max_trips",
}
FLEET_SECTIONS = {
    "CAPACITY_SECTION": "capacity",
    "VEHICLES_ALLOWED_CLIENTS_SECTION": "allowed_clients",
    **{f"{key}_SECTION": field for key, field in FLEET_NUMBERS.items() if key != "DISTANCE"},
}

# These change nothing about the problem.
IGNORED = {"COMMENT", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION", "NODE_COORD_TYPE"}

KNOWN = {
    *NUMBERS,
    *TABLES,
    *MATRICES,
    *FLEET_NUMBERS,
    *FLEET_SECTIONS,
    *IGNORED,
    *(
        "NAME",
        "TYPE",
        "DIMENSION",
        "EDGE_WEIGHT_TYPE",
        "EDGE_WEIGHT_FORMAT",
        "SCALE",
        "DEPOT_SECTION",
        "PICKUP_AND_DELIVERY_SECTION",
        "MUTUALLY_EXCLUSIVE_GROUP_SECTION",
        "EOF",
    ),
}

# Each EDGE_WEIGHT_TYPE and SCALE that is one of our roundings, and so needs no matrix.
ROUNDINGS: dict[tuple[str, int], Rounding] = {
    ("EUC_2D", 1): "round",
    ("CEIL_2D", 1): "ceil",
    ("FLOOR_2D", 1): "floor",
    ("FLOOR_2D", 10): "dimacs",
    ("EXACT_2D", 1): "round",
    ("EXACT_2D", 1000): "exact",
}
STRAIGHT_LINES = {kind for kind, _ in ROUNDINGS}

# What a file of each TYPE cannot do without.
TYPES = {
    "CVRP": ("DEMAND_SECTION",),
    "ACVRP": ("DEMAND_SECTION",),
    "DCVRP": ("DEMAND_SECTION", "DISTANCE"),
    "ADCVRP": ("DEMAND_SECTION", "DISTANCE"),
    "OVRP": (),
    "VRP": (),
    "VRPTW": ("TIME_WINDOW_SECTION",),
    "CVRPTW": ("DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    "HFVRP": ("DEMAND_SECTION",),
    "MDVRP": ("DEPOT_SECTION",),
    "MDVRPTW": ("DEPOT_SECTION", "TIME_WINDOW_SECTION"),
    "SDVRPTW": ("VEHICLES_ALLOWED_CLIENTS_SECTION", "TIME_WINDOW_SECTION"),
    "PCVRP": ("PRIZE_SECTION",),
    "PCVRPTW": ("PRIZE_SECTION", "TIME_WINDOW_SECTION"),
    "VRPB": ("DEMAND_SECTION", "BACKHAUL_SECTION"),
    "VRPBTW": ("DEMAND_SECTION", "BACKHAUL_SECTION", "TIME_WINDOW_SECTION"),
    "VRPSPD": (),
    "VRPSPDTW": (),
    "VRPMPD": (),
    "VRPMPDTW": (),
    "PDPTW": ("PICKUP_AND_DELIVERY_SECTION",),
    "MTVRP": ("VEHICLES_RELOAD_DEPOT_SECTION",),
    "MTVRPTW": ("VEHICLES_RELOAD_DEPOT_SECTION", "TIME_WINDOW_SECTION"),
    "MTVRPTWR": ("VEHICLES_RELOAD_DEPOT_SECTION", "TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION"),
    "GVRP": ("MUTUALLY_EXCLUSIVE_GROUP_SECTION",),
    "DTP": ("DEMAND_SECTION", "COMPARTMENTS", "GOODS_TYPE_SECTION"),
    "TSP": (),
    "ATSP": (),
    "TSPTW": ("TIME_WINDOW_SECTION",),
}
ONE_VEHICLE_TYPES = {"TSP", "ATSP", "TSPTW"}
DELIVERIES_FIRST_TYPES = {"VRPB", "VRPBTW"}
# These need returns, from either of the two sections that can hold them.
RETURNS_TYPES = ("VRPSPD", "VRPSPDTW", "VRPMPD", "VRPMPDTW")

UNSUPPORTED = {
    "FIXED_EDGES_SECTION": "a road that must be taken",
    "EDGE_DATA_FORMAT": "a list of roads in place of a matrix",
    "EDGE_DATA_SECTION": "a list of roads in place of a matrix",
    "SALESMEN": "a fleet that must all be used",
    "TOUR_SECTION": "a tour inside the problem",
}
