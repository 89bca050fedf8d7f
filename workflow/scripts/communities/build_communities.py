from typing import Any

from shared.community_networks import draw_network
from vaxnet import networks


def main(recipe: dict[str, Any], seed: int) -> networks.Network:
    return draw_network(recipe, seed, 0)
