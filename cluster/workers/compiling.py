"""Compiles what a run needs before its actors start, and keeps that time off its clock."""

import time
from collections.abc import Callable, Iterable, Sequence
from threading import Event

from cluster.protocol.outcome import Listener
from engine.model.model import Model
from engine.numba_support.jit import load_entries
from engine.problem.constraint import RouteConstraint
from engine.rules.dispatcher import compile_rules
from engine.rules.route.callbacks import attach
from strategies import regional
from strategies.construction import mending
from strategies.framework import scripted
from strategies.framework.strategy import Strategy


def kernel_modules(members: Iterable[Strategy]) -> set[str]:
    """The modules whose kernels these strategies call."""
    homes = (type(member)._start.__module__ for member in members)
    own = {scripted.__name__ if home == Strategy.__module__ else home for home in homes}
    return {mending.__name__, regional.__name__, *own}


class Compiler:
    def __init__(self, listener: Listener, stop: Event) -> None:
        self.listener, self.stop = listener, stop
        self.seconds = 0.0

    def load(self, modules: Iterable[str], model: Model | None = None) -> None:
        """The entries of these modules, and the methods of the model's rules."""
        since: list[float] = []

        def on_compile() -> None:
            if self.stop.is_set():
                raise KeyboardInterrupt
            if not since and not self.seconds:
                self.listener.note("compiling the search for this machine: once, in under a minute")
            since.append(time.monotonic())

        load_entries(modules, on_compile)
        if model is not None:
            compile_rules(model, on_compile)
        self.seconds += time.monotonic() - since[0] if since else 0

    def attach(
        self, model: Model, constraints: Sequence[RouteConstraint], warn: Callable[[str], None]
    ) -> None:
        since = time.monotonic()
        attach(model, constraints)
        self.seconds += time.monotonic() - since
        for name in (each.constraint.name for each in model.callbacks if not each.compiled):
            warn(f"numba cannot compile the constraint {name}, so the search is slower")
