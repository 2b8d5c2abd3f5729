"""Convected vortex.

An isentropic vortex, of core radius 0.1 m and peak swirl 100 m/s, is carried 0.6 m at 500 m/s through a patch that
joins 40 cells to 53. The order in time comes from the differences between runs of 80, 160 and 320 steps on one grid,
which leaves out the error in space. The exact solution is the same vortex, moved.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import GAMMA, HEAT_CAPACITY, observed_order

GROUP = "unsteady"
SPEED, SWIRL, CORE, END = 500.0, 100.0, 0.1, 1.2e-3


def vortex(x: np.ndarray, y: np.ndarray, time: float) -> dict[str, np.ndarray]:
    across, up = (x - 0.5 - SPEED * time) / CORE, y / CORE
    swirl = SWIRL * np.exp((1 - across**2 - up**2) / 2)
    temperature = 300 - swirl**2 / (2 * HEAT_CAPACITY)
    pressure = 1e5 * (temperature / 300) ** (GAMMA / (GAMMA - 1))
    return {
        "velocity_x": SPEED - swirl * up,
        "velocity_y": swirl * across,
        "temperature": temperature,
        "pressure": pressure,
    }


def check(study: Study) -> None:
    x, y = np.meshgrid(np.linspace(0, 1.6, 257), np.linspace(-0.5, 0.5, 161))
    study.write_table("vortex.csv", x=x, y=y, **vortex(x, y, 0))
    with study.plot("pressure", "x [m]", "pressure within 13 mm of y = 0 [Pa]") as axes:
        axes.plot(x[0], vortex(x[0], 0 * x[0], END)["pressure"], color="black", label="exact")
        for method in ("crank-nicolson", "bdf2"):
            common = {
                "initial": {"state": "air", "profile": "vortex.csv"},
                "time.method": method,
                "solver.tolerance": 1e-6,
            }
            runs = [study.solve(f"{method}-{steps}", common | {"time.step": END / steps}) for steps in (80, 160, 320)]
            pressures = np.array([run.field("Pressure") for run in runs])
            study.at_least(
                f"Order in time, `{method}`", observed_order(np.linalg.norm(np.diff(pressures, axis=0), axis=1)), 1.9
            )
            at_x, at_y = runs[-1].centres()
            exact = vortex(at_x, at_y, END)["pressure"]
            error = np.abs(pressures[-1] - exact).max() / np.ptp(exact)
            study.show(
                f"Largest error in pressure over the vortex's depth, `{method}`, 320 steps", f"{100 * error:.2g}%"
            )
            middle = np.abs(at_y) < 0.013
            axes.plot(at_x[middle], pressures[-1][middle], ".", markersize=4, label=method)
