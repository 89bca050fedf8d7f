"""Supplies other than the scenario's own, which a plan tries in order to say what to order."""

import itertools
from dataclasses import replace
from typing import NamedTuple

from vaxnet import response


class Change(NamedTuple):
    """A change to the scenario's supply. The paper's model has no days, and heeds only the first two.

    Attributes:
        stock: In place of the scenario's doses, and all at the first delivery.
        extra: Added to the first delivery.
        is_together: Whether the scenario's own doses all come at the first delivery.
        days_late: Added to the day of that `stock`. With `is_at_alarm` they count from the alarm.
    """

    stock: int | None = None
    extra: int = 0
    is_together: bool = False
    days_late: float = 0
    is_at_alarm: bool = False
    has_daily_limit: bool = True


AS_PLANNED = Change()


def first_day(supply: response.Supply) -> float:
    """Of a delivery that has doses, if there is one."""
    return min([day for day, doses in supply.deliveries.items() if doses] or supply.deliveries)


def changed(supply: response.Supply, change: Change) -> response.Supply:
    day = (0 if change.is_at_alarm else first_day(supply)) + change.days_late
    deliveries = dict(supply.deliveries)
    if change.stock is not None:
        deliveries = {day: change.stock}
    elif change.is_together:
        deliveries = {day: sum(deliveries.values())}
    deliveries[day] = deliveries.get(day, 0) + change.extra
    return replace(supply, deliveries=deliveries, per_day=supply.per_day if change.has_daily_limit else None)


def all_changed(supplies: list[response.Supply], change: Change) -> list[response.Supply]:
    """Most draws of the inputs have the same supply, which is then changed only once."""
    found = [changed(supplies[0], change)]
    for before, supply in itertools.pairwise(supplies):
        found.append(found[-1] if supply == before else changed(supply, change))
    return found
