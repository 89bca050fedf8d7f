"""Starts jobs from a process that has already imported the libraries, which takes longer than most jobs do.

`vaxnet run` keeps one such server for local runs on Linux. Each job is a fork of it, and so starts clean.
Without a server, as on a cluster, a job runs in its own process.
"""

import contextlib
import gc
import importlib
import io
import os
import pickle
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

_ADDRESS = "VAXNET_JOB_SERVER"
_LIBRARIES = [
    "pandas",
    "scipy.integrate",
    "scipy.optimize",
    "scipy.sparse.csgraph",
    "scipy.spatial",
    "scipy.stats",
    "networkx",
    "fontTools.subset",
    "PIL.PngImagePlugin",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "vaxnet._pipeline.job",
    "vaxnet.plotting",
    "vaxnet.communities",
    "vaxnet.confined",
    "vaxnet.planning",
    "vaxnet.rollout",
]


def _use_one_thread() -> None:
    """A threaded BLAS would oversubscribe the job and change the last digits."""
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    os.environ["VECLIB_MAXIMUM_THREADS"] = "1"
    gc.set_threshold(200_000)  # imports make many objects and no garbage


def _work(log: str, job: dict[str, Any]) -> str:
    """Do the job with all output in its log. Returns the cause of a failure, or nothing."""
    with Path(log).open("w") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    try:
        from vaxnet._pipeline.job import execute

        execute(**job)
    except Exception as error:
        traceback.print_exc()
        return f"{type(error).__name__}: {error}"
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return ""


def launch(log: str, **job: object) -> str:
    """Run `job.execute`, through the server if this Python has one. Returns the cause of any failure."""
    python, _, address = os.environ.get(_ADDRESS, "").rpartition(os.pathsep)
    with socket.socket(socket.AF_UNIX) as line:
        if python != sys.prefix or line.connect_ex(address):
            _use_one_thread()
            return _work(log, job)
        line.sendall(pickle.dumps((Path.cwd(), log, job)))
        answer = line.makefile("rb").read()
    return pickle.loads(answer) if answer else "the job's process died; it may have run out of memory"


def _serve_one(line: socket.socket) -> None:
    folder, log, job = pickle.load(line.makefile("rb"))

    def end_with_the_launcher() -> None:
        line.recv(1)
        os._exit(1)

    threading.Thread(target=end_with_the_launcher, daemon=True).start()
    os.chdir(folder)
    line.sendall(pickle.dumps(_work(log, job)))


def _warm_up() -> None:
    for name in _LIBRARIES:
        with contextlib.suppress(Exception):  # only the jobs that use a broken module should fail
            importlib.import_module(name)
    import numba
    from matplotlib.figure import Figure

    numba.njit(lambda: 0)()  # the compiler sets itself up at its first use, even to load from the cache
    figure = Figure(figsize=(1, 1))
    figure.text(0, 0, "a $x$")
    for kind in ("png", "pdf"):  # fonts and parsers are loaded at their first use
        figure.savefig(io.BytesIO(), format=kind)
    gc.freeze()


def _serve(listener: socket.socket, warms_at_once: bool) -> None:
    """Until standard input closes, which it does however `vaxnet run` ends."""
    _use_one_thread()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a job ends when its launcher does
    if not warms_at_once and sys.stdin in select.select([listener, sys.stdin], [], [])[0]:
        return
    _warm_up()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for the jobs
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as line:
            if os.fork() == 0:
                try:
                    listener.close()
                    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                    _serve_one(line)
                finally:
                    os._exit(0)


@contextlib.contextmanager
def server(is_wanted: bool, warms_at_once: bool) -> Iterator[dict[str, str]]:
    """Yields the environment in which launchers find it. Only its owner can reach its socket.

    It imports the libraries when the first job comes or, `warms_at_once`, while Snakemake is still starting.
    """
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        address = str(Path(folder, "jobs"))
        # macOS cannot fork safely, and a socket's address has a limit.
        if not is_wanted or sys.platform != "linux" or len(os.fsencode(address)) > 100:
            yield {}
            return
        listener.bind(address)
        listener.listen(1024)
        command = [sys.executable, "-P", "-m", __name__, str(listener.fileno()), str(int(warms_at_once))]
        with subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()]) as process:
            listener.close()
            try:
                yield {_ADDRESS: os.pathsep.join([sys.prefix, address])}
            finally:
                process.kill()  # it may still be importing


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2] == "1")
    os._exit(0)
