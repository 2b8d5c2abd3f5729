"""Runs the built programs as a user does. Each test has its own working folder (conftest.py)."""

import json
import os
import subprocess
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("GUSSET_BIN", ROOT / "build/bin")).resolve()
MPIRUN = BIN / "mpirun" if (BIN / "mpirun").exists() else "mpirun"


def call(program, *arguments, exits=(0,), ranks=1):
    launcher = [MPIRUN, "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, BIN / program, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode in exits, done.stdout[-2000:] + done.stderr[-2000:]
    return done


def write_yaml(name, content):
    Path(name).write_text(yaml.safe_dump(content, sort_keys=False))
    return name


def solve(case, name="case", ranks=1, exits=(0,), options=()):
    """Runs a case, given as a dict, into the folder `name` and returns its summary."""
    call("gusset", "run", write_yaml(f"{name}.yaml", case), "-o", name, *options, exits=exits, ranks=ranks)
    return json.loads(Path(name, "summary.json").read_text())


def refusal(case):
    """What `gusset check` says of a bad case."""
    return call("gusset", "check", write_yaml("case.yaml", case), exits=(2,)).stderr
