"""vaxnet plan and vaxnet inspect, and the tutorial's own commands."""

import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

from vaxnet._cli import main

ROOT = Path(__file__).parents[2]
QUICK = "--beta 0.3 --doses 3 --runs 20 --omegas 0.5 --strategies degree"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pairs.csv").write_text("source,target\na,a\na,b\nb,a\nb,c\n")


def test_the_tutorial(capsys):
    """Each of its commands works, and prints the lines that the page shows below it."""
    shutil.copytree(ROOT / "config", "config")
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```sh\n(vaxnet .*?)```(?:\s*```text\n(.*?)```)?", page, re.DOTALL)
    assert len(blocks) >= 3
    for command, shown in blocks:
        assert main(shlex.split(command.replace("\\\n", " "))[1:]) == 0
        printed = " ".join(capsys.readouterr().out.split())
        for line in shown.splitlines():
            assert " ".join(line.split()) in printed
    assert {path.name for path in Path("plan").iterdir()} == {
        "policies.csv",
        "vaccinate.csv",
        "vaccinate.xlsx",
        "report.html",
    }


def test_inspect_says_what_was_dropped(capsys):
    assert main(["inspect", "pairs.csv"]) == 0
    assert re.search(
        "1 self-loop.*3 nodes, 2 edges.*components: 1.*epidemic threshold", capsys.readouterr().out, re.DOTALL
    )


@pytest.mark.parametrize(
    "source",
    ["--generate school", "--generate poisson:4", "--generate power_law:2.5,2,20", "--degrees degrees.csv"],
)
def test_stand_ins_for_a_file(source, capsys):
    Path("degrees.csv").write_text("degree,count\n2,10\n4,5\n")
    assert main(f"plan {source} --nodes 1e2 {QUICK}".split()) == 0
    assert "100 people" in capsys.readouterr().out and len(pd.read_csv("plan/policies.csv")) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.csv", "missing.csv"),
        ("", "exactly one source"),
        ("pairs.csv --efficacy 90", r"efficacy must be a number in \[0, 1\]"),
        ("pairs.csv --out pairs.csv", "must be a folder"),
        ("--generate school", "nodes must be given"),
        ("--generate poison:3 --nodes 50", "generate must be school, poisson:MEAN"),
        ("plan/policies.csv", "would replace its own input"),
    ],
)
def test_an_error_names_its_cause_and_leaves_the_old_plan(arguments, message, capsys):
    Path("plan").mkdir()
    Path("plan/policies.csv").write_text("old")
    assert main(f"plan {arguments} {QUICK}".split()) == 2
    assert re.search(message, capsys.readouterr().err)
    assert [path.read_text() for path in Path("plan").iterdir()] == ["old"]
