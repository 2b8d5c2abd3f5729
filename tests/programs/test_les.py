"""Large-eddy simulation: inflow fluctuations, subgrid models and blending; dual time stepping with sources."""

import json

import numpy as np
import pytest
from flows import PERIODIC, box, changed, columns, eddies, field, kinetic_energy
from programs import call, solve, write_yaml

SPEED, LENGTH = 1000.0, 0.05


def gusty(depth=None, **fluctuations):
    """A Mach 3 stream through one layer of cells, so thin that they hold what the inflow gives them."""
    inflow = {"type": "supersonic-inflow", "fluctuations": {"intensity": 0.02, "length": LENGTH} | fluctuations}
    boundaries = {"left": inflow, "right": {"type": "outflow"}, "sides": {"type": "symmetry", "faces": "*"}}
    case = box((1, 600), {"velocity": SPEED, "temperature": 270, "pressure": 1e4}, boundaries, size=(1e-4, 6))
    if depth:
        case["grid"]["blocks"][0] |= {"y": [0, depth], "z": [0, depth], "cells": [1, 40, 40]}
    return changed(case, time={"end": 2e-6})


def channel(time):
    """The same stream on a grid that resolves its fluctuations."""
    case = changed(gusty(), time=time)
    case["grid"]["blocks"][0] |= {"x": [0, 0.02], "y": [0, 0.05], "cells": [8, 16]}
    return case


@pytest.mark.parametrize("depth", [None, 1.0])
def test_fluctuations_have_the_intensity_asked_for_in_every_component(depth):
    solve(gusty(depth))
    for axis in "XYZ" if depth else "XY":
        deviation = field("case", f"Velocity{axis}") / SPEED - (axis == "X")
        assert deviation.std() == pytest.approx(0.02, rel=0.1)
        assert abs(deviation.mean()) < 0.003


def test_fluctuations_are_free_of_divergence_and_move_with_the_stream():
    # Anything else would turn into sound, of about density times sound speed times 20 m/s: 850 Pa.
    case = channel({"end": 4e-5})
    case["grid"]["blocks"][0] |= {"y": [0, 0.2], "cells": [20, 128]}
    solve(case)
    assert field("case", "VelocityY").std() > 10
    assert field("case", "Pressure").reshape(128, 20)[16:-16].std() < 50


def test_the_seed_decides_the_fluctuations():
    for name, seed in {"first": 7, "again": 7, "other": 8}.items():
        solve(gusty(seed=seed), name)
    first, again, other = (field(name, "VelocityY") for name in ("first", "again", "other"))
    assert np.array_equal(first, again) and abs(np.corrcoef(first, other)[0, 1]) < 0.3


@pytest.mark.parametrize("method", ["rk", "bdf2"])
def test_fluctuations_are_the_same_on_two_ranks_and_across_a_restart(method):
    case = changed(channel({"end": 2e-5, "step": 1e-6, "method": method}), solver={"tolerance": 1e-9})
    solve(case, "whole")
    solve(changed(case, time={"end": 1e-5}), ranks=2)
    solve(case, options=["--restart"])
    assert field("case", "VelocityY") == pytest.approx(field("whole", "VelocityY"), abs=1e-6)


@pytest.mark.parametrize("method", ["rk", "crank-nicolson"])
def test_a_fluctuating_inflow_keeps_the_second_order_in_time(method):
    fields = []
    for steps in (10, 20, 40):
        solve(changed(channel({"end": 1e-5, "step": 1e-5 / steps, "method": method}), solver={"tolerance": 1e-7}))
        fields.append(field("case", "VelocityY"))
    assert np.log2(np.linalg.norm(fields[0] - fields[1]) / np.linalg.norm(fields[1] - fields[2])) > 1.85


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda case: case.pop("time"), "need an unsteady run"),
        (lambda case: case["states"]["gas"].pop("velocity"), "give that a velocity"),
        (lambda case: case["boundaries"]["left"]["fluctuations"].update(intensity=2), "0.02 for 2%"),
        (lambda case: case["boundaries"]["left"]["fluctuations"].pop("length"), "length"),
    ],
)
def test_bad_fluctuations_are_refused(spoil, message):
    case = gusty()
    spoil(case)
    assert message in call("gusset", "run", write_yaml("bad.yaml", case), exits=(2,)).stderr


