"""Brandes's sums over shortest paths, within a connected graph whose nodes stand for several people.

A source credits a node with only the share d(source, node)/d(source, target) of each path, and the target
gives the rest. Over all sources that is exact. Over a sample, it spares the neighbours of the sampled sources
a large overestimate (Geisberger, Sanders and Schultes, 2008).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.intrinsics import prefetch
from vaxnet._base.jit import inline, kernel, subroutine
from vaxnet._base.random import u64
from vaxnet.targeting._remaining import Graph, Nodes, Scores, neighbours

_CHUNK = 8  # neighbours taken at a time, so that the end of a row is easy to predict
_AHEAD = 8  # nodes, whose rows are fetched early
_MOST_PATHS = 1e280  # beyond which they are counted in logarithms


class _Search(NamedTuple):
    chunks: Nodes  # the rows of the graph, each padded with its own node to a multiple of _CHUNK
    bounds: Nodes
    queue: Nodes
    unseen: NDArray[np.uint8]
    distances: Scores
    links: NDArray[np.uint64]  # the edges on shortest paths, in order of distance: nearer end << 32 | further
    paths: Scores
    own: Scores  # a node's worth as a target, for each path that reaches it
    onward: Scores  # the same for all targets behind it


@subroutine
def _new_search(graph: Graph) -> _Search:
    n = len(graph.starts)
    bounds = np.zeros(n + 1, dtype=np.uint32)
    for node in range(n):
        bounds[node + 1] = bounds[node] + (len(neighbours(graph, node)) + _CHUNK - 1) // _CHUNK
    chunks = np.empty((bounds[n], _CHUNK), dtype=np.uint32)
    for node in range(n):
        chunks[bounds[node + 1] - 1] = node
        for slot, other in enumerate(neighbours(graph, node)):
            chunks[bounds[node] + slot // _CHUNK, slot % _CHUNK] = other
    queue = np.empty(n + 1, dtype=np.uint32)
    unseen = np.empty(n, dtype=np.uint8)
    links = np.empty(len(graph.indices) // 2 + 1, dtype=np.uint64)
    return _Search(chunks, bounds, queue, unseen, np.empty(n), links, np.empty(n), np.empty(n), np.empty(n))


@inline
def _ends(search: _Search, link: int) -> tuple[int, int]:
    return search.links[u64(link)] >> u64(32), search.links[u64(link)] & u64(2**32 - 1)


@inline
def _explore(search: _Search, source: int) -> int:
    """Count the shortest paths, a distance at a time, and return the number of links.

    Each list is written at its end and grows only if it should, so that little can mispredict.
    """
    queue, unseen, paths = search.queue, search.unseen, search.paths
    for node in range(len(paths)):
        unseen[node] = 1
        paths[node] = 0.0
        search.onward[node] = 0.0
    queue[0] = source
    unseen[source] = 0
    paths[source] = 1.0
    search.distances[source] = 0.0
    head = u64(0)
    tail = u64(1)
    links = u64(0)
    distance = 0.0
    while head < tail:
        first_link = links
        distance = distance + 1
        for index in range(head, tail):
            node = queue[index]
            prefetch(search.chunks, _CHUNK * search.bounds[queue[min(index + u64(_AHEAD), tail - u64(1))]])
            for chunk in range(search.bounds[node], search.bounds[node + u64(1)]):
                row = search.chunks[u64(chunk)]
                others = (row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7])
                new = u64(0)  # all is read before any is written, or each read might wait for a write
                for slot in range(_CHUNK):
                    new |= u64(unseen[others[slot]]) << u64(slot)
                for slot in range(_CHUNK):
                    search.links[links] = u64(node) << u64(32) | u64(others[slot])
                    links += new >> u64(slot) & u64(1)
        head = tail
        for link in range(first_link, links):
            node, other = _ends(search, link)
            queue[tail], search.distances[other] = other, distance
            tail += u64(unseen[other])
            unseen[other] = 0
            paths[other] += paths[node]
    return np.int64(links)  # type: ignore[return-value]


@inline
def _credit(search: _Search, links: int, people: Scores, factor: float, scores: Scores) -> bool:
    """Add the source's credits; False, with nothing added, if there are too many paths for a float."""
    paths, own, onward, distances = search.paths, search.own, search.onward, search.distances
    overflows = False
    for node in range(len(paths)):
        own[node] = people[node] / (paths[node] * distances[node])
        overflows |= paths[node] > _MOST_PATHS
    if overflows:
        return False
    for link in range(links - 1, -1, -1):
        nearer, behind = _ends(search, link)
        onward[nearer] += own[behind] + onward[behind]
    for node in range(len(paths)):
        scores[node] += factor * distances[node] * (paths[node] * onward[node])
    return True


@inline
def _credit_in_logs(
    search: _Search, source: int, links: int, people: Scores, factor: float, scores: Scores
) -> None:
    logs, onward, distances = search.paths, search.onward, search.distances
    for node in range(len(logs)):
        logs[node] = 0.0 if node == source else -np.inf
    for link in range(links):
        nearer, behind = _ends(search, link)
        logs[behind] = np.logaddexp(logs[behind], logs[nearer])
    for link in range(links - 1, -1, -1):
        nearer, behind = _ends(search, link)
        share = np.exp(logs[nearer] - logs[behind])
        onward[nearer] += share * (people[behind] / distances[behind] + onward[behind])
    for node in range(len(logs)):
        scores[node] += factor * distances[node] * onward[node]


@kernel
def through_traffic(graph: Graph, people: Scores, sources: Nodes) -> Scores:
    """For each node, the pairs of people at other nodes whose shortest paths pass it.

    With only some nodes as sources, the sum is scaled up to all of them.
    """
    search = _new_search(graph)
    scores = np.zeros(len(people))
    for source in sources:
        links = _explore(search, source)
        factor = people[source] * len(people) / len(sources)
        if not _credit(search, links, people, factor, scores):
            _credit_in_logs(search, source, links, people, factor, scores)
    return scores
