"""Supersonic vortex.

Isentropic flow through a quarter of an annulus between slip walls of radius 1 and 1.384 m, at Mach 2.25 on the inner
one. Speed falls as one over the radius, which gives the exact density. A patch joins 24 cells to 34 across the middle
of the coarsest grid; each further grid has twice the cells each way. The scheme is the default one, limiter included.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import GAMMA, GAS_CONSTANT, HEAT_CAPACITY, observed_order, sound_speed

GROUP = "inviscid"
REFINEMENTS = (2, 4, 8)


def exact(radius: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Speed, pressure and temperature."""
    inner_speed = 2.25 * sound_speed(300)
    temperature = 300 + inner_speed**2 * (1 - radius**-2.0) / (2 * HEAT_CAPACITY)
    return inner_speed / radius, 1e5 * (temperature / 300) ** (GAMMA / (GAMMA - 1)), temperature


def write_inlet(study: Study) -> None:
    heights = np.linspace(0.99, 1.4, 4000)
    profile = np.column_stack([heights, 0 * heights, *exact(heights)])
    np.savetxt(
        study.work / "inlet.csv",
        profile,
        delimiter=",",
        header="y,velocity_y,velocity_x,pressure,temperature",
        comments="",
    )


def check(study: Study) -> None:
    write_inlet(study)
    with study.plot("errors", "refinement", "mean error in density") as axes:
        for engine in ("native", "unstructured"):
            errors = []
            for refine in REFINEMENTS:
                run = study.solve(
                    f"{engine}-{refine}",
                    {"grid.refine": refine, "grid.engine": engine, "boundaries.inlet.profile": "inlet.csv"},
                )
                _, pressure, temperature = exact(np.hypot(*run.centres()))
                errors.append(np.abs(run.field("Density") * GAS_CONSTANT * temperature / pressure - 1).mean())
            listed = ", ".join(f"{error:.2e}" for error in errors)
            study.at_least(
                f"Order of the L1 error in density, {engine} engine",
                observed_order(errors),
                1.9,
                note=f"Errors {listed}.",
            )
            axes.loglog(REFINEMENTS, errors, "o-", label=engine)
        axes.loglog(REFINEMENTS, errors[-1] * np.square(np.divide(8, REFINEMENTS)), "k--", label="second order")
