"""Turbulent inflow.

Synthetic eddies enter with an adiabatic Mach 2 boundary layer that is 10 mm thick, and cross 20 thicknesses of matched
wall on 160 x 26 x 24 cells, with `sa-iddes` at fifth order. The mean profile is Coles's under van Driest's
transformation. The stresses are in the usual ratios to the shear stress, and scaled by density as Morkovin has it.

The friction is the mean over the span, over each thickness along the plate, and over 1 ms. It has recovered where
it comes within 10% of van Driest II, at the layer's own momentum thickness, and stays there.
"""

import numpy as np
from scipy.optimize import brentq

from validation.harness.boundary_layers import van_driest_friction
from validation.harness.run import Run
from validation.harness.study import Study
from validation.harness.theory import GAS_CONSTANT, sound_speed, viscosity

GROUP = "eddies"
THICKNESS, MACH, TEMPERATURE, PRESSURE, SHAPE = 0.01, 2, 167, 25000, (24, 26, 160)
SPEED, DENSITY, HEATING = MACH * sound_speed(TEMPERATURE), PRESSURE / (GAS_CONSTANT * TEMPERATURE), 0.89 * 0.2 * MACH**2
WALL = TEMPERATURE * (1 + HEATING)


def write_layer(study: Study) -> str:
    y = np.linspace(1e-4, 0.03, 300)
    height, kinematic = np.minimum(y / THICKNESS, 1), viscosity(WALL) * WALL / (DENSITY * TEMPERATURE)
    limit = SPEED * np.sqrt(1 + 1 / HEATING)  # at which the gas would have no heat left

    def speeds(friction_speed: float) -> np.ndarray:
        law = (
            np.log(height * THICKNESS * friction_speed / kinematic) + 1.1 * np.sin(np.pi * height / 2) ** 2
        ) / 0.41 + 5.2
        return np.asarray(limit * np.sin(friction_speed * law / limit))

    friction_speed = brentq(lambda trial: speeds(trial)[-1] - SPEED, 5, 35)
    speed = speeds(friction_speed)
    temperature = WALL * (1 - (speed / limit) ** 2)
    shear = friction_speed**2 * temperature / WALL * (1 - 3 * height**2 + 2 * height**3)
    return study.write_table(
        "layer.csv",
        y=y,
        velocity_x=speed,
        temperature=temperature,
        uu=3.6 * shear,
        vv=1.3 * shear,
        ww=2 * shear,
        uv=-shear,
    )


def by_thickness(values: np.ndarray) -> np.ndarray:
    """The mean over all but x, in stretches of one thickness."""
    return np.asarray(values.reshape(-1, 20, SHAPE[2] // 20).mean(axis=(0, 2)))


def momentum_reynolds(run: Run) -> np.ndarray:
    y = run.centres()[1].reshape(SHAPE)[0, :, 0]
    density, speed = (run.field(name).reshape(SHAPE).mean(axis=0) for name in ("MeanDensity", "FavreMeanVelocityX"))
    edge, faces = np.searchsorted(y, 2 * THICKNESS), [0.0]
    for centre in y[:edge]:
        faces.append(2 * centre - faces[-1])
    deficit = np.diff(faces) @ (density * speed * (1 - speed / speed[edge]))[:edge]
    return by_thickness(deficit) / viscosity(TEMPERATURE)


def check(study: Study) -> None:
    layer = write_layer(study)
    changes = {"boundaries.inflow.profile": layer, "initial": {"state": "air", "profile": layer}}
    run = study.solve("layer", changes)
    shear = by_thickness(run.surface("plate")["mean_shear_x"].reshape(SHAPE[2], -1).T)
    friction = shear / (0.5 * DENSITY * SPEED**2)
    theory = np.array([van_driest_friction(each, MACH, TEMPERATURE, WALL) for each in momentum_reynolds(run)])
    errors = friction / theory - 1
    study.at_most(
        "Thicknesses until the friction has recovered",
        int(np.max(np.flatnonzero(~(abs(errors) <= 0.1)), initial=-1)) + 1,
        15,
    )
    study.show(
        "Its error from 15 thicknesses on; the largest anywhere",
        f"{errors[15:].mean():+.1%}; {errors[abs(errors).argmax()]:+.1%}",
    )
    stress = -(run.field("MeanDensity") * run.field("FavreCovarianceVelocity_xy")).reshape(SHAPE).mean(axis=0)
    resolved = np.max([by_thickness(row) for row in stress], axis=0) / shear
    study.show("Largest resolved shear stress over the wall's, from 15 thicknesses on", f"{resolved[15:].mean():.2f}")
    with study.plot("recovery", "x / thickness at the inflow", "ratio") as axes:
        axes.plot(np.arange(20) + 0.5, errors + 1, ".-", label="friction / van Driest II")
        axes.plot(np.arange(20) + 0.5, resolved, ".-", label="largest resolved shear stress / wall's")
