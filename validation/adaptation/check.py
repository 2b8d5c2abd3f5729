"""Adaptation against uniform refinement.

Each case starts from a coarse grid, and is given a quarter of the cells of its finest uniform one with `adapt`. The
reference is that uniform grid, and the error is the largest among the figures named. The flare is the
[Mach 7 one](#mach7_flare) with `sa`, and the inlet the [REST-class one](#rest_inlet).
`validation/run adaptation --large` solves the inlet, on two ranks; without that option, its figures are those kept from
the last such run. [Performance](performance.md#adaptation-and-error-bars) has the times.
"""

import json
from collections.abc import Mapping

from validation.harness.paths import CASES
from validation.harness.study import Study
from validation.rest_inlet.check import CASE as INLET
from validation.rest_inlet.check import STUDIED

GROUP = "grids"
HEADLINE = ("Finest uniform grid", "Flare: largest difference")
FLARE = CASES / "mach7_flare/case.yaml"
LOADS = {"output.performance": {"walls": ["body"]}, "solver.tolerance": 1e-6}
FLARE_FIGURES = ("pressure_drag", "friction_drag", "heat_load")
UNSETTLED = "The uniform grids have not converged either: their friction still grows by 3% with each."


def differences(figures: Mapping[str, float], reference: Mapping[str, float]) -> tuple[float, str]:
    """The largest, and all of them as text."""
    shares = {name: figures[name] / value - 1 for name, value in reference.items()}
    return max(map(abs, shares.values())), ", ".join(f"`{name}` {100 * each:+.2f}%" for name, each in shares.items())


def check_flare(study: Study) -> None:
    finest = study.solve("flare-uniform", LOADS | {"grid.refine": 4}, case=FLARE)
    reference = {name: finest.summary["performance"][name] for name in FLARE_FIGURES}
    with study.plot("heat-flux", "x [m]", "heat flux [W/m²]") as axes:
        for share in (4, 16):
            budget = {"grid.refine": 0.25, "adapt.max-cells": finest.cell_count // share}
            run = study.solve(f"flare-{share}", LOADS | budget, case=FLARE)
            worst, listed = differences(run.summary["performance"], reference)
            note = f"{run.cell_count} cells against {finest.cell_count}: {listed}."
            if share == 4:
                study.at_most("Flare: largest difference", worst, 0.01, percent=True, note=note)
            else:
                study.show("The same on a sixteenth of the cells", f"{100 * worst:.2g}%", note)
            wall = run.surface("body")
            axes.plot(wall["x"], wall["heat_flux"], label=f"adapted, {run.cell_count} cells")
        wall = finest.surface("body")
        axes.plot(wall["x"], wall["heat_flux"], "k--", label=f"uniform, {finest.cell_count}")
        axes.set(xlim=(-0.1, 0.24), ylim=(0, 1.3e5))


def check_inlet(study: Study) -> None:
    finest = json.loads((CASES / "rest_inlet/large-levels.json").read_text("utf-8"))[-1]
    kept = study.folder / "large-inlet.json"
    if study.large:
        run = study.solve("inlet", {"grid.refine": 0.45, "adapt.max-cells": finest["cells"] // 4}, case=INLET, ranks=2)
        figures = {name: run.summary["performance"][name] for name in STUDIED}
        kept.write_text(json.dumps({"cells": run.cell_count, "performance": figures}) + "\n", "utf-8")
    adapted = json.loads(kept.read_text("utf-8"))
    worst, listed = differences(adapted["performance"], finest["performance"])
    note = f"{adapted['cells']} cells against {finest['cells']}: {listed}."
    study.at_most("Inlet: largest difference", worst, 0.01, percent=True, note=note, cause=UNSETTLED)


def check(study: Study) -> None:
    check_flare(study)
    check_inlet(study)
