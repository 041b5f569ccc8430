"""The process that starts or joins a Ray: `python -m ...launcher TASKS_FD REPORTS_FD FOLDER`.

It reads a job and then tasks, and writes reports. It leads the process group of all that it
starts, and never ends by itself: the driver kills the group, or the driver's death does.
"""

from __future__ import annotations

import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from cluster.backends.actors import recipe, sweep
from cluster.backends.actors.address import ClusterError
from cluster.backends.actors.connection import CONNECT_SECONDS, connect, too_slow
from cluster.backends.pool.calls import describe, running_ray
from cluster.backends.pool.messages import Job, Report, read_frame, write_frame
from cluster.backends.pool.pool import ActorPool

_FAREWELL_SECONDS = 0.5


class Launcher:
    def __init__(self, tasks: int, reports: int, folder: Path) -> None:
        for descriptor in (tasks, reports):
            os.set_inheritable(descriptor, False)
        self._tasks = os.fdopen(tasks, "rb")
        self._reports = os.fdopen(reports, "wb")
        self._folder = folder
        self._reporting = threading.Lock()
        self._guest = threading.Lock()  # held while we have actors on somebody else's cluster
        self._job = Job(*(read_frame(self._tasks) or self._end_everything()))
        self._pool = ActorPool(self._job, self._report)

    def run(self) -> None:
        relay = threading.Thread(target=self._relay_tasks, daemon=True)
        relay.start()  # first, so that a driver that dies during Ray's start is noticed
        try:
            self._serve(self._job)
        except ClusterError as error:
            self._report(Report("collapsed", cause=str(error)))
        except Exception as error:
            self._report(Report("collapsed", cause=f"Ray has failed: {describe(error)}"))
        relay.join()

    def _serve(self, job: Job) -> None:
        if job.address is None:
            recipe.start_ray(self._folder, job.ranks, len(job.briefing))
            self._pool.serve(owns_ray=True)
            return
        give_up = Report("collapsed", cause=str(too_slow(job.address)))
        timer = threading.Timer(CONNECT_SECONDS, self._report, [give_up])
        timer.start()
        connect(job.address)
        timer.cancel()
        with self._guest:
            self._pool.serve()
            running_ray().shutdown()  # ends only the connection, once the kills have gone out

    def _relay_tasks(self) -> None:
        while frame := read_frame(self._tasks):
            rank, task = frame
            if task is None:
                self._pool.replace(rank)
            else:
                self._pool.send(rank, task)
        self._pool.stop()
        self._guest.acquire(timeout=_FAREWELL_SECONDS)
        self._end_everything()

    def _report(self, report: Report) -> None:
        # A broken pipe means that the driver is gone, and the relay is about to see it.
        with self._reporting, suppress(BrokenPipeError):
            write_frame(self._reports, report)

    def _end_everything(self) -> NoReturn:
        # The folder can only go after the group has died, so the sweeper stands outside it.
        command = [sys.executable, "-I", "-S", sweep.__file__, str(os.getpid()), str(self._folder)]
        try:
            subprocess.run(command, cwd="/", start_new_session=True, check=False)
        finally:
            sweep.sweep(os.getpid(), self._folder)  # reached only if the sweeper failed
            os._exit(1)


if __name__ == "__main__":
    Launcher(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3])).run()
