"""Conjugate heat transfer."""

import json
from pathlib import Path

import h5py
import numpy as np
import pytest
from flows import GAMMA, GAS_CONSTANT, changed, columns, plate
from programs import call, refusal, solve, write_yaml

GAS_CONDUCTIVITY = 1e-3 * GAMMA * GAS_CONSTANT / (GAMMA - 1) / 0.72


def slabs(columns_in=(6, 6, 6), depth=None):
    """Still gas under a lid at 600 K, on two layers whose back is at 300 K. Each of the three is 10 mm thick."""
    blocks = [
        {"name": name, "x": [0, 0.02], "y": [-0.01 * k, 0.01 - 0.01 * k], "cells": [columns_in[k], 5]}
        for k, name in enumerate(("gas", "coat", "metal"))
    ]
    blocks[0]["names"], blocks[2]["names"] = {"jmax": "lid", "imin": "vent"}, {"jmin": "back"}
    for block, layers in zip(blocks, depth or (), strict=False):
        block |= {"z": [0, 0.01], "cells": [*block["cells"], layers]}
    return {
        "grid": {"blocks": blocks},
        "gas": {"viscosity": 1e-3},
        "flow": "laminar",
        "states": {"still": {"temperature": 500, "pressure": 1e4}},
        "initial": "still",
        "solids": {"coat": {"zones": "coat", "conductivity": 2}, "metal": {"zones": ["met*"], "conductivity": 10}},
        "boundaries": {
            "lid": {"type": "wall", "temperature": 600},
            "back": {"type": "wall", "temperature": 300},
            "sides": {"type": "symmetry", "faces": "*"},
        },
    }


@pytest.mark.parametrize(
    "counts, depth, cells, ranks",
    [
        ((6, 6, 6), None, None, 1),
        ((6, 11, 4), None, None, 2),
        ((7, 4, 9), None, "prism", 1),
        ((4, 5, 3), (2, 3, 4), None, 1),
        ((3, 4, 4), (2, 3, 3), "tet", 2),
        ((16, 70, 16), (16, 60, 16), None, 1),  # enough cells for multigrid
    ],
)
def test_heat_crosses_layers_as_resistances_in_series(counts, depth, cells, ranks):
    case = slabs(counts, depth)
    if cells:
        call("gusset-grid", "make", write_yaml("blocks.yaml", case["grid"]), "-o", "blocks.cgns")
        call("gusset-grid", "convert", "blocks.cgns", "--cells", cells, "-o", "zones.cgns")
        case["grid"] = {"file": "zones.cgns"}
    summary = solve(case, ranks=ranks)
    flux = 300 / (0.01 / GAS_CONDUCTIVITY + 0.01 / 2 + 0.01 / 10)
    heat, coat, metal = flux * 0.02 * (0.01 if depth else 1), summary["solids"]["coat"], summary["solids"]["metal"]
    assert metal["heat_out"] == pytest.approx(heat, rel=1e-4)
    assert metal["heat_out"] == pytest.approx(summary["boundaries"]["coat-surface"]["energy_flow"], rel=1e-10)
    assert metal["mean_temperature"] == pytest.approx(300 + flux * 0.005 / 10, rel=1e-5)
    assert coat["mean_temperature"] == pytest.approx(300 + flux * (0.01 / 10 + 0.005 / 2), rel=1e-5)
    assert set(summary["boundaries"]) == {"lid", "sides", "coat-surface"}


def backed_plate(kind="laminar", solid_columns=17, **wall):
    case = plate(kind, **wall)
    sheet = {"name": "sheet", "x": [0, 0.5], "y": [-0.005, 0], "cells": [solid_columns, 6], "names": {"jmin": "back"}}
    case["grid"]["blocks"].append(sheet)
    case["boundaries"]["back"] = {"type": "wall", "temperature": 300}
    return case | {"solids": {"sheet": {"zones": "sheet", "conductivity": 0.2, "density": 1000, "specific-heat": 100}}}


@pytest.mark.parametrize("kind", ["laminar", "resolved", "matched"])
@pytest.mark.parametrize("engine, ranks", [("native", 1), ("unstructured", 2)])
def test_a_thin_solid_is_a_conducting_layer_and_converges_as_soon_as_a_held_wall(kind, engine, ranks):
    def run(case, name):
        return solve(changed(case, grid={"engine": engine}), name, ranks)

    twin = run(plate(kind, temperature=800), "twin")
    run(
        plate(kind, emissivity=0.5, conduction={"thickness": 0.005, "conductivity": 0.2, "back-temperature": 300}),
        "layer",
    )
    summary = run(backed_plate(kind, 100, emissivity=0.5), "solid")
    layer, solid = (columns(f"{name}/surfaces/plate.csv") for name in ("layer", "solid"))
    assert solid["temperature"] == pytest.approx(layer["temperature"], rel=0.02)
    radiated = 0.5 * 5.670374419e-8 * solid["temperature"] ** 4 @ solid["area"]
    gas_loses = summary["boundaries"]["plate"]["energy_flow"]
    assert summary["solids"]["sheet"]["heat_out"] + radiated == pytest.approx(gas_loses, rel=1e-7)
    # Round-off sets Newton's path, and now and then doubles its length, so the count is the median of three.
    counts = [summary["iterations"]]
    for nudge in (1e-9, 2e-9):
        nudged = backed_plate(kind, 100, emissivity=0.5)
        nudged["states"]["air"]["pressure"] *= 1 + nudge
        counts.append(run(nudged, "nudged")["iterations"])
    assert np.median(counts) <= 1.5 * twin["iterations"]


