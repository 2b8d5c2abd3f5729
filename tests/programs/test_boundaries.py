"""Inflows deliver what they state, backflow brings the gas outside, and a flow that must be supersonic starts."""

import numpy as np
import pytest
from flows import GAMMA, GAS_CONSTANT, box, changed, duct, field, jet_in_cross_flow, plume, topics, wedge
from programs import solve


def sonic_flux(pressure, temperature):
    return pressure * np.sqrt(GAMMA / GAS_CONSTANT / temperature)


@pytest.mark.parametrize(
    "degrees, flux", [(30, "ldfss"), (8, "ldfss"), (2, "ausm+"), (30, "roe"), (60, "van-leer"), (150, "hllc")]
)
def test_a_sonic_jet_delivers_its_state_at_any_angle(degrees, flux):
    summary = solve(jet_in_cross_flow(degrees) | {"scheme": {"flux": flux}})
    expected = sonic_flux(5e5, 250) * np.sin(np.radians(degrees)) * 0.002
    assert -summary["boundaries"]["port"]["mass_flow"] == pytest.approx(expected, rel=1e-6)
    thrust = expected * np.sqrt(GAMMA * GAS_CONSTANT * 250) * np.cos(np.radians(degrees))
    assert -summary["boundaries"]["port"]["force"][0] == pytest.approx(thrust, rel=1e-6)
    assert field("case", "PressureStagnation").max() < 1.1 * 5e5 * 1.2**3.5
    assert "inflow" not in topics(summary)


def test_a_choked_reservoir_delivers_its_flow_at_an_angle():
    port = {"type": "total-inflow", "total-pressure": 1e6, "total-temperature": 300, "direction": [0.8, 0.6]}
    summary = solve(changed(jet_in_cross_flow(30), boundaries={"port": port}))
    expected = sonic_flux(1e6 / 1.2**3.5, 250) * 0.6 * 0.002
    assert -summary["boundaries"]["port"]["mass_flow"] == pytest.approx(expected, rel=1e-5)


def test_a_blocked_jet_is_reported():
    summary = solve(jet_in_cross_flow(90, pressure=1e4), exits=(0, 4))
    assert -summary["boundaries"]["port"]["mass_flow"] < 0.9 * sonic_flux(1e4, 250) * 0.002
    assert "blocks" in topics(summary)["inflow"]


def test_a_shock_leaves_through_a_free_stream_that_enters_obliquely():
    """The roof is an entry of its own. Were its flux imposed, it would send the shock back in full, like a wall."""
    block = {"corners": [[0, 0], [1, 0.176327], [1, 0.2], [0, 0.1]], "cells": [60, 16]}
    block["names"] = {"imin": "in", "imax": "out", "jmin": "ramp", "jmax": "roof"}
    case = changed(wedge(), grid={"blocks": [block]}, boundaries={"roof": {"type": "supersonic-inflow"}})
    solve(case | {"solver": {"tolerance": 1e-5}})
    assert field("case", "Pressure").max() < 1.35 * 2.0545 * 5637.5


def test_backflow_has_the_total_temperature_of_the_gas_outside():
    summary = solve(plume())
    assert field("case", "Temperature").max() < 305
    assert "reversed flow" in topics(summary)["outflow"]


def test_backflow_has_the_composition_of_a_named_state():
    states = {
        "gas": {"temperature": 300, "pressure": 1e5, "mass-fractions": {"N2": 1}},
        "room": {"temperature": 400, "pressure": 1e5, "mass-fractions": {"O2": 1}},
    }
    ends = {
        "left": {"type": "outflow", "pressure": 1e5, "state": "room"},
        "right": {"type": "outflow", "pressure": 0.9e5},
        "walls": {"type": "slip-wall", "faces": "*"},
    }
    case = box((8, 2), {}, ends) | {"states": states, "gas": {"mechanism": "air-5", "reactions": False}}
    summary = solve(case)
    assert field("case", "MassFractionO2") == pytest.approx(1, abs=1e-6)
    assert field("case", "TemperatureStagnation") == pytest.approx(400, rel=1e-6)
    assert "outflow" not in topics(summary)


@pytest.mark.parametrize("solver, ranks", [({}, 1), ({}, 2), ({"method": "lu-sgs"}, 1), ({"levels": 1}, 1)])
def test_a_supersonic_duct_starts_from_rest(solver, ranks):
    case = changed(duct(), states={"rest": {"temperature": 300, "pressure": 101325}}, initial="rest", solver=solver)
    summary = solve(case, ranks=ranks)
    assert field("case", "Mach") == pytest.approx(2, rel=1e-5)
    assert summary["verdict"]["clean"]


def test_a_reservoir_nozzle_starts_from_rest():
    walls = {"jmin": [[0, 0], [1, 0], [2, 0]], "jmax": [[0, 0.2], [1, 0.1], [2, 0.2]], "cells": [[30, 30], 6]}
    case = duct() | {"grid": {"blocks": [walls | {"names": {"imin": "left", "imax": "right"}}]}}
    case["states"] = {"gas": {"temperature": 300, "pressure": 1e6}}
    case["boundaries"]["left"] = {"type": "total-inflow", "total-pressure": 1e6, "total-temperature": 300}
    summary = solve(case | {"output": {"planes": {"exit": {"x": 2}}}})
    assert summary["boundaries"]["right"]["mass_flow"] == pytest.approx(0.1 * sonic_flux(1e6 / 1.2**3.5, 250), rel=0.01)
    assert summary["planes"]["exit"]["mach"] == pytest.approx(2.197, rel=0.02)  # at twice the throat's area
    assert summary["verdict"]["clean"]
