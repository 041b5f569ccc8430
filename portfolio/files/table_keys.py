"""The names of the options for a table. Every command needs them; few need the table readers."""

import re

TRUCK_KEYS = ("vehicles", "capacity", "compartments", "compartment_capacity")
FILE_KEYS = ("fleet", "matrix", "time_matrix")
TABLE_KEYS = (
    "depot",
    *TRUCK_KEYS,
    "shift",
    "speed",
    "stop_time",
    "max_trips",
    "reload_time",
    "deliveries_first",
    *FILE_KEYS,
    "columns",
    "sheet",
    "encoding",
    "decimal",
)


def flag_of(name: str) -> str:
    return "--column" if name == "columns" else "--" + name.replace("_", "-")


def in_keywords(message: str) -> str:
    """A message about flags, for someone who gave keywords or config keys."""
    names = {flag_of(each): each for each in (*TABLE_KEYS, "rounding")}
    message = re.sub(r"--column (\w+)=HEADER", r"columns={'\1': HEADER}", message)
    message = re.sub(r"--decimal (point|comma)", r"decimal='\1'", message)
    return re.sub(r"--[a-z]+(-[a-z]+)*", lambda flag: names.get(flag[0], flag[0]), message)
