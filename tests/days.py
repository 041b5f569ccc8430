"""Instances for the tests of runs, and a short way to run them."""

import time
from threading import Event

import numpy as np

from cluster import run
from cluster.protocol.outcome import Listener
from cluster.settings import Settings
from tests.brute import make_instance, random_instance

INSTANCE = random_instance(3, 60, vehicles=None)


def short_routes(clients, stops=8, **changes):
    """A day that is large enough for regions."""
    places = np.random.default_rng(clients).integers(0, 1000, (clients + 1, 2))
    data = {"coordinates": places, "demands": [0] + [1] * clients, "compartment_capacity": stops}
    return make_instance(clients + 1, **data | changes)


def exactly_full(trucks, **changes):
    """The loads of so many full trucks, each cut into five orders that lie anywhere."""
    random = np.random.default_rng(trucks)
    cuts = [np.sort(random.choice(np.arange(1, 100), 4, replace=False)) for _ in range(trucks)]
    demands = [0, *np.diff(cuts, prepend=0, append=100).ravel()]
    return short_routes(5 * trucks, 100, demands=demands, **changes)


class Notes(Listener):
    def __init__(self):
        self.notes, self.snapshots = [], []

    def note(self, message):
        self.notes.append(message)

    def update(self, snapshot):
        self.snapshots.append(snapshot)


def solve(instance=INSTANCE, members=None, listener=None, stop=None, **options):
    usual = {"workers": 2, "backend": "threads", "address": None, "seed": 0}
    limits = {"time_limit": None, "work_limit": None}
    settings = Settings(began=time.monotonic(), **usual | limits | options)
    return run.search(instance, members, settings, listener or Listener(), stop or Event())
