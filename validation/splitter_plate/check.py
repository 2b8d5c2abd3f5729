"""Reacting splitter plate.

Hydrogen at 3800 m/s meets air at 1200 m/s behind a plate of no thickness, both at 1000 K and 1 atm, with `wilcox-1998`
and `h2-air-7`. The thesis gives no sizes: here the plate is 0.05 m long and wall-matched, and the layer runs for 0.3 m
between slip walls 0.16 m apart.
"""

import numpy as np

from validation.harness.chemistry import element_imbalance
from validation.harness.study import Study

GROUP = "reacting"


def check(study: Study) -> None:
    runs = {engine: study.solve(engine, {"grid.engine": engine}, exits=(0, 4)) for engine in ("native", "unstructured")}
    for engine, run in runs.items():
        history = run.table("history.csv")
        worst = np.max([values[-1] for name, values in history.items() if name.startswith("residual_")])
        study.at_most(f"Residual, {engine} engine", worst, 1e-6, note=f"{run.iterations} iterations.")
    study.at_most("Imbalance of elements", np.max([*map(element_imbalance, runs.values())]), 1e-5)
    native, unstructured = (run.table("lines/exit.csv") for run in runs.values())
    for name in ("Y_H2O", "eddy_viscosity"):
        difference = np.max(abs(native[name] - unstructured[name])) / native[name].max()
        study.at_most(f"Exit: engines' largest difference in `{name}`, over its peak", difference, 0.02, percent=True)
    study.show("Exit: peak temperature [K]", native["temperature"].max())
    with study.plot("water", "mass fraction of H2O at the exit", "y [m]") as axes:
        axes.plot(native["Y_H2O"], native["y"], label="native")
        axes.plot(unstructured["Y_H2O"], unstructured["y"], "k:", label="unstructured")
        axes.set_ylim(-0.03, 0.03)
