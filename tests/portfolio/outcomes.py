"""A run's outcome without the run, for the tests of what is made of it."""

import dataclasses

from cluster.protocol.outcome import Outcome


def make_outcome(routes, **changes):
    outcome = Outcome(
        repaired_start=None,
        routes=routes,
        explanations={},
        optimal=False,
        infeasible=False,
        tallies=(),
        history=(),
        backend="threads",
        workers=1,
        seconds=0.75,
        searching=0.5,
        ray_start_seconds=0.0,
        workers_lost=0,
        interrupted=False,
        notes=(),
        failure=None,
    )
    return dataclasses.replace(outcome, **changes)
