"""A crew on a Ray of our own, which lives in a launcher process.

So the caller's environment, logging and signal handlers stay as they are, nothing the caller has
set or imported can change how Ray starts, and a start can be abandoned at any moment.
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

from cluster.crew import Collapsed, Events
from cluster.ray_backend import recipe
from cluster.ray_backend.messages import Job, Report, read_frame, write_frame
from cluster.ray_backend.sweep import sweep

_LOG_NAME = "launcher.log"
_LOG_LINES_IN_CAUSE = 15


class LocalCrew:
    def __init__(self, job: Job, events: Events) -> None:
        self._events = events
        self._outbox: SimpleQueue[Sequence[object] | None] = SimpleQueue()
        self._closing = threading.Lock()
        self._closed = False
        try:
            orders, reports = self._launch()
        except OSError as error:
            self._closed = True
            events.put(Collapsed(self, f"the local Ray could not start: {error}"))
            return
        self._outbox.put(job)
        threading.Thread(target=self._write, args=(orders,), daemon=True).start()
        threading.Thread(target=self._read, args=(reports,), daemon=True).start()

    def send(self, seat: int, order: bytes) -> None:
        self._outbox.put((seat, order))

    def close(self) -> None:
        with self._closing:
            if not self._closed:
                self._closed = True
                sweep(self._launcher.pid, self._folder, self._launcher.wait)
                self._outbox.put(None)

    def _launch(self) -> tuple[IO[bytes], IO[bytes]]:
        if sys.platform == "win32":
            raise OSError("it needs Linux or macOS; use threads, or attach to a cluster")
        with ExitStack() as on_failure, ExitStack() as launchers_own:
            self._folder = recipe.make_folder()
            on_failure.callback(shutil.rmtree, self._folder, ignore_errors=True)
            orders_in, orders_out = _pipe(launchers_own, on_failure)
            reports_in, reports_out = _pipe(on_failure, launchers_own)
            descriptors = orders_in.fileno(), reports_out.fileno()
            arguments = map(str, (*descriptors, self._folder))
            self._launcher = subprocess.Popen(
                [sys.executable, "-P", "-m", "cluster.ray_backend.launcher", *arguments],
                env=recipe.environment(),
                cwd=self._folder,  # Ray puts the working folder on every actor's import path
                stdin=subprocess.DEVNULL,
                stdout=launchers_own.enter_context((self._folder / _LOG_NAME).open("wb")),
                stderr=subprocess.STDOUT,
                pass_fds=descriptors,
                start_new_session=True,  # a terminal's Ctrl-C is for the driver alone
            )
            on_failure.pop_all()
        return orders_out, reports_in

    def _write(self, orders: IO[bytes]) -> None:
        with suppress(BrokenPipeError), orders:  # the reader reports a launcher that died
            while frame := self._outbox.get():
                write_frame(orders, frame)

    def _read(self, reports: IO[bytes]) -> None:
        with reports:
            cause = self._relay_until_collapse(reports)
        if not self._closed:
            self._events.put(Collapsed(self, cause + _log_tail(self._folder / _LOG_NAME)))
            self.close()

    def _relay_until_collapse(self, reports: IO[bytes]) -> str:
        while frame := read_frame(reports):
            report = Report(*frame)
            if report.kind == "collapsed":
                return report.cause
            if not self._closed:
                self._events.put(report.event_of(self))
        return "the local Ray ended unexpectedly"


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
