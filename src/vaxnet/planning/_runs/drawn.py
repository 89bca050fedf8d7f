"""A fresh list for each run, so that a strategy of chance is judged, and not the luck of one list."""

from collections.abc import Sequence

import numpy as np

from vaxnet import targeting
from vaxnet._base import seeds
from vaxnet.planning._runs.foresight import Sight
from vaxnet.planning._runs.targets import Positions


def drawn_lists(
    sights: Sequence[Sight], strategy: str, count: int, runs: range, threads: int | None
) -> Positions:
    """A row of positions for each run, from the sights in turn. A smaller count gives the start of each."""
    count, step = min(count, sights[0].listable.n_nodes), len(sights)
    rows = np.empty((len(runs), count), dtype=np.int32)
    for offset, run in enumerate(runs[:step]):
        sight = sights[run % step]
        drawn = targeting.draw_lists(
            sight.listable,
            strategy,
            count,
            runs=len(runs[offset::step]),
            first_run=run // step,
            threads=threads,
            seed=seeds.derive(sight.seed, strategy),
        )
        rows[offset::step] = sight.positions[drawn]
    return rows
