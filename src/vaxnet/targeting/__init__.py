"""Whom to vaccinate ahead of an outbreak, on any network."""

from vaxnet.targeting._choose import STRATEGIES, choose
from vaxnet.targeting._scores import betweenness, local_betweenness, sampled_betweenness

__all__ = ["STRATEGIES", "betweenness", "choose", "local_betweenness", "sampled_betweenness"]
