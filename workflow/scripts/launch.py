"""The command of every rule. It runs the script that the rule names, with all output in the log.

The job's inputs, outputs and arguments come on standard input, since they may be too long for a command.
"""

import json
import os
import sys
from pathlib import Path

scripts = Path(__file__).parent

# A conda environment has the libraries but not vaxnet, which lies beside the workflow or round it.
sys.path += [
    str(path) for path in (scripts.parents[1] / "src", *scripts.parents[3:4]) if (path / "vaxnet").is_dir()
]

from vaxnet._pipeline.warm import launch  # noqa: E402

rule, script, digest, threads, log = sys.argv[1:]
(inputs, outputs), arguments = json.load(sys.stdin.buffer)
console = os.dup(2)
failure = launch(
    log,
    scripts=scripts,
    inputs=inputs,
    outputs=outputs,
    params={"script": script, "digest": digest, "arguments": arguments},
    threads=int(threads),
)
if failure:  # the cause also goes where the user looks first
    os.write(console, f"{rule}: {failure}\n".encode())
# Everything is on disk, and taking the libraries down in order would add a third to a short job.
os._exit(1 if failure else 0)
