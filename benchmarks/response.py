"""The response model, against EoN, and against epiworldpy and Starsim where they are installed."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

import EoN

from benchmarks.timing import Result, cost_alone, seconds, shown, side_by_side, speed_up
from vaxnet import networks, response

PEOPLE, FIRST_CASES, RATE, DAYS = 10**5, 10, 0.04, 220
PLAIN = response.Model(response.Disease(rate=RATE, incubation=(5, 2.5), infectious=(8, 4)))
TRACED = replace(
    PLAIN,
    surveillance=response.Surveillance(
        found=0.8, report_delay=(3, 2), isolation=0.2, traced=0.8, trace_delay=(2, 1), follow_up=True
    ),
    vaccine=response.Vaccine(efficacy=0.3, delay=10, uptake=0.9),
    supply=response.Supply(deliveries={0: PEOPLE}, per_day=5000),
)


def _require_most(cases: float, people: int) -> None:
    if cases < people / 2:
        raise RuntimeError(f"the outbreak reached only {cases:,.0f} of {people:,}, so its time means nothing")


def _network(people: int) -> networks.Network:
    return networks.configuration_model(networks.poisson(10, 40), people, seed=1)


def outbreak(
    net: networks.Network, model: response.Model = PLAIN, policy: response.Ring | None = None
) -> None:
    runs = response.ensemble(net, model, policy, runs=1, initial=FIRST_CASES, seed=1, threads=1)
    _require_most(runs.cases[0], net.n_nodes)


def build_and_run(people: int) -> None:
    outbreak(
        _network(people), replace(TRACED, supply=response.Supply(deliveries={0: people})), response.Ring()
    )


def _eon(net: networks.Network) -> Callable[[], float]:
    """The same model, with all of a case's draws in one call, which is EoN's quickest form."""
    graph, dice = net.to_networkx(), random.Random(1)

    def course(_node: int, contacts: list[int]) -> tuple[dict[int, float], float]:
        incubation, illness = dice.gammavariate(4, 1.25), dice.gammavariate(4, 2)
        waits = ((contact, dice.expovariate(RATE)) for contact in contacts)
        return {contact: incubation + wait for contact, wait in waits if wait < illness}, incubation + illness

    def run() -> None:
        first = list(range(FIRST_CASES))
        recovered = EoN.fast_nonMarkov_SIR(graph, trans_and_rec_time_fxn=course, initial_infecteds=first)[3]
        _require_most(recovered[-1], PEOPLE)

    return lambda: seconds(run)


def _epiworld(net: networks.Network) -> Callable[[], float]:
    from epiworldpy import epimodels

    model = epimodels.ModelSEIR("disease", FIRST_CASES / PEOPLE, RATE * 1.2, 5, 1 / 8)
    model.agents_from_edgelist(*(ends.tolist() for ends in net.edges()), PEOPLE, False)
    model.verbose_off()

    def run() -> float:
        duration = seconds(lambda: model.run(DAYS, 1))
        _require_most(model.get_db().get_today_total()["counts"][-1], PEOPLE)
        return duration

    return run


def _starsim(net: networks.Network) -> Callable[[], float]:
    import starsim

    graph = net.to_networkx()

    def run() -> float:
        illness = starsim.gamma(a=4, scale=2, unit=starsim.days)
        disease = starsim.SIR(
            beta=starsim.perday(RATE), dur_inf=illness, init_prev=FIRST_CASES / PEOPLE, p_death=0
        )
        timing = {"dur": starsim.days(DAYS // 2), "dt": starsim.days(1)}
        sim = starsim.Sim(
            n_agents=PEOPLE, networks=starsim.StaticNet(graph), diseases=disease, verbose=0, **timing
        )
        sim.init()
        duration = seconds(sim.run)
        _require_most(sim.results.sir.cum_infections[-1], PEOPLE)
        return duration

    return run


def measure() -> Iterator[Result]:
    net = _network(PEOPLE)
    outbreak(net)
    peers = [
        ("EoN", "EoN's fast_nonMarkov_SIR", _eon, 150),
        ("epiworldpy", "epiworldpy's SEIR", _epiworld, 1),
        ("starsim", "Starsim's SIR", _starsim, 1),
    ]
    for module, name, prepare, target in peers:
        work = f"An outbreak with gamma durations, N = 10⁵, against {name}"
        if not find_spec(module):
            print(f"| {work} | not installed | | pip install {module} |")
            continue
        peer = prepare(net)
        rounds = [(side_by_side(lambda: outbreak(net))[0], peer()) for _ in range(5)]
        yield speed_up(work, *sorted(rounds, key=lambda pair: pair[1] / pair[0])[2], target)

    for depth in (1, 2):
        works = partial(outbreak, net), partial(outbreak, net, TRACED, response.Ring(depth))
        plain, traced = side_by_side(*works, rounds=15)
        work = f"The same with tracing, follow-up and rings of depth {depth}: time over that without"
        yield Result(work, traced / plain, f"{shown(traced)} and {shown(plain)}", at_most=3)

    duration, gigabytes = cost_alone(build_and_run, 10**7, 1000)
    yield Result(
        "N = 10⁷, building and one outbreak with rings", gigabytes, shown(duration), at_most=3, unit=" GB"
    )
