"""Betweenness in a connected graph, block by block.

A block is a largest part that no single node cuts. A shortest path crosses each block on its own terms, so
the cost is the sum of the blocks' squares. Removals by betweenness soon leave a graph with small blocks.
"""

import numpy as np

from vaxnet._base.jit import subroutine
from vaxnet._base.random import Stream, shuffle
from vaxnet.targeting._centrality.bundles import MOST_NODES, bundled_traffic
from vaxnet.targeting._centrality.paths import through_traffic
from vaxnet.targeting._remaining import Graph, Nodes, Scores, induced, neighbours

_FEWEST_BUNDLED = 24
_HIGHEST_SORTED = 64  # degree


@subroutine
def _by_degree(graph: Graph, block: Nodes, people: Scores) -> tuple[Nodes, Scores]:
    """Both in rising order of degree, so that loops over neighbours end where the processor expects."""
    starts = np.zeros(_HIGHEST_SORTED + 2, dtype=np.int64)
    for node in block:
        starts[min(len(neighbours(graph, node)), _HIGHEST_SORTED) + 1] += 1
    for degree in range(_HIGHEST_SORTED):
        starts[degree + 1] += starts[degree]
    nodes, counts = np.empty(len(block), dtype=np.uint32), np.empty(len(block))
    for slot, node in enumerate(block):
        degree = min(len(neighbours(graph, node)), _HIGHEST_SORTED)
        nodes[starts[degree]], counts[starts[degree]] = node, people[slot]
        starts[degree] += 1
    return nodes, counts


@subroutine
def _add_traffic(
    graph: Graph, block: Nodes, people: Scores, samples: int, stream: Stream, rough: bool, passing: Scores
) -> bool:
    """`people` counts, for each node of the block, itself and all that the block reaches only through it.

    Returns whether the sums are rough.
    """
    sources = np.arange(len(block)).astype(np.uint32)
    if samples < len(block):
        shuffle(stream, sources, len(block))
    rough = rough and _FEWEST_BUNDLED <= len(block) <= MOST_NODES
    if rough:
        block, people = _by_degree(graph, block, people)
    within = induced(graph, block)
    traffic = bundled_traffic(within, people) if rough else through_traffic(within, people, sources[:samples])
    for slot in range(len(block)):
        passing[block[slot]] += traffic[slot]
    return rough


@subroutine
def connected_betweenness(graph: Graph, samples: int, stream: Stream, rough: bool) -> tuple[Scores, bool]:
    """Exact in each block of up to `samples` nodes. The blocks come from Tarjan's depth-first search.

    `rough` allows sums to six digits, from all sources. Also returns whether any are such.
    """
    n = len(graph.starts)
    separated, passing = np.full(n, (n - 1) ** 2 / 2), np.zeros(n)  # apart, so that the first stays exact
    found_at = np.zeros(n, dtype=np.int64)
    lowest = np.zeros(n, dtype=np.int64)
    below = np.ones(n)  # the size of a node's subtree
    hanging = np.ones(n)  # and of what it cuts off
    path = np.zeros(n, dtype=np.uint32)
    waiting = np.zeros(n + 1, dtype=np.uint32)
    next_edge = graph.starts.copy()
    place = np.zeros(n, dtype=np.int64)
    found_at[0] = lowest[0] = clock = 1
    depth = 0
    stacked = 0
    is_rough = False
    while True:
        node = path[depth]
        if next_edge[node] < graph.stops[node]:
            other = graph.indices[next_edge[node]]
            next_edge[node] += 1
            if found_at[other]:
                lowest[node] = min(lowest[node], found_at[other])
                continue
            clock, depth = clock + 1, depth + 1
            found_at[other] = lowest[other] = clock
            path[depth], waiting[stacked], place[other] = other, other, stacked
            stacked += 1
            continue
        if depth == 0:
            return separated + passing, is_rough
        depth -= 1
        parent = path[depth]
        lowest[parent] = min(lowest[parent], lowest[node])
        below[parent] += below[node]
        if lowest[node] >= found_at[parent]:
            waiting[stacked] = parent
            block = waiting[place[node] : stacked + 1]
            stacked = place[node]
            people = hanging[block]
            people[-1] = n - below[node]
            hanging[parent] += below[node]
            for slot, member in enumerate(block):
                separated[member] -= (n - people[slot]) ** 2 / 2  # pairs on the block's side of it
            if len(block) > 3:
                is_rough |= _add_traffic(graph, block, people, samples, stream, rough, passing)
