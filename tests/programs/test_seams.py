"""Seams between zones, periodic sides that don't match, baffles, and the polyhedra that they make."""

import json
from pathlib import Path

import numpy as np
import pytest
from flows import changed, columns, field, wedge
from programs import ROOT, call, solve, write_yaml

AIR = {"states": {"air": {"mach": 2, "temperature": 288, "pressure": 1e4}}, "initial": "air"}


def zones(blocks, cells="tet", name="zones"):
    """Each block split into a zone of its own, as if it had been meshed apart."""
    call("gusset-grid", "make", write_yaml(f"{name}.yaml", {"blocks": blocks}), "-o", f"{name}.cgns")
    call("gusset-grid", "convert", f"{name}.cgns", "--cells", cells, "-o", f"{name}.cgns")
    return {"file": f"{name}.cgns"}


def sewn_wedge(solid=False):
    case = wedge(layers=(2, 3) if solid else None)
    return case | {"grid": zones(case["grid"]["blocks"])}


def general(summary):
    return summary["cells"].get("polyhedron", 0) + summary["cells"].get("polygon", 0)


def imbalance(summary):
    return max(abs(summary["conservation"][name]["imbalance"]) for name in ("mass", "momentum_x", "energy"))


@pytest.mark.parametrize("solid", [False, True])
def test_a_seam_between_zones_keeps_its_cells_conserves_and_converges_as_soon(solid):
    cuts = {
        "planes": {"seam": {"x": 0.49}},
        "lines": {"across": {"from": [0.1, 0.15, 0.1 * solid], "to": [0.9, 0.6, 0.1 * solid]}},
    }
    case = changed(sewn_wedge(solid), solver={"tolerance": 1e-11}, output=cuts)
    leaky, sewn = solve(changed(case, grid={"interfaces": "interpolate"}), "leaky"), solve(case)
    assert general(sewn) > 0 == general(leaky) and sum(sewn["cells"].values()) == sum(leaky["cells"].values())
    assert imbalance(sewn) < 1e-9 < 1e-6 < imbalance(leaky)
    assert sewn["linear_iterations"] <= 1.5 * leaky["linear_iterations"]
    assert sewn["planes"]["seam"]["area"] == pytest.approx(leaky["planes"]["seam"]["area"], rel=1e-9)
    assert columns("case/lines/across.csv")["x"][-1] > 0.85
    force = sewn["boundaries"]["ramp"]["force"]
    assert force == pytest.approx(leaky["boundaries"]["ramp"]["force"], rel=0.01, abs=1e-6)
    assert solve(case, "shared", ranks=2)["boundaries"]["ramp"]["force"] == pytest.approx(force, rel=1e-7, abs=1e-6)


@pytest.mark.parametrize("method", ["lu-sgs", "line", "rk"])
def test_every_solver_takes_polygons(method):
    case = sewn_wedge()
    force = solve(case)["boundaries"]["ramp"]["force"]
    other = solve(changed(case, solver={"method": method, "tolerance": 1e-5}), "other")
    assert other["boundaries"]["ramp"]["force"] == pytest.approx(force, rel=1e-3)


@pytest.mark.parametrize("flow", ["euler", "laminar"])
def test_uniform_flow_stays_uniform_on_a_snapped_mesh(flow):
    case = AIR | {"grid": {"file": str(ROOT / "tests/data/openfoam/snappy")}, "flow": flow, "time": {"end": 1e-4}}
    solve(case | {"boundaries": {"all": {"type": "far-field", "faces": "*"}}})
    assert np.abs(field("case", "Pressure") / 1e4 - 1).max() < 1e-12


def test_the_tool_writes_standard_cells_unless_asked_and_polyhedra_read_back_the_same():
    case = sewn_wedge(solid=True)
    made = json.loads(call("gusset-grid", "patch", "zones.cgns", "-o", "standard.cgns", "--json").stdout)
    assert general(made) == 0 and made["mismatched_interfaces"] == 0
    made = json.loads(call("gusset-grid", "patch", "zones.cgns", "-o", "whole.cgns", "--polyhedra", "--json").stdout)
    assert made["patches"][0]["quality"]["skewness"]["worst"] <= 2 * made["patches"][0]["replaced_skewness"]
    direct, stored = solve(case), solve(changed(case, grid={"file": "whole.cgns"}), "stored")
    assert stored["cells"] == direct["cells"] == made["cells"]
    assert field("stored", "Density") == pytest.approx(field("case", "Density"), rel=1e-6)


