"""A run that begins from the user's plan."""

from cluster.coordination.coordinator import Coordinator
from engine.model.numbering import ByVehicle
from engine.problem.plan import Routes

_COOLED = 0.45  # any hotter, and annealing would melt what the plan has to offer


def take_up_start(coordinator: Coordinator, start: ByVehicle, seconds: float) -> Routes | None:
    """Returns the plan as it was mended and completed; None if a constraint raised an error."""
    mended = coordinator.start_from(start, "start", seconds)
    if mended is None:
        return None
    if coordinator.best is mended:
        given = sum(map(len, start.values())) / max(sum(map(len, mended.plan.routes)), 1)
        coordinator.cooled = _COOLED * min(given, 1)
    return coordinator.numbered(mended.plan, start)
