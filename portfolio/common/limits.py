"""The largest input that is accepted, and the values that stand for infinity."""

MAX_FILE_BYTES = 10**9
MAX_NODES = 200_000
MAX_MATRIX_NODES = 10_000
MAX_COMPARTMENTS = 64
MAX_COORDINATE = 1e12

MAX_KEYS = 10_000  # and sections of a VRPLIB file, of which only COMMENT may repeat
MAX_JSON_CONTAINERS = 4_000_000  # lists and objects, each of which takes memory however short
MAX_PLAN_BYTES = 100 * 10**6
MAX_PLAN_STOPS = 2 * MAX_NODES  # a plan that is checked may visit clients twice

MAX_CONFIG_BYTES = 10**6
MAX_TABLE_BYTES = 100 * 10**6
MAX_UNPACKED_BYTES = 100 * 10**6  # of a workbook, which is a zip archive
MAX_WORKBOOK_ELEMENTS = 6_000_000  # of its XML, each of which takes memory however short it is
MAX_TABLE_ROWS = 200_000  # that hold anything
MAX_ROW_NUMBER = 2**20  # Excel's last row
MAX_TABLE_COLUMNS = 1_000
MAX_TABLE_CELLS = 10_000_000
MAX_ROAD_FILE_BYTES = 400 * 10**6
MAX_ROAD_PLACES = 5_000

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
