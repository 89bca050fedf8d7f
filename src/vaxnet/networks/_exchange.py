"""Networks from pairs of positions, scipy matrices and networkx graphs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from vaxnet._base import checks
from vaxnet._base.wording import counted
from vaxnet.networks._graph import MAX_ENTRIES, Network
from vaxnet.networks._tallying import tallied_in_bulk

if TYPE_CHECKING:
    import networkx

Positions = NDArray[np.integer]
Rows = tuple[Positions, Positions, NDArray[np.float64]]  # indptr, indices and weights

_MANY_PAIRS = 10**6  # fewer are sorted sooner than a kernel is loaded


def _tallied(sources: Positions, targets: Positions, n: int) -> Rows:
    """Rows, and how often each pair is listed."""
    if len(sources) >= _MANY_PAIRS:
        return tallied_in_bulk(sources, targets, n)
    keys = np.concatenate([sources.astype(np.int64) * n + targets, targets.astype(np.int64) * n + sources])
    keys, counts = np.unique(keys, return_counts=True)
    return np.searchsorted(keys, np.arange(n + 1) * n), keys % n, counts.astype(np.float64)


def _summed(sources: Positions, targets: Positions, n: int, weights: NDArray[np.float64]) -> Rows:
    ends = (end(sources, targets).astype(np.int32, copy=False) for end in (np.minimum, np.maximum))
    upper = scipy.sparse.coo_array((weights, tuple(ends)), shape=(n, n)).tocsr()
    both = upper + upper.T
    both.sort_indices()
    return both.indptr, both.indices, both.data


def from_pairs(
    sources: Positions,
    targets: Positions,
    labels: Sequence[Hashable],
    weights: NDArray[np.float64] | None = None,
    notes: Sequence[str] = (),
    *,
    tally: bool = False,
) -> Network:
    """The simple graph on pairs of positions in `labels`. The weights of a repeated pair add up.

    With `tally` and no weights, each pair weighs the number of times that it is listed.
    """
    n = len(labels)
    notes = list(notes)
    if 2 * len(sources) > MAX_ENTRIES:
        raise ValueError(f"a network can have at most {MAX_ENTRIES // 2:,} edges, not {len(sources):,}")
    keep = sources != targets
    if loops := len(keep) - int(np.count_nonzero(keep)):
        notes.append(f"dropped {counted(loops, 'self-loop')}")
    if weights is None:
        indptr, indices, sums = _tallied(sources[keep], targets[keep], n)
    else:
        if weightless := int(np.count_nonzero(keep & (weights == 0))):
            notes.append(f"dropped {counted(weightless, 'edge')} of weight 0")
            keep &= weights != 0
        indptr, indices, sums = _summed(sources[keep], targets[keep], n, weights[keep])
    if repeats := int(np.count_nonzero(keep)) - len(indices) // 2:
        notes.append(f"merged {counted(repeats, 'repeated edge')}")
    kept = sums if tally or weights is not None else None
    return Network(np.asarray(indptr, np.int32), np.asarray(indices, np.int32), labels, kept, tuple(notes))


def _checked_labels(labels: Sequence[Hashable] | None, n: int) -> Sequence[Hashable]:
    if labels is None:
        return range(n)
    labels = tuple(labels.tolist() if isinstance(labels, np.ndarray) else labels)
    if len(labels) != n:
        raise ValueError(f"labels must have {n} values, one for each row, not {len(labels)}")
    if len(set(labels)) != n:
        raise ValueError(f"labels must be distinct, but {Counter(labels).most_common(1)[0][0]!r} is repeated")
    return labels


def from_scipy(matrix: ArrayLike, *, labels: Sequence[Hashable] | None = None) -> Network:
    """The network of a square adjacency matrix, sparse or dense. Entries other than 0 and 1 are weights.

    An entry on one side of the diagonal is enough for an edge. Two different weights for one edge are an
    error, since only the caller knows whether to add or average them. `labels` names the rows, which
    otherwise count from 0.
    """
    try:
        sparse = scipy.sparse.csr_array(matrix, dtype=np.float64, copy=True)
    except (TypeError, ValueError):
        checks.refuse("matrix", matrix, "a square matrix of numbers")
    if sparse.ndim != 2 or sparse.shape[0] != sparse.shape[1]:
        raise ValueError(f"matrix must be square, not of shape {sparse.shape}")
    sparse.sum_duplicates()
    sparse.eliminate_zeros()
    if (bad := sparse.data[~(np.isfinite(sparse.data) & (sparse.data > 0))]).size:
        checks.refuse("each entry of matrix", bad[0], "a finite number of at least 0")
    names = _checked_labels(labels, sparse.shape[0])
    lesser = sparse.minimum(sparse.T)
    clashes = (abs(sparse - sparse.T) > 1e-9 * lesser).multiply(lesser > 0)
    if clashes.count_nonzero():
        i, j = (int(ends[0]) for ends in clashes.nonzero())
        raise ValueError(
            f"matrix must be symmetric, but gives {names[i]!r} and {names[j]!r} the weights "
            f"{sparse[i, j]:g} and {sparse[j, i]:g}; add it to its transpose, or average the two"
        )
    symmetric = sparse.maximum(sparse.T)
    one_sided = symmetric.nnz - sparse.nnz
    notes = [f"took {counted(one_sided, 'one-way edge')} as undirected"] if one_sided else []
    upper = scipy.sparse.triu(symmetric, format="coo")
    weighted = (upper.data[upper.row != upper.col] != 1).any()
    return from_pairs(upper.row, upper.col, names, upper.data if weighted else None, notes)


def from_networkx(graph: networkx.Graph, *, weight: str | None = "weight") -> Network:
    """The network of a networkx graph of any class, with its nodes as labels, in their order.

    It is weighted if any edge has the attribute `weight`; an edge without it then weighs 1. The weights of
    parallel and opposite edges add up.
    """
    import networkx

    if not isinstance(graph, networkx.Graph):
        checks.refuse("graph", graph, "a networkx graph")
    if len(graph) == 0:
        raise ValueError("graph must have at least 1 node")
    position = {label: index for index, label in enumerate(graph)}
    edges = list(graph.edges(data=True))
    sources, targets = (np.array([position[edge[end]] for edge in edges], dtype=np.int32) for end in (0, 1))
    weights = None
    if any(weight in attributes for _, _, attributes in edges):
        weights = np.array(
            [checks.number(f"the weight of edge {(u, v)!r}", data.get(weight, 1), 0) for u, v, data in edges]
        )
    notes = ["took directed edges as undirected"] if graph.is_directed() else []
    return from_pairs(sources, targets, tuple(graph), weights, notes)
