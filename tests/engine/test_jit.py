import subprocess
import sys

import numpy as np
import pytest

import strategies.catalogue  # noqa: F401  (its kernels are the ones to load)
from engine import roads  # noqa: F401
from engine.jit import load_entries
from engine.structs import Int32Grid, Struct


def test_a_second_process_compiles_nothing():
    load_entries()
    script = (
        "import cluster.run, engine.jit, strategies.greedy, tests.brute\n"
        "from numba.core import event\n"
        "with event.install_recorder('numba:compile') as compiled:\n"
        "    engine.jit.load_entries()\n"
        "    model = cluster.run.build_model(tests.brute.random_instance(1))\n"
        "    strategies.greedy.greedy_plan(model)\n"
        "print(len(compiled.buffer))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "0\n", done.stderr


class Sample(Struct):
    grid: Int32Grid
    ratio: float


def test_a_struct_refuses_what_a_kernel_would_misread():
    with pytest.raises(TypeError, match="missing"):
        Sample(ratio=0.5)
    with pytest.raises(TypeError, match="2 dimensions"):
        Sample(grid=np.zeros(3))
    sample = Sample(grid=np.arange(6.0).reshape(2, 3).T, ratio=0.5)
    assert sample.grid.dtype == np.int32 and sample.grid.flags.c_contiguous
    assert sample.ratio == 0.5
