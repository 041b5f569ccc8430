"""A backend that lives in a launcher process, on a Ray of our own or on the cluster at an address.

So the caller's environment, logging and signal handlers stay as they are, nothing the caller has
set or imported can change how our Ray starts, and a start can be abandoned at any moment. And the
run outlives its cluster: Ray ends every connected process a minute after the head node has died.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO

from cluster.backends.actors import recipe
from cluster.backends.actors.address import is_client_address
from cluster.backends.actors.connection import guests_environment
from cluster.backends.actors.reporter import Reporter
from cluster.backends.actors.sweep import sweep
from cluster.backends.pool.messages import Job, Report, read_frame, write_frame
from cluster.protocol.events import Events

_LOG_NAME = "launcher.log"
_LOG_LINES_IN_CAUSE = 15
_FAREWELL_SECONDS = 0.5


class LaunchedBackend:
    def __init__(self, job: Job, events: Events) -> None:
        self._attaches = job.address is not None
        self._is_client = is_client_address(job.address)
        self._name = f"the connection to {job.address}" if self._attaches else "the local Ray"
        self._reporter = Reporter(self, events)
        self._outbox: SimpleQueue[Sequence[object] | None] = SimpleQueue()
        self._closing = threading.Lock()
        self._silent = threading.Event()
        try:
            tasks, reports = self._launch()
        except OSError as error:
            cause = f"{self._name} could not start: {error}"
            self._reporter.report(Report("collapsed", cause=cause))
            self._reporter.closed = True
            return
        self._outbox.put(job)
        threading.Thread(target=self._write, args=(tasks,), daemon=True).start()
        threading.Thread(target=self._read, args=(reports,), daemon=True).start()

    def send(self, rank: int, task: bytes) -> None:
        self._outbox.put((rank, task))

    def replace(self, rank: int) -> None:
        self._reporter.mute(rank)
        self._outbox.put((rank, None))

    def close(self) -> None:
        with self._closing:
            if not self._reporter.closed:
                self._reporter.closed = True
                # A node sees the launcher die and ends its actors at once, which is quicker than
                # a farewell. But Ray Client's server would wait for it to come back.
                if self._is_client:
                    self._outbox.put(None)
                    self._silent.wait(_FAREWELL_SECONDS)
                sweep(self._launcher.pid, self._folder, self._launcher.wait)
                self._outbox.put(None)

    def _launch(self) -> tuple[IO[bytes], IO[bytes]]:
        if sys.platform == "win32":
            raise OSError("it needs Linux or macOS; use threads, or call ray.init yourself")
        with ExitStack() as on_failure, ExitStack() as launchers_own:
            self._folder = recipe.make_folder()
            on_failure.callback(shutil.rmtree, self._folder, ignore_errors=True)
            tasks_in, tasks_out = _pipe(launchers_own, on_failure)
            reports_in, reports_out = _pipe(on_failure, launchers_own)
            descriptors = tasks_in.fileno(), reports_out.fileno()
            arguments = map(str, (*descriptors, self._folder))
            self._launcher = subprocess.Popen(
                [sys.executable, "-P", "-m", "cluster.backends.actors.launcher", *arguments],
                env=guests_environment() if self._attaches else recipe.environment(),
                # Ray puts the working folder on every actor's import path. But a cluster's
                # settings may name files in it, such as certificates.
                cwd=None if self._attaches else self._folder,
                stdin=subprocess.DEVNULL,
                stdout=launchers_own.enter_context((self._folder / _LOG_NAME).open("wb")),
                stderr=subprocess.STDOUT,
                pass_fds=descriptors,
                start_new_session=True,  # a terminal's Ctrl-C is for the driver alone
            )
            on_failure.pop_all()
        return tasks_out, reports_in

    def _write(self, tasks: IO[bytes]) -> None:
        with suppress(BrokenPipeError), tasks:  # the reader reports a launcher that died
            while frame := self._outbox.get():
                write_frame(tasks, frame)

    def _read(self, reports: IO[bytes]) -> None:
        with reports:
            cause = self._relay_until_collapse(reports)
        self._silent.set()
        cause += _log_tail(self._folder / _LOG_NAME)
        self._reporter.report(Report("collapsed", cause=cause))
        self.close()

    def _relay_until_collapse(self, reports: IO[bytes]) -> str:
        while frame := read_frame(reports):
            report = Report(*frame)
            if report.kind == "collapsed":
                return report.cause
            self._reporter.report(report)
        return f"{self._name} ended unexpectedly"


def _pipe(reader_owner: ExitStack, writer_owner: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    reader, writer = os.pipe()
    return (
        reader_owner.enter_context(os.fdopen(reader, "rb")),
        writer_owner.enter_context(os.fdopen(writer, "wb")),
    )


def _log_tail(log: Path) -> str:
    try:
        lines = log.read_text(errors="replace").splitlines()[-_LOG_LINES_IN_CAUSE:]
    except OSError:
        return ""
    return "\n  ".join(["\nRay's last output:", *lines]) if lines else ""
