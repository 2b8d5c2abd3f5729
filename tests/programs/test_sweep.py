"""`gusset sweep`."""

import csv
import subprocess
import time
from pathlib import Path

import pytest
from flows import changed, wedge
from programs import BIN, call, solve, write_yaml

DRAG = "boundaries.ramp.force.x"


def rows(folder="sweep"):
    with open(Path(folder, "sweep.csv"), newline="") as text:
        return list(csv.DictReader(text))


def sweep(*options, case=None, folder="sweep", **how):
    done = call("gusset", "sweep", write_yaml("case.yaml", case or wedge()), "-o", folder, *options, **how)
    return done.stdout + done.stderr


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_every_combination_has_the_answer_of_a_run_of_its_own(ranks):
    sweep("--vary", "grid.blocks.1.cells=[10,17],[12,12]", "--vary", "states.air.mach=3:4:3", ranks=ranks)
    table = rows()
    assert [(row["grid.blocks.1.cells"], row["states.air.mach"]) for row in table] == [
        (cells, mach) for cells in ("[10,17]", "[12,12]") for mach in ("3", "3.5", "4")
    ]
    assert sum(not row["started_from"] for row in table) == ranks
    alone = solve(wedge(mach=3.5), "alone")
    assert float(table[1][DRAG]) == pytest.approx(alone["boundaries"]["ramp"]["force"][0], rel=1e-6)
    assert int(table[1]["iterations"]) < alone["iterations"]
    assert DRAG in Path("sweep/report.html").read_text()


def test_a_trend_shortens_the_start_and_leaves_the_answer():
    for order in ("nearest", "up-down"):
        sweep("--vary", "states.air.mach=3:3.1:5", "--order", order, folder=order)
    with_trend, without = rows("nearest")[2:], rows("up-down")[2:5]
    assert [float(row[DRAG]) for row in with_trend] == pytest.approx([float(row[DRAG]) for row in without], rel=1e-6)
    assert sum(int(row["iterations"]) for row in with_trend) < sum(int(row["iterations"]) for row in without)


def test_a_path_goes_up_and_down_on_all_the_ranks():
    sweep("--vary", "states.air.mach=3,4,5", "--order", "up-down", ranks=2)
    table = rows()
    assert [row["states.air.mach"] + row["leg"] for row in table] == ["3up", "4up", "5up", "4down", "3down"]
    assert [row["started_from"] for row in table[1:]] == [row["folder"] for row in table[:-1]]
    assert "on 2 ranks" in Path("sweep/point-005/log.txt").read_text()
    sweep("--vary", "states.air.mach=3,4", "--order", "cold", folder="cold")
    assert [row["started_from"] for row in rows("cold")] == ["", ""]


def test_a_failed_point_is_recorded_and_the_rest_go_on():
    sweep("--vary", "states.air.mach=-1,3,-2,4", exits=(4,))
    table = rows()
    assert [row["status"] for row in table] == ["failed", "converged", "failed", "converged"]
    assert table[0]["states.air.mach"] == "-1"
    assert "cannot be negative" in table[2]["message"]
    assert table[3]["started_from"] == "point-002"


def test_a_killed_sweep_resumes_and_a_changed_case_does_not():
    options = ["--vary", "states.air.mach=3:5:6", "--set", "grid.refine=3"]
    command = [BIN / "gusset", "sweep", write_yaml("case.yaml", wedge()), "-o", "sweep", *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while not Path("sweep/point-003/point.txt").exists() and process.poll() is None:
            time.sleep(0.002)
        process.kill()
    written = Path("sweep/point-002/summary.json").stat().st_mtime_ns
    sweep(*options)
    assert Path("sweep/point-002/summary.json").stat().st_mtime_ns == written
    sweep(*options, folder="whole")
    assert [float(row[DRAG]) for row in rows()] == pytest.approx([float(row[DRAG]) for row in rows("whole")], rel=1e-7)
    assert "as before" not in sweep(*options, case=changed(wedge(), scheme={"flux": "hllc"}))
    assert Path("sweep/point-002/earlier/1/summary.json").exists()


@pytest.mark.parametrize(
    "options, hint",
    [
        (["--vary", "states.air.mac=3,4"], 'did you mean "mach"'),
        (["--vary", "states.air.mach=3,4", "--plot", "boundaries.ramp.forc.x"], f'did you mean "{DRAG}"'),
        (["--vary", "states.air.mach=3:4"], "FROM:TO:COUNT"),
        (["--vary", "states.air.mach=3,4", "--order", "updown"], 'did you mean "up-down"'),
        ([], "--vary"),
    ],
)
def test_mistakes_are_refused_before_the_first_run(options, hint):
    assert hint in sweep(*options, exits=(2,))
    assert not Path("sweep").exists()


def test_values_stay_text():
    names = ["=cmd|x", "<b>$(touch y)</b>"]
    sweep("--vary", f'grid.blocks.0.name="{names[0]}","{names[1]}",=1+1', folder='a "b\\c')
    table = rows('a "b\\c')
    assert [row["status"] for row in table] == ["converged"] * 3
    assert table[2]["grid.blocks.0.name"] == "'=1+1"
    assert names[1] not in Path('a "b\\c/report.html').read_text()
    assert not Path("y").exists()
