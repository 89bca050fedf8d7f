# The checked settings, and the helpers of all rule files.

import json
import math
import re
import shlex

from snakemake.exceptions import WorkflowError

from vaxnet._pipeline import internals, schema, settings, sources

ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
SCRIPTS = ROOT / "workflow" / "scripts"
SCHEMA = schema.load(ROOT / "workflow" / "schemas" / "config.yaml")
FIGURES = []

NUMBER = r"-?[0-9.]+(e[+-]?[0-9]+)?"


wildcard_constraints:
    batch=r"\d+-\d+",
    nodes=r"\d+",
    agents=r"\d+",
    side=r"\d+",
    beta=NUMBER,
    stock=NUMBER,
    offset=NUMBER,
    gamma=NUMBER,
    mobility=NUMBER,
    radius=NUMBER,


def load_settings():
    """The shipped config, then that of the working folder, then --configfile and --config."""
    shipped, folders = ROOT / "config" / "config.yaml", Path("config/config.yaml")
    # As a module, the folder's config is not ours.
    has_own = folders.exists() and not internals.is_module(workflow) and not folders.samefile(shipped)
    try:
        own = [settings.read(folders)] if has_own else []
        own.append(internals.overrides(workflow, dict(config)))
        layered = settings.layered(settings.read(shipped), own, SCHEMA, ROOT)
        return settings.resolve(layered, SCHEMA)
    except settings.ConfigError as error:
        raise WorkflowError(str(error)) from None


SETTINGS = load_settings()
SEED = SETTINGS["seed"]


def require(holds, key, allowed):
    """A condition between keys, which the schema cannot state."""
    if not holds:
        value = SETTINGS
        for part in key.split("."):
            value = value[part]
        raise WorkflowError(f"The config is not valid:\n  - {key} is {value!r}, but must be {allowed}")


def by_name(files):
    return {
        name: str(path) if isinstance(path, str) else list(map(str, path)) for name, path in files.items()
    }


def call(name, script, arguments):
    """The params of a rule: its script, a digest of the source that this uses, and the arguments of its main.

    An argument may be a function of the wildcards. They all go in one dict, since Snakemake compares the values
    of params without their names, and would miss that two were swapped. It does not compare those that
    depend on a job's files, so the launcher is one of them: a copy of the workflow elsewhere reruns nothing.
    """
    return {
        "launcher": lambda wildcards, output: shlex.join(
            [internals.python(workflow), str(SCRIPTS / "launch.py"), name]
        ),
        "files": lambda wildcards, input, output: json.dumps([by_name(input), by_name(output)]),
        "script": script,
        "digest": sources.digest(SCRIPTS / script, SCRIPTS),
        "arguments": lambda wildcards: json.dumps(
            {key: resolved(arguments[key], wildcards) for key in sorted(arguments)}
        ),
    }


def job(path, *, output, name=None, input={}, arguments={}, resources=None, group=None, is_local=False):
    """Declare the rule that runs the script at `path`, named after it unless it has a `name`.

    `input` and `output` are by name, and `input` may be a function of the wildcards that gives such. Jobs of
    one `group` share a cluster job, and a local one runs where Snakemake does.
    """
    study, *_, stem = path.removesuffix(".py").split("/")
    wildcards = dict.fromkeys(re.findall(r"\{(\w+)", next(iter(output.values()))))

    rule:
        name:
            name or stem
        input:
            *([unpack(input)] if callable(input) else []),
            **({} if callable(input) else input),
        output:
            **output,
        log:
            "_".join([f"logs/{study}/{name or stem}", *(f"{{{each}}}" for each in wildcards)]) + ".log",
        priority: 0 if group == "figures" else 1  # short jobs that nothing waits for keep all cores busy to the end
        group:
            group
        localrule: is_local
        conda:
            ENVIRONMENT
        resources:
            **(resources or needs()),
        params:
            **call(name or stem, path, arguments),
        shell:  # `script:` would import Snakemake again in every job, which takes longer than many jobs do
            "exec {params.launcher} {params.script} {params.digest} {threads} {log:q} "
            "<<< [{params.files:q},{params.arguments:q}]"


def resolved(value, wildcards):
    return value(wildcards) if callable(value) else value


def pick(section, *keys):
    return {key: section[key] for key in sorted(keys)}


def wildcard(name, kind=float):
    return lambda wildcards: kind(wildcards[name])


def batches(section):
    """Names such as 0-100. Each keeps its samples when more are asked for."""
    total, size = section["runs"], section["batch"]
    return [f"{start}-{min(start + size, total)}" for start in range(0, total, size)]


def batch_bounds(wildcards):
    return [int(bound) for bound in wildcards.batch.split("-")]


def batch_size(wildcards):
    start, stop = batch_bounds(wildcards)
    return stop - start


def needs(megabytes=0, seconds=0):
    """Resources from measured use beyond start-up: numbers, or functions of the wildcards.

    They leave room for a slower node and for compiling, and double on each retry.
    """
    return {
        "mem_mb": lambda wildcards, attempt: math.ceil(600 + 1.5 * resolved(megabytes, wildcards))
        * 2 ** (attempt - 1),
        "runtime": lambda wildcards, attempt: math.ceil(3 + 3 * resolved(seconds, wildcards) / 60)
        * 2 ** (attempt - 1),
    }


def tables(study, *names, **renamed):
    """Inputs by name: each of `names` under its own, and each of `renamed` under its keyword."""
    return {key: f"results/{study}/{name}.csv" for key, name in (dict(zip(names, names)) | renamed).items()}


def figure(study, name, inputs=None, script=None, checks="", **params):
    """Declare a figure.

    Its script is scripts/<study>/figures/draw_<name>.py, and its caption report/<study>/<name>.rst. An extra
    figure that `checks` a study by its first author has that study's claims under it in the gallery.
    """
    script = f"{study}/figures/draw_{script or name}.py"
    FIGURES.append(
        {
            "study": study,
            "name": name,
            "script": script,
            "checks": checks,
            "inputs": dict(inputs.items()) if inputs else {},
            "params": params,
        }
    )


def figure_files(study):
    names = [entry["name"] for entry in FIGURES if entry["study"] == study]
    return expand("figures/{study}/{name}.{kind}", study=study, name=names, kind=["png", "pdf"])


def figure_labels(name):
    number, _, subject = name.partition("_")
    title = "Extra" if number == "extra" else f"Fig. {number.removeprefix('fig').rjust(2)}"
    return {"figure": title, "subject": subject.replace("_", " ")}


def departures(study, without_claims=()):
    """The keys that have left the paper's parameters, but for the sections that no claim is about."""
    keys = settings.departures(SETTINGS[study], SCHEMA["properties"][study])
    return [key for key in keys if key.partition(".")[0] not in without_claims]


def caption(study, name):
    return (ROOT / "workflow" / "report" / study / f"{name}.rst").read_text(encoding="utf-8").strip()
