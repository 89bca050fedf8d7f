"""Stochastic outbreaks among confined agents."""

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from vaxnet._base import checks, memory, parallel, seeds
from vaxnet.confined._course import IMMUNE, MOST_GAMMAS, NOBODY, SUSCEPTIBLE, Cases, Disease
from vaxnet.confined._model import MOST_AGENTS, Model
from vaxnet.confined._pair_rate import pair_rate_outbreak
from vaxnet.confined._squads import coordinates_for
from vaxnet.confined._town import BYTES_PER_AGENT, Layout, Real, Whole, layout_of
from vaxnet.confined._walk import walk_outbreaks

_MAX_MOVES = 10**10  # under a minute
_NO_LIMIT = MOST_AGENTS + 1
Runner = Callable[[int], Cases]


def _disease(model: Model, first_case: int | None, max_moves: int, gammas: Sequence[float] = ()) -> Disease:
    states = np.full(model.agents, SUSCEPTIBLE, dtype=np.uint8)
    states[list(model.vaccinated)] = IMMUNE
    first = NOBODY if first_case is None else checks.whole("first_case", first_case, 0, model.agents - 1)
    if first in model.vaccinated:
        raise ValueError(f"first_case names {first}, which is also vaccinated")
    max_moves = checks.whole("max_moves", max_moves, 1, 10**15)
    chances = np.array(gammas or [model.gamma], dtype=np.float64)
    return Disease(model.beta, chances, states, first, max_moves, np.full(len(chances), _NO_LIMIT))


def _walk(layout: Layout, disease: Disease, key: np.uint64, index: int) -> list[Cases]:
    """An outbreak for each γ."""
    cases, counts = walk_outbreaks(layout, disease, key, index, coordinates_for(layout.side))
    if not counts.all():
        raise ValueError(
            f"run {index} is not over after max_moves = {disease.max_moves:,}. Raise that, or gamma or beta; "
            "at gamma 0, effective_graph and component_moments give the end without a walk"
        )
    starts = range(0, len(cases.agents), len(layout.radii))
    return [
        Cases._make(column[start : start + count] for column in cases)
        for start, count in zip(starts, counts.tolist(), strict=True)
    ]


def _walker(model: Model, first_case: int | None, seed: int | None, max_moves: int) -> Runner:
    layout, key, disease = layout_of(model), seeds.stream_key(seed), _disease(model, first_case, max_moves)
    return lambda index: _walk(layout, disease, key, index)[0]


def _totals(cases: Cases, times: Real) -> tuple[Whole, Whole]:
    """The numbers ever infected, and recovered, by each of the times."""
    return np.searchsorted(cases.times, times, "right"), np.searchsorted(np.sort(cases.ends), times, "right")


def _changes(cases: Cases) -> Real:
    return np.union1d(cases.times, cases.ends[np.isfinite(cases.ends)])


def simulate(
    model: Model,
    *,
    times: ArrayLike | None = None,
    first_case: int | None = None,
    seed: int | None = None,
    run: int = 0,
    max_moves: int = _MAX_MOVES,
) -> pd.DataFrame:
    """One walk: `t` and the fractions `S`, `I`, `R` and `V`, at the given times or at each change.

    The first case is drawn among the unvaccinated, unless it is given. `run` picks that row of the
    `ensemble` with the same seed. A walk that needs more than `max_moves` moves of single agents is an error.
    """
    wanted = None if times is None else checks.times(times)
    cases = _walker(model, first_case, seed, max_moves)(seeds.run_index("run", run))
    at = _changes(cases) if wanted is None else wanted
    infected, recovered = _totals(cases, at)
    n = model.agents
    vaccinated = len(model.vaccinated)
    counts = {"S": n - vaccinated - infected, "I": infected - recovered, "R": recovered}
    return pd.DataFrame({"t": at, **{name: count / n for name, count in counts.items()}, "V": vaccinated / n})


def trace(
    model: Model,
    *,
    first_case: int | None = None,
    seed: int | None = None,
    run: int = 0,
    max_moves: int = _MAX_MOVES,
) -> pd.DataFrame:
    """Who infected whom in the walk that `simulate` gives, a row a case.

    Columns: the step `t`, `infector` (missing for the first case), `infected`, and the step of `recovery`
    (infinite at gamma 0).
    """
    cases = _walker(model, first_case, seed, max_moves)(seeds.run_index("run", run))
    infectors = pd.arrays.IntegerArray(cases.infectors, cases.infectors == NOBODY)
    columns = {"t": cases.times.astype(np.int64), "infector": infectors, "infected": cases.agents}
    return pd.DataFrame(columns | {"recovery": cases.ends})


def _summary(cases: Cases) -> tuple[float, ...]:
    """The cases, their peak, its step, and the last change."""
    infectious = np.subtract(*_totals(cases, cases.times))
    last_change = cases.ends.max() if np.isfinite(cases.ends[0]) else cases.times[-1]
    return len(cases.agents), infectious.max(), cases.times[infectious.argmax()], last_change


def _rows(
    row_of: Callable[[int], ArrayLike],
    shape: tuple[int, ...],
    agents: int,
    runs: int,
    first_run: int,
    threads: int | None,
) -> Real:
    runs = checks.whole("runs", runs, 1)
    first_run = seeds.run_index("first_run", first_run)
    threads = min(parallel.thread_count(threads), runs)
    size = 32 * runs * math.prod(shape) + threads * agents * BYTES_PER_AGENT
    memory.require(size, f"an ensemble of runs = {runs:,} with agents = {agents:,} and threads = {threads}")
    rows = np.empty((runs, *shape))

    def work(start: int, stop: int) -> None:
        for row in range(start, stop):
            rows[row] = row_of(first_run + row)

    parallel.spread(lambda: work, runs, threads)
    return rows


