"""Mach 7 flare, and Patel's study of fluxes.

Kussoy and Horstman's cylinder with a 20 degree flare, as NASA's Turbulence Modeling Resource sets it up: Mach 7.11,
80 K, Re 5.706e6 per metre, wall at 311 K, on 128 x 96 cells. Pressure and heat flux are divided by their values 6 cm
ahead of the corner. The figures are mean differences from Wind-US with the same model, from there to 25 cm along the
flare. Patel's comparison is then repeated on this flare with `wilcox-2006`, on half as many cells each way:
the spread of the peaks among three fluxes. Every run starts from coarser grids, as his did.
"""

import numpy as np

from validation.harness.boundary_layers import tecplot_zones
from validation.harness.run import Run
from validation.harness.study import Study

GROUP = "interaction"
HEADLINE = ("Wind-US", "Heat flux against Wind-US, `sst-v`")
DISTANCE = np.linspace(-6, 24.5, 306)  # along the wall from the corner [cm]
PATEL = {"turbulence.model": "wilcox-2006", "grid.refine": 0.5, "solver.tolerance": 1e-6}
COLUMNS = {"pressure": "Wall pressure", "heat_flux": "Heat flux"}


def along_wall(run: Run, column: str) -> np.ndarray:
    wall = run.surface("body")
    values = np.interp(DISTANCE, 100 * wall["x"] / np.where(wall["x"] > 0, np.cos(np.radians(20)), 1), wall[column])
    return values / values[0]


def outside(study: Study, name: str) -> np.ndarray:
    (columns,) = tecplot_zones(study.data(f"tmr/mach7-flare/{name}.dat")).values()
    return columns


def compare_fluxes(study: Study) -> None:
    runs = {flux: study.solve(f"patel-{flux}", PATEL | {"scheme.flux": flux}) for flux in ("roe", "ausm+", "hlle+")}
    for (column, title), limit in zip(COLUMNS.items(), (0.05, 0.07), strict=True):
        peaks = {
            flux: (run.surface("body")[column] * (run.surface("body")["x"] > 0)).max() for flux, run in runs.items()
        }
        note = ", ".join(f"`{flux}` {peak:.4g}" for flux, peak in peaks.items()) + " (SI)."
        study.at_most(
            f"{title}: spread of the peaks",
            max(peaks.values()) / min(peaks.values()) - 1,
            limit,
            percent=True,
            note=note,
        )


def compare_models(study: Study) -> None:
    references = {model: outside(study, f"axiswblim7_wind_wall_{model.replace('-', '')}") for model in ("sa", "sst-v")}
    runs = {model: study.solve(model, {"turbulence.model": model}) for model in references}
    for model, run in runs.items():
        study.show(f"Iterations from free stream, `{model}`", run.iterations)
    for row, ((column, title), limit, measured) in enumerate(
        zip(COLUMNS.items(), (0.05, 0.1), ("pw_exp", "qw_exp"), strict=True), 1
    ):
        with study.plot(column, "distance from the corner [cm]", f"{title.lower()} / its upstream value") as axes:
            for model, reference in references.items():
                ours, theirs = along_wall(runs[model], column), np.interp(DISTANCE, reference[0], reference[row])
                study.at_most(
                    f"{title} against Wind-US, `{model}`", np.abs(ours / theirs - 1).mean(), limit, percent=True
                )
                (line,) = axes.plot(DISTANCE, ours, label=model)
                axes.plot(DISTANCE, theirs, "--", color=line.get_color(), label=f"Wind-US, {model}")
            axes.plot(*outside(study, measured), "ko", markersize=3, label="experiment")


def check(study: Study) -> None:
    compare_fluxes(study)
    compare_models(study)
