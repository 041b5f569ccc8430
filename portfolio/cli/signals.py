"""Ctrl-C and SIGTERM ask the search to stop, so that its best plan is still written."""

import itertools
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import FrameType


@dataclass
class StopRequest:
    event: threading.Event = field(default_factory=threading.Event)
    exit_code: int | None = None  # as a shell reports the first signal
    search_began: bool = False
    # Counting is one step, so a handler that interrupts another still knows that it is second.
    heard: Iterator[int] = field(default_factory=itertools.count)

    def hear(self, number: int, _frame: FrameType | None) -> None:
        if next(self.heard) == 0:
            self.exit_code = 128 + number
            self.event.set()
        elif not self.search_began:
            # There is no plan to lose yet, and reading from a pipe may never end.
            raise SystemExit(self.exit_code or 128 + number)


@contextmanager
def catching_signals(request: StopRequest) -> Iterator[None]:
    earlier = {each: signal.signal(each, request.hear) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in earlier.items():
            # After one signal we are on the way out, and another could only spoil the clean-up.
            signal.signal(number, handler if request.exit_code is None else signal.SIG_IGN)
