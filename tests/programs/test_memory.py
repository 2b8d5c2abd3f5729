"""The memory that `gusset check` predicts, against the peaks of real runs; and runs that cannot fit."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from programs import BIN, MPIRUN, ROOT

pytestmark = pytest.mark.skipif(b"__asan_init" in (BIN / "gusset-grid").read_bytes(), reason="it has shadow memory")

CHANNEL, VORTEX, HYSHOT = (ROOT / f"benchmarks/cases/{name}.yaml" for name in ("channel", "vortex", "hyshot"))
INLET = ROOT / "examples/rest-inlet.yaml"
EXPLICIT = ("solver.method=rk", "solver.max-iterations=1")
DUAL_TIME = "time={end: 1e-3, step: 1e-3, method: bdf2}"


def command(action, case, settings, ranks=1, limit=":"):
    """A process inherits its peak memory from the one that becomes it, so a shell that forks stands in for Python."""
    launcher = [MPIRUN, "-n", str(ranks)] if ranks > 1 else []
    options = [word for setting in settings for word in ("--set", setting)] + ["-o", "out"] * (action == "run")
    return ["sh", "-c", f'{limit}; "$@"; exit $?', "sh", *launcher, BIN / "gusset", action, case, *options]


def gusset(*arguments, **options):
    return subprocess.run(command(*arguments, **options), capture_output=True, text=True, timeout=600)


def predicted(check):
    assert check.returncode == 0, check.stderr
    return float(re.search(r"^# The run will need about (\d+) MB", check.stdout, re.M)[1])


@pytest.mark.parametrize(
    "case, settings, ranks",
    [
        (CHANNEL, ("grid.refine=1.5", *EXPLICIT), 1),
        (CHANNEL, ("grid.refine=0.7", "grid.cells=tet", *EXPLICIT), 2),
        (CHANNEL, ("solver.method=lu-sgs", "solver.max-iterations=1"), 1),
        (CHANNEL, ("solver.method=line", "solver.max-iterations=1", "solver.levels=0"), 1),
        (CHANNEL, ("grid.refine=0.8", "grid.engine=unstructured", "solver.tolerance=1e-3"), 1),
        (VORTEX, ("grid.refine=0.7", DUAL_TIME, "output.averages={start: 0}"), 1),
        (INLET, ("grid.refine=0.55",), 2),
        (HYSHOT, EXPLICIT, 1),
        (HYSHOT, ("grid.refine=0.6", "solver.tolerance=1e-2"), 1),
    ],
    ids=["rk", "tetrahedra", "lu-sgs", "line", "zone", "dual-time", "inlet", "reacting-rk", "reacting-newton"],
)
def test_check_predicts_the_peak_within_a_fifth(case, settings, ranks):
    prediction = predicted(gusset("check", case, settings, ranks))
    run = gusset("run", case, settings, ranks)
    assert run.returncode in (0, 4), run.stderr
    peak = json.loads(Path("out/summary.json").read_text())["peak_memory_mb"]
    assert peak > 100, "most of it should be the grid's, and not the libraries'"
    assert prediction == pytest.approx(peak, rel=0.2)


@pytest.mark.parametrize("case, settings", [(INLET, ()), (VORTEX, (DUAL_TIME,))], ids=["steady", "dual-time"])
def test_check_does_not_allocate_the_solver(case, settings):
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    check = subprocess.run(
        [sys.executable, "-c", script, *command("check", case, settings)], capture_output=True, text=True
    )
    assert float(check.stdout.split()[-1]) < 0.25 * predicted(check)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize(
    "settings", [("grid.refine=2.5",), ("grid.refine=1.3", "grid.cells=tet")], ids=["read", "split"]
)
def test_a_run_that_cannot_fit_says_so_once_and_touches_nothing(settings, ranks):
    run = gusset("run", CHANNEL, settings, ranks, limit="ulimit -d 800000")
    assert run.returncode == 1
    assert run.stderr.count("not enough memory") == 1
    assert "781 MB that `ulimit -d` allows" in run.stderr and "lu-sgs" in run.stderr
    assert not Path("out").exists()


def test_check_only_warns_since_the_run_may_be_for_another_machine():
    check = gusset("check", CHANNEL, ("grid.refine=2.5",), limit="ulimit -d 800000")
    assert predicted(check) > 2000
    assert "warning: not enough memory" in check.stderr


def test_a_run_that_may_fit_is_warned_and_goes_on():
    settings = ("solver.max-iterations=1", "solver.levels=0")
    run = gusset("run", CHANNEL, settings, limit="ulimit -d 250000")
    assert run.returncode == 4
    assert "warning: memory may run out" in run.stderr
    assert "memory" not in gusset("run", CHANNEL, settings).stderr
