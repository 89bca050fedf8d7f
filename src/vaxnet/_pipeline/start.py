"""Snakemake for a local run, without two costs that it has no documented way to avoid."""

import gc
import sys
from argparse import Namespace
from collections.abc import Callable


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
    from snakemake import cli

    if hasattr(cli, "parse_args") and not any(word.startswith("--max-jobs-per") for word in sys.argv):
        cli.parse_args = _without_rate_limit(cli.parse_args)
    try:
        cli.main()
    finally:
        gc.freeze()  # Python would look through all objects again as it ends


if __name__ == "__main__":
    main()
