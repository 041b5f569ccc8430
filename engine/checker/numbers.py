"""How the checker deals with float dust."""

import math

# Floats cannot hold 0.1, so a limit may be passed by a billionth of itself. The cap keeps one
# unit too many from passing on a large limit.
RELATIVE_TOLERANCE = 1e-9
LARGEST_TOLERANCE = 1e-3


def dust(size: float) -> float:
    return min(abs(size) * RELATIVE_TOLERANCE, LARGEST_TOLERANCE)


def with_dust(limit: float) -> float:
    return limit + dust(limit)


def tidy(value: float) -> float:
    """Drop float dust: keep twelve digits, and three decimals at least."""
    if value == 0 or math.isinf(value):
        return value
    return round(value, max(3, 11 - math.floor(math.log10(abs(value)))))


def show(value: float) -> str:
    return repr(tidy(float(value))).removesuffix(".0")
