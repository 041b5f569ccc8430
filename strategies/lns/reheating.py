"""A run that is long for its problem cools several times."""

from strategies.lns import tuning


def enough_work(requests: int) -> float:
    """For one cooling."""
    return max(tuning.COOLING_WORK_FOR_100 * (requests / 100) ** 3, tuning.LEAST_COOLING_WORK)


class Reheating:
    """Turns the run's progress into that of the present cooling."""

    def __init__(self, requests: int) -> None:
        self.enough = enough_work(requests)
        self.run_work = 0.0  # what the whole run will hold, once that is known
        self.work = self.slices = 0  # so far; the search adds its work
        self.first, self.coolings = 0.0, 1

    def begin_slice(self, progress: float) -> float:
        if self.slices == 0:
            self.first = progress
        elif self.slices == tuning.MEASURED_SLICES and progress > self.first:
            self.run_work = self.work * (1 - self.first) / (progress - self.first)
            so_far = min(self.work / self.enough, self.slices / tuning.FEWEST_COOLING_SLICES)
            self.coolings = int(so_far * (1 - self.first) / (progress - self.first))
        self.slices += 1
        if self.coolings <= 1 or progress >= 1:
            return progress
        passed = self.coolings * (progress - self.first) / (1 - self.first)
        return min(passed % 1 / tuning.COLD_FROM, 1)
