"""The script of every rule. It sends all output to the log, and runs the script that the rule names."""

import gc
import os
import sys
from pathlib import Path
from typing import Any

snakemake: Any = globals()["snakemake"]


def by_name(files: Any) -> dict[str, Any]:
    return {
        name: str(path) if isinstance(path, str) else list(map(str, path)) for name, path in files.items()
    }


console = os.dup(2)
with Path(snakemake.log[0]).open("w") as log:
    for stream in (1, 2):
        os.dup2(log.fileno(), stream)

# Our threads are the only ones: a threaded BLAS would oversubscribe the job and change the last digits.
for library in ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR"):
    os.environ[f"{library}_NUM_THREADS"] = "1"
os.environ["VECLIB_MAXIMUM_THREADS"] = "1"

gc.set_threshold(200_000)  # imports make many objects and no garbage

from vaxnet._pipeline.job import execute  # noqa: E402

try:
    inputs, outputs = by_name(snakemake.input), by_name(snakemake.output)
    execute(Path(snakemake.scriptdir), inputs, outputs, dict(snakemake.params.items()), snakemake.threads)
except Exception as error:  # the cause also goes where the user looks first
    os.write(console, f"{snakemake.rule}: {type(error).__name__}: {error}\n".encode())
    raise

# Everything is on disk, and taking the libraries down in order would add a third to a short job.
sys.stdout.flush()
sys.stderr.flush()
os._exit(0)
