"""The strategies of chance: anyone, or a random contact of a random node."""

import numpy as np
from numpy.typing import NDArray

from vaxnet._base import checks, memory, parallel, seeds
from vaxnet._base.jit import kernel, subroutine
from vaxnet._base.random import Stream, below, seed_stream
from vaxnet.networks import Network
from vaxnet.targeting._remaining import Graph, Mask, Nodes, copy_of, neighbours, remove

Pool = NDArray[np.int64]

_CHUNK_PEOPLE = 2**17  # enough to be worth handing to a thread


@subroutine
def _ask(graph: Graph, askable: Pool, stream: Stream, chosen: Nodes, taken: Mask, cuts: bool) -> int:
    """The acquaintance rule: a random contact of a random node, neither yet `taken`, while there is one.

    Returns how much of `chosen` it filled. With `cuts`, the chosen are also cut out of the graph. That
    reorders its rows, and so changes which list a seed gives, but not the chance of any list.
    """
    contacts = np.empty(len(taken), dtype=np.uint32)
    filled = 0
    left = len(askable)
    while filled < len(chosen) and left:
        slot = below(stream, left)
        count = 0
        if not taken[askable[slot]]:
            for other in neighbours(graph, askable[slot]):
                contacts[count] = other
                if not taken[other]:
                    count += 1
        if count:
            node = contacts[below(stream, count)]
            chosen[filled] = node
            taken[node] = True
            filled += 1
            if cuts:
                remove(graph, node)
        else:
            left -= 1
            askable[slot] = askable[left]
    return filled


@kernel
def choose_acquaintances(graph: Graph, shuffled: Pool, key: np.uint64, chosen: Nodes) -> None:
    """One list. Once nobody has a contact left, the rest follow in the shuffled order."""
    stream = np.empty(4, dtype=np.uint64)
    seed_stream(stream, key, 0)
    taken = np.zeros(len(shuffled), dtype=np.bool_)
    filled = _ask(graph, shuffled.copy(), stream, chosen, taken, True)
    for node in shuffled:
        if filled < len(chosen) and not taken[node]:
            chosen[filled] = node
            filled += 1


@subroutine
def _draw_anyone(stream: Stream, chosen: Nodes, taken: Mask) -> None:
    pool = np.arange(len(taken))
    filled = 0
    left = len(pool)
    while filled < len(chosen):
        slot = below(stream, left)
        if not taken[pool[slot]]:
            below(stream, 1)  # a choice takes two words, as in `_ask`; the lists of a seed rest on that
            chosen[filled] = pool[slot]
            filled += 1
        left -= 1
        pool[slot] = pool[left]


@kernel
def _draw_rows(graph: Graph, asks: bool, key: np.uint64, first_run: int, lists: Nodes) -> None:
    n = len(graph.starts)
    stream = np.empty(4, dtype=np.uint64)
    for row in range(len(lists)):
        seed_stream(stream, key, first_run + row)
        taken = np.zeros(n, dtype=np.bool_)
        filled = _ask(graph, np.arange(n), stream, lists[row], taken, False) if asks else 0
        _draw_anyone(stream, lists[row, filled:], taken)


def draw_lists(
    net: Network,
    strategy: str,
    count: int,
    *,
    runs: int,
    first_run: int = 0,
    seed: int | None = None,
    threads: int | None = None,
) -> NDArray[np.int32]:
    """A fresh list for each run, by the strategy "random" or "acquaintance" of `choose`.

    Returns `runs` rows of `count` positions in the network, as the `lists` of an ensemble take them. A row
    depends only on the seed and on its run, counted from `first_run`. A smaller count gives its start.
    """
    n = checks.instance("net", net, Network).n_nodes
    checks.one_of("strategy", strategy, ("random", "acquaintance"))
    count = checks.whole("count", count, 0, n)
    runs = checks.whole("runs", runs)
    first_run = seeds.run_index("first_run", first_run)
    memory.require(4 * runs * count, f"runs = {runs:,}")
    lists = np.empty((runs, count), dtype=np.uint32)
    graph, key = copy_of(net), seeds.stream_key(seed)

    def work(start: int, stop: int) -> None:
        _draw_rows(graph, strategy == "acquaintance", key, first_run + start, lists[start:stop])

    parallel.spread(lambda: work, runs, parallel.thread_count(threads), least=_CHUNK_PEOPLE // max(n, 1))
    return lists.view(np.int32)
