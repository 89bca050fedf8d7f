"""Snakemake for a local run, without two costs that it has no documented way to avoid."""

import gc
import sys
from argparse import ArgumentParser, Namespace


def main() -> None:
    gc.set_threshold(200_000)  # collecting garbage would take a fifth of a run with nothing to do
    from snakemake import cli

    parse = cli.parse_args

    def without_rate_limit(*arguments: object) -> tuple[ArgumentParser, Namespace]:
        """With a limit, each job leaves a timer that wakes the scheduler every second until the run ends."""
        parser, options = parse(*arguments)
        if not any(word.startswith("--max-jobs-per") for word in sys.argv):
            options.max_jobs_per_timespan = None
        return parser, options

    cli.parse_args = without_rate_limit
    try:
        cli.main()
    finally:
        gc.freeze()  # Python would look through all objects again as it ends


if __name__ == "__main__":
    main()
