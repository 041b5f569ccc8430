"""Values that stand for "none" and "no limit" among whole numbers."""

NOWHERE = -1  # no route, no position or no request
CLOSED = 2**31 - 1  # the distance and the time of a closed arc
UNBOUNDED = 2**61  # above every cost, time and load, and safe to add to
DEAREST_STOP = 2**40  # no arc, prize or fixed cost is above it
