"""Random numbers for kernels: xoshiro256++, seeded through SplitMix64 (Blackman and Vigna, 2021).

A stream is an array of four words. Each replicate seeds its own from a key and its index, so no result
depends on threads or batches.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline

Stream = NDArray[np.uint64]
Word = np.uint64
u64: Any = np.uint64  # in a kernel its values also serve as ints, which no type can say
i64: Any = np.int64  # likewise; it also keeps numba from compiling a callee anew for each constant

_GOLDEN = u64(0x9E3779B97F4A7C15)
ALL_BITS = u64(2**64 - 1)


@inline
def _mix(z: Word) -> Word:
    z = (z ^ (z >> u64(30))) * u64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> u64(27))) * u64(0x94D049BB133111EB)
    return z ^ (z >> u64(31))


@inline
def keyed_word(key: Word, index: int) -> Word:
    """Word `index` of the SplitMix64 sequence from `key`: a draw that needs none of those before it."""
    return _mix(key + _GOLDEN * u64(index))


@inline
def as_uniform(word: Word) -> float:
    """A number in [0, 1)."""
    return np.int64(word >> u64(11)) * 2.0**-53


@inline
def seed_stream(stream: Stream, key: Word, index: int) -> None:
    """Start replicate `index`. Mixing is one-to-one, so no two indices of a key share a start."""
    z = keyed_word(key, index)
    for word in range(4):
        z += _GOLDEN
        stream[word] = _mix(z)


@inline
def _rotate(word: Word, by: int) -> Word:
    return (word << u64(by)) | (word >> u64(64 - by))


@inline
def next_word(stream: Stream) -> Word:
    a, b, c, d = stream[0], stream[1], stream[2] ^ stream[0], stream[3] ^ stream[1]
    result = _rotate(a + stream[3], 23) + a
    stream[0], stream[1], stream[2], stream[3] = a ^ d, b ^ c, c ^ (b << u64(17)), _rotate(d, 45)
    return result


@inline
def uniform(stream: Stream) -> float:
    return as_uniform(next_word(stream))


@inline
def below(stream: Stream, bound: int) -> int:
    """A whole number in [0, bound), without bias, for a bound under 2³² (Lemire, 2019)."""
    while True:
        product = (next_word(stream) >> u64(32)) * u64(bound)
        low = product & u64(2**32 - 1)
        if low >= u64(bound) or low >= u64(2**32 % bound):
            return int(np.int64(product >> u64(32)))


@inline
def shuffle(stream: Stream, values: NDArray[np.integer], count: int) -> None:
    """Put the first `count` values in a uniformly random order."""
    for last in range(count - 1, 0, -1):
        other = below(stream, last + 1)
        values[last], values[other] = values[other], values[last]


@inline
def trials_until(draw: float, chance: float) -> float:
    """The trials up to and including the first success, for a draw in [0, 1); infinite at chance 0."""
    if chance <= 0.0:
        return np.inf
    return np.floor(np.log(1.0 - draw) / np.log1p(-chance)) + 1.0


@inline
def geometric(stream: Stream, chance: float) -> float:
    """The same, for the stream's next draw. At chance 0 it takes none."""
    return trials_until(uniform(stream) if chance > 0.0 else 0.0, chance)


@inline
def toss_coins(stream: Stream, chance: float, words: NDArray[np.uint64], count: int) -> None:
    """Fill `count` words with independent bits, each set with the given chance (to within 2⁻⁶⁴).

    Each bit compares a uniform number with the chance, one binary digit at a time, and is settled at the
    first digit that differs. So 64 tosses cost about 10 random words.
    """
    if chance <= 0.0 or chance >= 1.0:
        for word in range(count):
            words[word] = ALL_BITS if chance >= 1.0 else u64(0)
        return
    all_digits = u64(chance * 2.0**64)
    for word in range(count):
        digits, unsettled, heads = all_digits, ALL_BITS, u64(0)
        while unsettled and digits:
            for _ in range(10 if digits << u64(2) else 2):  # unrolled: a test after each digit mispredicts
                settled = unsettled & next_word(stream)
                heads |= settled & (u64(0) - (digits >> u64(63)))
                unsettled ^= settled
                digits <<= u64(1)
        words[word] = heads
