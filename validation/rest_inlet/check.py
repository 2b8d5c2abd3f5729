"""REST-class inlet.

`examples/rest-inlet.yaml` on five grids: Mach 6.64, Reynolds number 4e6 per metre, thermally perfect air, `sst`,
400 K walls with wall matching, a half model 1.15 m long, and a patch between inlet and isolator. These are the
conditions of Stefanski's inlet, whose geometry is not public; this one is our own design, so there is no outside
reference. Every run starts from the free stream with the default solver. The inviscid runs drop the viscous correction.
`validation/run rest_inlet --large` solves the two finest grids, on two ranks; without that option, their figures are
those kept from its last run. [Performance](performance.md#the-rest-class-inlet) has their time and memory.

The figures do not approach a limit as the grid is refined: from the third grid on the pressure drag stays within 1%,
but the friction grows by 3% with each. Refinement thins the wall cells too, from the log layer to the edge of the
viscous sublayer, so the wall treatment changes along with the grid. On the finest, the verdict notes 257 cells outside
the cowl that expand to 193 K, below the gas's fits. The picture is of its plane of symmetry; the gap at x = 0 is the
patch.
"""

import json
from typing import Any

import numpy as np

from validation.harness.paths import ROOT
from validation.harness.run import Run
from validation.harness.study import Study
from validation.rest_inlet.picture import draw_symmetry_plane

GROUP = "scramjet"
CASE = ROOT / "examples" / "rest-inlet.yaml"
REFINEMENTS = (0.3, 0.45, 0.675)
LARGE_REFINEMENTS = (1.35, 2.7)
INVISCID = {
    "grid.refine": REFINEMENTS[1],
    "flow": "euler",
    "turbulence": None,
    "grid.blocks.0.inlet.viscous-correction": None,
    "grid.blocks.0.inlet.wall-spacing": None,
    "boundaries.inlet-wall": {"type": "slip-wall"},
    "boundaries.isolator-wall": {"type": "slip-wall"},
}
MEANS = ("pressure", "temperature", "mach", "total_pressure", "mass_flow", "stream_thrust")
STUDIED = {
    "mass_capture": "Mass capture",
    "mach": "Exit Mach number",
    "pressure_ratio": "Pressure ratio",
    "total_pressure_recovery": "Total-pressure recovery",
    "drag": "Drag [N]",
    "pressure_drag": "Of which pressure [N]",
    "friction_drag": "Of which friction [N]",
    "heat_load": "Heat load [W]",
}


def orders_converged(run: Run) -> float:
    history = run.table("history.csv")
    return -np.log10(np.max([values[-1] for name, values in history.items() if name.startswith("residual")]))


def level_of(run: Run) -> dict[str, Any]:
    """What the study takes from one grid."""
    sweep = run.table("sweeps/duct.csv")
    return {
        "cells": run.cell_count,
        "iterations": run.iterations,
        "orders": orders_converged(run),
        "rejected_steps": int(np.sum(np.diff(run.table("history.csv")["residual_energy"]) == 0)),
        "limiter_frozen": bool(run.summary["limiter_frozen"]),
        "y_plus": float(np.median(run.surface("inlet-wall")["y_plus"])),
        "memory_mb": run.summary["peak_memory_mb"],
        "performance": {name: run.summary["performance"][name] for name in STUDIED},
        "sweep": {name: [float(f"{value:.5g}") for value in sweep[name]] for name in ("x", "pressure_ratio")},
    }


def large_levels(study: Study) -> list[dict[str, Any]]:
    kept = study.folder / "large-levels.json"
    if study.large:
        runs = [study.solve(f"refine-{size}", {"grid.refine": size}, case=CASE, ranks=2) for size in LARGE_REFINEMENTS]
        kept.write_text("[\n" + ",\n".join(json.dumps(level_of(run)) for run in runs) + "\n]\n", "utf-8")
        draw_symmetry_plane(study, "mach", runs[-1])
    else:
        study.plots.append("mach.png")
    return list(json.loads(kept.read_text("utf-8")))


def check(study: Study) -> None:
    design = study.solve("inviscid", INVISCID, case=CASE).summary["performance"]
    study.at_least("Inviscid capture at Mach 6.64", design["mass_capture"], 0.95, percent=True)
    slow = study.solve("inviscid-mach-4", INVISCID | {"states.flight.mach": 4}, case=CASE).summary["performance"]
    study.show("Inviscid capture at Mach 4", f"{100 * slow['mass_capture']:.1f}%", "The rest spills through the notch.")

    runs = [study.solve(f"refine-{refine}", {"grid.refine": refine}, case=CASE) for refine in REFINEMENTS]
    levels = [*map(level_of, runs), *large_levels(study)]
    study.at_least("Orders converged, the least of five grids", np.min([level["orders"] for level in levels]), 5)
    steps = "Each grid is 1.5, 1.5, 2 and 2 times as fine as the last in every direction."
    study.show("Cells", ", ".join(str(level["cells"]) for level in levels), steps)
    study.show("Iterations", ", ".join(str(level["iterations"]) for level in levels))
    study.at_most("Rejected steps, the most on one grid", max(level["rejected_steps"] for level in levels), 2)
    study.at_most("Grids whose limiter had to be frozen", sum(level["limiter_frozen"] for level in levels), 0)
    study.at_most("Peak memory on the finest grid [1e9 bytes]", levels[-1]["memory_mb"] * 2**20 / 1e9, 12)
    study.show("Median y+ on the inlet's wall", ", ".join(f"{level['y_plus']:.2g}" for level in levels))
    for name, label in STUDIED.items():
        values = [level["performance"][name] for level in levels]
        change = f"The finest grid changes it by {100 * (values[-1] / values[-2] - 1):+.2g}%."
        study.show(label, ", ".join(f"{value:.4g}" for value in values), change)

    other = study.solve("unstructured", {"grid.refine": REFINEMENTS[1], "grid.engine": "unstructured"}, case=CASE)
    ours, theirs = (run.summary["planes"]["exit"] for run in (runs[1], other))
    gaps = {name: abs(theirs[name] / ours[name] - 1) for name in MEANS}
    worst = max(gaps, key=gaps.__getitem__)
    note = f"On the second grid; the largest is in `{worst}`."
    study.at_most("Engines' exit averages differ by", gaps[worst], 0.02, percent=True, note=note)

    with study.plot("pressure-ratio", "x [m]", "mass-weighted pressure / free stream's") as axes:
        for level in levels:
            axes.plot(level["sweep"]["x"], level["sweep"]["pressure_ratio"], label=f"{level['cells']} cells")
        sweep = other.table("sweeps/duct.csv")
        axes.plot(sweep["x"], sweep["pressure_ratio"], "--", label=f"{other.cell_count}, unstructured")
