"""Shu and Osher's shock and entropy wave.

A Mach 3 shock runs into a density of 1 + 0.2 sin 5x (J. Comput. Phys. 83, 1989). The error is the mean difference in
density at t = 1.8 from the converged answer, which is second order's on 6,400 cells, averaged over each coarser cell.
"""

import numpy as np

from validation.harness.study import Study

GROUP = "eddies"
FINEST = 6400


def density(study: Study, order: int, cells: int) -> np.ndarray:
    x = -5 + 10 * (np.arange(cells) + 0.5) / cells
    profile = study.write_table(f"wave-{cells}.csv", x=x, density=1 + 0.2 * np.sin(5 * x))
    changes = {"scheme.order": order, "grid.blocks.0.cells": [cells, 1], "initial.profile": profile}
    return study.solve(f"order-{order}-{cells}", changes).field("Density")


def check(study: Study) -> None:
    converged = density(study, 2, FINEST)
    with study.plot("density", "x", "density") as axes:
        axes.plot(np.linspace(-5, 5, FINEST), converged, "k", linewidth=0.7, label="converged")
        axes.set_xlim(-1, 3)
        for cells in (200, 400):
            errors = []
            for order, count in ((5, cells), (2, 2 * cells)):
                values = density(study, order, count)
                errors.append(np.abs(values - converged.reshape(count, -1).mean(axis=1)).mean())
                if cells == 200:
                    axes.plot(
                        -5 + 10 * (np.arange(count) + 0.5) / count,
                        values,
                        ".-",
                        linewidth=0.5,
                        markersize=3,
                        label=f"order {order}, {count} cells",
                    )
            study.verdict(
                f"Error of fifth order on {cells} cells",
                f"{errors[0]:.3g}",
                f"at most second order's on {2 * cells}: {errors[1]:.3g}",
                holds=errors[0] <= errors[1],
            )
