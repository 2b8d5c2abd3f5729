"""Ignition fronts settle on the defaults, and a flame holder's answer does not depend on the path to it."""

from pathlib import Path

import numpy as np
import pytest
from flows import changed, field
from programs import solve

AIR = {"N2": 0.767, "O2": 0.233}


def ramp(gas, fuel, share, mach, temperature, length, cells):
    """Premixed gas over 15 degrees."""
    corner, top = 0.15 * length, 0.8 * length
    block = {"jmin": [[0, 0], [corner, 0], [length, 0.228 * length]], "jmax": [[0, top], [corner, top], [length, top]]}
    block |= {
        "cells": [[cells // 4, cells], cells],
        "names": {"imin": "in", "imax": "out", "jmin": "wall", "jmax": "in"},
    }
    state = {"mach": mach, "temperature": temperature, "pressure": 7e4, "mass-fractions": AIR | {fuel: share}}
    return {
        "grid": {"blocks": [block]},
        "gas": gas,
        "states": {"mixture": state},
        "initial": "mixture",
        "boundaries": {"in": {"type": "supersonic-inflow"}, "out": {"type": "outflow"}, "wall": {"type": "slip-wall"}},
        "solver": {"max-iterations": 100, "freeze-limiter": False},
    }


RAMPS = {
    "hydrogen": ramp("h2-air-7", "H2", 0.005, 4.1, 800, 0.8, 48),
    "hydrogen-with-peroxides": ramp("h2-air-9", "H2", 0.006, 4.5, 800, 0.3, 32),
    "ethylene": ramp("c2h4-air-21", "C2H4", 0.02, 5, 950, 1.7, 24),
}


@pytest.mark.parametrize("engine", ["native", "unstructured"])
@pytest.mark.parametrize("name", RAMPS)
def test_a_front_of_a_few_cells_settles_and_keeps_its_elements(name, engine):
    summary = solve(changed(RAMPS[name], grid={"engine": engine}))
    assert field("case", "Temperature").max() > 1700
    assert all(abs(element["imbalance"]) < 1e-6 for element in summary["elements"].values())
    assert all(field("case", f"MassFraction{name}").min() >= 0 for name in summary["boundaries"]["out"]["species_flow"])


def test_a_restart_of_a_burning_flow_takes_the_same_steps():
    case = RAMPS["hydrogen-with-peroxides"]
    solve(changed(case, solver={"max-iterations": 12}), "whole", exits=(0, 4))
    solve(changed(case, solver={"max-iterations": 6}), exits=(4,))
    solve(changed(case, solver={"max-iterations": 12}), options=["--restart"], exits=(0, 4))
    assert np.array_equal(field("case", "Temperature"), field("whole", "Temperature"))


def test_a_start_from_a_frozen_solution_waits_for_its_radicals():
    case = changed(ramp("h2-air-9", "H2", 0.006, 4.1, 620, 5, 24), solver={"tolerance": 1e-5})
    case["states"]["mixture"]["pressure"] = 1e4
    solve(changed(case, gas={"mechanism": "h2-air-9", "reactions": False}, solver={"tolerance": 1e-9}), "frozen")
    solve(case | {"initial": {"solution": str(Path("frozen").resolve())}})
    # Behind the shock it is at 950 K and 0.35 bar, where it lights in about a metre.
    assert field("frozen", "Temperature").max() < 1000
    assert field("case", "Temperature").max() > 1400


def flame_holder(temperature):
    """Hydrogen from a slot ahead of a cavity."""
    parts = [{"length": 0.04}, {"length": 0.02, "port": {"diameter": 1.5e-4, "cells": 4}}]
    parts += [{"length": 0.08, "cavity": {"depth": 0.012, "aft-angle": 25}, "roof-angle": 2}]
    parts += [{"length": 0.06, "roof-angle": 3}]
    duct = {"height": 0.02, "cell-size": [2.4e-3, 1e-3], "wall-spacing": 2e-4, "parts": parts}
    air = {"mach": 2.8, "temperature": temperature, "pressure": 1e5, "mass-fractions": AIR}
    fuel = {"mach": 1, "direction": [0, 1, 0], "temperature": 300, "pressure": 1.5e5, "mass-fractions": {"H2": 1}}
    walls = {"type": "wall", "faces": ["floor", "roof", "cavity"], "wall-matching": True}
    sides = {"inflow": {"type": "supersonic-inflow"}, "port": {"type": "supersonic-inflow", "state": "fuel"}}
    return {
        "grid": {"blocks": [{"duct": duct}]},
        "gas": "h2-air-9",
        "flow": "rans",
        "states": {"air": air, "fuel": fuel},
        "initial": "air",
        "boundaries": sides | {"exit": {"type": "outflow"}, "walls": walls},
        "solver": {"tolerance": 1e-6},
    }


def water_share(summary):
    """Of what all the fuel would make."""
    sides = summary["boundaries"]
    return sides["exit"]["species_flow"]["H2O"] / (8.94 * abs(sides["port"]["mass_flow"]))


def test_the_start_up_does_not_overheat_a_cavity():
    """The air's total temperature is 869 K, and a pocket at 1,100 K lights the fuel."""
    for seed in range(4):
        case = changed(flame_holder(350), grid={"coarsen": 2}, solver={"levels": 0, "max-iterations": 16})
        case["states"]["air"]["pressure"] += 1e-3 * seed
        solve(case | {"output": {"snapshots": {"every": 1}}}, f"run{seed}", exits=(4,))
        for snapshot in sorted(Path(f"run{seed}/snapshots").glob("*.cgns")):
            snapshot.rename(snapshot.with_name("solution.cgns"))
            assert field(snapshot.parent, "Temperature").max() < 1.1 * 869


def test_a_flame_holder_stays_cold_unless_it_is_lit_and_then_stays_lit():
    burnt = []
    for levels, ranks in ((0, 1), (1, 2)):
        case = changed(flame_holder(350), solver={"levels": levels})
        assert water_share(solve(case, "cold", ranks)) < 1e-4
        igniter = {"where": {"x": [0.065, 0.1], "y": [-1, 0]}, "temperature": 1500}
        solve(changed(case, ignition=igniter), "lit", ranks)
        from_lit = {"state": "air", "solution": str(Path("lit").resolve())}
        burnt.append(water_share(solve(case | {"initial": from_lit}, "held", ranks)))
    assert burnt[0] > 0.5
    assert burnt[1] == pytest.approx(burnt[0], rel=1e-4)
