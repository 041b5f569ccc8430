"""A seeded random stream for kernels (Marsaglia's xorshift)."""

import hashlib

import numpy as np

from engine.numba_support.jit import inlined
from engine.numba_support.structs import Struct

_FRACTION_BITS = 52


class RandomStream(Struct):
    """A stream, and the rate at which it `blinks`."""

    bits: int
    blink_rate: float

    def __init__(self, seed: int, blink_rate: float = 0.0) -> None:
        bits = int.from_bytes(hashlib.blake2b(b"%d" % seed, digest_size=8).digest()) >> 1 | 1
        super().__init__(bits=bits, blink_rate=blink_rate)


@inlined
def uniform(random: RandomStream) -> float:
    """From 0 up to, but never, 1."""
    bits = np.uint64(np.int64(random.bits))
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    random.bits = int(np.int64(bits))
    return float(np.int64(bits >> np.uint64(64 - _FRACTION_BITS))) / (1 << _FRACTION_BITS)


@inlined
def below(random: RandomStream, end: int) -> int:
    return int(uniform(random) * end)


@inlined
def blinks(random: RandomStream) -> bool:
    """Whether to overlook the best position for an insertion, as SISR does now and then."""
    return random.blink_rate > 0 and uniform(random) < random.blink_rate
