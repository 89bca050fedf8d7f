"""Snakemake, without the collections of garbage that would take a fifth of a run with nothing to do."""

import gc

if __name__ == "__main__":
    gc.set_threshold(200_000)
    from snakemake.cli import main

    try:
        main()
    finally:
        gc.freeze()  # Python would look through all objects again as it ends