def test_a_restart_goes_on_with_the_patches_that_it_began_with():
    """The first run is patched as version 1 did it, into standard cells."""
    case = changed(sewn_wedge(solid=True), solver={"max-iterations": 3})
    call("gusset-grid", "patch", "zones.cgns", "-o", "standard.cgns")
    old = solve(changed(case, grid={"file": "standard.cgns"}), exits=(4,))
    density = field("case", "Density")
    again = solve(case, exits=(4,), options=["--restart"])
    assert again["cells"] == old["cells"] and again["iterations"] == 3
    assert field("case", "Density") == pytest.approx(density, rel=1e-12)
    other = write_yaml("other.yaml", changed(case, grid={"scale": 1.001}))
    assert "from another grid" in call("gusset", "run", other, "-o", "case", "--restart", exits=(2,)).stderr


def ring(radii, around, wall, x=(0, 1), axial=4, **names):
    spacing = {"j": {wall: 2e-4}}
    return {
        "x": list(x),
        "y": list(radii),
        "revolve": [0, 360],
        "cells": [axial, 12, around],
        "spacing": spacing,
        "names": names,
    }


def test_two_facetings_of_one_surface_are_joined_between_thin_layers():
    """The facets differ by fifty first cells."""
    grid = zones(
        [ring((0.2, 0.5), 23, "last", jmax="seam"), ring((0.5, 0.8), 16, "first", axial=5, jmin="seam")], "prism"
    )
    made = json.loads(call("gusset-grid", "patch", grid["file"], "-o", "sewn.cgns", "--polyhedra", "--json").stdout)
    assert "seam" not in made["boundaries"] and made["quality"]["smallest_volume"] > 0
    assert made["volume"] == pytest.approx(
        8 * 0.64 * np.sin(np.pi / 8) - 11.5 * 0.04 * np.sin(2 * np.pi / 23), rel=1e-9
    )


def test_a_seam_leaves_no_ledges_on_a_convex_wall():
    grid = zones(
        [ring((0.3, 0.6), 23, "first", imax="seam"), ring((0.3, 0.6), 16, "first", (1, 2), imin="seam")], "hex"
    )
    made = json.loads(call("gusset-grid", "patch", grid["file"], "-o", "sewn.cgns", "--polyhedra", "--json").stdout)
    assert made["ledges"] == 0 and "seam" not in made["boundaries"]


def test_a_true_gap_between_curved_zones_is_refused():
    blocks = [ring((0.2, 0.5), 90, "first"), ring((0.51, 0.8), 70, "last")]
    for number, block in enumerate(blocks):
        zones([block | {"spacing": {}, "cells": [4, 4, block["cells"][2]]}], name=f"ring{number}")
    message = call("gusset-grid", "convert", "ring0.cgns", "ring1.cgns", "-o", "both.cgns", exits=(2,)).stderr
    assert "a gap of 0.01" in message


def test_a_port_opens_through_a_wall_that_is_named_in_full():
    duct = {
        "x": [0, 1],
        "y": [0, 0.4],
        "cells": [14, 6],
        "names": {"imin": "in", "imax": "out", "jmin": "wall", "jmax": "wall"},
    }
    port = {
        "x": [0.33, 0.45],
        "y": [-0.2, 0],
        "cells": [3, 4],
        "names": {"jmin": "jet", "imin": "pipe", "imax": "pipe"},
    }
    case = AIR | {"grid": zones([duct, port])}
    case["states"] = AIR["states"] | {"jet": {"mach": 1.1, "direction": [0, 1], "temperature": 250, "pressure": 2e4}}
    sides = {"in": {"type": "supersonic-inflow"}, "jet": {"type": "supersonic-inflow", "state": "jet"}}
    sides |= {"out": {"type": "outflow"}, "walls": {"type": "slip-wall", "faces": ["wall", "pipe"]}}
    summary = solve(case | {"boundaries": sides})
    assert summary["boundaries"]["walls"]["area"] == pytest.approx(2 - 0.12 + 0.4)
    assert summary["boundaries"]["jet"]["mass_flow"] == pytest.approx(
        -0.12 * 2e4 * 1.1 * np.sqrt(1.4 / 287.058 / 250), rel=0.3
    )
    assert imbalance(summary) < 1e-6


