"""The primal integral: the area under a run's gap to the best plan known."""

from portfolio.scaling.experiment.quality import Quality
from portfolio.scaling.experiment.trial import Moment, Trial


def primal_integral(trial: Trial, best: Quality) -> float:
    """In seconds, up to the time limit. The gap is 1 until there is a plan."""
    times = [min(each.seconds, trial.time_limit) for each in trial.history]
    spans = zip(trial.history, times, [*times[1:], trial.time_limit], strict=True)
    return times[0] + sum(_gap(plan, best) * (until - since) for plan, since, until in spans)


def _gap(plan: Moment, best: Quality) -> float:
    if plan.unserved > best.unserved:
        return 1.0
    return (plan.cost - best.cost) / plan.cost if plan.cost > best.cost else 0.0
