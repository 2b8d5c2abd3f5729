"""Every command of docs/tutorial.md, as it is printed there. Runs are cut short, on a coarser grid."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from programs import BIN, ROOT

PAGE = (ROOT / "docs/tutorial.md").read_text()
BLOCKS = [text for kind, text in re.findall(r"^```(\w*)\n(.*?)^```$", PAGE, re.M | re.S) if kind != "yaml"]
QUICK = "--set solver.max-iterations=2 --set grid.refine=0.3"
SHORTENED = f"""set -e
gusset() {{ command gusset "$@" {QUICK} || [ $? = 4 ]; }}
mpirun() {{ command mpirun "$@" {QUICK} || [ $? = 4 ]; }}
"""


@pytest.fixture(autouse=True)
def checkout(working_folder):
    Path("examples").symlink_to(ROOT / "examples")


def shell(script):
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-c", SHORTENED + script], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout + done.stderr


def summary(folder):
    return json.loads(Path(folder, "summary.json").read_text())


def test_the_page_has_no_other_commands():
    assert len(BLOCKS) == 6


def test_the_design_prints_what_the_page_shows():
    command, *lines = BLOCKS[0].splitlines()
    printed = shell(command.removeprefix("$ "))
    assert [line for line in lines if line not in printed] == []
    assert Path("inlet.cgns").exists()


def test_the_inlet_and_each_change_to_it():
    shell(BLOCKS[1])
    assert Path("rest-inlet.out/report.html").exists() and Path("rest-inlet.out/sweeps/duct.csv").exists()
    changes = re.findall(r"^\| .* \| `(--set .*)` \|$", PAGE, re.M)
    assert len(changes) == 4
    flows = {summary("rest-inlet.out")["planes"]["exit"]["mass_flow"]}
    for change in changes:
        shell(f"gusset run examples/rest-inlet.yaml {change}")
        flows.add(summary("finer" if "finer" in change else "rest-inlet.out")["planes"]["exit"]["mass_flow"])
    assert len(flows) == 5


def test_the_inlet_with_error_bars():
    shell(BLOCKS[2])
    assert {"adaptation", "grid_study"} <= summary("rest-inlet.out").keys()


def test_the_sweep_of_back_pressure():
    shell(BLOCKS[3])
    assert len(list(Path("isolator.sweep").glob("*/surfaces/wall.csv"))) == 4


def test_the_engines_thrust_curve():
    shell(BLOCKS[5])
    header, *rows = Path("engine.sweep/sweep.csv").read_text().splitlines()
    assert "performance.net_thrust" in header
    assert len(rows) == 4


def test_the_combustor():
    shell(BLOCKS[4])
    assert "efficiency" in Path("hyshot.out/sweeps/burning.csv").read_text().splitlines()[0]
