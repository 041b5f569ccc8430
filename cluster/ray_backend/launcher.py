"""The process that holds a local Ray: `python -m ...launcher ORDERS_FD REPORTS_FD FOLDER`.

It reads a job and then orders, and writes reports. It leads the process group of all Ray's
processes, and never ends by itself: the driver kills the group, or the driver's death does.
"""

from __future__ import annotations

import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from cluster.ray_backend import recipe, sweep
from cluster.ray_backend.messages import Job, Report, read_frame, write_frame
from cluster.ray_backend.pool import ActorPool, describe


class Launcher:
    def __init__(self, orders: int, reports: int, folder: Path) -> None:
        for descriptor in (orders, reports):
            os.set_inheritable(descriptor, False)
        self._orders = os.fdopen(orders, "rb")
        self._reports = os.fdopen(reports, "wb")
        self._folder = folder
        self._pool = ActorPool(self._report)
        self._relay = threading.Thread(target=self._relay_orders, daemon=True)

    def run(self) -> None:
        try:
            self._start()
            self._pool.serve()
        except Exception as error:
            self._report(Report("collapsed", cause=f"the local Ray failed: {describe(error)}"))
        self._relay.join()

    def _start(self) -> None:
        job = Job(*(read_frame(self._orders) or self._end_everything()))
        self._relay.start()  # first, so that a driver that dies during Ray's start is noticed
        recipe.start_ray(self._folder, job.seats, len(job.briefing))
        self._pool.hire(job)

    def _relay_orders(self) -> None:
        while frame := read_frame(self._orders):
            self._pool.send(*frame)
        self._end_everything()

    def _report(self, report: Report) -> None:
        with suppress(BrokenPipeError):  # the driver is gone, and the relay is about to see it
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
