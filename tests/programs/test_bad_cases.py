"""Mistakes in a case are named, on every rank, before any result is touched."""

import os
import subprocess
from pathlib import Path

import pytest
import yaml
from flows import box, changed, field, wedge
from programs import BIN, call, solve, write_yaml

CASE = wedge(rows=(6, 6))
PROFILE = "y,velocity_x,temperature\n0,900,250\n0.5,950.5,260\n1.1,1000,270\n"


def with_profile(text):
    Path("in.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return changed(CASE, boundaries={"in": {"type": "supersonic-inflow", "profile": "in.csv"}})


@pytest.mark.parametrize(
    "fault, words",
    [
        ({"scheme": {"flux": "ldfs"}}, 'did you mean "ldfss"'),
        ({"solver": {"tolerence": 1e-6}}, 'did you mean "tolerance"'),
        ({"states": {"air": {"mach": 2, "pressure": 1e5}}}, "two of pressure"),
        ({"initial": "aire"}, 'unknown state "aire"'),
        ({"boundaries": {"ramp": {"type": "slip-wall", "faces": "rump"}}}, 'did you mean "ramp"'),
        ({"boundaries": {"ramp": {"type": "slip-wall", "where": {"x": [0, 0.5]}}}}, "ramp (10 faces"),
        ({"boundaries": {"ramp": {"type": "wall"}}}, "needs viscous flow"),
        ({"boundaries": {"ramp": {"type": "periodic"}}}, "has no image"),
        ({"turbulence": {"model": "sa"}}, "contradicts"),
        ({"flow": "rans", "turbulence": {"model": "wale"}}, "contradicts"),
        ({"grid": {"geometry": "3d"}}, "the grid is 2-D"),
        ({"initial": {"regions": [{"state": "air", "where": {"x": [5, 6]}}]}}, "holds no cell"),
    ],
)
def test_a_mistake_is_named_once_and_touches_nothing(fault, words):
    Path("out").mkdir()
    done = call("gusset", "run", write_yaml("bad.yaml", changed(CASE, **fault)), "-o", "out", exits=(2,), ranks=2)
    assert done.stderr.count(words) == 1 and "bad.yaml:" in done.stderr
    assert not os.listdir("out")


def test_a_folded_cell_is_named():
    Path("folded.xyz").write_text("1\n4 2\n0 1 0.5 3 0 1 0.5 3\n0 0 0 0 1 1 1 1\n")
    case = CASE | {"grid": {"file": "folded.xyz"}, "boundaries": {"all": {"type": "outflow", "faces": "*"}}}
    assert "(2, 1, 1)" in call("gusset", "run", write_yaml("bad.yaml", case), exits=(2,), ranks=2).stderr


@pytest.mark.parametrize(
    "text, words",
    [
        (PROFILE.replace("temperature", "temprature"), "in.csv:1: unknown column"),
        (PROFILE.replace("\n", "\nm,knots,K\n", 1), 'in.csv:1: "knots" is not a known unit'),
        (PROFILE.replace("260", "-260"), "in.csv:3: pressure, temperature"),
        (PROFILE.replace("950.5", "950,5"), "in.csv:3: 4 values"),
        (PROFILE.replace("0.5,", "#DIV/0!,", 1), 'in.csv:3: "#DIV/0!" under y'),
        (PROFILE.replace("1.1,", "1100,"), "units"),
        ("velocity_x,temperature\n1,2\n", "position column"),
    ],
)
def test_an_unusable_profile_is_refused(text, words):
    assert words in call("gusset", "check", write_yaml("bad.yaml", with_profile(text)), exits=(2,)).stderr


def test_a_profile_saved_another_way_gives_the_same_flow():
    solve(with_profile(PROFILE), "plain")
    spreadsheet = "Inflow, run 7\r\n\r\n" + PROFILE.upper().replace(",", ";").replace(".", ",").replace("\n", ";\r\n")
    solve(with_profile(spreadsheet.encode("utf-16")))
    assert (field("case", "Density") == field("plain", "Density")).all()


def test_check_prints_a_case_that_runs_the_same():
    resolved = yaml.safe_load(call("gusset", "check", write_yaml("short.yaml", CASE)).stdout)
    assert resolved["scheme"]["flux"] == "ldfss" and not Path("short.out").exists()
    assert solve(resolved, "resolved")["boundaries"] == solve(CASE)["boundaries"]


def test_divergence_names_the_place_and_keeps_the_last_good_state():
    case = changed(wedge(mach=12.0), solver={"method": "rk", "cfl": 30})
    message = call("gusset", "run", write_yaml("wild.yaml", case), exits=(3,), ranks=2).stderr
    assert "diverged at iteration" in message and 'block "block' in message and "solver.cfl" in message
    assert field("wild.out", "Temperature").min() > 0


def test_an_iteration_limit_stops_with_results():
    assert solve(changed(CASE, solver={"max-iterations": 2}), exits=(4,))["status"] == "stopped"


def test_too_many_ranks_and_a_foreign_launcher_are_refused():
    tiny = box((2, 1), CASE["states"]["air"], {"all": {"type": "outflow", "faces": "*"}})
    assert "Run on fewer" in call("gusset", "run", write_yaml("tiny.yaml", tiny), exits=(2,), ranks=3).stderr
    environment = os.environ | {"SLURM_STEP_NUM_TASKS": "4"}
    done = subprocess.run([BIN / "gusset", "run", "tiny.yaml"], env=environment, capture_output=True, text=True)
    assert done.returncode == 2 and "unrelated copies" in done.stderr
