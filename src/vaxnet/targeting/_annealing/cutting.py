"""Runs of annealing that cut a graph into components within a limit, and the best of two such cuts."""

from collections.abc import Iterator

import numpy as np
import scipy

from vaxnet._base.random import Stream
from vaxnet.targeting._annealing.forest import anneal_forest, cut_trees
from vaxnet.targeting._annealing.groups import new_groups
from vaxnet.targeting._annealing.limited import anneal_within
from vaxnet.targeting._remaining import OUTSIDE, Graph, Mask, Nodes, Scores
from vaxnet.targeting._tasks import Report

_STAGE_WORK = 2e7  # between two reports, and two chances to interrupt
_GROWTH_SWEEPS = 16
_FROZEN = 1e-12  # a chance that allows swaps, as 0 does not
_FOREST_SHARE = 0.55  # of a run by the forest; settling its cut takes the rest
_FOREST_SPEED = 5  # its sweeps in the time of one over groups


class Cutter:
    """Work is counted in nodes and links swept. `ends` has a row for each edge."""

    def __init__(self, n: int, ends: Nodes) -> None:
        self.n, self.ends = n, ends
        self.sweep_work = n + 2 * len(ends)
        rows = self._matrix(np.concatenate([ends, ends[:, ::-1]])).tocsr()
        bounds = rows.indptr.astype(np.uint32)
        self.graph = Graph(bounds[:-1], bounds[1:], rows.indices.astype(np.uint32), bounds[:0])

    def _matrix(self, ends: Nodes) -> "scipy.sparse.coo_array":
        return scipy.sparse.coo_array((np.ones(len(ends), dtype=bool), ends.T), shape=(self.n, self.n))

    def components(self, removed: Mask) -> Nodes:
        """The number of each node's component. A removed node is alone in its own."""
        kept = self.ends[~(removed[self.ends[:, 0]] | removed[self.ends[:, 1]])]
        return scipy.sparse.csgraph.connected_components(self._matrix(kept), directed=False)[1]

    def better_parts(self, one: Mask, other: Mask) -> Mask:
        """The nodes that both remove split the graph into regions. In each, follow the thriftier."""
        regions = self.components(one & other)
        return np.where((np.bincount(regions, other.astype(int) - one) <= 0)[regions], other, one)

    def stages(self, chances: Scores, work: float, report: Report) -> Iterator[Scores]:
        for stage in np.array_split(chances, min(len(chances), 1 + int(work / _STAGE_WORK))):
            yield stage
            report(work * len(stage) / len(chances))

    def by_groups(
        self,
        limit: int,
        work: float,
        rng: np.random.Generator,
        report: Report,
        start: Mask | None = None,
    ) -> Mask:
        """Cool from everyone removed. A valid `start` is only left to settle, by moves that cost nothing."""
        best = np.ones(self.n, dtype=bool) if start is None else start
        groups = new_groups(best)
        stream = new_stream(rng)
        found = np.empty(self.n, dtype=bool)
        first, last = (0.15, min(4e-4, 2 / self.n)) if start is None else (_FROZEN, _FROZEN)
        chances = np.geomspace(first, last, max(4, int(work / self.sweep_work)))
        # Groups that grow by steps are compact. A huge graph gets too few sweeps to smooth ragged ones.
        growing = min(_GROWTH_SWEEPS, len(chances) * 2 // 3) if start is None else 0
        for step in range(growing):
            anneal_within(
                self.graph, groups, int(limit ** (step / growing)), chances[step:][:1], stream, found
            )
            report(work / len(chances))
        work *= 1 - growing / len(chances)
        chances = chances[growing:]
        for index, stage in enumerate(self.stages(chances, work, report)):
            anneal_within(self.graph, groups, limit, stage, stream, found)
            # Joining costs a few sweeps, so only long stages pay for it.
            if len(stage) > 50 and index > 0:
                best = self.better_parts(best, found)
            elif found.sum() <= best.sum():
                best = found.copy()
        return best

    def by_forest(self, limit: int, work: float, rng: np.random.Generator, report: Report) -> Mask:
        """Break the cycles, cut the trees, and let the groups settle at the last."""
        parents = np.full(self.n, OUTSIDE, dtype=np.uint32)
        stream = new_stream(rng)
        chances = np.geomspace(
            0.1, 2e-4, max(20, int(_FOREST_SHARE * _FOREST_SPEED * work / self.sweep_work))
        )
        for stage in self.stages(chances, _FOREST_SHARE * work, report):
            anneal_forest(self.graph, parents, stage, stream)
        removed = np.empty(self.n, dtype=bool)
        cut_trees(parents, limit, removed)
        return self.by_groups(limit, (1 - _FOREST_SHARE) * work, rng, report, removed)

    def without_needless(self, removed: Mask, limit: int, rng: np.random.Generator) -> Mask:
        needed = np.empty(self.n, dtype=bool)
        anneal_within(self.graph, new_groups(removed), limit, np.zeros(1), new_stream(rng), needed)
        return needed


def new_stream(rng: np.random.Generator) -> Stream:
    return rng.integers(2**64, size=4, dtype=np.uint64)
