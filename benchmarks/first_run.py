"""The time from a fresh checkout to the first answer."""

import argparse
import os
import resource
import subprocess
import time
from pathlib import Path

from benchmarks.tables import table
from validation.harness.paths import ROOT

METHOD = """`scripts/run` in a fresh copy of the source, with an empty `GUSSET_CACHE` and no compiler cache. It fetches
and builds PETSc, builds Gusset and solves the example. The distribution's packages are already installed."""


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def section(folder: Path, _: argparse.Namespace) -> str:
    source = subprocess.run(["git", "archive", "HEAD"], cwd=ROOT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x"], cwd=folder, input=source, check=True)
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("GUSSET_", "CMAKE_"))}
    environment |= {"GUSSET_CACHE": str(folder / "cache"), "CCACHE_DISABLE": "1"}
    start, used = time.monotonic(), processor_seconds()
    subprocess.run([folder / "scripts/run"], cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL)
    minutes = (f"{(time.monotonic() - start) / 60:.1f}", f"{(processor_seconds() - used) / 60:.1f}")
    return f"{METHOD}\n\n{table(('Minutes on the clock', 'Minutes of CPU time'), [minutes])}"
