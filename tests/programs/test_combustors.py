"""Fuel by its equivalence ratio, igniters, turbulent chemistry, and what the results show of a flame."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from flows import changed, columns, field, topics
from programs import ROOT, call, refusal, solve, write_yaml
from test_burning import AIR, flame_holder, water_share

HYDROGEN_PER_AIR = 0.233 * 2 * 2.016 / 31.998


def burner(port=None, **fuel):
    parts = [{"length": 0.02}, {"length": 0.02, "port": {"diameter": 4e-4, "cells": 2} | (port or {})}]
    parts += [{"length": 0.12, "roof-angle": 3}]
    fuel = {"type": "mass-inflow", "state": "hydrogen", "total-temperature": 300, "equivalence-ratio": 0.1} | fuel
    return {
        "grid": {
            "blocks": [{"duct": {"height": 0.02, "cell-size": [4e-3, 2e-3], "wall-spacing": 3e-4, "parts": parts}}]
        },
        "gas": "h2-air-7",
        "flow": "rans",
        "states": {
            "air": {"mach": 2.8, "temperature": 1300, "pressure": 1e5, "mass-fractions": AIR},
            "hydrogen": {"temperature": 250, "pressure": 1e5, "mass-fractions": {"H2": 1}},
        },
        "initial": "air",
        "boundaries": {
            "inflow": {"type": "supersonic-inflow"},
            "exit": {"type": "outflow"},
            "port": fuel,
            "walls": {"type": "wall", "faces": ["floor", "roof"], "temperature": 800, "wall-matching": True},
        },
        "solver": {"tolerance": 1e-7, "max-iterations": 150},
    }


def equivalence_ratio(summary):
    return summary["boundaries"]["port"]["mass_flow"] / summary["boundaries"]["inflow"]["mass_flow"] / HYDROGEN_PER_AIR


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_fuel_follows_an_air_flow_that_only_the_solution_knows(ranks):
    case = changed(burner(), gas={"mechanism": "h2-air-7", "reactions": False})
    case["states"]["air"] |= {"mach": 0.3, "temperature": 500}
    case["boundaries"]["inflow"] = {"type": "total-inflow", "total-pressure": 1.1e5, "total-temperature": 500}
    case["boundaries"]["exit"]["pressure"] = 1e5
    case["boundaries"]["port"]["equivalence-ratio"] = 0.05
    assert equivalence_ratio(solve(case, ranks=ranks)) == pytest.approx(0.05, rel=2e-3)


def test_jets_leave_angled_ports_in_both_walls_along_their_bores():
    case = burner({"angle": 30, "wall": "both", "rows": 2, "diameter": 2e-5})
    case["boundaries"]["walls"] = {"type": "slip-wall", "faces": ["floor", "roof"]}
    case["flow"] = "euler"
    summary = solve(changed(case, solver={"max-iterations": 0}), exits=(4,))
    port = summary["boundaries"]["port"]
    assert equivalence_ratio(summary) == pytest.approx(0.1, rel=1e-3)
    # Hydrogen from 300 K is sonic at 1,206 m/s.
    assert port["force"][0] / port["mass_flow"] == pytest.approx(1206 * np.cos(np.radians(30)), rel=0.01)
    assert abs(port["force"][1]) < 0.05 * abs(port["force"][0])
    case["boundaries"]["port"] = {"type": "supersonic-inflow", "state": "hydrogen"}
    case["states"]["hydrogen"] |= {"mach": 1, "direction": [0, 1]}
    assert "drilled at 30 degrees" in call("gusset", "check", write_yaml("case.yaml", case)).stderr


def test_a_strut_feeds_a_flame_in_its_wake():
    case = burner()
    strut = {"length": 0.02, "thickness": 0.003, "port": {"diameter": 6e-4, "cells": 2}}
    parts = [{"length": 0.01}, {"length": 0.03, "strut": strut}, {"length": 0.12, "roof-angle": 3}]
    case["grid"]["blocks"][0]["duct"]["parts"] = parts
    case["boundaries"]["walls"]["faces"].append("strut")
    summary = solve(case)
    assert equivalence_ratio(summary) == pytest.approx(0.1, rel=1e-3)
    assert water_share(summary) > 0.5


@pytest.mark.parametrize("gas", ["h2-air-4", {"mechanism": "h2-air-9", "diffusion": "mixture-averaged"}], ids=str)
def test_slower_mixing_burns_less_and_keeps_the_elements(gas):
    water = []
    for model, constant in (("eddy-dissipation", 4), ("eddy-dissipation", 0.1), ("pasr", 0.1)):
        summary = solve(changed(burner(), gas=gas, turbulence={"chemistry": model, "mixing-constant": constant}))
        assert all(abs(element["imbalance"]) < 1e-5 for element in summary["elements"].values())
        water.append(water_share(summary))
    assert 1 > water[0] > water[1] > water[2] > 0.02


def test_models_that_do_not_fit_are_refused_with_the_fix():
    pasr, averaged = {"chemistry": "pasr"}, {"mechanism": "h2-air-7", "diffusion": "mixture-averaged"}
    assert "such as sst" in refusal(changed(burner(), turbulence=pasr | {"model": "sa"}))
    frozen = {"mechanism": "h2-air-7", "reactions": False}
    assert "a mechanism that burns" in refusal(changed(burner(), turbulence=pasr, gas=frozen))
    assert "set `chemistry`" in refusal(changed(burner(), turbulence={"mixing-constant": 2}))
    assert "nothing diffuses" in refusal(changed(burner(), gas=averaged, flow="euler"))
    species = yaml.safe_load((ROOT / "chemistry/data/nasa-species.yaml").read_text())["species"][:9]
    del species[0]["transport"]
    bare = averaged | {"mechanism": write_yaml("bare.yaml", {"species": species}), "species": ["H2", "O2", "N2"]}
    assert "lacks for H2. Give each a `transport` entry" in refusal(changed(burner(), gas=bare))
    assert "holds no fuel" in refusal(burner(state="air"))
    assert '"exit" is not an inflow of air. Choices: inflow' in refusal(burner(air="exit"))
    assert "not both" in refusal(burner(**{"mass-flow": 1}))
    assert "until: lit" in refusal(changed(burner(), ignition={"where": {"x": [0, 1]}, "until": 1e-3}))


def test_the_flames_fields_agree_with_the_flows_through_the_boundaries():
    summary = solve(burner())
    formation = {"H2O": -13.423e6, "OH": 2.3136e6, "H": 216.27e6, "O": 15.574e6}  # [J/kg], NASA TM-4513
    sides = summary["boundaries"].values()
    released = -sum(heat * side["species_flow"][name] for name, heat in formation.items() for side in sides)
    assert summary["heat_release"]["total"] == pytest.approx(released, rel=1e-3)
    along = columns("case/heat-release.csv")
    assert along["heat_release"].mean() * 0.16 == pytest.approx(released, rel=1e-3)
    assert np.abs(along["heat_release"][along["x"] < 0.015]).max() < 1e-3 * along["heat_release"].max()
    fraction, ratio = field("case", "MixtureFraction"), field("case", "EquivalenceRatio")
    hydrogen = sum(
        share * field("case", f"MassFraction{name}")
        for name, share in {"H2": 1, "H": 1, "H2O": 2.016 / 18.015, "OH": 1.008 / 17.007}.items()
    )
    assert fraction.max() > 0.5 and np.allclose(fraction, hydrogen, atol=0.01)
    lean = fraction < 0.3
    assert np.allclose(ratio[lean], (fraction / (1 - fraction) / HYDROGEN_PER_AIR)[lean], rtol=0.05, atol=0.02)
    assert field("case", "HeatRelease").max() > 1e9
    report = Path("case/report.html").read_text()
    assert all(title in report for title in ("Heat release [W/m³]", "Mixture fraction", "Heat release along x"))
    assert "ignition" not in topics(summary)


def test_measured_points_are_drawn_in_si_and_stay_with_the_results():
    Path("taps.csv").write_text("x [mm];P [kPa];gauge\n50;120,5;first\n100;150;second\n", encoding="utf-16")
    Path("probe.csv").write_text("y (mm),X_H2O,T [C]\n2,0.2,1500\n4,0.1,1200\n6,0.0,1000\n")
    measurements = {"<b>taps": {"file": "taps.csv", "surface": "walls"}, "probe": {"file": "probe.csv", "line": "exit"}}
    output = {"lines": {"exit": {"from": [0.15, 0.02], "to": [0.15, 0]}}, "measurements": measurements}
    case = changed(burner(), output=output, solver={"max-iterations": 3})
    summary = solve(case, exits=(4,))
    assert any("not drawn: gauge" in warning for warning in summary["warnings"])
    taps, probe = (columns(Path("case", entry["file"])) for entry in summary["measurements"].values())
    assert np.allclose([taps["x"], taps["pressure"]], [[0.05, 0.1], [120500, 150000]])
    assert np.allclose([probe["distance"], probe["temperature"]], [[0.018, 0.016, 0.014], [1773.15, 1473.15, 1273.15]])
    line = columns("case/lines/exit.csv")
    assert np.allclose(
        line["X_H2O"], line["Y_H2O"] * line["density"] / 18.015 * 8314.46 * line["temperature"] / line["pressure"]
    )

    Path("probe.csv").write_text("y,colour\n1,2\n")
    assert re.search("probe.csv:1: points on a line need .* The file has: y, colour", refusal(case))
    Path("taps.csv").unlink()
    call("gusset", "report", "case")
    report = Path("case/report.html").read_text()
    assert [path.count("M") for path in re.findall(r'class="dots measured" stroke="#\w+" d="(.*?)"', report)] == [
        2,
        3,
        3,
    ]
    assert "&#60;b&#62;taps (measured points)" in report and "<b>taps" not in report


def findings(summary):
    return " ".join(item["message"] for item in summary["verdict"]["findings"] if item["topic"] == "ignition")


def test_an_igniter_that_goes_off_leaves_the_flame_that_needs_none():
    case, igniter = flame_holder(350), {"where": {"x": [0.065, 0.1], "y": [-1, 0]}, "until": "lit"}
    assert "nothing burns" in findings(cold := solve(case, "cold")) and "`ignition`" in findings(cold)
    held = solve(changed(case, ignition=igniter), "held")
    hotter = solve(changed(case, ignition=igniter | {"temperature": 2200, "where": {"x": [0.06, 0.14]}}), "hotter", 2)
    assert findings(held) == "" and water_share(held) > 0.5
    assert water_share(hotter) == pytest.approx(water_share(held), rel=1e-4)

    early = solve(changed(case, ignition=igniter, solver={"max-iterations": 1}), exits=(4,))
    assert "still on" in findings(early)
    for stop, status in ((held["iterations"] - 1, 4), (200, 0)):
        solve(changed(case, ignition=igniter, solver={"max-iterations": stop}), options=["--restart"], exits=(status,))
    assert np.array_equal(field("case", "Temperature"), field("held", "Temperature"))


@pytest.mark.parametrize("timing", [{}, {"time": {"end": 1.5e-4}}], ids=["steady", "time-accurate"])
def test_the_verdict_says_when_the_flame_goes_out(timing):
    mixture = {"mach": 4, "temperature": 500, "pressure": 1e5, "mass-fractions": AIR | {"H2": 0.004}}
    sides = {
        "in": {"type": "supersonic-inflow", "faces": "block1.imin"},
        "out": {"type": "outflow", "faces": "block1.imax"},
    }
    case = {
        "grid": {"blocks": [{"x": [0, 0.1], "y": [0, 0.01], "cells": [50, 1]}]},
        "gas": "h2-air-7",
        "states": {"mixture": mixture},
        "initial": "mixture",
        "boundaries": sides | {"walls": {"type": "symmetry", "faces": "*"}},
        "ignition": {"where": {"x": [0.01, 0.09]}, "temperature": 1700, "until": 5e-5 if timing else "lit"},
    }
    summary = solve(case | timing)
    assert "the flame went out" in findings(summary)
    assert field("case", "Temperature").max() < 501
