"""The lists of whom to vaccinate."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from vaxnet import targeting
from vaxnet._base import seeds
from vaxnet.networks import Network

Labels = Sequence[Hashable]
Positions = NDArray[np.int32]
Progress = Callable[[int], object] | None

# In edges visited, not in seconds, so that the plan is the same on every machine.
_EXACT_BETWEENNESS = 5e10


class ChosenList(list[Hashable]):
    """A strategy's list, chosen on all contacts, with the lists that stand in for it when it is judged.

    Args:
        held_out: Those lists, by the name of the part of the contacts that each was chosen on.
    """

    def __init__(self, labels: Iterable[Hashable] = (), held_out: Mapping[str, Labels] | None = None) -> None:
        super().__init__(labels)
        self._as_chosen = list(self)
        self._held_out = dict(held_out or {})

    @property
    def held_out(self) -> Mapping[str, Labels]:
        """Empty once the list is changed, since they then stand for another."""
        return self._held_out if self == self._as_chosen else {}


def network_size(net: Network) -> int:
    return net.n_nodes + 2 * net.n_edges


def betweenness_sampling(net: Network, count: int, budget: float) -> dict[str, int]:
    """The options of sampled betweenness, where the exact form would take too long; otherwise none."""
    if net.n_nodes * network_size(net) * count <= _EXACT_BETWEENNESS:
        return {}
    searches = int(budget / network_size(net))
    samples = min(max(searches // min(count, 10), 32), 1000, net.n_nodes)
    return {"samples": samples, "rescore_every": math.ceil(count / max(searches // samples, 1))}


@dataclass
class Chooser:
    """What the strategies of `_base.policies` choose with. `budget` is that of sampled betweenness."""

    net: Network
    count: int
    seed: int
    budget: float = 0
    search: Callable[[], list[Hashable]] = list
    from_cases: Callable[[], list[Hashable]] = list
    own_list: Labels = ()
    progress: Progress = None

    def __post_init__(self) -> None:
        self.size = self.net.n_nodes

    def by_centrality(self, name: str, count: int) -> list[Hashable]:
        if name == "strength" and self.net.weights is None:
            name = "degree"  # the very same list, so that the plan can tell
        seed = seeds.derive(self.seed, "targets", name)
        if name == "betweenness" and (sampling := betweenness_sampling(self.net, count, self.budget)):
            return targeting.choose(
                self.net, "sampled_betweenness", count, seed=seed, progress=self.progress, **sampling
            )
        return targeting.choose(self.net, name, count, seed=seed, progress=self.progress)

    def by_search(self) -> list[Hashable]:
        return self._with_progress(self.search())

    def by_cases(self) -> list[Hashable]:
        return self._with_progress(self.from_cases())

    def _with_progress(self, chosen: list[Hashable]) -> list[Hashable]:
        if self.progress:
            self.progress(len(chosen))
        return chosen

    def as_given(self) -> list[Hashable]:
        return list(self.own_list)


def without(net: Network, labels: Iterable[Hashable]) -> Network:
    """The network of all others. Somebody must be left."""
    if not len(gone := net.positions(labels)):
        return net
    kept = np.delete(np.arange(net.n_nodes), gone)
    rows = net.to_scipy()[kept][:, kept].sorted_indices()
    labels = tuple(net.labels[i] for i in kept.tolist())
    weights = rows.data if (rows.data != 1).any() else None
    return Network(rows.indptr.astype(np.int32), rows.indices.astype(np.int32), labels, weights)


def continued(net: Network, head: Labels, unlisted: Labels, seed: int) -> list[Hashable]:
    """The list, and then all others who may be listed, by the contact that is left to them."""
    if len(taken := {*head, *unlisted}) == net.n_nodes:
        return list(head)
    rest = without(net, taken)
    return [*head, *Chooser(rest, rest.n_nodes, seed).by_centrality("strength", rest.n_nodes)]
