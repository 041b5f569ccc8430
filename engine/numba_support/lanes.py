"""The one loop that is written in vector instructions: detours on a grid, eight gaps at a time.

LLVM would vectorise it only for routes of many dozen stops. `lane_code` has the compiled form.
"""

import numpy as np

from engine.numba_support.structs import Int32s

LANES = 8  # the arrays need so many entries past the last gap
GRID_BITS = 15  # a spot is x << GRID_BITS | y; a negative one is no way from anywhere
LARGEST = 2e9


def grid_detours(
    spots: Int32s,
    arcs: Int32s,
    detours: Int32s,
    start: int,
    end: int,
    spot: int,
    cell: float,
    slack: float,
) -> int:
    """Write down each gap's detour by way of the spot, less the slack. Returns the least."""
    x, y = np.divmod(spots[start : end + 1], 1 << GRID_BITS)
    spot_x, spot_y = divmod(spot, 1 << GRID_BITS)
    ways = np.hypot(x - spot_x, y - spot_y) * (x >= 0)
    lengths = (ways[:-1] + ways[1:]) * cell - slack - arcs[start:end]
    detours[start:end] = np.clip(lengths, -LARGEST, LARGEST)
    return int(detours[start:end].min(initial=LARGEST))
