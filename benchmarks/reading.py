"""Reading ten million edges, against pandas and scipy doing the bare minimum.

Each reading runs in a process of its own, so that its peak memory is its own.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import scipy.sparse

from vaxnet import networks

EDGES = 10**7
_BATCH = 10**5


def _write(path: Path, edges: int, prefix: str) -> None:
    random = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("source,target\n")
        for start in range(0, edges, _BATCH):
            pairs = random.integers(edges // 10, size=(min(_BATCH, edges - start), 2)).tolist()
            file.write("".join(f"{prefix}{i},{prefix}{j}\n" for i, j in pairs))


def _with_pandas(path: Path) -> object:
    ends = pandas.read_csv(path).to_numpy()
    if ends.dtype == object:
        ends = pandas.factorize(ends.ravel())[0].reshape(-1, 2)
    size = ends.max() + 1
    matrix = scipy.sparse.coo_array(
        (np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(size, size)
    ).tocsr()
    return matrix + matrix.T


def _cost(reader: Callable[[Path], object], path: Path) -> tuple[float, float]:
    """Processor seconds, and peak gigabytes."""
    start = time.process_time()
    reader(path)
    seconds = time.process_time() - start
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def _cost_alone(reader: Callable[[Path], object], path: Path) -> tuple[float, float]:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_cost, reader, path).result()


def measure(edges: int = EDGES) -> list[tuple[str, float, str]]:
    """The work, the measured ratio or gigabytes, and the target."""
    results = []
    cases = [("integer", "", "pandas + scipy", "at most 2", "under 2")]
    cases.append(("string", "p", "pandas + factorize + scipy", "none", "none"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for kind, prefix, peer, time_target, memory_target in cases:
            _write(path, edges, prefix)
            seconds, gigabytes = _cost_alone(networks.read, path)
            peer_seconds, _ = _cost_alone(_with_pandas, path)
            work = f"read {edges:,} edges with {kind} labels"
            results.append((f"{work}: time over {peer}", seconds / peer_seconds, time_target))
            results.append((f"{work}: peak memory in GB", gigabytes, memory_target))
    return results


if __name__ == "__main__":
    for work, value, target in measure():
        print(f"{work}: {value:.2f} (target: {target})")
