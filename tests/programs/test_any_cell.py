"""Every kind of cell and of start reaches the same answer, in few iterations."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from flows import box, changed, columns, field, wedge
from programs import call, solve, write_yaml

SIDES = {"in": {"type": "supersonic-inflow"}, "out": {"type": "outflow"}}
CELLS = {"blocks": {}, "quadrilaterals": {"engine": "unstructured"}}
CELLS["triangles"] = CELLS["quadrilaterals"] | {"cells": "prism"}


def ramp(flow="euler", first=1e-6, cells=(15, 30)):
    """15 degrees at Mach 3, resolved to the wall."""
    block = {"jmin": [[0, 0], [0.5, 0], [0.8, 0.0803848]], "jmax": [[0, 0.25], [0.5, 0.25], [0.8, 0.33]]}
    block |= {"cells": [[cells[0]] * 2, cells[1]], "spacing": {"j": {"first": first} if first else {}}}
    block["names"] = {"imin": "in", "imax": "out", "jmin": "wall", "jmax": "in"}
    return {
        "grid": {"blocks": [block]},
        "flow": flow,
        "states": {"air": {"mach": 3, "pressure": 2e4, "temperature": 150}},
        "initial": "air",
        "boundaries": SIDES | {"wall": {"type": "slip-wall" if flow == "euler" else "wall"}},
        "solver": {"max-iterations": 150},
    }


def bump(cells=(96, 32)):
    """Mach 0.5 in a channel."""
    floor = [[-1, 0], [0, 0], {"through": [0.5, 0.04], "to": [1, 0]}, [2, 0]]
    block = {"jmin": floor, "jmax": [[-1, 1], [0, 1], [1, 1], [2, 1]], "cells": [[cells[0] // 3] * 3, cells[1]]}
    block["names"] = {"imin": "far", "imax": "far", "jmin": "wall", "jmax": "wall"}
    return {
        "grid": {"blocks": [block]},
        "states": {"air": {"mach": 0.5, "pressure": 1e5, "temperature": 288}},
        "initial": "air",
        "boundaries": {"far": {"type": "far-field"}, "wall": {"type": "slip-wall"}},
    }


def from_file(case, kind):
    """The same case on a zone that knows nothing of its blocks."""
    call("gusset-grid", "make", write_yaml("blocks.yaml", case), "-o", "blocks.cgns")
    call("gusset-grid", "convert", "blocks.cgns", "--cells", kind, "-o", "zone.cgns")
    return case | {"grid": {"file": "zone.cgns"}}


def drag(summary):
    return summary["boundaries"]["wall"]["force"][0]


# Without viscosity the count of iterations swings by a third with the round-off, so it is taken over three streams.
@pytest.mark.parametrize("flow, machs", [("euler", (2.9, 3, 3.1)), ("rans", (3,))])
def test_thin_cells_of_every_kind_give_one_force(flow, machs):
    runs = {name: [] for name in CELLS}
    for mach in machs:
        case = changed(ramp(flow), solver={"max-iterations": 400})
        case["states"]["air"]["mach"] = mach
        for name, grid in CELLS.items():
            runs[name].append(solve(changed(case, grid=grid), f"{name}{mach}"))
        assert drag(runs["quadrilaterals"][-1]) == pytest.approx(drag(runs["blocks"][-1]), rel=0.005)
        assert drag(runs["triangles"][-1]) == pytest.approx(drag(runs["blocks"][-1]), rel=0.03)
    counts = {name: np.median([run["iterations"] for run in each]) for name, each in runs.items()}
    assert all(count <= 150 for count in counts.values()), counts
    assert counts["quadrilaterals"] <= 1.5 * counts["blocks"] and counts["triangles"] <= 100
    assert not any(np.median([run["limiter_frozen"] for run in each]) for each in runs.values())


def test_steady_inviscid_flow_keeps_its_total_temperature():
    solve(ramp(first=None))
    assert np.abs(field("case", "TemperatureStagnation") / (150 * 2.8) - 1).max() < 3e-3


def test_a_start_from_the_answer_has_converged():
    solve(wedge(), "first")
    assert solve(wedge() | {"initial": {"state": "air", "solution": "first"}})["iterations"] <= 2


@pytest.mark.parametrize("kind, ranks", [("hex", 1), ("prism", 2)])
def test_a_zone_starts_on_agglomerates_and_reaches_the_same_answer(kind, ranks):
    case = from_file(ramp("rans", 1e-5, (30, 48)), kind)
    started, plain = solve(case, ranks=ranks), solve(changed(case, solver={"levels": 0}), "plain")
    assert started["coarse_iterations"] > 0 == plain["coarse_iterations"]
    assert started["iterations"] < 0.7 * plain["iterations"]
    assert drag(started) == pytest.approx(drag(plain), rel=1e-6)


def test_multigrid_keeps_subsonic_solves_short_on_a_finer_grid():
    coarse, fine = (solve(bump(cells), f"n{cells[1]}") for cells in ((48, 16), (192, 64)))
    each = [run["linear_iterations"] / run["iterations"] for run in (coarse, fine)]
    assert each[1] < 1.7 * each[0]


def test_multigrid_reaches_across_eight_ranks():
    one, eight = (solve(bump((96, 32)), f"on{ranks}", ranks=ranks)["linear_iterations"] for ranks in (1, 8))
    assert eight <= 1.3 * one


def test_eight_ranks_take_no_more_linear_iterations_than_one_in_a_wall_resolved_duct():
    duct = yaml.safe_load((Path(__file__).parents[2] / "benchmarks/cases/duct.yaml").read_text())
    case = changed(duct, grid={"refine": 0.5}, solver={"tolerance": 1e-8})
    one, eight = (solve(case, f"on{ranks}", ranks=ranks)["linear_iterations"] for ranks in (1, 8))
    assert eight <= 1.1 * one


@pytest.mark.parametrize("case", [ramp("rans"), ramp(first=None), bump()], ids=["turbulent", "inviscid", "subsonic"])
def test_a_restart_goes_on_as_the_unbroken_run(case):
    count = solve(case, "whole")["iterations"]
    for stop in (count // 3, count - 3, count - 2):
        solve(changed(case, solver={"max-iterations": stop}), exits=(4,), options=["--restart"])
    solve(case, options=["--restart"])
    whole, broken = (columns(Path(folder, "history.csv")) for folder in ("whole", "case"))
    assert broken["cfl"] == pytest.approx(whole["cfl"], rel=1e-9)
    assert np.array_equal(field("case", "Density"), field("whole", "Density"))


def test_a_hot_mixture_behind_a_shock_ignites_and_settles():
    block = {"jmin": [[0, 0], [0.2, 0], [1.2, 0.267949]], "jmax": [[0, 0.8], [0.2, 0.8], [1.2, 0.8]]}
    block |= {"cells": [[5, 25], 20], "names": {"imin": "in", "imax": "out", "jmin": "wall", "jmax": "out"}}
    state = {"mach": 3.4, "temperature": 700, "pressure": 101325}
    state["mass-fractions"] = {"N2": 0.755, "O2": 0.24, "H2": 0.005}
    solve(ramp() | {"grid": {"blocks": [block]}, "gas": "h2-air-7", "states": {"air": state}})
    # All the hydrogen would make 4.47% of water.
    assert field("case", "MassFractionH2O").max() == pytest.approx(0.0447, rel=0.03)


def test_a_flow_that_cannot_settle_stops_early_and_says_what_swings():
    """A shear layer between two streams, which nothing damps."""
    fast, slow = ({"velocity": [speed, 0], "temperature": 300, "pressure": 1e5} for speed in (200, 30))
    sides = {"fast": {"type": "far-field", "state": "gas"}, "slow": {"type": "far-field", "state": "slow"}}
    case = box((60, [12, 12]), fast | {"velocity": [200, -8]}, sides | {"out": {"type": "outflow", "pressure": 1e5}})
    case["grid"]["blocks"][0] |= {"x": [0, 4], "y": [0, 0.5, 1]}
    case["grid"]["blocks"][0]["names"] = {"imin": ["slow", "fast"], "imax": "out", "jmin": "slow", "jmax": "fast"}
    case["states"]["slow"] = slow | {"velocity": [-60, 0]}
    summary = solve(case | {"solver": {"max-cfl": 20}}, exits=(4,))
    assert summary["stop_reason"] == "stall" and summary["iterations"] < 800
    assert "swings between" in summary["message"]


def test_a_passing_separation_does_not_feed_itself_at_an_outflow_without_pressure():
    block = {"jmin": [[0, 0], [0.2, 0], [0.6, -0.2]], "jmax": [[0, 0.1], [0.2, 0.1], [0.6, 0.1]]}
    block |= {"cells": [[30, 60], 56], "spacing": {"j": {"first": 2e-6}}}
    block["names"] = {"imin": "in", "imax": "out", "jmin": "wall", "jmax": "top"}
    case = changed(
        ramp("rans"), grid={"blocks": [block]} | CELLS["triangles"], boundaries={"top": {"type": "far-field"}}
    )
    solve(case | {"states": {"air": {"mach": 2, "pressure": 2e5, "temperature": 2000}}})
    assert field("case", "VelocityX").min() > 0
