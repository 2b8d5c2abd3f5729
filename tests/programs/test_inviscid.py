"""The engines, their coupling and the solvers, on inviscid flow."""

import re
from itertools import pairwise

import numpy as np
import pytest
from flows import GAMMA, GAS_CONSTANT, box, changed, columns, field, wedge
from programs import call, solve, write_yaml

WEDGE_PRESSURE = 2.821562 * 5637.5  # the oblique-shock relation at Mach 3 and 15 degrees


def drag(summary):
    return summary["boundaries"]["ramp"]["force"][0]


@pytest.mark.parametrize("grid", [{}, {"engine": "unstructured"}, {"cells": "prism"}, {"cells": "tet"}], ids=str)
def test_the_wedge_has_its_exact_pressure_and_conserves(grid):
    summary = solve(changed(wedge(layers=(1, 2)), grid=grid, solver={"tolerance": 1e-10}))
    wall = columns("case/surfaces/ramp.csv")
    assert wall["pressure"][wall["x"] > 0.6].mean() == pytest.approx(WEDGE_PRESSURE, rel=0.01)
    flows = [boundary["mass_flow"] for boundary in summary["boundaries"].values()]
    assert abs(sum(flows)) < 1e-9 * max(flows)
    forces = np.array([boundary["force"] for boundary in summary["boundaries"].values()])
    assert np.abs(forces.sum(axis=0)).max() < 1e-9 * np.abs(forces).max()


def test_the_answer_depends_on_neither_method_nor_ranks():
    case = changed(wedge(), solver={"tolerance": 1e-10})
    reference = drag(solve(case))
    for method in ({"method": name} for name in ("newton", "gmres", "lu-sgs", "line", "rk")):
        assert drag(solve(changed(case, solver=method), ranks=2)) == pytest.approx(reference, rel=1e-8), method
    dplr = changed(case, solver={"method": "line", "relaxation": "dplr"})
    assert drag(solve(dplr)) == pytest.approx(reference, rel=1e-8)


@pytest.mark.parametrize("method", ["newton", "line"])
def test_petsc_options_are_obeyed(method):
    case = changed(wedge(), solver={"method": method})
    own = drag(solve(case))
    options = ["-ksp_type", "fgmres", "-ksp_rtol", "1e-3", "-ksp_view"]
    assert "type: fgmres" in call("gusset", "run", "case.yaml", "-o", "other", "--", *options).stdout
    assert columns("other/history.csv")["force_x"][-1] == pytest.approx(own, rel=1e-6)


@pytest.mark.parametrize("grid", [{}, {"cells": "tet"}], ids=str)
def test_eight_ranks_take_the_same_steps_as_one(grid):
    case = changed(wedge(layers=(3, 4)), grid=grid, time={"end": 2e-5})
    solve(case, "one")
    solve(case, "many", ranks=8)
    assert field("many", "Density") == pytest.approx(field("one", "Density"), rel=1e-12)


@pytest.mark.parametrize("physics", [{}, {"flow": "laminar", "gas": {"viscosity": 0.1}}], ids=str)
def test_a_block_swept_in_strips_gives_the_steps_of_separate_blocks(physics):
    def density(rows):
        case = changed(wedge(layers=(3, 3)), time={"end": 1e-5}, **physics)
        case["states"]["air"]["direction"] = [1, -0.2, 0.1]
        case["boundaries"] = {"all": {"type": "slip-wall", "faces": "*"}}
        case["grid"]["blocks"] = [
            {"x": [0, 1], "y": [low / 200, high / 200], "z": [0, 0.02], "cells": [141, high - low, 3]}
            for low, high in pairwise(rows)
        ]
        solve(case)
        blocks = np.split(field("case", "Density"), 3 * 141 * np.array(rows[1:-1], dtype=int))
        return np.concatenate([block.reshape(3, -1, 141) for block in blocks], axis=1)

    whole = density([0, 19])
    assert np.ptp(whole[1, :, 70]) > 0.1 * whole.min()
    assert density([0, 1, 7, 13, 19]) == pytest.approx(whole, rel=1e-11)


def test_compressed_gmres_follows_petscs_own_and_restarts_for_a_tight_tolerance():
    case = changed(wedge(), solver={"max-iterations": 1, "cfl": 100})

    def residuals(*options):
        command = ["run", write_yaml("case.yaml", case), "--", "-ksp_monitor", "-ksp_rtol", "1e-6", *options]
        printed = call("gusset", *command, exits=(4,)).stdout
        return [float(text) for text in re.findall(r"KSP Residual norm (\S+)", printed)]

    own = residuals()
    first_cycle = sum(norm > 3e-3 * own[0] for norm in own)
    assert first_cycle > 1
    assert own[:first_cycle] == pytest.approx(residuals("-ksp_type", "gmres")[:first_cycle], rel=0.02)
    assert own[-1] < 1e-6 * own[0]


