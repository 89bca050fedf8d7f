"""SIS, SIR and SIRS in a well-mixed population, under a given schedule of vaccination."""

from vaxnet.rollout._model import Model, State, equilibrium, extinction_threshold
from vaxnet.rollout._schedules import Exponential, Table
from vaxnet.rollout._solve import solve

__all__ = ["Exponential", "Model", "State", "Table", "equilibrium", "extinction_threshold", "solve"]
