"""`adapt` and `grid-study`."""

import json
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from flows import changed, duct, plate, topics, wedge
from programs import BIN, ROOT, call, refusal, solve, write_yaml

# The oblique-shock relations for 15 degrees at Mach 3
RAMP_DRAG = 2.8215623 * 5637.5 * 0.267949192431


def cells(summary):
    return sum(summary["cells"].values())


def drag(summary):
    return summary["boundaries"]["ramp"]["force"][0]


def adapting(case, most, **more):
    return changed(case, adapt={"max-cells": most}, solver={"tolerance": 1e-7}, **more)


def expansion(**grid):
    """Mach 2 round a corner of 15 degrees. It is isentropic, so the total pressure stays 782,445 Pa."""
    block = {"jmin": [[0, 0], [0.2, 0], [1.2, -0.26795]], "jmax": [[0, 1], [0.2, 1], [1.2, 1]], "cells": [[4, 20], 20]}
    case = changed(duct(), output={"planes": {"exit": {"x": 1.2}}})
    names = {"imin": "left", "imax": "right", "jmin": "bottom", "jmax": "top"}
    case["states"] = {"gas": {"mach": 2, "temperature": 300, "pressure": 1e5}}
    return case | {"grid": {"blocks": [block | {"names": names}]} | grid}


def loss(summary):
    return 782444.9 - summary["planes"]["exit"]["total_pressure"]


