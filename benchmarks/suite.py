"""The tests, in turn with those of an earlier release. Each starts with nothing compiled."""

from collections.abc import Iterator

from benchmarks.commands import clones, medians, over_release
from benchmarks.timing import Result


def measure() -> Iterator[Result]:
    with clones() as paths:
        medians(paths, "./run setup", 1)
        yield over_release("./run test", medians(paths, "./run test", 1), 0.85)
