"""vaxnet run: Snakemake on the workflow that came with the package."""

import argparse
import fcntl
import os
import signal
import subprocess
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def snakefile() -> Path:
    bundled = _PACKAGE / "_bundle" / "Snakefile"
    return bundled if bundled.exists() else _PACKAGE.parents[1] / "Snakefile"


def _peek(arguments: list[str]) -> argparse.Namespace:
    """The few of Snakemake's options that bear on ours."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("-d", "--directory", type=Path, default=Path())
    parser.add_argument(
        "-c", "--cores", "-j", "--jobs", "--profile", "--workflow-profile", nargs="?", const="all"
    )
    parser.add_argument(
        "-n", "--dry-run", "--dryrun", "-h", "--help", "--dag", "--report", nargs="?", const=True
    )
    return parser.parse_known_args(arguments)[0]


def _with_shipped_profile(arguments: list[str]) -> list[str]:
    """`--profile slurm` means ours, unless the user has a profile of that name."""
    homes = (
        Path(),
        Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "snakemake"),
        Path("/etc/xdg/snakemake"),
    )
    if any((home / "slurm").is_dir() for home in homes):
        return arguments
    ours = str(snakefile().parent / "workflow" / "profiles" / "slurm")
    pairs = zip(["", *arguments], arguments, strict=False)
    named = [ours if pair == ("--profile", "slurm") else pair[1] for pair in pairs]
    return [f"--profile={ours}" if word == "--profile=slurm" else word for word in named]


def _call(command: list[str], environment: dict[str, str], lock: int | None = None) -> int:
    """Snakemake shares the lock, so that it is held for as long as either process lives."""
    with subprocess.Popen(command, env=environment, pass_fds=() if lock is None else (lock,)) as process:
        signal.signal(signal.SIGINT, lambda *_: None)  # the terminal sends it to Snakemake too
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        return process.wait()


def main(arguments: list[str]) -> int:
    options, arguments = _peek(arguments), _with_shipped_profile(arguments)
    snakemake = [sys.executable, "-m", "snakemake", f"--snakefile={snakefile()}"]
    has_profile = "SNAKEMAKE_PROFILE" in os.environ
    command = [*snakemake, "--rerun-incomplete", *([] if options.cores or has_profile else ["--cores=all"])]
    # Snakemake starts scripts with the first `python` on PATH.
    environment = os.environ | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    }
    if options.dry_run:
        return _call(command + arguments, environment)

    state = options.directory / ".snakemake"
    state.mkdir(parents=True, exist_ok=True)
    with (state / "vaxnet.lock").open("a+") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"another run is at work in {options.directory.resolve()}") from None
        except OSError:  # a disk without locks: leave it to Snakemake's own
            return _call(command + arguments, environment)
        if lock.tell():  # the last run was killed, and nothing of it is alive
            for stale in state.glob("locks/*.lock"):
                stale.unlink()
        print("running", file=lock, flush=True)
        status = _call(command + arguments, environment, lock.fileno())
        if status >= 0:
            lock.truncate(0)
        return status if status >= 0 else 128 - status
