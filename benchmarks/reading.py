"""Reading ten million edges, against pandas and scipy doing the bare minimum."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas
import scipy.sparse

from benchmarks.timing import Result, cost_alone, shown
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


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.csv"), Path(folder, "small.csv")
        for kind, prefix in (("numbers", ""), ("words", "p")):
            _write(large, EDGES, prefix)
            _write(small, EDGES // 8, prefix)  # enough to need the same kernels
            ours, gigabytes = cost_alone(networks.read, large, small)
            theirs, _ = cost_alone(_with_pandas, large, small)
            work = f"Reading 10⁷ edges between {kind}"
            detail = f"{shown(ours)} against {shown(theirs)}"
            yield Result(
                f"{work}: time over pandas and scipy", ours / theirs, detail, at_most=2 if prefix else 1.5
            )
            yield Result(f"{work}: memory", gigabytes, at_most=2, unit=" GB")
