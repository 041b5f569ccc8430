"""What passes between Python and an entry."""

import math

import numpy as np
import pytest

from engine.numba_support.jit import entry
from engine.numba_support.structs import Struct


class Counter(Struct):
    count: int


class Other(Struct):
    count: int


@entry
def echo(counter: Counter, flag: bool, whole: int, real: float) -> tuple[bool, int, float]:
    counter.count += 1
    if whole == 0:
        raise ValueError("zero")
    return not flag, whole - 1, math.log(real)


@entry
def gamma(real: float) -> float:
    return math.gamma(real)


def test_numbers_of_each_kind_go_in_and_come_out():
    counter = Counter()
    assert echo(counter, True, -(2**62), 2.5) == (False, -(2**62) - 1, math.log(2.5))
    assert echo(counter, np.False_, np.int32(7), 1) == (True, 6, 0.0)
    assert counter.count == 2


def test_an_error_in_a_kernel_is_raised():
    with pytest.raises(ValueError, match=r"^zero$"):
        echo(Counter(), True, 0, 1.0)


def test_a_call_that_the_kernel_would_misread_is_refused():
    with pytest.raises(TypeError, match="takes a Counter"):
        echo(Other(), True, 1, 1.0)
    with pytest.raises(TypeError, match="takes 4 arguments, not 5"):
        echo(Counter(), True, 1, 1.0, 1.0)


def test_a_kernel_that_could_not_be_loaded_without_numba_is_refused():
    with pytest.raises(TypeError, match="needs numba_gamma"):
        gamma(3.0)
