"""REST-class inlet.

`examples/rest-inlet.yaml` on coarser grids: Mach 6.64, Reynolds number 4e6 per metre, thermally perfect air, `sst`,
400 K walls with wall matching, a half model 1.15 m long, and a patch between inlet and isolator. These are the
conditions of Stefanski's inlet, whose geometry is not public; this one is our own design, so there is no outside
reference. Every run starts from the free stream with the default solver. The inviscid runs drop the viscous correction.
"""

import numpy as np

from validation.harness.paths import ROOT
from validation.harness.run import Run
from validation.harness.study import Study

GROUP = "scramjet"
CASE = ROOT / "examples" / "rest-inlet.yaml"
REFINEMENTS = (0.3, 0.45, 0.675)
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
    "heat_load": "Heat load [W]",
}


def orders_converged(run: Run) -> float:
    history = run.table("history.csv")
    return -np.log10(np.max([values[-1] for name, values in history.items() if name.startswith("residual")]))


def check(study: Study) -> None:
    design = study.solve("inviscid", INVISCID, case=CASE).summary["performance"]
    study.at_least("Inviscid capture at Mach 6.64", design["mass_capture"], 0.95, percent=True)
    slow = study.solve("inviscid-mach-4", INVISCID | {"states.flight.mach": 4}, case=CASE).summary["performance"]
    study.show("Inviscid capture at Mach 4", f"{100 * slow['mass_capture']:.1f}%", "The rest spills through the notch.")

    runs = [study.solve(f"refine-{refine}", {"grid.refine": refine}, case=CASE) for refine in REFINEMENTS]
    study.at_least("Orders converged, the least of three grids", np.min([*map(orders_converged, runs)]), 5)
    cells = [run.cell_count for run in runs]
    study.show("Cells", ", ".join(map(str, cells)), "Each grid is 1.5 times finer in every direction.")
    study.show("Iterations", ", ".join(str(run.iterations) for run in runs))
    for name, label in STUDIED.items():
        study.show(label, ", ".join(f"{run.summary['performance'][name]:.4g}" for run in runs))

    other = study.solve("unstructured", {"grid.refine": REFINEMENTS[1], "grid.engine": "unstructured"}, case=CASE)
    ours, theirs = (run.summary["planes"]["exit"] for run in (runs[1], other))
    gaps = {name: abs(theirs[name] / ours[name] - 1) for name in MEANS}
    worst = max(gaps, key=gaps.__getitem__)
    note = f"On the middle grid; the largest is in `{worst}`."
    study.at_most("Engines' exit averages differ by", gaps[worst], 0.02, percent=True, note=note)

    with study.plot("pressure-ratio", "x [m]", "mass-weighted pressure / free stream's") as axes:
        for run, label in zip([*runs, other], [*(f"{count} cells" for count in cells), "unstructured"], strict=True):
            sweep = run.table("sweeps/duct.csv")
            axes.plot(sweep["x"], sweep["pressure_ratio"], "--" if run is other else "-", label=label)
