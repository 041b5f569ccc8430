"""A seeded random stream for kernels (Marsaglia's xorshift)."""

import hashlib

import numpy as np

from engine.numba_support.jit import inlined
from engine.numba_support.structs import Struct

_FRACTION_BITS = 52


class Chance(Struct):
    """A stream, and the probability with which `happens` says yes."""

    bits: int
    probability: float

    def __init__(self, seed: int, probability: float = 0.0) -> None:
        bits = int.from_bytes(hashlib.blake2b(b"%d" % seed, digest_size=8).digest()) >> 1 | 1
        super().__init__(bits=bits, probability=probability)


@inlined
def uniform(chance: Chance) -> float:
    """From 0 up to, but never, 1."""
    bits = np.uint64(np.int64(chance.bits))
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    chance.bits = int(np.int64(bits))
    return float(np.int64(bits >> np.uint64(64 - _FRACTION_BITS))) / (1 << _FRACTION_BITS)


@inlined
def below(chance: Chance, end: int) -> int:
    return int(uniform(chance) * end)


@inlined
def happens(chance: Chance) -> bool:
    return chance.probability > 0 and uniform(chance) < chance.probability
