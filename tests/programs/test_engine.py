"""Flight states, ramp inlets and nozzles, and the accounting of thrust."""

import numpy as np
import pytest
import yaml
from flows import GAMMA, GAS_CONSTANT, changed, duct, jet_in_cross_flow
from programs import ROOT, refusal, solve


def flying(**state):
    case = changed(duct(), output={"planes": {"exit": {"x": 0.3}}})
    return case | {"states": {"gas": state}}


# The standard's own tables
@pytest.mark.parametrize(
    "altitude, pressure, temperature",
    [(-1000, 113930, 294.651), (11000, 22700, 216.774), (30000, 1197.0, 226.509), (50000, 79.779, 270.65),
     (70000, 5.2209, 219.585), (86000, 0.37338, 186.946)],
)  # fmt: skip
def test_the_standard_atmosphere(altitude, pressure, temperature):
    plane = solve(flying(mach=3, altitude=altitude))["planes"]["exit"]
    assert (plane["pressure"], plane["temperature"]) == pytest.approx((pressure, temperature), rel=5e-5)


def test_a_dynamic_pressure_finds_its_altitude():
    plane = solve(flying(**{"mach": 7, "dynamic-pressure": 0.5 * GAMMA * 1197.0 * 49}))["planes"]["exit"]
    assert (plane["pressure"], plane["temperature"]) == pytest.approx((1197.0, 226.509), rel=1e-5)
    assert "runs from" in refusal(flying(mach=3, altitude=90000))
    assert "standard atmosphere sets this" in refusal(flying(mach=3, altitude=0, temperature=300))
    assert "gives from" in refusal(flying(**{"mach": 3, "dynamic-pressure": 1e8}))


def test_an_angle_of_attack_turns_the_stream_upward():
    case = flying(**{"mach": 3, "altitude": 0, "angle-of-attack": 4})
    case["boundaries"] = {name: {"type": "far-field"} for name in ("left", "right", "bottom", "top")}
    flows = {name: entry["mass_flow"] for name, entry in solve(case)["boundaries"].items()}
    assert flows["top"] / flows["right"] == pytest.approx(np.tan(np.radians(4)) * 0.3 / 0.02)


def inviscid(blocks, state, inflow):
    return {
        "grid": {"blocks": blocks},
        "states": {"air": state},
        "initial": "air",
        "boundaries": {inflow: {"type": "supersonic-inflow"}, "exit": {"type": "outflow"}},
        "solver": {"tolerance": 1e-9},
    }


@pytest.mark.parametrize("geometry", ["planar", "axisymmetric"])
def test_a_minimum_length_nozzle_ends_uniform_at_its_isentropic_area(geometry):
    nozzle = {"type": "minimum-length", "inflow-mach": 2, "exit-mach": 3, "height": 1, "cells": [60, 24]}
    nozzle["axisymmetric"] = geometry == "axisymmetric"
    case = inviscid([{"nozzle": nozzle}], {"mach": 2, "pressure": 1e5, "temperature": 1000}, "throat")
    case["boundaries"]["walls"] = {"type": "slip-wall", "faces": "nozzle-*"}
    boundaries = solve(changed(case, grid={"geometry": geometry}))["boundaries"]
    outflow = boundaries["exit"]
    assert outflow["area"] / boundaries["throat"]["area"] == pytest.approx(4.234568 / 1.6875, rel=1e-4)
    speed = 3 * np.sqrt(GAMMA * GAS_CONSTANT * 1000 * 1.8 / 2.8)
    pressure = 1e5 * (1.8 / 2.8) ** 3.5
    assert outflow["force"][0] == pytest.approx(outflow["mass_flow"] * speed + pressure * outflow["area"], rel=1e-3)


def engine(mach):
    blocks = [
        {"ramps": {"mach": 5, "angles": [6, 8], "height": 1, "cells": [90, 30]}},
        {"duct": {"cell-size": [0.05, 0.012], "parts": [{"length": 0.5}]}},
        {"nozzle": {"type": "expansion-ramp", "angle": 15, "length": 2, "cowl-length": 1, "cells": [30, 21]}},
    ]
    case = inviscid(blocks, {"mach": mach, "altitude": 25000}, "capture")
    case["boundaries"] |= {"far-field": {"type": "far-field"}, "spillage": {"type": "outflow"}}
    case["boundaries"]["walls"] = {"type": "slip-wall", "faces": "*"}
    performance = {"capture": "capture", "components": {"inlet": 0, "duct": 0.5, "nozzle": 2.5}}
    return case | {"output": {"planes": {"throat": {"x": 0.25}}, "performance": performance}}


def test_a_chained_engine_captures_its_stream_and_its_budget_closes():
    summary = solve(engine(5), ranks=2)
    figures, parts = summary["performance"], summary["components"]
    assert figures["mass_capture"] > 0.96
    assert figures["started"] == 1
    assert figures["net_thrust"] == pytest.approx(figures["net_thrust_from_stream"], rel=1e-6)
    assert figures["net_thrust"] == pytest.approx(sum(part["thrust"] for part in parts.values()), rel=1e-12)
    assert parts["inlet"]["thrust"] < figures["net_thrust"] < 0 < parts["nozzle"]["thrust"]
    assert parts["duct"]["thrust"] == pytest.approx(0, abs=1e-6)
    assert "specific_impulse" not in figures
    assert solve(engine(4), "slow")["performance"]["mass_capture"] < 0.85


def test_an_unstart_on_the_coarse_grids_is_not_inherited():
    case = yaml.safe_load((ROOT / "validation/engine/case.yaml").read_text())
    case["grid"]["refine"] = 0.4
    case["grid"]["blocks"][0]["ramps"]["cells"] = [200, 48]
    figures = solve(changed(case, solver={"levels": 2, "tolerance": 1e-4}))["performance"]
    assert figures["started"] == 1 and figures["net_thrust"] > 0


def test_ramps_for_hot_air_have_the_throat_that_its_stream_fills():
    case = engine(7)
    case["grid"]["blocks"] = [{"ramps": {"mach": 7, "angles": [6, 7, 8], "height": 1, "temperature": 221.55}}]
    summary = solve(changed(case, output=None, solver={"max-iterations": 0}), exits=(4,))
    # By four oblique shocks in Cantera's air; a perfect gas needs 0.0595.
    assert summary["boundaries"]["exit"]["area"] == pytest.approx(0.05671, rel=5e-3)


def test_an_injectors_reaction_and_fuel_count():
    case = jet_in_cross_flow(30)
    case["gas"] = {"mechanism": "h2-air-7", "reactions": False}
    for name, state in case["states"].items():
        state["mass-fractions"] = {"N2": 0.767, "O2": 0.233} if name == case["initial"] else {"H2": 1}
    summary = solve(changed(case, output={"performance": {"components": {"all": 0.04}}}))
    figures, port = summary["performance"], summary["boundaries"]["port"]
    assert figures["fuel_flow"] == pytest.approx(-port["mass_flow"])
    assert figures["net_thrust"] == pytest.approx(-port["force"][0])
    assert summary["components"]["all"]["injection_thrust"] == pytest.approx(figures["net_thrust"])
    assert figures["specific_impulse"] == pytest.approx(figures["net_thrust"] / (9.80665 * figures["fuel_flow"]))


def test_impossible_designs_are_refused():
    steep = engine(5)
    steep["grid"]["blocks"][0]["ramps"]["angles"] = [20, 25]
    assert "gentler ramps" in refusal(steep)
    alone = engine(5)
    del alone["grid"]["blocks"][0]
    assert "needs a `height`" in refusal(alone)
