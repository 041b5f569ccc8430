import numpy as np
import pytest

from engine.numba_support.jit import entry
from engine.presolve.root import build_model
from engine.rules.goods import packing
from engine.rules.goods.packing import Packer
from engine.state.state import State
from tests.brute import fits_bins, make_instance

packs = entry(packing.packs)
ROUTES = State(build_model(make_instance(2, costs=np.zeros((2, 2)))))  # counts the work


@pytest.mark.parametrize(
    ("bins", "capacity"), [(2, 20), (2, 62), (2, 1000), (2, 10**9), (3, 30), (4, 10**6)]
)
def test_packing_agrees_with_trying_every_bin(bins, capacity):
    random, answers = np.random.default_rng(capacity), []
    for _ in range(200):
        weights = 0.3 + random.random(random.integers(bins + 1, 9))
        fill = bins * capacity * random.uniform(0.85, 1.02) / weights.sum()
        items = np.clip((weights * fill).astype(int), 1, capacity)
        packer = Packer(len(items), bins)
        packer.items[:] = items
        answers.append(packs(packer, ROUTES, len(items), bins, capacity))
        assert answers[-1] == fits_bins([(item, 0) for item in items], bins, capacity)
    assert 20 < sum(answers) < 180


def test_many_even_items_cannot_fill_two_odd_bins():
    packer = Packer(101, 2)
    packer.items[:] = 2
    assert not packs(packer, ROUTES, 101, 2, 101)
    assert packs(packer, ROUTES, 100, 2, 101)
