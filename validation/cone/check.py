"""Cone at Mach 3.

An inviscid, axisymmetric cone of half-angle 20 degrees, with a patch half way along. The reference is the
Taylor-Maccoll solution; the pressure is the mean over x > 0.6 m, behind the patch.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import cone_flow

GROUP = "viscous"
HEADLINE = ("Exact", "Pressure ratio, native engine")


def check(study: Study) -> None:
    exact, _ = cone_flow(3, np.radians(20))
    with study.plot("pressure", "x [m]", "surface pressure / free stream's") as axes:
        for engine in ("native", "unstructured"):
            wall = study.solve(engine, {"grid.engine": engine}).surface("cone")
            ratio = wall["pressure"] / 5637.5
            study.near(f"Pressure ratio, {engine} engine", ratio[wall["x"] > 0.6].mean(), exact, 0.005)
            axes.plot(wall["x"], ratio, label=engine)
        axes.axhline(exact, color="black", linestyle="--", label="Taylor-Maccoll")
