"""Progress on standard error: redrawn in place on a terminal, plain lines elsewhere."""

import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from cluster.protocol.outcome import Listener
from cluster.settings import Settings
from portfolio.progress.lines import Lines


@contextmanager
def progress(settings: Settings, *, quiet: bool) -> Iterator[Listener]:
    if quiet:
        yield Listener()
    elif _is_terminal():
        from portfolio.progress.live import LiveDisplay  # only a terminal pays for importing rich

        with closing(LiveDisplay(settings.time_limit)) as display:
            yield display
    else:
        with closing(Lines()) as lines:
            yield lines


def _is_terminal() -> bool:
    can_redraw = os.environ.get("TERM") not in ("dumb", "unknown")
    return can_redraw and sys.stderr is not None and sys.stderr.isatty()
