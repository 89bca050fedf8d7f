"""A node's betweenness within the graph of itself and its neighbours.

Two neighbours that are not linked are two steps apart there. So each such pair adds 1/(1 + c), where c
counts the other neighbours that both are linked to.
"""

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.intrinsics import count_bits, trailing_zeros
from vaxnet._base.jit import inline, subroutine
from vaxnet._base.random import u64
from vaxnet.targeting._remaining import OUTSIDE, Graph, induced, neighbours


@inline
def _in_one_word(graph: Graph, node: int, rows: NDArray[np.uint64]) -> float:
    """For up to 64 neighbours. `rows` gets the set of those that each is linked to."""
    first = graph.starts[node]
    size = len(rows)
    total = 0.0
    for one in range(size):
        graph.slots[graph.indices[first + one]] = one
    for one in range(size):
        member = graph.indices[first + one]
        linked = u64(0)
        for edge in range(graph.starts[member], graph.stops[member]):
            slot = graph.slots[graph.indices[edge]]
            linked |= u64(slot != OUTSIDE) << u64(slot & 63)
        rows[one] = linked
        apart = ~linked & ((u64(1) << u64(one)) - u64(1))  # the earlier neighbours that it is not linked to
        while apart:
            total += 1 / (count_bits(linked & rows[trailing_zeros(apart)]) + u64(1))
            apart &= apart - u64(1)
    for one in range(size):
        graph.slots[graph.indices[first + one]] = OUTSIDE
    return total


@subroutine
def _by_bits(around: Graph) -> float:
    """For a dense neighbourhood: 64 possible common neighbours at a time."""
    size = len(around.starts)
    rows = np.zeros((size, (size + 63) // 64), dtype=np.uint64)
    for one in range(size):
        for other in neighbours(around, one):
            rows[one, other >> 6] |= u64(1) << u64(other & 63)
    total = 0.0
    for one in range(size):
        for other in range(one):
            common = u64(1)
            for word in range(rows.shape[1]):
                common += count_bits(rows[one, word] & rows[other, word])
            total += (~rows[one, other >> 6] >> u64(other & 63) & u64(1)) / common
    return total


@subroutine
def _by_lists(around: Graph) -> float:
    """For a sparse one: count all pairs that are not linked, and correct those with common neighbours."""
    size = len(around.starts)
    common = np.zeros(size)
    total = float(size * (size - 1) - len(around.indices))
    for one in range(size):
        for middle in neighbours(around, one):
            for other in neighbours(around, middle):
                common[other] += 1
        common[one] = 0
        for other in neighbours(around, one):
            common[other] = 0
        for middle in neighbours(around, one):
            for other in neighbours(around, middle):
                total -= common[other] / (1 + common[other])
                common[other] = 0
    return total / 2


@subroutine
def local_score(graph: Graph, node: int) -> float:
    size = len(neighbours(graph, node))
    if size <= 64:
        return _in_one_word(graph, node, np.empty(size, dtype=np.uint64))
    around = induced(graph, neighbours(graph, node))
    is_dense = size**2 * (size / 64) < 4 * len(around.indices) ** 2 / size
    return _by_bits(around) if is_dense else _by_lists(around)
