"""Wieting's steel tube.

A tube of 76 mm stands for five seconds across air at Mach 6.47 (NASA TM-100484; the surface temperatures are as
Eilmer's authors digitised them). The steel marches in time under a laminar, quasi-steady perfect gas. Gas and steel
have 48 cells along their interface; in the mismatched run the steel has 31. The balance sets the heat in the gas's own
energy fluxes against what the steel stores and passes to its bore.
"""

import numpy as np
from scipy.special import erfcx

from validation.harness.experiments import measured
from validation.harness.run import Run
from validation.harness.study import Study
from validation.harness.theory import GAS_CONSTANT, HEAT_CAPACITY, PRANDTL, viscosity

GROUP = "walls"
HEADLINE = ("Experiment", "Largest error along the surface [K]")

CAUSE = "Laminar air at these conditions brings a seventh less heat than was measured, as the theory below agrees."


def nose_by_theory() -> float:
    """Fay and Riddell's heating of a cylinder (J. Aero. Sci. 25, 1958), into a thick, slightly curved slab."""
    pitot, total, start, radius, time = 38135, 241.5 + 2015.43**2 / (2 * HEAT_CAPACITY), 294.4, 0.0381, 5
    edge, wall = (pitot / (GAS_CONSTANT * t) * viscosity(t) for t in (total, start))
    strain = np.sqrt(2 * (1 - 701 / pitot) * GAS_CONSTANT * total) / radius
    transfer = 0.57 * PRANDTL**-0.6 * edge**0.4 * wall**0.1 * np.sqrt(strain) * HEAT_CAPACITY
    depth = np.sqrt(16.24 / (8030 * 502.48) * time)
    return start + (total - start) * (1 - erfcx(transfer * depth / 16.24)) * (1 + np.sqrt(np.pi) / 4 * depth / radius)


def surface(run: Run) -> tuple[np.ndarray, np.ndarray]:
    """The angle from the nose [rad] and the temperature."""
    wall = run.surface("tube", along="y")
    return np.arctan2(wall["y"], -wall["x"]), wall["temperature"]


def check(study: Study) -> None:
    runs = {"Matched": study.solve("matched")}
    runs["Mismatched"] = study.solve("mismatched", {"grid.blocks.1.cells": [31, 24]})
    for name, run in runs.items():
        study.between(f"{name}: the nose after 5 s [K]", surface(run)[1][0], 456, 486, cause=CAUSE)
        steel = run.summary["solids"]["tube"]
        lost = (steel["heat_stored"] + steel["heat_out"]) / run.boundaries["tube"]["energy_flow"] - 1
        study.at_most(f"{name}: imbalance of heat", abs(lost), 1e-10)
    study.show("Fay and Riddell's heating on thick steel: the nose [K]", nose_by_theory())
    real = {
        "gas": {"mechanism": "h2-air-7", "reactions": False},
        "states.air.mass-fractions": {"N2": 0.767, "O2": 0.233},
    }
    study.show("Thermally perfect air: the nose [K]", surface(study.solve("real", real | {"time.step": 0.5}))[1][0])
    study.show("Half the cells each way: the nose [K]", surface(study.solve("coarse", {"grid.refine": 0.5}))[1][0])
    study.show("Four times the step: the nose [K]", surface(study.solve("long", {"time.step": 0.5}))[1][0])

    points = measured(study.data("experiments/wieting-cylinder/measured_surface_temperature_5s.csv"))
    errors = np.interp(points["theta_rad"], *surface(runs["Matched"])) - points["T_K"]
    study.at_most("Largest error along the surface [K]", np.abs(errors).max(), 25, cause="As at the nose.")
    with study.plot("surface", "angle from the nose [rad]", "temperature after 5 s [K]") as axes:
        for (name, run), style in zip(runs.items(), ("-", "--"), strict=True):
            axes.plot(*surface(run), style, label=name.lower())
        axes.plot(points["theta_rad"], points["T_K"], "k.", label="experiment")
