"""Profiles on subsonic inflows, throttles and sources of heat."""

import numpy as np
import pytest
from flows import GAMMA, GAS_CONSTANT, changed, columns, duct, field, topics, write_profile
from programs import refusal, solve

HEAT_CAPACITY = GAMMA * GAS_CONSTANT / (GAMMA - 1)
SETUPS = [("native", 1), ("unstructured", 2)]


def pipe(inflow, revolved=False):
    """Of radius 0.02 m, into 1 bar."""
    case = changed(duct(), states={"gas": {"mach": 0.4, "temperature": 300, "pressure": 1e5}})
    case["boundaries"] |= {"left": inflow, "right": {"type": "outflow", "pressure": 1e5}}
    block = case["grid"]["blocks"][0] | {"cells": [8, 10]}
    if revolved:
        return case | {"grid": {"blocks": [block | {"revolve": [0, 90], "cells": [8, 10, 16]}]}}
    return case | {"grid": {"blocks": [block], "geometry": "axisymmetric"}}


@pytest.mark.parametrize("revolved", [False, True])
@pytest.mark.parametrize("engine, ranks", SETUPS)
def test_each_stream_tube_expands_from_its_own_reservoir(revolved, engine, ranks):
    def run(inflow):
        return solve(changed(pipe({"type": "total-inflow"} | inflow, revolved), grid={"engine": engine}), ranks=ranks)

    twin = run({"total-pressure": 1.2e5, "total-temperature": 350})
    rake = write_profile("rake.csv", r=[0, 0.02], total_pressure=[1.3e5, 1.15e5], total_temperature=[400, 300])
    summary = run({"profile": rake})
    r = (np.arange(1000) + 0.5) * 2e-5
    total, cooling = 400 - 5000 * r, (1.3 - 7.5 * r) ** (-1 / 3.5)
    flux = 1e5 / (GAS_CONSTANT * total * cooling) * np.sqrt(2 * HEAT_CAPACITY * total * (1 - cooling))
    exact = flux @ r * 2e-5 * np.pi * (0.5 if revolved else 2)
    assert summary["boundaries"]["right"]["mass_flow"] == pytest.approx(exact, rel=4e-3)
    assert summary["iterations"] <= 1.5 * twin["iterations"]


@pytest.mark.parametrize("amount", [{}, {"mass-flow": 0.1}])
def test_a_profile_shapes_a_mass_flux(amount):
    rake = write_profile("rake.csv", r=[0, 0.02], mass_flux=[200, 100])
    summary = solve(pipe({"type": "mass-inflow", "profile": rake, "total-temperature": 300} | amount))
    flux = (field("case", "Density") * field("case", "VelocityX")).reshape(10, 8)[:, 4]
    exact = 2 * np.pi * (100 * 0.02**2 - 5000 * 0.02**3 / 3)
    assert summary["boundaries"]["right"]["mass_flow"] == pytest.approx(amount.get("mass-flow", exact), rel=2e-3)
    assert flux[0] / flux[-1] == pytest.approx(195 / 105, rel=1e-3)


def test_a_profile_in_time_is_carried_down_the_duct():
    history = write_profile("history.csv", time=[0, 1e-3], temperature=[300, 400])
    case = duct(profile=history) | {"output": {"probes": {"middle": [0.1575, 0.01]}}}
    assert "time" in refusal(case)
    for time in ({}, {"method": "bdf2", "step": 1e-5}):
        solve(case | {"time": {"end": 8e-4} | time})
        delay = 0.1575 / (2 * np.sqrt(GAMMA * GAS_CONSTANT * 300))
        assert columns("case/probes.csv")["middle.temperature"][-1] == pytest.approx(380 - 1e5 * delay, abs=0.1)


@pytest.mark.parametrize("engine, ranks", SETUPS)
def test_a_throttle_finds_the_pressure_that_passes_its_flow(engine, ranks):
    case = changed(
        pipe({"type": "total-inflow", "total-pressure": 1.2e5, "total-temperature": 350}), grid={"engine": engine}
    )
    twin = solve(case, ranks=ranks)
    flow = twin["boundaries"]["right"]["mass_flow"]
    case["boundaries"]["right"] = {"type": "outflow", "mass-flow": flow}
    summary = solve(case, ranks=ranks)
    assert summary["boundaries"]["right"]["mass_flow"] == pytest.approx(flow, rel=1e-10)
    assert summary["boundaries"]["right"]["pressure"] == pytest.approx(1e5, rel=1e-6)
    assert summary["iterations"] <= 1.5 * twin["iterations"]
    case["boundaries"]["right"]["mass-flow"] = 2 * flow
    assert (
        "is choked" in topics(solve(case | {"solver": {"max-iterations": 100}}, ranks=ranks, exits=(0, 4)))["outflow"]
    )


def test_a_throttled_inlet_spills_the_rest():
    names = {"imin": "air", "imax": ["throttle", "out"], "jmin": "mirror", "jmax": "out"}
    front = {"x": [0, 0.1], "y": [0, 0.02, 0.15], "cells": [24, [6, 20]], "names": names | {"imax": ["join", "out"]}}
    inlet = {
        "x": [0.1, 0.2],
        "y": [0, 0.02],
        "cells": [16, 6],
        "names": {"imax": "throttle", "jmin": "mirror", "jmax": "cowl"},
    }
    captured = float(5e4 / (GAS_CONSTANT * 300) * 2 * np.sqrt(GAMMA * GAS_CONSTANT * 300) * 0.02)
    case = duct() | {"grid": {"blocks": [front, inlet]}, "output": {"planes": {"face": {"x": 0.19}}}}
    case["boundaries"] = {
        "air": {"type": "supersonic-inflow"},
        "out": {"type": "outflow"},
        "walls": {"type": "slip-wall", "faces": ["mirror", "cowl"]},
        "throttle": {"type": "outflow", "mass-flow": 0.8 * captured},
    }
    face = solve(case)["planes"]["face"]
    assert face["mass_flow"] == pytest.approx(0.8 * captured, rel=1e-5)
    assert face["total_pressure"] == pytest.approx(5.6404 * 5e4, rel=0.02)  # behind a normal shock


def heated(share):
    """With this share of the heat that chokes it: T0 / T0* is 96 / 121 at Mach 2."""
    flow = 5e4 / (GAS_CONSTANT * 300) * 2 * np.sqrt(GAMMA * GAS_CONSTANT * 300) * 0.02
    power = float(share * flow * HEAT_CAPACITY * 540 * (121 / 96 - 1))
    return duct() | {
        "sources": [{"power": power, "where": {"x": [0.05, 0.2]}}],
        "output": {"planes": {"exit": {"x": 0.29}}},
    }


@pytest.mark.parametrize("engine, ranks", SETUPS)
def test_heat_moves_a_stream_along_its_rayleigh_line(engine, ranks):
    plane = solve(changed(heated(0.8), grid={"engine": engine}), ranks=ranks)["planes"]["exit"]
    assert plane["total_temperature"] == pytest.approx(540 * (1 + 0.8 * 25 / 96), rel=1e-6)
    assert plane["pressure"] * (1 + GAMMA * plane["mach"] ** 2) == pytest.approx(5e4 * 6.6, rel=1e-6)
    assert plane["mach"] > 1


def test_impossible_sources_get_their_cause():
    summary = solve(heated(2) | {"solver": {"max-iterations": 100}}, exits=(0, 4))
    assert "the sources choke the duct" in topics(summary)["inflow"]
    assert "sources" in refusal(duct() | {"sources": [{"power": 1, "where": {"x": [5, 6]}}]})
