"""A run that is long for its problem cools several times.

Past some length a slower cooling ends in the same few layouts, and more tries find a better one.
"""

_WORK_FOR_100_CLIENTS = 30e6  # for one cooling; it grows as the cube of their number
_LEAST_WORK = 5e6
_FEWEST_SLICES = 8  # in one cooling
_MEASURED_SLICES = 3  # these tell how much work the run will hold
_COLD_FROM = 0.9  # of a cooling, so that its last slice is cold


class Reheating:
    """Turns the run's progress into that of the present cooling."""

    def __init__(self, clients: int) -> None:
        self.enough = max(_WORK_FOR_100_CLIENTS * (clients / 100) ** 3, _LEAST_WORK)
        self.work = self.slices = 0  # so far; the walk adds its work
        self.first, self.coolings = 0.0, 1

    def begin_slice(self, progress: float) -> float:
        if self.slices == 0:
            self.first = progress
        elif self.slices == _MEASURED_SLICES and progress > self.first:
            so_far = min(self.work / self.enough, self.slices / _FEWEST_SLICES)
            self.coolings = int(so_far * (1 - self.first) / (progress - self.first))
        self.slices += 1
        if self.coolings <= 1 or progress >= 1:
            return progress
        passed = self.coolings * (progress - self.first) / (1 - self.first)
        return min(passed % 1 / _COLD_FROM, 1)