def test_interpolation_leaks_where_a_patch_does_not():
    summary = solve(changed(wedge(), grid={"interfaces": "interpolate"}))
    flows = [boundary["mass_flow"] for boundary in summary["boundaries"].values()]
    assert 1e-6 < abs(sum(flows)) / max(flows) < 0.02


def test_a_rotated_left_handed_grid_gives_the_rotated_answer():
    case, turned = wedge(), wedge()
    cos, sin = np.cos(0.7).item(), np.sin(0.7).item()
    for block in turned["grid"]["blocks"]:
        block["corners"] = [[cos * x + sin * y, sin * x - cos * y] for x, y in block["corners"]]
    turned["states"]["air"]["direction"] = [cos, sin]
    # Limiters act on the velocity's components, so only first order is exactly invariant.
    x, y, _ = solve(changed(case, scheme={"order": 1}))["boundaries"]["ramp"]["force"]
    force = solve(changed(turned, scheme={"order": 1}))["boundaries"]["ramp"]["force"]
    assert force[:2] == pytest.approx([cos * x + sin * y, sin * x - cos * y], rel=1e-6)


@pytest.mark.parametrize("engine", ["native", "unstructured"])
def test_uniform_flow_along_a_collapsed_axis_stays_uniform(engine):
    case = box((6, 4), {"mach": 2.0, "density": 1.0, "pressure": 1e5}, {"all": {"type": "far-field", "faces": "*"}})
    case["grid"]["blocks"][0] |= {"revolve": [0, 360], "cells": [6, 4, 8]}
    solve(changed(case, grid={"engine": engine}, time={"end": 1e-3}))
    assert field("case", "Density") == pytest.approx(1, rel=1e-12)


@pytest.mark.parametrize("rows", [6, 7])
def test_a_named_side_is_a_step_alone_and_a_plate_with_its_opposite(rows):
    blocks = [{"x": [0, 1], "y": [0.25, 1], "cells": [6, rows]}, {"x": [1, 2], "y": [0, 1], "cells": [6, 8]}]
    for faces, area in ((["block2.imin"], 0.25), (["block2.imin", "block1.imax"], 1.75)):
        boundaries = {"wall": {"type": "slip-wall", "faces": faces}, "rest": {"type": "outflow", "faces": "*"}}
        case = wedge() | {"grid": {"blocks": blocks}, "boundaries": boundaries, "time": {"end": 0}}
        assert solve(case)["boundaries"]["wall"]["area"] == pytest.approx(area)
        if len(faces) == 1:
            patched = case | {"grid": {"file": "case/solution.cgns"}}
            assert solve(patched, "again")["boundaries"]["wall"]["area"] == pytest.approx(area)


@pytest.mark.parametrize("engine", ["native", "unstructured"])
def test_a_grid_collapsed_at_the_wedges_tip_has_the_exact_pressure(engine):
    case = wedge(rows=(30, 30))
    case["grid"]["blocks"][0]["corners"][3] = [0, 0]
    solve(changed(case, grid={"engine": engine}))
    assert columns("case/surfaces/ramp.csv")["pressure"][4:].mean() == pytest.approx(WEDGE_PRESSURE, rel=0.005)


def nozzle(inflow, back_pressure):
    top = [[0, 0.3], {"through": [0.5, 0.2], "to": [1, 0.3]}]
    names = {"imin": "in", "imax": "out", "jmin": "axis", "jmax": "wall"}
    block = {"jmin": [[0, 0], [1, 0]], "jmax": top, "cells": [40, 8], "names": names}
    return {
        "grid": {"blocks": [block], "geometry": "axisymmetric"},
        "states": {"gas": {"temperature": 300.0, "pressure": 1e5}},
        "initial": "gas",
        "boundaries": {
            "in": inflow,
            "out": {"type": "outflow", "pressure": back_pressure},
            "axis": {"type": "axis"},
            "wall": {"type": "slip-wall"},
        },
    }


def test_a_nozzle_started_from_rest_chokes():
    summary = solve(nozzle({"type": "total-inflow", "total-pressure": 2e6, "total-temperature": 600.0}, 1e5))
    choked = np.pi * 0.2**2 * 2e6 * np.sqrt(GAMMA / GAS_CONSTANT / 600) * (2 / (GAMMA + 1)) ** 3
    assert summary["boundaries"]["out"]["mass_flow"] == pytest.approx(choked, rel=0.01)


def test_a_mass_inflow_delivers_its_flow_against_the_back_pressure():
    summary = solve(nozzle({"type": "mass-inflow", "mass-flow": 12.0, "total-temperature": 300.0}, 1e5))
    assert summary["boundaries"]["out"]["mass_flow"] == pytest.approx(12, rel=1e-6)
    before, last = field("case", "Pressure").reshape(8, 40)[:, -2:].mean(axis=0)
    assert last + 0.5 * (last - before) == pytest.approx(1e5, rel=2e-3)
