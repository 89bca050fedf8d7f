"""Runs that are killed, scripts that fail, and a Snakemake that is not as expected."""

import os
import signal
import subprocess
import time
from contextlib import suppress

import psutil
import pytest

from tests.workflow.installation import SMOKE, edited, tables

pytestmark = pytest.mark.xdist_group("smoke")

TARGET = "results/rollout/claims.csv"
# Stands in for a slow disk: a job stops for good once it has written half of a table.
STALL = """
import os, pathlib, sys, time
if "vaxnet._pipeline.warm" in sys.orig_argv:
    def stall(descriptor):
        os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
        pathlib.Path("stalled").touch()
        time.sleep(600)
    os.fsync = stall
"""
# Stands in for a later Snakemake, which counts jobs in other words, and for jobs in another Python.
# The server cannot fork, so a job that is still sent to it fails.
REWORD = """
import sys
if "vaxnet._pipeline.start" in sys.orig_argv:
    write = sys.stderr.write
    sys.stderr.write = lambda text: write(text.replace("total", "sum").replace(" steps (", " tasks ("))
if any(word.endswith("launch.py") for word in sys.orig_argv):
    sys.prefix += "/."
if "vaxnet._pipeline.warm" in sys.orig_argv:
    import os
    del os.fork
"""


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1
    except psutil.NoSuchProcess:
        return False


def kill_when(installed, folder, pattern, targets=(TARGET,), **environment):
    command = [installed.bin / "vaxnet", "run", *targets, "--cores", "2", *SMOKE]
    process = psutil.Popen(
        command,
        cwd=folder,
        env=installed.environment | environment,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    deadline = time.monotonic() + 120
    while not any(folder.glob(pattern)) and process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.02)
    assert process.poll() is None, "the run ended before it could be killed"
    family = [process, *process.children(recursive=True)]
    os.killpg(process.pid, signal.SIGKILL)  # which reaches a child that began just now
    for member in family:
        with suppress(ProcessLookupError):
            os.kill(member.pid, signal.SIGKILL)
    process.wait()
    deadline = time.monotonic() + 10
    while any(map(is_alive, family)) and time.monotonic() < deadline:  # the dying still hold the run's lock
        time.sleep(0.02)
    assert any(folder.glob(pattern))


def test_killed_runs_end_in_the_same_tables(installed, smoke, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(STALL)
    kill_when(installed, tmp_path, ".snakemake/locks/*")
    kill_when(installed, tmp_path, "stalled", PYTHONPATH=str(tmp_path))
    assert tables(tmp_path) == {}
    kill_when(installed, tmp_path, "results/rollout/*.csv")
    installed.run(tmp_path, TARGET, *SMOKE)
    assert tables(tmp_path) == {name: table for name, table in tables(smoke).items() if "rollout" in name}
    assert not list(tmp_path.glob("results/*/.*.partial"))


def test_so_do_the_response_study_and_a_scenario(installed, smoke, tmp_path):
    targets = "results/response/preset_curves.csv", "results/scenarios/example/doses/0.csv"
    kill_when(installed, tmp_path, "results/scenarios/example/batches/*.csv", targets)
    installed.run(tmp_path, *targets, *SMOKE)
    assert set(targets) < tables(tmp_path).keys() and tables(tmp_path).items() <= tables(smoke).items()


def test_a_failed_script_leaves_its_traceback_and_no_result(installed, tmp_path):
    script = installed.bundle / "workflow" / "scripts" / "rollout" / "solve_schedules.py"
    with edited(
        script, "pd.DataFrame(endings)", "None"
    ):  # the first table is written, and the second cannot be
        printed = installed.run(tmp_path, "results/rollout/sir_courses.csv", *SMOKE, succeeds=False)
    assert "The rule solve_schedules failed" in printed and "AttributeError" in printed
    assert len(printed.splitlines()) < 25 and "Error in rule" in (tmp_path / "logs" / "run.log").read_text()
    assert "Traceback" in (tmp_path / "logs" / "rollout" / "solve_schedules_sir.log").read_text()
    assert not [path for path in tmp_path.glob("results/**/*") if path.is_file()]


def test_with_another_snakemake_the_run_is_a_plain_one(installed, tmp_path, monkeypatch):
    table = "results/rollout/fig1_threshold.csv"
    usual, other = tmp_path / "usual", tmp_path / "other"
    assert installed.run(tmp_path, table, "--directory", usual, *SMOKE).endswith("Done.\n")

    (tmp_path / "sitecustomize.py").write_text(REWORD)
    monkeypatch.setitem(installed.environment, "PYTHONPATH", str(tmp_path))
    printed = installed.run(tmp_path, table, "--directory", other, *SMOKE)
    assert "1 of 1 tasks (100%) done" in printed and printed == (other / "logs" / "run.log").read_text()
    assert table in tables(other) and tables(other) == tables(usual)
