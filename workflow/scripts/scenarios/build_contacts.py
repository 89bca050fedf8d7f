from typing import Any

from vaxnet import networks, planning


def main(
    source: dict[str, Any], seed: int, file_file: str | None = None, degrees_file: str | None = None
) -> networks.Network:
    return planning.build_network(file=file_file, degrees=degrees_file, seed=seed, **source)
