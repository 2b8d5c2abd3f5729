"""The fifth-order scheme, and its time steps."""

import numpy as np
import pytest
from flows import PERIODIC, box, changed, columns, eddies, field, kinetic_energy, wedge, write_profile
from programs import refusal, solve

FIFTH = {"order": 5}


def vortex(**more):
    return changed(eddies(**more), flow="laminar", scheme=FIFTH)


def wave(cells, amplitude=0.01, **sections):
    """A wave of density that goes once round a periodic box."""
    x = (np.arange(cells) + 0.5) / cells
    density = 1 + amplitude * np.sin(2 * np.pi * x)
    case = box((cells, 1), {"velocity": 200, "density": 1.0, "pressure": 1e5}, PERIODIC)
    start = {"state": "gas", "profile": write_profile("wave.csv", x=x, density=density)}
    solve(changed(changed(case, initial=start, scheme=FIFTH, time={"end": 5e-3}), **sections))
    return field("case", "Density") - density


def test_a_smooth_wave_converges_at_fifth_order_and_disturbs_no_pressure():
    coarse, fine = (np.abs(wave(cells)).max() for cells in (16, 32))
    assert np.log2(coarse / fine) > 4.8
    assert field("case", "Pressure") == pytest.approx(1e5, rel=1e-10)


def test_its_time_steps_are_of_fourth_order():
    results = [wave(16, time={"step": 5e-3 / steps}) for steps in (20, 40, 80)]
    assert np.log2(np.linalg.norm(results[0] - results[1]) / np.linalg.norm(results[1] - results[2])) > 3.8


def test_convection_makes_no_kinetic_energy():
    # The vortex starts at its own pressure and Mach 0.03, so that sound takes next to none of the energy.
    x, y, z = (values.ravel() for values in np.meshgrid(*[(np.arange(8) + 0.5) * np.pi / 4] * 3))
    start = {"velocity_x": np.sin(x) * np.cos(y) * np.cos(z), "velocity_y": -np.cos(x) * np.sin(y) * np.cos(z)}
    start["pressure"] = 800 + (np.cos(2 * x) + np.cos(2 * y)) * (np.cos(2 * z) + 2) / 16
    case = changed(vortex(), flow="euler", scheme={"least-upwinding": 0, "ducros": True})
    case["grid"]["blocks"][0] |= {axis: [0, 2 * np.pi] for axis in "xyz"}
    case["initial"] = {"profile": write_profile("slow.csv", x=x, y=y, z=z, **start)}
    solve(case | {"time": {"end": 0}}, "start")
    solve(case | {"time": {"end": 3}})
    assert field("case", "VelocityZ").std() > 0.1  # it has broken down
    assert kinetic_energy("case") == pytest.approx(kinetic_energy("start"), rel=1e-3)


def test_the_stencil_reaches_across_blocks_and_ranks():
    solve(vortex(), "whole")
    solve(vortex(edges=(0, 0.375, 1)), "blocks")
    solve(vortex(edges=(0, 0.125, 0.375, 1)), "thin")
    solve(vortex(), "ranks", ranks=2)
    for name in ("blocks", "thin", "ranks"):
        assert field(name, "VelocityZ") == pytest.approx(field("whole", "VelocityZ"), abs=1e-9)


def test_a_symmetry_plane_is_a_mirror():
    for name, length, sides in (("whole", 2, PERIODIC), ("half", 1, {"all": {"type": "symmetry", "faces": "*"}})):
        x = (np.arange(12 * length) + 0.5) / 12
        start = write_profile(
            "sound.csv", x=x, pressure=1e5 + 5e3 * np.cos(np.pi * x), velocity_x=9 * np.sin(2 * np.pi * x)
        )
        case = box((12 * length, 1), {"temperature": 300, "pressure": 1e5}, sides, (length, 1))
        solve(changed(case, initial={"profile": start}, scheme=FIFTH, time={"end": 2e-3, "step": 1e-4}), name)
    assert field("half", "Pressure") == pytest.approx(field("whole", "Pressure")[:12], rel=1e-11)


def test_a_free_stream_stays_through_curved_blocks_and_a_patch():
    case = changed(wedge(layers=(4, 5)), scheme=FIFTH, time={"end": 3e-4})
    case["boundaries"] = {"all": {"type": "far-field", "faces": "*"}}
    solve(case)
    assert field("case", "Pressure") == pytest.approx(5637.5, rel=1e-10)


