"""The largest input that is accepted, and the values that stand for infinity."""

MAX_FILE_BYTES = 10**9
MAX_NODES = 200_000
MAX_MATRIX_NODES = 10_000
MAX_COMPARTMENTS = 64
MAX_COORDINATE = 1e12

CLOSED_ROAD = 2**31 - 1
# Floats count exactly up to here. A window end or capacity this large is no limit at all.
HUGE = 1e15
