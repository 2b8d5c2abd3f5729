"""Two bumps at Mach 2.

A channel 5 m by 1 m with two 4% circular bumps, at 256 K and 5637.5 Pa, after section 5.2 of Stefanski's thesis.
Its two blocks meet at x = 2.5 m with 40 against 56 cells in y, and then also 4 against 7 in z. The reference is the
same channel with 40 cells on both sides. Every run is converged by twelve orders, so that what is left of each
balance is the interface's.
"""

import numpy as np

from validation.harness.run import Run
from validation.harness.study import Study
from validation.harness.theory import sound_speed

GROUP = "inviscid"
ROUND_OFF = 1e-11


def cells(upstream: tuple[int, int], downstream: tuple[int, int]) -> dict[str, object]:
    return {"grid.blocks.0.cells": [80, *upstream], "grid.blocks.1.cells": [80, *downstream]}


def imbalance(run: Run) -> float:
    return float(np.abs([balance["imbalance"] for balance in run.summary["conservation"].values()]).max())


def check(study: Study) -> None:
    matched = study.solve("matched", cells((40, 1), (40, 1)))
    reference = matched.surface("floor")
    with study.plot("floor-pressure", "x [m]", "floor pressure [Pa]") as axes:
        axes.plot(reference["x"], reference["pressure"], color="black", label="matched")
        for name, grid in (("y", cells((40, 1), (56, 1))), ("yz", cells((40, 4), (56, 7)))):
            run = study.solve(name, grid)
            floor = run.surface("floor")
            difference = floor["pressure"] / np.interp(floor["x"], reference["x"], reference["pressure"]) - 1
            study.at_most(f"Patched in {name}: worst balance of mass, momentum and energy", imbalance(run), ROUND_OFF)
            study.at_most(
                f"Patched in {name}: mean difference in floor pressure", np.abs(difference).mean(), 0.01, percent=True
            )
            study.at_most(
                f"Patched in {name}: iterations over the matched grid's",
                run.iterations / matched.iterations,
                1.2,
                note=f"{run.iterations} and {matched.iterations}.",
            )
            axes.plot(floor["x"], floor["pressure"], "--", label=f"patched in {name}")
    spanwise = np.abs(run.field("VelocityZ")).max() / (2 * sound_speed(256))
    study.at_most("Patched in yz: largest spanwise velocity over the inflow's", spanwise, 0.001, percent=True)
    leaky = study.solve("interpolated", cells((40, 1), (56, 1)) | {"grid.interfaces": "interpolate"})
    study.show("Interpolated in y, with no patch: worst balance", imbalance(leaky))
