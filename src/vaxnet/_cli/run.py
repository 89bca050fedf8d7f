"""vaxnet run: Snakemake on the workflow that came with the package."""

import argparse
import contextlib
import fcntl
import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from vaxnet._base import parallel
from vaxnet._cli import progress
from vaxnet._pipeline import bundle, warm

_NO_PROFILE = "none"  # Snakemake's word
_PROFILE_FILE = re.compile(r"(profile|config)(\.v\d+\+)?\.yaml")


def _peek(arguments: list[str]) -> argparse.Namespace:
    """The few of Snakemake's options that bear on ours."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("-d", "--directory", type=Path, default=Path())
    parser.add_argument("-c", "--cores", "-j", "--jobs", nargs="?", const="all")
    parser.add_argument("--profile", default=os.environ.get("SNAKEMAKE_PROFILE") or _NO_PROFILE)
    parser.add_argument("--workflow-profile", default=_NO_PROFILE)
    parser.add_argument("-e", "--executor")
    parser.add_argument("--verbose", action="store_true")
    parser.add_argument(
        "-n", "--dry-run", "--dryrun", "-h", "--help", "--dag", "--report", nargs="?", const=True
    )
    return parser.parse_known_args(arguments)[0]


def _slurm_profile() -> Path:
    """The user's own of that name, or else ours. A folder of results or logs named slurm is no profile."""
    homes = (
        Path(),
        Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "snakemake"),
        Path("/etc/xdg/snakemake"),
    )
    for folder in (home / "slurm" for home in homes):
        if any(_PROFILE_FILE.fullmatch(path.name) for path in folder.glob("*.yaml")):
            return folder.absolute()
    return bundle.root() / "workflow" / "profiles" / "slurm"


def _with_slurm_profile(arguments: list[str]) -> list[str]:
    """`--profile slurm` with its whole path, which no folder of that name can hide."""
    profile = str(_slurm_profile())
    pairs = zip(["", *arguments], arguments, strict=False)
    named = [profile if pair == ("--profile", "slurm") else pair[1] for pair in pairs]
    return [f"--profile={profile}" if word == "--profile=slurm" else word for word in named]


@contextlib.contextmanager
def _only_run(folder: Path) -> Iterator[tuple[int, ...]]:
    """Yields a lock for Snakemake to share, so that it is held for as long as either process lives."""
    state = folder / ".snakemake"
    state.mkdir(parents=True, exist_ok=True)
    with (state / "vaxnet.lock").open("a+") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"another run is at work in {folder.resolve()}") from None
        except OSError:  # a disk without locks: leave it to Snakemake's own
            yield ()
            return
        if lock.tell():  # the last run may have been killed, and nothing of it is alive
            for stale in state.glob("locks/*.lock"):
                stale.unlink()
        print("running", file=lock, flush=True)
        yield (lock.fileno(),)
        if not any(state.glob("locks/*.lock")):
            lock.truncate(0)


def _call(
    command: list[str], environment: dict[str, str], folder: Path | None, locks: tuple[int, ...] = ()
) -> int:
    """With a folder, Snakemake's messages go to a log there, and a few lines of ours stand for them."""
    # Snakemake starts scripts with the first `python` on PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    with subprocess.Popen(
        command,
        env=os.environ | {"PATH": path} | environment,
        pass_fds=locks,
        stderr=subprocess.PIPE if folder else None,
        errors="replace",
    ) as process:
        signal.signal(signal.SIGINT, lambda *_: None)  # the terminal sends it to Snakemake too
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        if folder and process.stderr:
            unshown = progress.follow(process.stderr, folder)
            progress.conclude(unshown, process.wait(), command, folder)
        status = process.wait()
    return status if status >= 0 else 128 - status


def main(arguments: list[str]) -> int:
    options = _peek(arguments)
    has_profile = options.profile != _NO_PROFILE or options.workflow_profile != _NO_PROFILE
    is_local = not (has_profile or options.executor)
    # A spare job keeps the cores busy while another starts, or waits for a kernel to be compiled.
    all_cores = parallel.thread_count(None) + 1 if is_local else "all"
    cores = [] if options.cores or has_profile else [f"--cores={all_cores}"]
    scheduler = ["--scheduler=greedy"] if is_local else []
    module = "vaxnet._pipeline.start" if is_local else "snakemake"
    command = [sys.executable, "-m", module, f"--snakefile={bundle.root() / 'Snakefile'}"]
    command += ["--rerun-incomplete", *cores, *scheduler, *_with_slurm_profile(arguments)]
    if options.dry_run:
        return _call(command, {}, None)
    is_first = not (options.directory / progress.LOG).exists()
    with _only_run(options.directory) as locks, warm.server(is_local, is_first) as found:
        return _call(command, found, None if options.verbose else options.directory, locks)
