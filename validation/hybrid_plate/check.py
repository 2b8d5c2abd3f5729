"""Hybrid models on a RANS grid.

The [supersonic plate](#supersonic_plate) is solved with `sa` and with `sst`. From there the hybrid form of each runs
for four times as long as the stream takes to cross the plate. Friction is compared at x = 0.9 m, where the cells are
four thicknesses of the layer long, and again on cells of one thickness.
"""

from validation.harness.paths import CASES
from validation.harness.study import Study
from validation.supersonic_plate.check import on_wall

GROUP = "eddies"
PLATE = CASES / "supersonic_plate/case.yaml"


def check(study: Study) -> None:
    for model in ("sa", "sst"):
        for columns in (48, 144):
            name, grid = f"{model}-{columns}", {"grid.blocks.0.cells": [columns, 80]}
            rans = study.solve(name, grid | {"turbulence.model": model}, case=PLATE)
            changes = {
                "flow": "les",
                "turbulence.model": f"{model}-iddes",
                "initial": {"state": "air", "solution": name},
                "time": {"end": 4.2e-3, "step": 3e-4, "method": "bdf2"},
            }
            hybrid = study.solve(f"hybrid-{name}", grid | changes, case=PLATE)
            study.near(
                f"Shear [Pa], `{model}-iddes` on {columns} columns",
                on_wall(hybrid, "shear_x"),
                on_wall(rans, "shear_x"),
                0.03,
            )
