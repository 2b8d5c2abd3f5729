"""Laminar hydrogen flame.

A planar premixed flame in air at 300 K and 1 atm, with `h2-air-9` and mixture-averaged diffusion, marched in time on
cells of 15 µm from a smooth step between fresh and burnt gas. Its speed is that of the fresh gas less the drift of
the 800 K point, over the last quarter of 2 ms. The reference is Cantera's free flame, with the same mechanism and
transport model.
"""

from typing import Any

import numpy as np

from validation.harness.chemistry import cantera_gas, cantera_module
from validation.harness.run import first_crossing
from validation.harness.study import Study

GROUP = "combustor"
HEADLINE = ("Cantera", "Equivalence ratio 0.7: flame speed [m/s]")

FEED_SPEEDS = {0.7: 1.3, 1.0: 2.3, 1.5: 3.0}  # [m/s], rough, to keep the flame in the fine cells


def fresh_gas(ratio: float) -> Any:
    gas = cantera_gas("h2-air-9")
    gas.transport_model = "mixture-averaged"
    gas.TPX = 300, 101325, {"H2": 2 * ratio, "O2": 1, "N2": 3.76}
    return gas


def free_flame(ratio: float) -> Any:
    flame = cantera_module().FreeFlame(fresh_gas(ratio), width=0.03)
    flame.set_refine_criteria(ratio=2, slope=0.01, curve=0.02)
    flame.solve(loglevel=0, auto=True)
    return flame


def write_step(study: Study, ratio: float) -> dict[str, object]:
    """Returns the burnt state."""
    gas, x = fresh_gas(ratio), np.linspace(0, 0.012, 1201)
    flux, fresh = gas.density * FEED_SPEEDS[ratio], np.r_[gas.T, gas.Y]
    gas.equilibrate("HP")
    states = fresh + np.outer(0.5 + 0.5 * np.tanh((x - 0.0025) / 1.5e-4), np.r_[gas.T, gas.Y] - fresh)
    speed = flux * 8314.46 * states[:, 0] * (states[:, 1:] / gas.molecular_weights).sum(axis=1) / 101325
    header = ",".join(["x", "velocity_x", "temperature", *(f"Y_{name}" for name in gas.species_names)])
    np.savetxt(study.work / "step.csv", np.c_[x, speed, states], delimiter=",", header=header, comments="")
    return {"velocity": speed[-1], "temperature": gas.T, "pressure": gas.P, "mass-fractions": gas.mass_fraction_dict()}


def flame_speed(study: Study, name: str, ratio: float, changes: dict[str, object]) -> tuple[float, np.ndarray]:
    """And the rows x and temperature, with x from the 800 K point."""
    mixture = {
        "states.burnt": write_step(study, ratio),
        "states.fresh.mole-fractions.H2": 2 * ratio,
        "boundaries.inflow.mass-flux": fresh_gas(ratio).density * FEED_SPEEDS[ratio],
        "initial": {"state": "fresh", "profile": "step.csv"},
    }
    # The hot fresh gas in the step explodes, faster than an implicit step could follow.
    study.solve(f"{name}-lit", mixture | changes | {"time": {"end": 2e-5}})
    run = study.solve(name, mixture | changes | {"initial": {"state": "fresh", "solution": f"{name}-lit"}})
    x = run.centres()[0]
    before, after = (run.field("Temperature", f"snapshots/flow_{number:06}.cgns") for number in (3, 4))
    drift = (first_crossing(x, after, 800) - first_crossing(x, before, 800)) / 5e-4
    return FEED_SPEEDS[ratio] - drift, np.array([x - first_crossing(x, after, 800), after])


def check(study: Study) -> None:
    with study.plot("temperature", "x [mm]", "temperature [K]") as axes:
        for ratio in FEED_SPEEDS:
            flame = free_flame(ratio)
            speed, (x, temperature) = flame_speed(study, f"ratio-{ratio}", ratio, {})
            study.near(f"Equivalence ratio {ratio}: flame speed [m/s]", speed, flame.velocity[0], 0.05)
            axes.plot(1e3 * x, temperature, label=f"Equivalence ratio {ratio}")
            axes.plot(1e3 * (flame.grid - first_crossing(flame.grid, flame.T, 800)), flame.T, "k:")
        axes.set_xlim(-0.6, 1.6)
    uniform, _ = flame_speed(study, "uniform", 1.0, {"gas.diffusion": "uniform"})
    study.show("Equivalence ratio 1.0, with one diffusivity for all species [m/s]", uniform)
