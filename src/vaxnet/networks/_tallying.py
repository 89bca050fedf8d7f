"""The rows of a graph from millions of pairs.

They are dealt into blocks of rows that fit the processor's cache, and then into rows. One sort of all pairs
would be simpler, but numpy's takes four times as long on some processors as on others.
"""

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline, kernel
from vaxnet._base.random import u64
from vaxnet.networks._sorting import Indices, sort_rows

_ROWS_A_BLOCK = 2**11


@inline
def _deal(ends: NDArray[np.int64], row: int, other: int, rows: NDArray[np.uint16], others: Indices) -> None:
    block = u64(row) // u64(_ROWS_A_BLOCK)
    place = u64(ends[block])
    rows[place], others[place] = u64(row) % u64(_ROWS_A_BLOCK), other
    ends[block] += 1


@kernel
def _fill_rows(
    sources: Indices, targets: Indices, indptr: Indices, entries: Indices, indices: Indices
) -> None:
    """Each pair in both directions, with repeats. `indptr` comes as zeros, and `entries` is scratch."""
    n = len(indptr) - 1
    blocks = n // _ROWS_A_BLOCK + 1
    ends = np.zeros(blocks + 1, dtype=np.int64)
    for pair in range(len(sources)):
        ends[u64(sources[pair]) // u64(_ROWS_A_BLOCK) + u64(1)] += 1
        ends[u64(targets[pair]) // u64(_ROWS_A_BLOCK) + u64(1)] += 1
    for block in range(blocks):
        ends[block + 1] += ends[block]
    rows = np.empty(len(indices), dtype=np.uint16)
    for pair in range(len(sources)):
        _deal(ends, sources[pair], targets[pair], rows, indices)
        _deal(ends, targets[pair], sources[pair], rows, indices)
    start = 0
    for block in range(blocks):
        own = indptr[block * _ROWS_A_BLOCK + 1 : (block + 1) * _ROWS_A_BLOCK + 1]
        for place in range(start, ends[block]):
            own[rows[u64(place)]] += 1
        filled = start
        for row in range(len(own)):
            own[row], filled = filled, filled + own[row]
        for place in range(start, ends[block]):
            entries[u64(own[rows[u64(place)]])] = indices[u64(place)]
            own[rows[u64(place)]] += 1
        start = ends[block]
    sort_rows(indptr, entries, indices)


@kernel
def _merge_repeats(indptr: Indices, indices: Indices, counts: NDArray[np.float64]) -> int:
    """In place. Returns how many entries are left."""
    kept = start = 0
    for row in range(len(indptr) - 1):
        last = -1
        for place in range(start, indptr[row + 1]):
            if indices[u64(place)] == last:
                counts[u64(kept - 1)] += 1
            else:
                last = indices[u64(kept)] = indices[u64(place)]
                counts[u64(kept)] = 1
                kept += 1
        start, indptr[row + 1] = indptr[row + 1], kept
    return kept


def tallied_in_bulk(
    sources: NDArray[np.integer], targets: NDArray[np.integer], n: int
) -> tuple[Indices, Indices, NDArray[np.float64]]:
    """The sorted rows, and how often each pair is listed."""
    indptr, indices = np.zeros(n + 1, dtype=np.int32), np.empty(2 * len(sources), dtype=np.int32)
    counts = np.empty(len(indices))
    ones, others = (np.require(each, np.int32, ["C", "W"]) for each in (sources, targets))
    _fill_rows(ones, others, indptr, counts.view(np.int32)[: len(indices)], indices)
    kept = _merge_repeats(indptr, indices, counts)
    return indptr, indices[:kept], counts[:kept]
