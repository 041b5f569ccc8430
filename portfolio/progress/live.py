"""Progress for a terminal."""

import math
from contextlib import suppress

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from cluster.protocol.outcome import Listener, Snapshot
from portfolio.common.display import amount, counted, printable

MOST_WORKERS_SHOWN = 8
WIDEST_BAR = 40


class LiveDisplay(Listener):
    """A few lines that are redrawn in place, and wiped when the run ends."""

    def __init__(self, time_limit: float | None) -> None:
        self._time_limit = time_limit
        self._console = Console(stderr=True, highlight=False)
        self._live = Live(
            console=self._console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )

    def note(self, message: str) -> None:
        with suppress(OSError):  # a terminal that has closed must not cost the plan
            self._console.print(Text("\n".join(map(printable, message.split("\n"))), style="dim"))

    def update(self, snapshot: Snapshot) -> None:
        with suppress(OSError):
            self._live.start()
            self._live.update(self._picture(snapshot), refresh=True)

    def close(self) -> None:
        with suppress(OSError):
            self._live.stop()

    def _picture(self, snapshot: Snapshot) -> RenderableType:
        best = snapshot.best
        return Group(
            self._bar(snapshot),
            _line(
                "Best cost ",
                (amount(best.cost), "bold green"),
                f" with {counted(best.vehicles, 'truck')}" if best.vehicles else "",
                (f", {best.unassigned} not served" if best.unassigned else "", "yellow"),
            ),
            _line(f"Found at {best.seconds:.1f} s by ", (printable(str(best.strategy)), "cyan")),
            *self._workers(snapshot),
        )

    def _bar(self, snapshot: Snapshot) -> RenderableType:
        if self._time_limit is None:
            caption = f"{snapshot.progress:.0%} done"
        else:
            caption = f"{math.ceil(max(self._time_limit - snapshot.seconds, 0))} s left"
        width = max(min(WIDEST_BAR, self._console.width - len(caption) - 1), 1)
        row = Table.grid(padding=(0, 1))
        row.add_row(ProgressBar(total=1, completed=snapshot.progress, width=width), _line(caption))
        return row

    def _workers(self, snapshot: Snapshot) -> list[Text]:
        room = max(min(MOST_WORKERS_SHOWN, self._console.height - 5), 1)
        lines = [
            _line(
                (f"{rank:>3} {'Ray actor' if backend == 'ray' else 'thread':<9} ", "dim"),
                "waiting" if strategy is None else printable(str(strategy)),
            )
            for rank, (backend, strategy) in enumerate(snapshot.ranks[:room])
        ]
        if hidden := snapshot.ranks[room:]:
            actors = sum(backend == "ray" for backend, _ in hidden)
            lines.append(_line((f"    and {len(hidden)} more, {actors} of them on Ray", "dim")))
        return lines


def _line(*parts: str | tuple[str, str]) -> Text:
    return Text.assemble(*parts, no_wrap=True, overflow="ellipsis")
