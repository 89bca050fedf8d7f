"""Compares vaccination policies on a user's network, on an equal stock.

`plan` does it all. The workflow calls its stages, `choose_targets`, `simulate` and `assess`, in batches.
"""

from vaxnet.planning._plan import Plan, assess, plan
from vaxnet.planning._scenario import Scenario
from vaxnet.planning._simulation import choose_targets, simulate
from vaxnet.planning._sources import build_network
from vaxnet.planning._transmission import beta_for, reproduction_number

__all__ = [
    "Plan",
    "Scenario",
    "assess",
    "beta_for",
    "build_network",
    "choose_targets",
    "plan",
    "reproduction_number",
    "simulate",
]
