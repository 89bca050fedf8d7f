"""Contact networks: the graph type, degree distributions, generators and readers."""

from vaxnet.networks._configuration import configuration_model
from vaxnet.networks._degrees import Degrees, poisson, power_law
from vaxnet.networks._exchange import from_networkx, from_scipy
from vaxnet.networks._graph import Network
from vaxnet.networks._storage import load, save

__all__ = [
    "Degrees",
    "Network",
    "configuration_model",
    "from_networkx",
    "from_scipy",
    "load",
    "poisson",
    "power_law",
    "save",
]