def test_a_shock_that_crosses_a_patch_keeps_mass_and_energy():
    case = changed(wedge(), scheme=FIFTH)
    case["boundaries"] = {"all": {"type": "slip-wall", "faces": "*"}}
    case["states"] = {"air": {"temperature": 300, "pressure": 1e4}, "driver": {"temperature": 300, "pressure": 1e6}}
    case["initial"] = {"state": "air", "regions": [{"state": "driver", "where": {"x": [0, 0.2]}}]}
    before, after = (solve(changed(case, time={"end": end}), ranks=2) for end in (0, 1e-3))
    assert after["cells"]["triangle"] > 0 and np.median(field("case", "Pressure")) > 3e4
    assert after["totals"] == pytest.approx(before["totals"], rel=1e-12)


def tube(left, right, end, cells=100, **sections):
    case = box(
        (cells, 1),
        right,
        {"ends": {"type": "outflow", "faces": ["left", "right"]}, "sides": {"type": "symmetry", "faces": "*"}},
    )
    case["states"]["driver"] = left
    start = {"state": "gas", "regions": [{"state": "driver", "where": {"x": [0, 0.5]}}]}
    return solve(changed(case, initial=start, scheme=FIFTH, time={"end": end}, **sections))


def test_sods_shock_has_its_pressure_without_overshoot():
    tube({"density": 1.0, "pressure": 1e5}, {"density": 0.125, "pressure": 1e4}, 6e-4)
    pressure = field("case", "Pressure")
    assert pressure[55:80] == pytest.approx(30313, rel=0.02) and pressure.min() > 0.99e4


@pytest.mark.parametrize(
    ("left", "right", "end"),
    [
        ({"density": 1.0, "pressure": 1e8}, {"density": 1e-3, "pressure": 1}, 8e-6),
        (
            {"density": 1.0, "pressure": 4e4, "velocity": [-1500, 0]},
            {"density": 1.0, "pressure": 4e4, "velocity": 1500},
            2e-4,
        ),
    ],
)
def test_a_blast_and_a_vacuum_stay_positive(left, right, end):
    assert tube(left, right, end)["status"] == "finished"
    assert field("case", "Density").min() > 0 and field("case", "Temperature").min() > 0


def test_a_slug_of_hydrogen_keeps_its_fractions_between_0_and_1():
    common = {"temperature": 300, "pressure": 1e5, "velocity": 600}
    tube(common | {"mass-fractions": {"H2": 1}}, common | {"mass-fractions": {"N2": 1}}, 5e-4, gas="h2-air-7")
    hydrogen = field("case", "MassFractionH2")
    assert hydrogen.min() > -1e-12 and hydrogen.max() < 1 + 1e-12
    assert hydrogen[70] > 0.99 and hydrogen[90] < 1e-3


def test_it_ignites_hydrogen_when_far_shorter_steps_do():
    state = {"temperature": 1100, "pressure": 1e5, "mole-fractions": {"H2": 2, "O2": 1, "N2": 3.76}}
    case = changed(
        box((2, 2), state, PERIODIC, (1e-3, 1e-3)),
        gas="h2-air-7",
        time={"end": 1e-4},
        output={"probes": {"gas": [2e-4, 2e-4]}},
    )
    delays = []
    for sections in ({"time": {"step": 2e-8}}, {"scheme": FIFTH}):
        solve(changed(case, **sections))
        probe = columns("case/probes.csv")
        delays.append(np.interp(1600, probe["gas.temperature"], probe["time"]))
    assert 1e-5 < delays[0] < 9e-5 and delays[1] == pytest.approx(delays[0], rel=0.03)


def test_what_it_cannot_do_is_refused_or_said():
    assert "time-accurate" in refusal(changed(wedge(), scheme=FIFTH))
    assert "1, 2 or 5" in refusal(changed(wedge(), scheme={"order": 3}))
    assert "fewer than 3 stages" in refusal(changed(vortex(), solver={"stages": 2}))
    assert "second order" in str(solve(changed(vortex(), grid={"cells": "hex"}))["warnings"])
