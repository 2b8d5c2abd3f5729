"""Schülein's shock on a turbulent layer at Mach 5.

A wedge of 6, 10 or 14 degrees sends a shock onto a plate at 300 K (DLR, 1996; the tables are from NASA/TM-2013-216604).
The plate is resolved, and laminar up to x = 0.08 m, the middle of its measured transition. The model is `sst`. The
plateau is the mean pressure from x = 0.385 to 0.43 m.
"""

import numpy as np

from validation.harness.experiments import measured
from validation.harness.run import Run, first_crossing
from validation.harness.study import Study

GROUP = "walls"
HEADLINE = ("Experiment", "6 degrees: plateau pressure [Pa]")

# By angle: the generator's leading and trailing edges [m], and the measured plateau [Pa].
GENERATORS = {
    6: ((0.018, 0.0945), (0.3164, 0.0631), 16863),
    10: ((0.023, 0.115), (0.3184, 0.0629), 33225),
    14: ((0.036, 0.1355), (0.3271, 0.0629), 58236),
}


def block(leading: tuple[float, float], trailing: tuple[float, float]) -> dict:
    joints = [-0.01, 0, leading[0], 0.29, trailing[0], 0.37, 0.46]
    heights = np.interp(joints, (leading[0], trailing[0]), (leading[1], trailing[1]))
    fine = 8e-4
    along = [{"last": fine}, {"first": fine}, {"first": 2 * fine, "last": fine}, {}, {}, {"first": fine}]
    return {
        "jmin": [[x, 0] for x in joints],
        "jmax": np.c_[joints, heights],
        "cells": [[4, 12, 84, 40, 56, 40], 112],
        "spacing": {"i": along, "j": {"first": 1e-6, "last": 3e-4}},
        "names": {
            "imin": "stream",
            "imax": "exit",
            "jmin": ["free", *["plate"] * 5],
            "jmax": ["free", "free", "generator", "generator", "free", "free"],
        },
    }


def separation(run: Run) -> float:
    wall = run.surface("plate")
    return first_crossing(wall["x"], -wall["shear_x"], 0)


def check(study: Study) -> None:
    runs = {}
    for degrees, (leading, trailing, plateau) in GENERATORS.items():
        runs[degrees] = run = study.solve(str(degrees), {"grid.blocks": [block(leading, trailing)]})
        wall = run.surface("plate")
        mean = np.interp(np.linspace(0.385, 0.43), wall["x"], wall["pressure"]).mean()
        study.near(f"{degrees} degrees: plateau pressure [Pa]", mean, plateau, 0.04)
    study.between("14 degrees: separation [m]", separation(runs[14]), 0.304, 0.324)
    coarse = study.solve("coarse", {"grid.blocks": [block(*GENERATORS[14][:2])], "grid.refine": 0.5})
    study.show("The same on half the cells each way", separation(coarse))
    study.show("10 degrees: separation [m]", separation(runs[10]), "Measured: 0.334.")
    peak = wall["heat_flux"][wall["x"] > 0.3].max() / 1e3
    study.show("14 degrees: peak heat flux [kW/m2]", peak, "Measured: 73 to 79. DPLR has 110 with this model.")

    table = "experiments/schuelein-mach5/wall_pressure.csv"
    with study.plot("pressure", "x [m]", "pressure [kPa]") as axes:
        for number, (degrees, run) in enumerate(runs.items()):
            wall = run.surface("plate")
            axes.plot(wall["x"], wall["pressure"] / 1e3, f"C{number}", label=f"{degrees} degrees")
            if study.has_data(table):
                points = measured(study.data(table), generator_deg=str(degrees))
                axes.plot(points["x_m"], points["p_Pa"] / 1e3, f"C{number}o", ms=2)
        axes.set_xlim(0.28, 0.46)
