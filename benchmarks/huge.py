"""One outbreak among a hundred million people. It needs about 10 GB."""

from collections.abc import Iterator

from benchmarks.ring import build_and_run
from benchmarks.timing import Result, cost_alone, shown


def measure() -> Iterator[Result]:
    duration, gigabytes = cost_alone(build_and_run, 10**8, 1000)
    yield Result("N = 10⁸, building and one outbreak", gigabytes, shown(duration), unit=" GB")
