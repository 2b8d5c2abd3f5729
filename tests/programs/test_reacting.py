"""Reacting flow, in every solver and on both engines."""

import json

import numpy as np
import pytest
from flows import changed, field
from programs import call, solve

DUCT = {
    "grid": {"blocks": [{"x": [0, 0.12], "y": [0, 0.01], "cells": [48, 2], "names": {"imin": "in", "imax": "out"}}]},
    "gas": "h2-air-7",
    "states": {
        "mixture": {
            "mach": 3,
            "temperature": 1200,
            "pressure": 1e5,
            "mass-fractions": {"N2": 0.755, "O2": 0.24, "H2": 0.005},
        }
    },
    "initial": "mixture",
    "boundaries": {
        "in": {"type": "supersonic-inflow"},
        "out": {"type": "outflow"},
        "sides": {"type": "slip-wall", "faces": "*"},
    },
    "solver": {"tolerance": 1e-7},
}
SPECIES = ("H2", "O2", "H2O", "OH", "H", "O", "N2")


def water_made(summary):
    outlet = summary["boundaries"]["out"]
    return outlet["species_flow"]["H2O"] / outlet["mass_flow"]


@pytest.mark.parametrize(
    ("method", "engine"),
    [
        ("newton", "native"),
        ("newton", "unstructured"),
        *((name, "native") for name in ("line", "gmres", "lu-sgs", "rk")),
    ],
)
def test_hydrogen_burns_as_in_a_plug_flow_and_keeps_its_elements(method, engine):
    summary = solve(changed(DUCT, solver={"method": method}, grid={"engine": engine}))
    # The same steady flow, integrated along x with Cantera 3.2.0's rates.
    assert water_made(summary) == pytest.approx(0.03146, rel=0.02)
    assert all(abs(element["imbalance"]) < 1e-6 for element in summary["elements"].values())
    fractions = np.array([field("case", f"MassFraction{name}") for name in SPECIES])
    assert fractions.min() >= 0
    assert fractions.sum(axis=0) == pytest.approx(1, abs=1e-13)


def test_a_cool_stream_burns_only_with_an_ignition_region():
    cool = changed(DUCT, states={"mixture": DUCT["states"]["mixture"] | {"temperature": 850, "mach": 4}})
    assert water_made(solve(cool)) < 1e-6
    assert water_made(solve(changed(cool, ignition={"where": {"x": [0, 0.05]}, "temperature": 1500}))) > 0.02


def test_a_closed_box_burns_as_the_reactor_does():
    still = DUCT["states"]["mixture"] | {"mach": 0}
    box = changed(DUCT, states={"mixture": still}, time={"end": 1e-4, "method": "bdf2", "step": 5e-7})
    box["grid"]["blocks"][0]["cells"] = [2, 2]
    box["boundaries"] = {"sides": DUCT["boundaries"]["sides"]}
    solve(box)
    state = ("--temperature", 1200, "--pressure", 1e5, "--mass-fractions", "N2:0.755,O2:0.24,H2:0.005")
    vessel = json.loads(call("gusset", "reactor", "h2-air-7", *state, "--time", 1e-4, "--json").stdout)
    assert field("case", "Temperature") == pytest.approx(vessel["temperature"], rel=0.003)


def test_explicit_steps_shorten_to_follow_an_ignition_or_say_that_they_cannot():
    box = changed(DUCT, states={"mixture": DUCT["states"]["mixture"] | {"mach": 0}}, time={"end": 5e-3})
    box["grid"] = {"blocks": [{"x": [0, 1], "y": [0, 1], "cells": [2, 2]}]}
    box["boundaries"] = {"sides": DUCT["boundaries"]["sides"]}
    assert solve(box)["verdict"]["clean"]
    state = ("--temperature", 1200, "--pressure", 1e5, "--mass-fractions", "N2:0.755,O2:0.24,H2:0.005")
    vessel = json.loads(call("gusset", "reactor", "h2-air-7", *state, "--time", 5e-3, "--json").stdout)
    # Unlit it would stay at 1200 K. The long steps that follow are of first order in the recombination.
    assert field("case", "Temperature") == pytest.approx(vessel["temperature"], rel=0.01)
    assert "fail to ignite" in str(solve(changed(box, time={"step": 1e-4}), "fixed")["verdict"])
