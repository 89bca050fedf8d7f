"""From models and a policy to the plain arrays that kernels take. Every argument is checked here."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vaxnet._base import checks
from vaxnet.networks import Network
from vaxnet.response._campaigns import with_policy, with_supplies
from vaxnet.response._durations import TABLE_SIZE, Floats, infectiousness_of, mean_of, table_of
from vaxnet.response._immunity import checked_categories
from vaxnet.response._kernel.calendar import bucket_count
from vaxnet.response._kernel.events import OUTSIDE
from vaxnet.response._kernel.records import Records, dtype_of, read_only
from vaxnet.response._kernel.state import (
    DURATIONS,
    NO_PEOPLE,
    NO_VACCINE,
    Course,
    Delivery,
    People,
    Rules,
    Setting,
)
from vaxnet.response._model import Model, Vaccine
from vaxnet.response._policies import Policy
from vaxnet.response._rates import contacts_of, rate_of
from vaxnet.response._today.fit import Fit
from vaxnet.response._today.inputs import middle_of, with_values
from vaxnet.response._today.onward import going_on

Initial = int | Iterable[Hashable] | Fit
Severity = Mapping[Hashable, float] | ArrayLike | None

_SET_LATER = (
    *("after", "after_table", "after_tracing", "gap", "stock", "first_delivery"),
    *("oldest_traced", "past_start", "past_cases", "ends_at_alarm"),
)
_CALENDAR_SPAN = 5  # times the mean durations together


def _breakthrough_harm(vaccine: Vaccine) -> float:
    if vaccine.efficacy_harm is None or vaccine.efficacy == 1:
        return 1.0
    return (1 - vaccine.efficacy_harm) / (1 - vaccine.efficacy)


def _pack(net: Network, models: Sequence[Model]) -> tuple[Records, Floats]:
    """The settings and their tables. What belongs to a campaign or to a fit is left at 0."""
    settings = []
    tables: list[Floats] = []
    rows = {id(None): -1}  # of the tables, so that models share them
    for number, model in enumerate(models):
        values = vars(model.disease) | vars(model.surveillance) | vars(model.vaccine)
        days = sum(mean_of(values[name]) for name in DURATIONS) or 1
        values["infectiousness"] = infectiousness_of(model.disease.dispersion)
        for name in (*DURATIONS, "infectiousness"):
            table, values[name] = table_of(values[name])
            if table is not None and id(table) not in rows:
                rows[id(table)] = len(tables)
                tables.append(table)
            values[f"{name}_table"] = rows[id(table)]
        vaccine = model.vaccine
        values |= dict.fromkeys(_SET_LATER, 0)
        values |= {
            "rate": rate_of(net, model),
            "immune": model.immune,
            "model": number,
            "breakthrough_harm": _breakthrough_harm(vaccine),
            "outside": model.outside,
            "horizon": model.horizon or np.inf,
            "efficacy_after": vaccine.efficacy if vaccine.efficacy_after is None else vaccine.efficacy_after,
            "delay_to_illness": vaccine.delay_to == "illness",
            "stops_infections": vaccine.delay_to == "illness" or vaccine.window > 0,
            "buckets_a_day": bucket_count(net.n_nodes) / (_CALENDAR_SPAN * max(days, 1e-100)),
        }
        settings.append(tuple(values[name] for name in Setting.__annotations__))
    return np.array(settings, dtype=dtype_of(Setting)), np.array(tables).reshape(-1, TABLE_SIZE)


def _first_people(net: Network, model: Model, initial: Initial) -> tuple[People, int]:
    """Those who are named, and how many to draw at random."""
    if isinstance(initial, Fit):
        return NO_PEOPLE, 0
    if not isinstance(initial, Iterable):
        most = max(net.n_nodes - len(set(model.known_immune)), 1)
        return NO_PEOPLE, checks.whole("initial", initial, 1, most)
    named = net.positions(initial, "initial")
    if not len(named):
        raise ValueError("initial must list at least 1 first case")
    return named.astype(np.uint32), 0


def _severity(net: Network, severity: Severity) -> Floats:
    """Its errors name it by the public keyword."""
    if severity is None:
        return np.empty(0)
    if isinstance(severity, Mapping):
        for label in net.labels:
            if label not in severity:
                raise ValueError(f"risk must have a value for everyone, but has none for {label!r}")
        severity = [severity[label] for label in net.labels]
    values = checks.vector("risk", severity, 0)
    if len(values) != net.n_nodes:
        raise ValueError(f"risk must have {net.n_nodes} values, one for each person, not {len(values)}")
    return values


def _categories(net: Network, name: str, categories: ArrayLike | None) -> NDArray[np.int32]:
    if categories is None:
        return np.empty(0, dtype=np.int32)
    numbers = checked_categories(name, categories)
    if len(numbers) != net.n_nodes:
        raise ValueError(f"{name} must have {net.n_nodes} values, one for each person, not {len(numbers)}")
    return numbers.copy()


def _immunity(net: Network, models: Sequence[Model]) -> tuple[NDArray[np.int32], Floats]:
    """Each person's category, and the shares of each model."""
    given = [model.immunity for model in models if model.immunity]
    if not given:
        return _categories(net, "immunity", None), np.empty((0, 0))
    first = given[0]
    if len(given) < len(models) or not all(
        len(each.shares) == len(first.shares)
        and (each.categories is first.categories or np.array_equal(each.categories, first.categories))
        for each in given
    ):
        raise ValueError("the models of one ensemble must have the same categories in immunity")
    categories = _categories(net, "the categories of immunity", first.categories)
    return categories, np.array([each.shares for each in given])