def periodic_box(solid):
    """Its floor and roof have different nodes."""
    floor, roof = [[0, 0], [0.3, 0], [1, 0]], [[0, 0.5], [0.62, 0.5], [1, 0.5]]
    block = {"jmin": floor, "jmax": roof, "cells": [[7, 9], 8] + [4] * solid}
    return [block | ({"z": [0, 0.3]} if solid else {})]


@pytest.mark.parametrize(
    "solid, cells, ranks", [(False, None, 1), (False, "tet", 2), (True, None, 2), (True, "tet", 1)]
)
def test_periodic_sides_that_do_not_match_conserve(solid, cells, ranks):
    blocks = periodic_box(solid)
    state = {"velocity": [100, 200, 50 * solid], "temperature": 300, "pressure": 1e5}
    case = {
        "grid": zones(blocks, cells) if cells else {"blocks": blocks},
        "states": {"air": state, "hot": state | {"temperature": 400}},
    }
    case["initial"] = {"state": "air", "regions": [{"state": "hot", "where": {"x": [0.3, 0.6], "y": [0.3, 0.5]}}]}
    case["boundaries"] = {"all": {"type": "periodic", "faces": "*"}}
    start, end = solve(case | {"time": {"end": 1e-12}}, "start"), solve(case | {"time": {"end": 1e-3}}, ranks=ranks)
    assert general(end) > 0 and end["totals"] == pytest.approx(start["totals"], rel=1e-12)
    assert np.abs(field("case", "Pressure") / 1e5 - 1).max() < 0.01  # a contact is carried along


def test_a_sector_with_unlike_sides_is_periodic_by_rotation():
    halves = [
        {"x": [0, 1], "y": [0.5, 1], "revolve": turn, "cells": [*cells, 3]}
        for turn, cells in (([0, 20], (5, 4)), ([20, 40], (7, 6)))
    ]
    case = AIR | {"grid": {"blocks": halves}, "time": {"end": 1e-3}}
    sides = {"type": "periodic", "faces": ["block1.kmin", "block2.kmax"], "rotation": {"angle": 40}}
    assert general(solve(case | {"boundaries": {"sides": sides, "rest": {"type": "far-field", "faces": "*"}}})) > 0
    assert np.abs(field("case", "Pressure") / 1e4 - 1).max() < 1e-10


def write_baffled_duct(edges):
    """8 x 4 quadrilaterals in one zone, with a marker on some edges of its middle line."""
    node = np.arange(45).reshape(5, 9)
    cells = [f"9 {node[j, i]} {node[j, i + 1]} {node[j + 1, i + 1]} {node[j + 1, i]}" for j, i in np.ndindex(4, 8)]
    lines = ["NDIME= 2", "NELEM= 32", *cells, "NPOIN= 45", *(f"{i / 8} {j / 8}" for j, i in np.ndindex(5, 9))]
    lines += [
        "NMARK= 1",
        "MARKER_TAG= plate",
        f"MARKER_ELEMS= {edges}",
        *(f"3 {node[2, 2 + k]} {node[2, 3 + k]}" for k in range(edges)),
    ]
    Path("duct.su2").write_text("\n".join(lines) + "\n")


@pytest.mark.parametrize("edges", [1, 4])
def test_a_named_surface_inside_a_zone_can_be_a_wall(edges):
    write_baffled_duct(edges)
    case = {
        "grid": {"file": "duct.su2"},
        "states": {"air": AIR["states"]["air"] | {"direction": [1, 0.1]}},
        "initial": "air",
    }
    sides = {"plate": {"type": "slip-wall"}, "rest": {"type": "far-field", "faces": "*"}}
    summary = solve(case | {"boundaries": sides})
    assert summary["boundaries"]["plate"]["area"] == pytest.approx(2 * edges / 8)
    assert summary["boundaries"]["rest"]["area"] == pytest.approx(3)
    # Ackeret's lift, which so few cells give only roughly.
    lift = 4 * 0.1 / np.sqrt(3) * 0.7 * 1e4 * 4 * edges / 8
    assert summary["boundaries"]["plate"]["force"][1] == pytest.approx(lift, rel=0.3)
