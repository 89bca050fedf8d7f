"""Kernels of the configuration model. All keep each row of `indices` sorted."""

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.intrinsics import prefetch
from vaxnet._base.jit import inline, kernel, subroutine
from vaxnet._base.random import Stream, as_uniform, below, keyed_word, next_word, seed_stream, u64
from vaxnet.networks._sorting import Indices, sort_rows

Slots = NDArray[np.uint32]

_AHEAD = 32  # entries of a bucket
_BUCKET_STUBS = 2**16
_MOST_BUCKETS = 1024
RUN = 16  # the spare entries that `stubs` needs
_EXCHANGE_ATTEMPTS = 10_000
_MIXING_SWEEPS = 20


@kernel
def draw_degrees(
    bounds: NDArray[np.float64], guide: NDArray[np.intp], key: np.uint64, sequence: Indices
) -> None:
    """By the cumulative chances. The guide has the least degree for each equal slice of them."""
    for node in range(len(sequence)):
        share = as_uniform(keyed_word(key, node))
        degree = u64(guide[u64(share * len(guide))])
        while bounds[degree] <= share:
            degree += u64(1)
        sequence[node] = degree


@inline
def _bucket(key: np.uint64, stub: int, mask: np.uint64) -> np.uint64:
    return keyed_word(key, stub) & mask


@inline
def _pair_within(stream: Stream, mail: Indices, slots: Slots, start: int, stop: int, waiting: int) -> int:
    """Swap the bucket's entries in random pairs. Returns the slot left over for the next, or -1."""
    left = stop - start
    for slot in range(left):
        slots[slot] = start + slot
    while left > (1 if waiting < 0 else 0):  # a pair takes two, of which one may be waiting
        if waiting < 0:
            left -= 1
            waiting = slots[left]
        pick = u64(below(stream, left))
        left -= 1
        one, other = u64(waiting), slots[pick]
        mail[one], mail[other] = mail[other], mail[one]
        slots[pick] = slots[left]
        waiting = -1
    return slots[0] if left else waiting


@kernel
def match_stubs(indptr: Indices, stubs: Indices, mail: Indices, key: np.uint64) -> None:
    """Pair the stubs uniformly at random, which may give self-loops and double edges.

    A stub posts its node to a random bucket of `mail`, the entries of
    each bucket swap in random pairs, and the stub takes back what it finds. That is a uniform shuffle in
    which every random access stays in the cache. The sorted rows are left in `mail`.
    """
    stream = np.empty(4, dtype=np.uint64)
    seed_stream(stream, key, 0)
    buckets = 1
    while buckets * _BUCKET_STUBS < len(mail) and buckets < _MOST_BUCKETS:
        buckets *= 2
    posting = next_word(stream)
    mask = u64(buckets - 1)
    starts = np.zeros(buckets + 1, dtype=np.uint32)
    for stub in range(len(mail)):
        starts[_bucket(posting, stub, mask) + u64(1)] += 1
    slots = np.empty(starts.max(), dtype=np.uint32)
    for index in range(buckets):
        starts[index + 1] += starts[index]

    for node in range(len(indptr) - 1):  # in whole vectors, which the next node overwrites
        for first in range(indptr[node], indptr[node + 1], RUN):
            for stub in range(RUN):
                stubs[u64(first + stub)] = node
    free = starts.copy()
    for stub in range(len(mail)):
        bucket = _bucket(posting, stub, mask)
        prefetch(mail, free[bucket] + _AHEAD)
        mail[free[bucket]] = stubs[stub]
        free[bucket] += 1
    waiting = -1
    bounds = starts.astype(np.int64)
    for index in range(buckets):
        waiting = _pair_within(stream, mail, slots, bounds[index], bounds[index + 1], waiting)
    for stub in range(len(mail)):
        bucket = _bucket(posting, stub, mask)
        prefetch(mail, starts[bucket] + _AHEAD)
        stubs[stub] = mail[starts[bucket]]
        starts[bucket] += 1
    sort_rows(indptr, stubs[: len(mail)], mail)


@inline
def _first_not_below(values: Indices, low: int, high: int, wanted: int) -> int:
    while low < high:
        middle = (low + high) // 2
        if values[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low


@inline
def _adjacent(indptr: Indices, indices: Indices, node: int, other: int) -> bool:
    slot = _first_not_below(indices, indptr[node], indptr[node + 1], other)
    return slot < indptr[node + 1] and indices[slot] == other


@inline
def _replace(indptr: Indices, indices: Indices, node: int, old: int, new: int) -> None:
    start, stop = indptr[node], indptr[node + 1]
    slot = _first_not_below(indices, start, stop, old)
    while slot > start and indices[slot - 1] > new:
        indices[slot] = indices[slot - 1]
        slot -= 1
    while slot + 1 < stop and indices[slot + 1] < new:
        indices[slot] = indices[slot + 1]
        slot += 1
    indices[slot] = new


@subroutine
def _try_exchange(stream: Stream, indptr: Indices, indices: Indices, u: int, v: int) -> bool:
    """Turn u–v and a random edge x–y into u–x and v–y, if both of those are new."""
    slot = below(stream, len(indices))
    x, y = _first_not_below(indptr, 0, len(indptr), slot + 1) - 1, int(indices[slot])
    if x in (u, v) or y in (u, v) or (u == v and x == y):
        return False
    if _adjacent(indptr, indices, u, x) or _adjacent(indptr, indices, v, y):
        return False
    _replace(indptr, indices, u, v, x)
    _replace(indptr, indices, v, u, y)
    _replace(indptr, indices, x, y, u)
    _replace(indptr, indices, y, x, v)
    return True


@kernel
def make_simple(indptr: Indices, indices: Indices, key: np.uint64) -> bool:
    """Exchange away every self-loop and double edge; False if one finds no partner."""
    stream = np.empty(4, dtype=np.uint64)
    seed_stream(stream, key, 1)
    for node in range(len(indptr) - 1):
        slot, attempts = indptr[node] + 1, 0
        while slot < indptr[node + 1]:
            if indices[slot] != indices[slot - 1]:  # a self-loop also shows as two equal entries
                slot += 1
            elif _try_exchange(stream, indptr, indices, node, np.int64(indices[slot])):  # type: ignore[arg-type]
                slot, attempts = max(slot - 1, indptr[node] + 1), 0
            elif (attempts := attempts + 1) > _EXCHANGE_ATTEMPTS:
                return False
    return True


@kernel
def mix(indptr: Indices, indices: Indices, key: np.uint64) -> None:
    """Randomise a simple graph by exchanges that keep it simple."""
    stream = np.empty(4, dtype=np.uint64)
    seed_stream(stream, key, 2)
    for _ in range(_MIXING_SWEEPS * len(indices)):
        slot = below(stream, len(indices))
        node = _first_not_below(indptr, 0, len(indptr), slot + 1) - 1
        _try_exchange(stream, indptr, indices, node, np.int64(indices[slot]))  # type: ignore[arg-type]
