"""Many outbreaks under a response, with a row for each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from vaxnet._base import checks, memory, parallel, seeds
from vaxnet.networks import Network
from vaxnet.response._campaigns import with_policy, with_supplies
from vaxnet.response._durations import Floats
from vaxnet.response._kernel.harm import BY_CATEGORY
from vaxnet.response._kernel.run import SUMMARY
from vaxnet.response._kernel.state import (
    BYTES_PER_PERSON,
    SHARED_BYTES_PER_EDGE,
    SHARED_BYTES_PER_PERSON,
    Rules,
)
from vaxnet.response._model import Model, Supply
from vaxnet.response._policies import Policy
from vaxnet.response._rules import Initial, Severity, checked_models, without_campaign
from vaxnet.response._runner import Runner, least_chunk
from vaxnet.response._today.fit import Fit

_COUNTS = ("cases", "doses", "reports", "second_generation", "third_generation", "further_cases")
_SHARED_FROM = 100_000  # people and edges; a smaller run is too quick for a call of its own


class Alternative(NamedTuple):
    """One of the responses that `ensembles` compares.

    Attributes:
        policy, lists: As in `ensemble`.
        supply: In place of the models' own: one for all, or one for each.
    """

    policy: Policy = None
    supply: Supply | Sequence[Supply] | None = None
    lists: ArrayLike | None = None


def ensemble(
    net: Network,
    model: Model | Sequence[Model],
    policy: Policy = None,
    *,
    runs: int,
    initial: Initial = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_run: int = 0,
    risk: Severity = None,
    lists: ArrayLike | None = None,
    max_infections: int | None = None,
    categories: ArrayLike | None = None,
) -> pd.DataFrame:
    """Simulate independent outbreaks under a policy, and give a row for each run.

    With one seed, run k has the same first exposure, immune people, clocks and draws under every policy, so
    policies can be compared run by run. No number depends on `threads`, or on batches made by `first_run`.

    Args:
        net: The contact network.
        model: The disease and the response. Of several models, run k takes number k modulo their count.
        policy: A `Ring`, `Group`, `Mass` or `Beforehand`, or None for no vaccine.
        runs: How many outbreaks.
        initial: A number of random first exposures, or the labels of the people exposed. With a `Fit`, run k
            goes on from draw k modulo their count, whose inputs replace the model's. Today is then day 0,
            the alarm is raised, and the contacts of recent listed cases are traced, newest case first.
        seed: None gives other runs at each call.
        threads: How many to use; by default, one for each core.
        first_run: The index of the first run, to make an ensemble in batches.
        risk: The severity of a case in each person, such as the chance of death, by label or by position.
        lists: In place of the empty order of `Mass(())` or `Beforehand(())`: positions in the network, in
            rows that the runs of this call take in turn.
        max_infections: A run ends at this many infections, as at a horizon. That saves time if the question
            is only whether an outbreak grows so large.
        categories: To count by age band or the like: each person's number from 0, by position; −1 for none.

    Columns:
        run: The index of the run.
        cases, doses, reports: Numbers of people. An infection that a dose stops is no case.
        last_day: The last case's recovery, or 0.
        peak: The largest fraction of people who are cases at once, from infection to recovery.
        second_generation, third_generation: Those whom the first exposures infect, and those whom they do.
        harm: The sum of `risk` over the cases, if that is given.
        further_cases, further_harm: With a fit, those of the infections from today on. Then `cases` and
            `harm` count the past too, and the past cases stand for the first exposures. The other columns
            count from today.
        cases_0, harm_0, doses_0: With `categories`, those of category 0, and so on. With a fit they count
            from today.
    """
    (table,) = ensembles(
        net,
        model,
        [Alternative(policy, None, lists)],
        runs=runs,
        initial=initial,
        seed=seed,
        threads=threads,
        first_run=first_run,
        risk=risk,
        max_infections=max_infections,
        categories=categories,
    )
    return table


def _supplies(models: Sequence[Model], supply: Supply | Sequence[Supply] | None) -> Sequence[Supply]:
    if supply is None:
        return [model.supply for model in models]
    supplies = supply if isinstance(supply, list | tuple) else [supply] * len(models)
    if len(supplies) != len(models):
        raise ValueError(f"supply must be one, or {len(models)}: one for each model, not {len(supplies)}")
    return [checks.instance("supply", each, Supply) for each in supplies]


def _fill(runner: Runner, campaigns: Sequence[Rules], rows: Floats, start: int, stop: int) -> None:
    """If they share its draws, all campaigns meet one run before any meets the next."""
    step = 1 if runner.shared_edges else stop - start
    for first in range(start, stop, step):
        for rules, own in zip(campaigns, rows, strict=True):
            runner.rules = rules
            runner.fill(own[first : first + step], first)


def ensembles(
    net: Network,
    model: Model | Sequence[Model],
    alternatives: Sequence[Alternative],
    *,
    runs: int,
    initial: Initial = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_run: int = 0,
    risk: Severity = None,
    max_infections: int | None = None,
    categories: ArrayLike | None = None,
) -> list[pd.DataFrame]:
    """The table of `ensemble` for each alternative, all on the same runs.

    The numbers are those of separate calls with one seed. They come sooner, since the courses and attempts
    of a large outbreak are drawn only once.
    """
    models = checked_models(model)
    runs = checks.whole("runs", runs, 1)
    first_run = seeds.run_index("first_run", first_run)
    if isinstance(alternatives, Alternative) or not isinstance(alternatives, Sequence):
        checks.refuse("alternatives", alternatives, "a list of response.Alternative")
    shared = without_campaign(
        net, models, initial, range(first_run, first_run + runs), risk, max_infections, categories
    )
    campaigns = []
    under: dict[tuple[int, int], Rules] = {}  # so that stocks share the checks and copies of a policy
    for each in alternatives:
        policy, supply, lists = checks.instance("each of alternatives", each, Alternative)
        if (same := (id(policy), id(lists))) not in under:
            under[same] = with_policy(net, shared, policy, lists, runs)
        campaigns.append(with_supplies(under[same], _supplies(models, supply)))
    numbers = range(shared.categories.max(initial=-1) + 1)
    names = [*SUMMARY, *(f"{name}_{number}" for number in numbers for name in BY_CATEGORY)]
    key = seeds.stream_key(seed)
    threads = min(parallel.thread_count(threads), runs)
    size = len(net.indices) + net.n_nodes
    shares = len(campaigns) > 1 and size >= _SHARED_FROM
    own_bytes = net.n_nodes * BYTES_PER_PERSON
    if shares:
        own_bytes += net.n_nodes * SHARED_BYTES_PER_PERSON + len(net.indices) * SHARED_BYTES_PER_EDGE
    memory.require(
        len(campaigns) * runs * 32 * len(names) + threads * own_bytes,
        f"an ensemble of runs = {runs:,} on {net.n_nodes:,} nodes with threads = {threads}",
    )
    rows = np.empty((len(campaigns), runs, len(names)))

    def make_worker() -> parallel.Worker:
        runner = Runner(net, models[0], shared, key, first_run, shares)
        return lambda start, stop: _fill(runner, campaigns, rows, start, stop)

    def as_table(own: Floats) -> pd.DataFrame:
        columns = {
            name: column.astype(np.int64) if name.startswith(_COUNTS) else column
            for name, column in zip(names, own.T, strict=True)
            if (risk is not None or "harm" not in name)
            and (isinstance(initial, Fit) or not name.startswith("further"))
        }
        return pd.DataFrame({"run": first_run + np.arange(runs), **columns})

    parallel.spread(make_worker, runs, threads, least=least_chunk(net))
    return list(map(as_table, rows))
