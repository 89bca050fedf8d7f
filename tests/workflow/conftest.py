"""The workflow's tests run the real thing: a wheel, installed outside the checkout, at the smoke scale."""

import pytest

from tests.workflow.installation import ROOT, SMOKE, Installation, pip


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip("wheel", "--wheel-dir", folder, ROOT)
    return Installation(folder / "environment", next(folder.glob("vaxnet-*.whl")))


@pytest.fixture(scope="session")
def smoke(installed, tmp_path_factory):
    """The folder, with a space in its name, in which the whole pipeline has run from nothing."""
    folder = tmp_path_factory.mktemp("smoke") / "my study"
    folder.mkdir()
    installed.run(folder, "--cores", "2", *SMOKE)
    return folder
