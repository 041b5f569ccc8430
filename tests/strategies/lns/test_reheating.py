import numpy as np
import pytest

from engine.presolve.root import build_model
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from strategies.lns.reheating import Reheating
from tests.brute import random_instance

RUN = np.arange(100) / 100


def schedule(clients, work, run=RUN):
    reheating, cooled = Reheating(clients), []
    for progress in run:
        cooled.append(reheating.begin_slice(progress))
        reheating.work += work / len(run)
    return np.array(cooled)


@pytest.mark.parametrize("run", [RUN, RUN[45:], np.zeros(9), np.ones(9)])
def test_a_run_that_is_short_for_its_problem_cools_once(run):
    assert schedule(400, 2e9, run).tolist() == run.tolist()


@pytest.mark.parametrize(("clients", "coolings"), [(100, 12), (200, 4), (250, 2)])
def test_a_long_run_cools_several_times_and_each_time_to_the_end(clients, coolings):
    each = np.split(cooled := schedule(clients, 1e9), 1 + np.flatnonzero(np.diff(cooled) < 0))
    assert len(each) == coolings
    assert all(cooling[0] < 0.15 and cooling[-1] > 0.95 for cooling in each)


def test_a_search_heats_up_again():
    search, heats = LNS()._start_single(build_model(random_instance(3, clients=20)), 0), []
    for progress in RUN:
        search.advance(Slice(160_000, progress=progress))
        heats.append(search.lns.temperature)
    assert (np.array(heats[1:]) > 10 * np.array(heats[:-1])).sum() == 2
