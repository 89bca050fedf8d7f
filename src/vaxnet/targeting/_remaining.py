"""A graph from which nodes are removed one by one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import kernel, slicing, subroutine
from vaxnet.networks import Network

# Unsigned, so that numba compiles no test for negative indices.
Nodes = NDArray[np.uint32]
Scores = NDArray[np.float64]
Mask = NDArray[np.bool_]

OUTSIDE = 2**32 - 1


class Graph(NamedTuple):
    """The neighbours of a node are indices[starts[node]:stops[node]], in no order."""

    starts: Nodes
    stops: Nodes
    indices: Nodes
    slots: Nodes  # scratch for `induced`, and OUTSIDE between calls


def copy_of(net: Network) -> Graph:
    starts, stops, indices = (
        part.astype(np.uint32) for part in (net.indptr[:-1], net.indptr[1:], net.indices)
    )
    return Graph(starts, stops, indices, np.full(net.n_nodes, OUTSIDE, dtype=np.uint32))


@slicing
def neighbours(graph: Graph, node: int) -> Nodes:
    return graph.indices[graph.starts[node] : graph.stops[node]]


@kernel
def remove(graph: Graph, node: int) -> Nodes:
    """Cut the node's edges. Returns its former neighbours."""
    former = neighbours(graph, node)
    graph.stops[node] = graph.starts[node]
    for other in former:
        row = neighbours(graph, other)
        slot = 0
        while row[slot] != node:
            slot += 1
        row[slot] = row[-1]
        graph.stops[other] -= 1
    return former


@subroutine
def induced(graph: Graph, members: Nodes) -> Graph:
    """The graph on the members alone, numbered in their order."""
    room = 1
    for slot, node in enumerate(members):
        graph.slots[node] = slot
        room += min(len(neighbours(graph, node)), len(members))
    bounds = np.zeros(len(members) + 1, dtype=np.uint32)
    indices = np.empty(room, dtype=np.uint32)
    filled = 0
    for slot, node in enumerate(members):
        for other in neighbours(graph, node):
            indices[filled] = graph.slots[other]
            if graph.slots[other] != OUTSIDE:
                filled += 1
        bounds[slot + 1] = filled
    for node in members:
        graph.slots[node] = OUTSIDE
    return Graph(bounds[:-1], bounds[1:], indices[:filled], np.full(len(members), OUTSIDE, dtype=np.uint32))


@subroutine
def component(graph: Graph, root: int, seen: NDArray[np.bool_], queue: Nodes) -> Nodes:
    """The nodes connected to the root, as a slice of `queue`. They are marked as seen."""
    queue[0] = root
    seen[root] = True
    head, tail = 0, 1
    while head < tail:
        for other in neighbours(graph, queue[head]):
            if not seen[other]:
                queue[tail] = other
                seen[other] = True
                tail += 1
        head += 1
    return queue[:tail]
