"""Whole commands, as people wait for them, each in turn with the same command of an earlier release."""

import contextlib
import os
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.timing import Result, seconds, shown

RELEASE = "2062ac7"
_ROOT = Path(__file__).parents[1]
_PLAN = ".venv/bin/vaxnet plan --quiet --generate poisson:10 --r0 2..3 --disease"
_TO_COMPILE = f"{_PLAN} influenza --nodes 500 --doses 30 --runs 16"
_AT_EQUAL_RUNS = f"{_PLAN} influenza --nodes 30000 --doses 3000 --runs 256"
_BY_DEFAULT = f"{_PLAN} ebola --nodes 100000 --doses 10000"


@contextlib.contextmanager
def clones() -> Iterator[list[Path]]:
    """Of the last commit and of the release, with nothing installed or compiled."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, commit) for commit in ("HEAD", RELEASE)]
        for path in paths:
            subprocess.run(["git", "clone", "--quiet", _ROOT, path], check=True)
            subprocess.run(["git", "checkout", "--quiet", path.name], cwd=path, check=True)
        yield paths


def timed(clone: Path, command: str) -> float:
    inherited = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
    environment = inherited | {"VAXNET_CACHE": f"{clone}.cache", "PYTHONPATH": ""}
    return seconds(
        lambda: subprocess.run(command.split(), cwd=clone, env=environment, check=True, capture_output=True)
    )


def medians(paths: list[Path], command: str, rounds: int) -> list[float]:
    times = [[timed(path, command) for path in paths] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def over_release(work: str, times: list[float], at_most: float) -> Result:
    ours, theirs = times
    detail = f"{shown(ours)} against {shown(theirs)}"
    return Result(f"{work}: time over that of {RELEASE}", ours / theirs, detail, at_most=at_most)


def measure() -> Iterator[Result]:
    with clones() as paths:
        yield over_release("A fresh ./run", medians(paths, "./run", 1), 0.7)
        ours, theirs = medians(paths, "./run", 3)
        yield Result("./run with nothing to do", ours, f"against {shown(theirs)}", at_most=3, unit=" s")
        medians(paths, _TO_COMPILE, 1)
        yield over_release("A plan for 30,000 people, at 256 runs", medians(paths, _AT_EQUAL_RUNS, 2), 0.5)
        duration = timed(paths[0], _BY_DEFAULT)
        runs = min(pd.read_csv(paths[0] / "plan" / name).runs.min() for name in ("policies.csv", "doses.csv"))
        yield Result("A default plan for 10⁵ people", duration, at_most=180, unit=" s")
        yield Result("Its runs, for each policy and stock", runs, at_least=400, unit="")
