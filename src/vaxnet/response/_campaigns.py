"""A policy and its supply, put into the rules of runs with no vaccine."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from vaxnet._base import checks
from vaxnet.networks import Network
from vaxnet.response._durations import Floats, table_of
from vaxnet.response._kernel import state
from vaxnet.response._kernel.records import Records, dtype_of, read_only
from vaxnet.response._kernel.state import NO_PEOPLE, NOBODY, Delivery, People, Rules
from vaxnet.response._model import Supply
from vaxnet.response._policies import Beforehand, Group, Mass, Policy, Ring

_KINDS = {
    type(None): state.NO_VACCINE,
    Ring: state.RING,
    Group: state.GROUP,
    Mass: state.MASS,
    Beforehand: state.BEFOREHAND,
}


def _groups(net: Network, policy: Policy) -> tuple[People, People, People]:
    """Each person's group, where each group starts among the members, and the members."""
    if not isinstance(policy, Group):
        return NO_PEOPLE, NO_PEOPLE, NO_PEOPLE
    numbers: dict[Hashable, int] = {}
    group_of = np.full(net.n_nodes, NOBODY, dtype=np.uint32)
    group_of[net.positions(policy.groups, "groups", keep_order=True)] = [
        NOBODY if _is_missing(group) else numbers.setdefault(group, len(numbers))
        for group in policy.groups.values()
    ]
    members = np.argsort(group_of, kind="stable").astype(np.uint32)
    starts = np.searchsorted(group_of[members], np.arange(len(numbers) + 1)).astype(np.uint32)
    return group_of, starts, members


def _is_missing(group: Hashable) -> bool:
    return group is None or group != group  # only NaN differs from itself


def _lists(net: Network, policy: Policy, lists: ArrayLike | None, runs: int) -> People:
    if not isinstance(policy, Mass | Beforehand):
        if lists is not None:
            checks.refuse("lists", lists, "left out, unless the policy is Mass or Beforehand")
        return np.empty((1, 0), dtype=np.uint32)
    if lists is None:
        return net.positions(policy.order, "order", keep_order=True).astype(np.uint32).reshape(1, -1)
    if policy.order:
        raise ValueError("give either lists or the policy's order, not both")
    return checks.lists(lists, runs, net.n_nodes, in_turn=True)


def with_supplies(rules: Rules, supplies: Sequence[Supply]) -> Rules:
    """There is one for each model."""
    deliveries: list[tuple[float, int]] = []
    firsts, stocks = [], []
    for supply in supplies:
        firsts.append(len(deliveries))
        stock = 0
        for day, doses in supply.deliveries.items():
            if doses and (day == 0 or rules.policy != state.BEFOREHAND):
                stock += doses
                deliveries.append((day, stock))
        deliveries.append((np.inf, -1))
        stocks.append(stock)
    gaps = [1 / (supply.per_day or np.inf) for supply in supplies]
    settings = rules.settings.copy()
    for name, values in (("first_delivery", firsts), ("stock", stocks), ("gap", gaps)):
        settings[name] = np.array(values)[settings["model"]]
    return rules._replace(settings=settings, deliveries=np.array(deliveries, dtype=dtype_of(Delivery)))


def _add_wait(settings: Records, tables: Floats, policy: Policy) -> Floats:
    """Fills in the settings with the wait for a list's first offer, and returns the tables that they need."""
    after = policy.after if isinstance(policy, Mass) else 0.0
    settings["after_tracing"] = isinstance(after, str)
    table, settings["after"] = table_of(0.0 if isinstance(after, str) else after)
    settings["after_table"] = -1 if table is None else len(tables)
    return tables if table is None else np.vstack([tables, table])


def with_policy(net: Network, rules: Rules, policy: Policy, lists: ArrayLike | None, runs: int) -> Rules:
    if type(policy) not in _KINDS:
        checks.refuse("policy", policy, "None, or a response.Ring, Group, Mass or Beforehand")
    if isinstance(policy, Beforehand) and len(rules.past):
        raise ValueError("a run that goes on from a fit cannot vaccinate Beforehand: use Mass")
    ring = policy if isinstance(policy, Ring) else Ring()
    closeness = np.empty(0)
    if ring.min_weight:
        closeness = checks.edge_weights(net.weights, f"min_weight is {ring.min_weight:g}")
    settings = rules.settings.copy()
    group_of, group_starts, members = _groups(net, policy)
    return rules._replace(
        closeness=read_only(closeness),
        min_weight=ring.min_weight,
        settings=settings,
        tables=_add_wait(settings, rules.tables, policy),
        policy=_KINDS[type(policy)],
        depth=ring.depth,
        lists=_lists(net, policy, lists, runs),
        group_of=group_of,
        group_starts=group_starts,
        members=members,
    )
