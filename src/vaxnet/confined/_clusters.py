"""Kernels that grow clusters edge by edge (union–find), and keep the sums of their sizes' powers."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxnet._base.jit import inline, kernel, subroutine
from vaxnet._base.random import u64
from vaxnet.confined._town import Layout, Real, Whole, can_meet, offset, pairs, settle

_WIDEST_TABLE = 128
_BINS = 4096  # of squared distance, each with the first stage that it can have


class _Forest(NamedTuple):
    parents: Whole  # minus its size for the root of a cluster
    sums: Real  # Σs² and Σs³ over clusters


@subroutine
def _new_forest(n: int) -> _Forest:
    return _Forest(np.full(n, -1, dtype=np.int64), np.full(2, float(n)))


@inline
def _root(forest: _Forest, node: int) -> int:
    """Most trees are flat, so two steps with no test spare most tests a misprediction."""
    for _ in range(2):
        parent = forest.parents[u64(node)]
        node = parent + (parent >> 63 & (node - parent))
    while forest.parents[u64(node)] >= 0:
        node = forest.parents[u64(node)]
    return node


@inline
def _join(forest: _Forest, one: int, other: int) -> bool:
    """Whether the edge joins two clusters. The smaller goes under the larger, which keeps the trees flat."""
    one, other = _root(forest, one), _root(forest, other)
    if one == other:
        return False
    a, b = -float(forest.parents[one]), -float(forest.parents[other])
    large, small = (one, other) if a >= b else (other, one)
    forest.parents[large], forest.parents[small] = -int(a + b), large
    forest.sums[0] += 2 * a * b
    forest.sums[1] += 3 * a * b * (a + b)
    return True


@kernel
def _sums_by_stage(n: int, edges: Whole, stages: Whole, sums: Real) -> None:
    """Fill a row of `sums` for each stage, with the edges of that stage and all earlier ones."""
    starts = np.zeros(len(sums) + 3, dtype=np.int64)  # an edge may come after the last stage
    for stage in stages:
        starts[stage + 2] += 1
    starts = np.cumsum(starts)
    in_order = np.empty(len(edges), dtype=np.int64)
    for edge, stage in enumerate(stages):
        in_order[starts[stage + 1]] = edge
        starts[stage + 1] += 1
    forest = _new_forest(n)
    for stage in range(len(sums)):
        for edge in in_order[starts[stage] : starts[stage + 1]]:
            _join(forest, edges[edge, 0], edges[edge, 1])
        sums[stage, 0], sums[stage, 1] = forest.sums[0], forest.sums[1]


@kernel
def sweep_radii(layout: Layout, radii: Real, lattice: bool, key: np.uint64, first: int, sums: Real) -> None:
    """Fill sums[run, radius] for each replicate from `first` on. The layout has the largest of the radii."""
    reaches = (2 * radii) ** 2 + 1e-6
    tried = layout.radii.copy()
    span = min(int(2 * radii[-1]) + 2, _WIDEST_TABLE)
    by_offset = np.full((span, span), -1, dtype=np.int64)  # towns have the same offsets over and over
    bin_width = reaches[-1] / _BINS
    least_stage = np.zeros(_BINS + 2, dtype=np.int64)
    for place in range(_BINS + 2):
        for reach in reaches[:-1]:
            least_stage[place] += reach < (place - 1e-6) * bin_width
    for run in range(len(sums)):
        town = settle(layout, 2 * radii[-1], key, first + run)[0]
        edges = pairs(town, layout.radii, np.bool_(False))  # type: ignore[arg-type]
        stages = np.zeros(len(edges), dtype=np.int64)
        for edge in range(len(edges)):
            one = edges[edge, 0]
            other = edges[edge, 1]
            squared = float(edges[edge, 2])
            dx, dy = offset(town, one, other) if lattice else (span, span)
            is_tabled = max(dx, dy) < span
            if is_tabled and by_offset[dx, dy] >= 0:
                stages[edge] = by_offset[dx, dy]
                continue
            stage = least_stage[int(squared / bin_width)]
            while stage < len(radii) - 1 and reaches[stage] < squared:
                stage += 1
            while lattice and stage < len(radii):  # circles touch a little before they share a cell
                tried[one] = tried[other] = radii[stage]
                if can_meet(town, tried, one, other):
                    break
                stage += 1
            stages[edge] = stage
            if is_tabled:
                by_offset[dx, dy] = stage
        _sums_by_stage(len(layout.radii), edges, stages, sums[run])


def sums_by_stage(n: int, edges: Whole, stages: NDArray[np.int64], count: int) -> Real:
    sums = np.empty((count, 2))
    _sums_by_stage(n, edges, stages, sums)
    return sums


@kernel
def longest_edge(layout: Layout, key: np.uint64, index: int) -> float:
    """The distance at which the homes of replicate `index` first form one cluster."""
    n = len(layout.radii)
    reach = layout.side * math.sqrt((math.log(n) + 2) / (math.pi * n))  # enough about nine times in ten
    while True:
        edges = pairs(settle(layout, reach, key, index)[0], np.full(n, reach / 2), np.bool_(False))  # type: ignore[arg-type]
        nearest = np.full(n, np.inf)
        for one, other, squared in edges:
            nearest[one], nearest[other] = min(nearest[one], squared), min(nearest[other], squared)
        # The loneliest home bounds the answer from below, so shorter edges need no sorting.
        forest = _new_forest(n)
        longest = nearest.max()
        for one, other, squared in edges:
            if squared <= longest:
                _join(forest, one, other)
        while forest.sums[0] < float(n) ** 2 and longest < np.inf:
            longest = np.inf
            ends = (0, 0)
            for one, other, squared in edges:
                if squared < longest and _root(forest, one) != _root(forest, other):
                    longest = squared
                    ends = (one, other)
            _join(forest, *ends)
        if longest < np.inf:
            return math.sqrt(longest)
        reach *= 1.25
