"""SVIR in communities joined by travel, after Antonopoulos et al. (2022)."""

from vaxnet.communities._community import BRONZE, GOLD, SILVER, Community, State
from vaxnet.communities._single import Equilibrium, equilibria, reproduction_number
from vaxnet.communities._solve import solve
from vaxnet.communities._spectra import critical_coupling, growth_rate, laplacian_spectrum

__all__ = [
    "BRONZE",
    "GOLD",
    "SILVER",
    "Community",
    "Equilibrium",
    "State",
    "critical_coupling",
    "equilibria",
    "growth_rate",
    "laplacian_spectrum",
    "reproduction_number",
    "solve",
]