@pytest.mark.parametrize("model", ["smagorinsky", "wale", "vreman"])
def test_a_subgrid_model_drains_the_same_energy_on_both_engines(model):
    drained = []
    for grid in ({}, {"cells": "hex"}):
        case = changed(eddies(), grid=grid)
        solve(changed(case, flow="laminar", scheme={"ducros": True}), "bare")
        solve(changed(case, turbulence={"model": model}))
        drained.append(1 - kinetic_energy("case") / kinetic_energy("bare"))
    assert drained[0] > 1e-4 and drained[1] == pytest.approx(drained[0], rel=0.02)


@pytest.mark.parametrize("grid", [{}, {"cells": "hex"}])
def test_blending_is_the_same_across_block_interfaces_and_ranks(grid):
    solve(changed(eddies(), grid=grid), "whole")
    solve(changed(eddies((0, 0.375, 1)), grid=grid), "blocks")
    solve(changed(eddies(), grid=grid), "ranks", ranks=2)
    for name in ("blocks", "ranks"):
        assert field(name, "VelocityZ") == pytest.approx(field("whole", "VelocityZ"), abs=1e-9)


def test_blending_leaves_a_shock_without_overshoot():
    case = box((100, 1), {"density": 0.125, "pressure": 1e4}, {"all": {"type": "slip-wall", "faces": "*"}})
    case["states"]["driver"] = {"density": 1.0, "pressure": 1e5}
    start = {"state": "gas", "regions": [{"state": "driver", "where": {"x": [0, 0.5]}}]}
    solve(changed(case, initial=start, time={"end": 6e-4}, scheme={"ducros": True}))
    # Sod's problem has 30313 Pa between the expansion and the shock, which is at x = 0.83.
    pressure = field("case", "Pressure")
    assert pressure[55:80] == pytest.approx(30313, rel=0.02) and pressure.min() > 0.99e4


@pytest.mark.parametrize("method", ["bdf2", "crank-nicolson"])
def test_dual_time_stepping_follows_the_decay_of_turbulence(method):
    state = {"velocity": 100, "density": 1.0, "pressure": 1e5, "turbulence-intensity": 0.05, "viscosity-ratio": 1000}
    case = changed(box((2, 2), state, PERIODIC), flow="rans", turbulence={"model": "wilcox-2006"})
    solve(changed(case, time={"end": 0}), "start")
    names = ("TurbulentEnergyKinetic", "TurbulentDissipationRate")
    k, omega = (field("start", name)[0] for name in names)
    # Without gradients, omega falls as 1 / (1 + beta omega t), and k as that to the power of beta* / beta.
    end = float(1 / (0.0708 * omega))
    solve(changed(case, time={"end": end, "step": end / 40, "method": method}))
    assert field("case", names[0]) == pytest.approx(k * 0.5 ** (0.09 / 0.0708), rel=1e-3)
    assert field("case", names[1]) == pytest.approx(omega / 2, rel=1e-3)


@pytest.mark.parametrize("method", ["bdf2", "crank-nicolson"])
def test_dual_time_stepping_ignites_hydrogen_as_the_reactor_does(method):
    mixture = ("--temperature", 1100, "--pressure", 1e5, "--mole-fractions", "H2:2,O2:1,N2:3.76")
    reactor = json.loads(call("gusset", "reactor", "h2-air-7", *mixture, "--time", 1e-4, "--json").stdout)
    state = {"temperature": 1100, "pressure": 1e5, "mole-fractions": {"H2": 2, "O2": 1, "N2": 3.76}}
    case = changed(box((2, 2), state, PERIODIC), gas="h2-air-7", output={"probes": {"gas": [0.2, 0.2]}})
    summary = solve(changed(case, time={"end": 1e-4, "step": 4e-7, "method": method}))
    probe = columns("case/probes.csv")
    temperature = probe["gas.temperature"]
    assert summary["unconverged_steps"] == 0
    assert probe["time"][np.diff(temperature).argmax()] == pytest.approx(reactor["ignition_delay"], rel=0.02)
    assert temperature[-1] == pytest.approx(reactor["temperature"], rel=0.003)