def checked_models(model: Model | Sequence[Model]) -> list[Model]:
    models = list(model) if isinstance(model, list | tuple) and model else [model]
    checked = [checks.instance("model", each, Model) for each in models]
    for name in ("known_immune", "weighted", "susceptibility"):
        if any(getattr(each, name) != getattr(checked[0], name) for each in checked):
            raise ValueError(f"the models of one ensemble must have the same {name}")
    return checked


def without_campaign(
    net: Network,
    models: Sequence[Model],
    initial: Initial,
    runs: range,
    severity: Severity = None,
    max_infections: int | None = None,
    categories: ArrayLike | None = None,
) -> Rules:
    """What all policies share. No run can be made before `with_policy` and `with_supplies`."""
    checks.whole("the number of people", checks.instance("net", net, Network).n_nodes, 1, OUTSIDE)
    if isinstance(initial, Fit):
        middle = middle_of(initial.ranges)  # so that models which differ only in fitted inputs share work
        models = [with_values(model, middle) for model in models]
    contacts = contacts_of(net, models[0])
    settings, tables = _pack(net, models)
    first_people, random_people = _first_people(net, models[0], initial)
    immune_categories, immune_shares = _immunity(net, models)
    rules = Rules(
        indptr=net.indptr.view(np.uint32),
        indices=net.indices.view(np.uint32),
        weights=read_only(contacts.weights),
        susceptibility=read_only(contacts.factors),
        closeness=read_only(np.empty(0)),
        min_weight=0.0,
        settings=settings,
        tables=tables,
        deliveries=np.empty(0, dtype=dtype_of(Delivery)),
        policy=NO_VACCINE,
        depth=1,
        lists=NO_PEOPLE.reshape(1, 0),
        group_of=NO_PEOPLE,
        group_starts=NO_PEOPLE,
        members=NO_PEOPLE,
        first_people=first_people,
        random_people=random_people,
        max_infections=0
        if max_infections is None
        else checks.whole("max_infections", max_infections, 1, 10**15),
        severity=_severity(net, severity),
        categories=_categories(net, "categories", categories),
        immune_categories=immune_categories,
        immune_shares=immune_shares,
        past=np.empty(0, dtype=dtype_of(Course)),
    )
    return going_on(net, models, initial, rules, runs) if isinstance(initial, Fit) else rules


def lay_out(
    net: Network,
    models: Sequence[Model],
    policy: Policy,
    initial: Initial,
    *,
    runs: int = 1,
    first_run: int = 0,
    lists: ArrayLike | None = None,
) -> Rules:
    rules = without_campaign(net, models, initial, range(first_run, first_run + runs))
    return with_supplies(with_policy(net, rules, policy, lists, runs), [model.supply for model in models])
