"""Supersonic turbulent plate, resolved and wall-matched.

The thesis's plate: 952 m/s, 250 K, 25 kPa, adiabatic, `wilcox-1998`, here in air on 48 x 80 cells. Figures are taken
at x = 0.9 m. The same nodes make a structured grid, an unstructured one of quadrilaterals, and a mixed one whose outer
30% of rows are triangles, as the thesis's hex-prism grid has them. Profiles are compared as shares of the stream's
speed and of the wall's temperature. The matched grids grow from their first cell by 1.15 at most.
"""

from pathlib import Path

import h5py
import numpy as np

from validation.harness.boundary_layers import momentum_thickness, van_driest_friction
from validation.harness.run import Run, zones_of
from validation.harness.study import Study
from validation.harness.theory import GAS_CONSTANT, sound_speed, viscosity

GROUP = "viscous"
SPEED, DENSITY, STATION = 952, 25000 / (GAS_CONSTANT * 250), 0.9
MATCHED_CELLS = {1: 60, 3: 52, 10: 43, 30: 34, 100: 25}  # by first y+


def on_wall(run: Run, column: str) -> float:
    wall = run.surface("plate")
    return float(np.interp(STATION, wall["x"], wall[column]))


def write_mixed_grid(run: Run, path: Path) -> None:
    """The run's nodes, in SU2's format."""
    with h5py.File(run.folder / "solution.cgns") as file:
        x, y = (zones_of(file)[0][f"GridCoordinates/Coordinate{axis}/ data"][()] for axis in "XY")
    node = np.arange(x.size).reshape(x.shape)
    cells = []
    for j, i in np.ndindex(x.shape[0] - 1, x.shape[1] - 1):
        a, b, c, d = node[j, i], node[j, i + 1], node[j + 1, i + 1], node[j + 1, i]
        cells += [f"9 {a} {b} {c} {d}"] if j < 0.7 * len(x) else [f"5 {a} {b} {c}", f"5 {a} {c} {d}"]
    lines = ["NDIME= 2", f"NELEM= {len(cells)}", *cells, f"NPOIN= {x.size}"]
    lines += [f"{a:.17g} {b:.17g}" for a, b in zip(x.flat, y.flat, strict=True)] + ["NMARK= 4"]
    for name, side in {"stream": node[:, 0], "outlet": node[:, -1], "plate": node[0], "top": node[-1]}.items():
        lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {len(side) - 1}"]
        lines += [f"3 {a} {b}" for a, b in zip(side[:-1], side[1:], strict=True)]
    path.write_text("\n".join(lines) + "\n")


def compare_grids(study: Study, resolved: Run) -> None:
    write_mixed_grid(resolved, study.work / "mixed.su2")
    base = resolved.table("lines/rake.csv")
    grids: dict[str, dict[str, object]] = {
        "quadrilaterals": {"grid.engine": "unstructured"},
        "mixed": {"grid": {"file": "mixed.su2"}},
    }
    for name, changes in grids.items():
        rake = study.solve(name, changes).table("lines/rake.csv")
        gaps = [
            np.abs(np.interp(base["y"], rake["y"], rake[c]) - base[c]).max() / base[c].max()
            for c in ("velocity_x", "temperature")
        ]
        study.at_most(f"Velocity and temperature profiles, {name} against structured", np.max(gaps), 0.01, percent=True)


def compare_walls(study: Study, resolved: Run) -> None:
    wall_unit = 0.5e-6 / on_wall(resolved, "y_plus")
    with study.plot("matching", "y+", "u / free stream's") as axes:
        rake = resolved.table("lines/rake.csv")
        axes.semilogx(rake["y"] / wall_unit, rake["velocity_x"] / SPEED, "k", label="resolved")
        for y_plus, cells in MATCHED_CELLS.items():
            grid = {
                "grid.blocks.0.cells": [48, cells],
                "grid.blocks.0.spacing.j.first": round(2 * y_plus * wall_unit, 7),
            }
            run = study.solve(f"matched-{y_plus}", grid | {"boundaries.plate.wall-matching": True})
            study.near(
                f"Matched shear [Pa] at y+ = {y_plus}",
                on_wall(run, "shear_x"),
                on_wall(resolved, "shear_x"),
                0.05,
                note=f"{run.iterations} iterations.",
            )
            rake = run.table("lines/rake.csv")
            axes.plot(rake["y"] / wall_unit, rake["velocity_x"] / SPEED, ".", markersize=4, label=f"first y+ {y_plus}")


def check(study: Study) -> None:
    resolved = study.solve("resolved")
    reynolds = DENSITY * SPEED * np.interp(STATION, *momentum_thickness(resolved)) / viscosity(250)
    theory = van_driest_friction(reynolds, SPEED / sound_speed(250), 250, on_wall(resolved, "temperature"))
    study.near("Cf against van Driest II", on_wall(resolved, "shear_x") / (0.5 * DENSITY * SPEED**2), theory, 0.08)
    compare_walls(study, resolved)
    compare_grids(study, resolved)