@pytest.mark.parametrize("kind", ["hex", "tet"])
def test_adaptation_beats_a_uniform_grid_of_twice_the_cells(kind):
    uniform = solve(expansion(refine=3, cells=kind), "uniform")
    adapted = solve(adapting(expansion(cells=kind), cells(uniform) // 2))
    assert 0.45 * cells(uniform) < cells(adapted) <= cells(uniform) // 2
    assert 0 < loss(adapted) < loss(uniform)
    assert abs(adapted["conservation"]["mass"]["imbalance"]) < 1e-6
    assert adapted["adaptation"]["ended_by"] == "max-cells"
    assert not Path("case/earlier").exists()


def test_patched_solid_grid_adapts_alike_on_two_ranks():
    case = adapting(wedge(layers=(2, 3)), 2500)
    one, two = solve(case, "one"), solve(case, "two", ranks=2)
    assert cells(two) == pytest.approx(cells(one), rel=0.05)
    assert drag(two) == pytest.approx(drag(one), rel=1e-3)
    assert drag(two) == pytest.approx(0.2 * RAMP_DRAG, rel=0.01)
    assert abs(two["conservation"]["mass"]["imbalance"]) < 1e-6


def test_periodic_sides_are_refined_together():
    case = adapting(wedge(rows=(12, 12), layers=(2, 2)), 2500)
    case["boundaries"]["sides"] = {"type": "periodic", "faces": ["*.kmin", "*.kmax"]}
    case["grid"]["cells"] = "prism"
    summary = solve(case)
    assert summary["adaptation"]["ended_by"] == "max-cells"
    assert drag(summary) == pytest.approx(0.2 * RAMP_DRAG, rel=0.01)


def test_wall_layers_stay_a_block_and_approach_the_fine_grids_heating():
    def heating(summary):
        return summary["boundaries"]["plate"]["heat_flow"]

    coarse, fine = (solve(changed(plate(temperature=300), grid={"refine": factor}), f"by{factor}") for factor in (1, 4))
    adapted = solve(adapting(plate(temperature=300), 4 * cells(coarse)))
    assert adapted["cells"]["structured"] == cells(adapted)
    assert abs(heating(adapted) - heating(fine)) < 0.4 * abs(heating(coarse) - heating(fine))


def test_a_uniform_flow_is_left_alone():
    summary = solve(adapting(duct(), 5000))
    assert summary["adaptation"]["ended_by"] == "settled"
    assert len(summary["adaptation"]["rounds"]) == 1


def test_settled_figures_end_the_rounds():
    summary = solve(changed(wedge(), adapt={"max-cells": 1000000, "tolerance": 0.02}))
    assert summary["adaptation"]["ended_by"] == "settled"
    assert len(summary["adaptation"]["rounds"]) == 3
    assert summary["residual"] <= 1e-8


def test_a_killed_run_restarts_in_its_round():
    case = adapting(wedge(), 12000)
    whole = solve(case, "whole")
    with subprocess.Popen(
        [BIN / "gusset", "run", write_yaml("case.yaml", case), "-o", "case"], stdout=subprocess.DEVNULL
    ) as process:
        while not Path("case/checkpoints/adaptation.round").exists() and process.poll() is None:
            time.sleep(0.002)
        process.kill()
    said = call("gusset", "run", "case.yaml", "-o", "case", "--restart").stdout
    resumed = json.loads(Path("case/summary.json").read_text())
    assert "Round 1 " not in said
    assert [each["cells"] for each in resumed["adaptation"]["rounds"]] == [
        each["cells"] for each in whole["adaptation"]["rounds"]
    ]
    assert drag(resumed) == pytest.approx(drag(whole), rel=1e-9)


def test_a_restart_spends_a_larger_budget_and_refuses_another_grid():
    first = solve(adapting(wedge(), 1000))
    second = solve(adapting(wedge(), 2000), ranks=2, options=["--restart"])
    assert second["adaptation"]["rounds"][-2]["cells"] == cells(first) < 1000 + 1 < cells(second)
    other = write_yaml("other.yaml", adapting(wedge(rows=(12, 15)), 2000))
    assert "another grid" in call("gusset", "run", other, "-o", "case", "--restart", exits=(2,)).stderr
    stored = Path("case/checkpoints/adaptation.round")
    stored.write_bytes(stored.read_bytes()[:-9])
    assert "damaged" in call("gusset", "run", "case.yaml", "-o", "case", "--restart", exits=(2,)).stderr


def test_a_round_of_version_1_opens():
    Path("case/checkpoints").mkdir(parents=True)
    shutil.copy(ROOT / "tests/data/version-1.round", "case/checkpoints/adaptation.round")
    summary = solve(adapting(expansion(refine=0.25), 50), options=["--restart"])
    assert [each["cells"] for each in summary["adaptation"]["rounds"]] == [30, cells(summary)]
    assert summary["status"] == "converged"


def test_refusals_give_the_reason():
    assert "cells already" in refusal(adapting(wedge(), 100))
    assert "has `time`" in refusal(adapting(wedge(), 1000, time={"end": 1e-3}))
    assert "has `time`" in refusal(wedge() | {"grid-study": True, "time": {"end": 1e-3}})
    assert "max-cells" in refusal(wedge() | {"adapt": True})


@pytest.mark.parametrize("grid", ["blocks", "file of blocks", "file of triangles", "too coarse", "adapted"])
def test_error_bars_hold_the_exact_answer(grid):
    case = expansion(refine=1 if grid in ("file of triangles", "too coarse", "adapted") else 4)
    if grid.startswith("file"):
        call("gusset-grid", "make", write_yaml("made.yaml", case), "-o", "made.cgns")
        case["grid"] = {"file": "made.cgns"}
    if grid == "file of triangles":
        call("gusset-grid", "convert", "made.cgns", "--cells", "tet", "-o", "triangles.cgns")
        case["grid"] = {"file": "triangles.cgns"}
    if grid == "adapted":
        case = adapting(case, 4000)
    summary = solve(case | {"grid-study": True}, ranks=2 if grid == "file of triangles" else 1)
    bar = summary["uncertainty"]["planes"]["exit"]["total_pressure"]
    # Rounds are no family of similar grids, and so seldom show an order.
    assert loss(summary) < bar < (20 if grid == "adapted" else 4) * loss(summary)
    counts = summary["grid_study"]["cells"]
    assert len(counts) == 3
    assert counts.index(cells(summary)) == {"file of triangles": 2, "too coarse": 1}.get(grid, 0)


def test_every_figure_has_a_bar_and_the_run_is_the_plain_one():
    def numbers(tree):
        if isinstance(tree, dict):
            return {key: numbers(branch) for key, branch in tree.items() if not isinstance(branch, str)}
        return [0] * len(tree) if isinstance(tree, list) else 0

    case = changed(expansion(refine=3), output={"performance": {}})
    plain, studied = solve(case, "plain"), solve(case | {"grid-study": True})
    for group in ("boundaries", "planes", "performance"):
        assert studied[group] == plain[group]
        assert numbers(studied["uncertainty"][group]) == numbers(plain[group])
    report = Path("case/report.html").read_text()
    assert "±" in report
    assert "and not the models" in report
    again = solve(case | {"grid-study": True}, "plain", options=["--restart"])
    assert again["uncertainty"]["performance"]["drag"] == pytest.approx(
        studied["uncertainty"]["performance"]["drag"], 0.01
    )


def test_an_unconverged_run_has_no_bars():
    summary = solve(changed(expansion(), solver={"max-iterations": 2}) | {"grid-study": True}, exits=(4,))
    assert "uncertainty" not in summary
    assert "no error bars" in topics(summary)["grid"]


def test_snapped_polyhedra_are_cut_by_planes():
    sides = {
        "in": {"type": "supersonic-inflow"},
        "out": {"type": "outflow"},
        "rest": {"type": "slip-wall", "faces": "*"},
    }
    case = duct() | {"grid": {"file": str(ROOT / "tests/data/openfoam/snappy")}, "boundaries": sides}
    before, after = solve(case, "plain"), solve(adapting(case, 2000))
    assert after["adaptation"]["ended_by"] == "max-cells"
    assert after["cells"]["polyhedron"] > 4 * before["cells"]["polyhedron"]
    # The bump fills out its facets.
    assert 0.99 < after["totals"]["volume"] / before["totals"]["volume"] < 1
    assert abs(after["conservation"]["mass"]["imbalance"]) < 1e-6


def test_the_gas_is_refined_on_a_solid_that_stays():
    case = plate()
    case["grid"]["blocks"].append(
        {"name": "skin", "x": [0, 0.5], "y": [-0.01, 0], "cells": [15, 3], "names": {"jmin": "back"}}
    )
    case["solids"] = {"skin": {"zones": "skin", "conductivity": 5}}
    case["boundaries"]["back"] = {"type": "wall", "temperature": 300}
    summary = solve(adapting(case, 2000) | {"grid-study": True})
    assert summary["adaptation"]["ended_by"] == "max-cells"
    assert "balance" not in topics(summary)
    assert 0 < summary["uncertainty"]["boundaries"]["plate"]["heat_flow"] < summary["boundaries"]["plate"]["heat_flow"]
