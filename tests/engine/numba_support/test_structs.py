import numpy as np
import pytest

from engine.numba_support.structs import Int32Grid, Struct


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