def test_an_insulated_solid_finds_its_own_level():
    case = backed_plate()
    case["boundaries"]["back"] = {"type": "wall"}
    case["solids"]["sheet"]["conductivity"] = 400
    summary, twin = solve(case), solve(plate(temperature=1500), "twin")
    assert summary["solids"]["sheet"]["mean_temperature"] == pytest.approx(220 * (1 + 0.72**0.5 * 7.2), rel=0.03)
    assert summary["iterations"] <= 1.5 * twin["iterations"]


def test_a_port_may_open_on_a_solid():
    case = backed_plate("matched")
    case["grid"]["blocks"][0] |= {"x": [0, 0.2, 0.21, 0.5], "cells": [[8, 2, 12], 32]}
    case["grid"]["blocks"][0]["names"]["jmin"] = ["plate", "port", "plate"]
    case["boundaries"]["port"] = {"type": "mass-inflow", "mass-flow": 0.05, "total-temperature": 300}
    summary = solve(case)
    assert summary["boundaries"]["port"]["mass_flow"] == pytest.approx(-0.05)
    assert summary["solids"]["sheet"]["heat_out"] == pytest.approx(summary["boundaries"]["plate"]["energy_flow"])


def warming(end=20):
    """The solids are so conductive that they warm as one lump."""
    case = slabs()
    case["boundaries"]["back"] = {"type": "wall"}
    for solid in case["solids"].values():
        solid |= {"conductivity": 1e5, "density": 1000, "specific-heat": 100, "temperature": 350}
    return case | {"time": {"end": end, "step": 0.5}}


def test_a_lump_warms_exponentially_and_restarts_exactly():
    whole = solve(warming(), "whole")["solids"]["metal"]
    lag = 250 * np.exp(-20 * GAS_CONDUCTIVITY / 0.01 / (1e5 * 0.02))
    assert 600 - whole["mean_temperature"] == pytest.approx(lag, rel=2e-3)
    solve(warming(8))
    resumed = solve(warming(), ranks=2, options=["--restart"])["solids"]["metal"]
    assert resumed["mean_temperature"] == pytest.approx(whole["mean_temperature"], rel=1e-8)


def test_solids_are_in_the_solution_and_the_report_and_the_solution_can_start_a_run():
    summary = solve(backed_plate(), "first")
    with h5py.File("first/solution.cgns") as file:
        temperature = file["Solids/sheet/FlowSolution/Temperature/ data"][()]
    assert temperature.mean() == pytest.approx(summary["solids"]["sheet"]["mean_temperature"], rel=1e-12)
    assert "sheet" in Path("first/report.html").read_text()
    assert solve(backed_plate() | {"initial": {"state": "air", "solution": "first"}})["iterations"] <= 2


def su2_square(low, names):
    points = "".join(f"{x} {y + low}\n" for y in (0, 0.01) for x in (0, 0.01, 0.02))
    edges = ("3 0 1\n3 1 2\n", "3 3 4\n3 4 5\n", "3 0 3\n3 2 5\n")
    markers = "".join(f"MARKER_TAG= {name}\nMARKER_ELEMS= 2\n{each}" for name, each in zip(names, edges, strict=True))
    return f"NDIME= 2\nNELEM= 2\n9 0 1 4 3\n9 1 2 5 4\nNPOIN= 6\n{points}NMARK= 3\n{markers}"


def test_a_zone_of_an_su2_file_can_be_a_solid():
    zones = su2_square(0, ("wet", "lid", "ends")), su2_square(-0.01, ("back", "dry", "edges"))
    Path("two.su2").write_text(f"NZONE= 2\nIZONE= 1\n{zones[0]}IZONE= 2\n{zones[1]}")
    name = json.loads(call("gusset-grid", "info", "two.su2", "--json").stdout)["zones"][1]["name"]
    summary = solve(slabs() | {"grid": {"file": "two.su2"}, "solids": {"coat": {"zones": name, "conductivity": 2}}})
    assert summary["solids"]["coat"]["heat_out"] == pytest.approx(6 / (0.01 / GAS_CONDUCTIVITY + 0.005), rel=1e-6)
    assert not summary["warnings"]


def test_impossible_solids_are_refused():
    apart = backed_plate()
    apart["grid"]["blocks"][1]["y"] = [-0.02, -0.015]
    apart["boundaries"]["plate"]["temperature"] = 300
    assert "solids.sheet touches no gas" in refusal(apart)
    assert "lies on a solid" in refusal(backed_plate(temperature=500))
    assert '"sheet"' in refusal(changed(backed_plate(), solids={"sheet": {"zones": "shet", "conductivity": 1}}))
    assert "inviscid" in refusal(backed_plate() | {"flow": "euler"})
    assert "quasi-steady" in refusal(changed(warming(), time={"method": "bdf2"}))
    assert "specific-heat" in refusal(slabs() | {"time": {"end": 1}})
