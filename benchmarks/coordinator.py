"""What a round of regions costs the coordinator, and how many workers would keep it fully busy.

python -m benchmarks.coordinator FILE [--rounding dimacs] [--workers 8]
"""

import argparse
import time
from pathlib import Path

import portfolio as pf
from cluster.calibration import measure_speeds
from cluster.coordination.coordinator import Coordinator, Reply
from cluster.protocol.messages import Answer, Briefing, Budget
from cluster.settings import Settings
from cluster.workers.worker import Worker
from engine.presolve.root import build_model

_ROUNDS, _SLICE = 20, Budget(progress=0.7, work=500_000)
_SLICE_SECONDS = 0.25  # a team's round, in a run of 8 s or more


def round_seconds(problem: pf.Problem, ranks: int) -> float:
    """Processor time to draw regions, pack tasks, unpack answers, merge and check."""
    briefing = Briefing(build_model(problem._instance), [pf.LNS()], 0)
    coordinator, spent = Coordinator(problem._instance, briefing, ranks), 0.0
    for _ in range(_ROUNDS):
        spent -= time.thread_time()
        tasks = coordinator.tasks(dict.fromkeys(range(ranks), _SLICE))
        packed = {rank: task.pack() for rank, task in tasks.items()}
        spent += time.thread_time()
        answers = {rank: Worker(briefing, rank).run(task) for rank, task in packed.items()}
        spent -= time.thread_time()
        coordinator.receive([Reply(s, tasks[s], Answer.unpack(answers[s])) for s in tasks], 0)
        spent += time.thread_time()
    return spent / _ROUNDS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.coordinator", description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--rounding")
    parser.add_argument("--workers", type=int, default=8)
    given = parser.parse_args()

    problem, ranks = pf.read(given.file, rounding=given.rounding), given.workers
    settings = Settings(1, "ray", None, 0, 1.0, None, time.monotonic())
    ray = measure_speeds(problem._instance, None, settings)
    own = round_seconds(problem, ranks) / ranks
    print(f"Ray: {1000 * ray.round_trip_seconds:.2f} ms a round trip")
    print(f"Ray: {1000 * ray.message_seconds:.2f} ms a task with its answer, sent in bulk")
    print(f"coordinator: {1000 * own:.2f} ms a task with its answer, among {ranks} workers")
    most = _SLICE_SECONDS / (own + ray.message_seconds)
    print(f"the messages of {most:.0f} workers would take as long as a slice")


if __name__ == "__main__":
    main()