def _summaries(run: Runner, agents: int, runs: int, first_run: int, threads: int | None) -> pd.DataFrame:
    rows = _rows(lambda index: _summary(run(index)), (4,), agents, runs, first_run, threads)
    return _table(rows, agents, first_run)


def _table(rows: Real, agents: int, first_run: int) -> pd.DataFrame:
    cases, peak, peak_time, duration = rows.T
    return pd.DataFrame(
        {
            "run": first_run + np.arange(len(rows)),
            "affected": cases / agents,
            "cases": cases.astype(np.int64),
            "peak": peak / agents,
            "peak_time": peak_time,
            "duration": duration,
        }
    )


def ensemble(
    model: Model,
    *,
    runs: int,
    first_case: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    first_run: int = 0,
    max_moves: int = _MAX_MOVES,
) -> pd.DataFrame:
    """Independent walks, a row a run. No number depends on `threads`, or on batches made by `first_run`.

    `first_case` is an agent's number; by default each run draws one among the unvaccinated. A walk that
    passes `max_moves` stops with an error.

    Columns:
        run: The index of the run.
        affected, cases: The fraction and the number ever infected.
        peak, peak_time: The largest fraction infected at once, and the first step that has it.
        duration: The step of the last recovery; at gamma 0, that of the last infection.
    """
    run = _walker(model, first_case, seed, max_moves)
    return _summaries(run, model.agents, runs, first_run, threads)


def split_ensemble(
    model: Model,
    *,
    runs: int,
    starts: int,
    large: int = 10,
    seed: int | None = None,
    threads: int | None = None,
    first_run: int = 0,
    max_moves: int = _MAX_MOVES,
    gammas: ArrayLike | None = None,
) -> pd.DataFrame:
    """`ensemble`, with unbiased estimates of the `mean` and the mean `square` of the affected fraction.

    Much of the noise in them is whether an outbreak dies at once, which is cheap to learn. So each run is the
    first of `starts` independent walks. The others stop at `large` cases, and all that get so far count as
    the first that did, which is followed to its end.

    With `gammas` in place of the model's own, each walk carries an outbreak for each, and the table has a
    column `gamma`. That is quicker than a walk for each, but the rows of one run are then alike by more than
    chance, so compare them run by run.
    """
    starts = checks.whole("starts", starts, 1, 10**6)
    large = checks.whole("large", large, 1, MOST_AGENTS)
    layout, key = layout_of(model), seeds.stream_key(seed)
    chances = [model.gamma] if gammas is None else checks.vector("gammas", gammas, 0, 1).tolist()
    diseases = [
        _disease(model, None, max_moves, chances[start : start + MOST_GAMMAS])
        for start in range(0, len(chances), MOST_GAMMAS)
    ]
    further_key = seeds.stream_key(seeds.derive(int(key), "further starts"))
    first_run = seeds.run_index("first_run", first_run)
    seeds.run_index("the last run times starts", (first_run + checks.whole("runs", runs, 1)) * starts)

    def rows_of(disease: Disease, run: int) -> Real:
        first = np.array(list(map(_summary, _walk(layout, disease, key, run))))
        sizes = np.empty((len(first), starts))
        grown = sizes[:, 0] = first[:, 0]  # the first that has reached `large`, if any has
        for further in range(1, starts):
            stopping = disease._replace(enough=np.where(grown >= large, large, _NO_LIMIT))
            own = np.array(
                [len(each.agents) for each in _walk(layout, stopping, further_key, run * starts + further)]
            )
            grown = np.where(grown >= large, grown, own)
            sizes[:, further] = np.where(own >= large, grown, own)
        shares = sizes / model.agents
        return np.column_stack([first, shares.mean(axis=1), np.square(shares).mean(axis=1)])

    rows = _rows(
        lambda run: np.vstack([rows_of(disease, run) for disease in diseases]),
        (len(chances), 6),
        model.agents,
        runs,
        first_run,
        threads,
    )
    tables = [
        _table(own[:, :4], model.agents, first_run).assign(starts=starts, mean=own[:, 4], square=own[:, 5])
        for own in rows.swapaxes(0, 1)
    ]
    if gammas is None:
        return tables[0]
    return pd.concat(
        [table.assign(gamma=gamma) for table, gamma in zip(tables, chances, strict=True)], ignore_index=True
    )


def pair_rate_ensemble(
    model: Model,
    *,
    runs: int,
    first_case: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    first_run: int = 0,
) -> pd.DataFrame:
    """As `ensemble`, in the approximation of Eqs. 1–5: a pair infects with chance β·A_ij/(A_i·A_j) a step.

    A_i counts the cells of a circle, and A_ij those that two share. This ignores that walkers who met are
    likely to meet again, so it overstates outbreaks, most of all at large beta.
    """
    layout, key, disease = layout_of(model), seeds.stream_key(seed), _disease(model, first_case, _MAX_MOVES)
    run = functools.partial(pair_rate_outbreak, layout, disease, key)
    return _summaries(run, model.agents, runs, first_run, threads)
