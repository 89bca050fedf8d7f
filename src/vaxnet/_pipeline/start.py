"""Snakemake for a local run, without some costs that it has no documented way to avoid."""

import contextlib
import gc
import importlib
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from types import ModuleType


class _Deferred(ModuleType):
    """Stands for a library, and imports it at its first use."""

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]

    def __getattr__(self, name: str) -> object:
        self.withdraw()
        return getattr(importlib.import_module(self.__name__), name)


@contextlib.contextmanager
def _deferring(*names: str) -> Iterator[None]:
    libraries = [_Deferred(name) for name in names if name not in sys.modules]
    sys.modules.update({library.__name__: library for library in libraries})
    try:
        yield
    finally:
        for library in libraries:
            library.withdraw()


def _without_rate_limit(parse: Callable[..., object]) -> Callable[..., object]:
    """With a limit, each job leaves a timer that wakes the scheduler every second until the run ends."""

    def parsed(*arguments: object, **keywords: object) -> object:
        found = parse(*arguments, **keywords)
        match found:
            case (_, Namespace() as options):
                options.max_jobs_per_timespan = None
        return found

    return parsed


def main() -> None:
    gc.set_threshold(200_000)  # collecting garbage would take a fifth of a run with nothing to do
    with _deferring("numpy", "pandas"):  # the SLURM plugin imports them for its reports
        from snakemake import cli

    if hasattr(cli, "parse_args") and not any(word.startswith("--max-jobs-per") for word in sys.argv):
        cli.parse_args = _without_rate_limit(cli.parse_args)
    try:
        cli.main()
    finally:
        gc.freeze()  # Python would look through all objects again as it ends


if __name__ == "__main__":
    main()
