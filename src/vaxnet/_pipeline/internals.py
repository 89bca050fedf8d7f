"""What the rules ask of Snakemake's `workflow` beyond its documented interface.

A version that lacks an attribute gets the answer that a plain workflow would go by.
"""

import contextlib
import json
import operator
import sys
from pathlib import Path
from typing import Any

from snakemake.utils import update_config

from vaxnet._pipeline import settings
from vaxnet._pipeline.settings import Settings


def _attribute(workflow: object, name: str) -> Any:
    try:
        return operator.attrgetter(name)(workflow)
    except AttributeError:
        return None


def is_module(workflow: object) -> bool:
    return bool(_attribute(workflow, "modifier.parent_modifier"))


def is_main_process(workflow: object) -> bool:
    return _attribute(workflow, "is_main_process") is not False


def python(workflow: object) -> str:
    """What runs the jobs: the Python of their own environment if Snakemake deploys one, or else this one."""
    methods = _attribute(workflow, "deployment_settings.deployment_method") or ()
    return "python" if any(method.name == "CONDA" for method in methods) else sys.executable


def _read_again(path: Path) -> Settings:
    with contextlib.suppress(ValueError):  # Snakemake too tries JSON first
        return json.loads(path.read_bytes())
    return settings.read(path)


def overrides(workflow: object, config: Settings) -> Settings:
    """Each --configfile as it is written, and then --config, whose nested values are still text.

    `config` is what Snakemake made of them, by the rules of YAML 1.1. It stands where they are not the whole
    story: if another Snakefile has had a hand in it, or a file is a pipe or a template.
    """
    files, typed, both = (
        _attribute(workflow, f"config_settings.{name}")
        for name in ("configfiles", "config", "overwrite_config")
    )
    if files is None or typed is None or both != config:
        return config
    if not all(path.is_file() and b"__use_yte__" not in path.read_bytes() for path in map(Path, files)):
        return config
    found: Settings = {}
    for layer in (*(_read_again(Path(path)) for path in files), typed):
        update_config(found, layer)
    return found
