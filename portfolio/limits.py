"""The largest input that is accepted, and the values that stand for infinity."""

MAX_FILE_BYTES = 10**9
MAX_NODES = 200_000
MAX_MATRIX_NODES = 10_000
MAX_COMPARTMENTS = 64
MAX_COORDINATE = 1e12

MAX_DIMENSIONS = 16  # of load
MAX_VEHICLE_TYPES = 1_000
MAX_TYPES_TIMES_CLIENTS = 20_000_000
# Plans list their routes by vehicle, so a number that a route may get cannot be endless.
MAX_VEHICLE_NUMBER = 200_000
MAX_RATE = 1e6  # cost of a unit of distance or time
MAX_PRICE = 1e12  # a prize or a fixed cost
MIN_SPEED, MAX_SPEED = 1e-3, 1e6
MAX_SPEED_RATIO = 1_000  # all types share the roads' scale, so a wider spread would blur them

CLOSED_ROAD = 2**31 - 1
# Floats count exactly up to here. A window end or capacity this large is no limit at all.
HUGE = 1e15
