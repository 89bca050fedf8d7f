"""What vaxnet run shows, from Snakemake's own lines."""

import io
import signal
import sys

import pytest

from vaxnet._base import parallel
from vaxnet._cli import progress, run
from vaxnet._pipeline import bundle

STATS = "Job stats:\njob  count\n{target}    1\ntotal    8\n"
STEPS = "".join(f"Finished jobid: {done}\n{done} of 8 steps (1%) done\n" for done in range(1, 9))
ERROR = (
    "Error in rule {rule}:\n    jobid: 3\n    log: logs/{rule}.log (check log file(s) for error details)\n\n"
)


@pytest.fixture
def folder(tmp_path):
    files = {
        "results/claims.csv": "claim,verdict\na,differs\nb,agrees\nc,undecided\nd,agrees\n",
        "results/ring/claims.csv": "claim,verdict\na,misprint\n",
        "results/scenarios/ward/report.html": "",
        "figures/index.html": "",
        "figures/ring/a.png": "",
        "figures/response/a.png": "",
        "logs/draw.log": "".join(f"line {number}\n" for number in range(40)),
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def shown(capsys, folder, output, status=0, words=()):
    progress.conclude(progress.follow(output.splitlines(keepends=True), folder), status, words, folder)
    assert (folder / "logs" / "run.log").read_text() == output
    return capsys.readouterr().err.replace(f"{folder}/", "").splitlines()


def test_a_whole_run_takes_a_few_lines(capsys, folder):
    assert shown(capsys, folder, STATS.format(target="all") + STEPS + "total 8\n") == [
        "Running 8 jobs. The full log is in logs/run.log.",
        *(f"{done} of 8 jobs are done." for done in (2, 4, 6)),
        "Done.",
        "The verdicts on 4 claims: agrees 2, differs 1, undecided 1.",
        "Open figures/index.html",
    ]


@pytest.mark.parametrize(
    ("words", "ending"),
    [
        ([], ["The verdicts on 4 claims: agrees 2, differs 1, undecided 1.", "Open figures/index.html"]),
        (["ring"], ["The verdicts on 1 claims: misprint 1.", "Open figures/ring"]),
        (["response"], ["Open figures/response"]),
        (["scenarios"], ["Open results/scenarios/ward/report.html"]),
        (["results/ring/a.csv"], []),
        (["figures/ring/a.png"], []),
    ],
)
def test_it_points_only_at_what_was_asked_for(capsys, folder, words, ending):
    assert shown(capsys, folder, "Nothing to be done\n", words=words) == [
        "Everything is up to date.",
        *ending,
    ]


def test_a_rule_as_the_target_gives_no_tally_that_may_be_stale(capsys, folder):
    assert shown(capsys, folder, STATS.format(target="sweep_beta") + STEPS)[4:] == ["Done."]


def test_a_failure_shows_the_rule_and_the_end_of_its_log(capsys, folder):
    output = STATS.format(target="all") + ERROR.format(rule="draw") * 2
    assert shown(capsys, folder, output, 1)[1:] == [
        "The rule draw failed. The end of logs/draw.log:",
        *(f"    line {number}" for number in range(25, 40)),
        "The full log is in logs/run.log.",
    ]
    stopped = shown(capsys, folder, STATS.format(target="all") + "Terminating.\n", 1)
    assert stopped[1] == "The run stopped:" and stopped[-2] == "    Terminating."


@pytest.mark.parametrize("status", [0, 1])
def test_without_jobs_snakemake_speaks_for_itself(capsys, folder, status):
    assert shown(capsys, folder, "One thing.\nAnother.\n", status) == ["One thing.", "Another."]


def test_jobs_that_are_counted_in_other_words_are_shown_as_they_run(capsys, folder):
    lines = ["Tasks: 8\n", "Starting draw, see logs/ring/draw.log\n", "total 8\n", "Task 1/8 is over\n"]
    shown_by_then = []

    def snakemake():
        for line in lines:
            yield line
            shown_by_then.append(capsys.readouterr().err)

    progress.conclude(progress.follow(snakemake(), folder), 0, [], folder)
    assert shown_by_then == ["", lines[0] + lines[1], *lines[2:]] and not capsys.readouterr().err
    assert (folder / "logs" / "run.log").read_text() == "".join(lines)


@pytest.mark.parametrize("steps", ["Task 8/8 is over\n", "1 of 8 steps (12%) done\nThe rest are handed on\n"])
def test_without_the_last_step_we_do_not_say_that_it_is_done(capsys, folder, steps):
    output = STATS.format(target="all") + steps
    assert shown(capsys, folder, output)[1:] == output.splitlines()


def test_a_terminal_gets_a_bar(folder, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    progress.follow((STATS.format(target="all") + STEPS).splitlines(keepends=True), folder)
    assert "| 0/8 jobs" in terminal.getvalue() and "are done" not in terminal.getvalue()


CORES = parallel.thread_count(None)


@pytest.mark.parametrize(
    ("arguments", "added", "has_server", "has_log"),
    [
        ("ring", [f"--cores={CORES + 1}", "--scheduler=greedy"], True, True),
        ("-c 1 --verbose", ["--scheduler=greedy"], True, False),
        ("--jobs 3 --executor slurm", [], False, True),
        ("ring --cores", ["--scheduler=greedy"], True, True),
        ("--profile mine", [], False, True),
        ("--profile none", [f"--cores={CORES + 1}", "--scheduler=greedy"], True, True),
        ("--workflow-profile=none", [f"--cores={CORES + 1}", "--scheduler=greedy"], True, True),
        ("--profile mine --workflow-profile none", [], False, True),
        ("--profile none --workflow-profile mine", [], False, True),
        ("-n", [f"--cores={CORES + 1}", "--scheduler=greedy"], False, False),
    ],
)
def test_what_goes_to_snakemake(tmp_path, monkeypatch, arguments, added, has_server, has_log):
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run, "_call", lambda *given: calls.append(given) or 7)
    assert run.main(arguments.split()) == 7
    ((command, environment, folder, *_),) = calls
    is_local = "--scheduler=greedy" in added
    assert command[1:3] == ["-m", "vaxnet._pipeline.start" if is_local else "snakemake"]
    assert command[3].endswith("/Snakefile")
    assert command[4:] == ["--rerun-incomplete", *added, *arguments.split()]
    assert (bool(environment), bool(folder)) == (has_server and sys.platform == "linux", has_log)


@pytest.mark.parametrize("name", ["config.yaml", "profile.v9+.yaml"])
def test_the_shipped_profile_gives_way_only_to_a_profile(tmp_path, monkeypatch, name):
    def check(profile):
        words = run._with_slurm_profile(["-d", "slurm", "--profile", "slurm", "--profile=slurm"])
        assert words == ["-d", "slurm", "--profile", str(profile), f"--profile={profile}"]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    (tmp_path / "slurm").mkdir()
    (tmp_path / "slurm" / "ebola.yaml").touch()
    check(bundle.root() / "workflow" / "profiles" / "slurm")
    for folder in (tmp_path / "config" / "snakemake" / "slurm", tmp_path / "slurm"):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
        check(folder)


def test_locks_of_another_layout_are_left_to_snakemake(tmp_path):
    state = tmp_path / ".snakemake"
    (state / "locks").mkdir(parents=True)
    (state / "vaxnet.lock").write_text("running")
    (state / "locks" / "held.json").touch()
    with run._only_run(tmp_path):
        assert (state / "locks" / "held.json").exists()


def test_one_run_at_a_time_and_a_killed_one_leaves_no_lock(tmp_path):
    stale = tmp_path / ".snakemake" / "locks" / "0.input.lock"
    with run._only_run(tmp_path), pytest.raises(ValueError, match="another run is at work"):
        stale.parent.mkdir()
        stale.touch()
        run._only_run(tmp_path).__enter__()
    with run._only_run(tmp_path):
        assert not stale.exists()
    stale.touch()  # by plain Snakemake, which may be alive
    with run._only_run(tmp_path):
        assert stale.exists()


@pytest.mark.parametrize(
    ("program", "status"), [("raise SystemExit(3)", 3), ("import os; os.kill(os.getpid(), 9)", 137)]
)
def test_the_exit_status_is_snakemakes(tmp_path, monkeypatch, program, status):
    monkeypatch.setattr(run.signal, "signal", lambda *_: None)
    assert run._call([sys.executable, "-c", program], {}, tmp_path) == status


def test_an_interrupt_is_left_to_snakemake_and_a_termination_passed_on(tmp_path):
    program = (
        "import os, time; os.kill(os.getppid(), 2); time.sleep(0.2); os.kill(os.getppid(), 15); "
        "time.sleep(60)"
    )
    before = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        assert (
            run._call([sys.executable, "-c", "import time; time.sleep(0.2); " + program], {}, tmp_path) == 143
        )
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
