"""A burning jet in cross flow.

`examples/jet.yaml`, as [the manual](eddies.md#an-example) runs it: `sst` first, and from there `sst-iddes` at fifth
order, with synthetic eddies and through two patches. The geometry is our own and the grid coarse, so this checks
the method and not the flame.
"""

import numpy as np

from validation.harness.paths import ROOT
from validation.harness.study import Study

GROUP = "eddies"
CASE = ROOT / "examples/jet.yaml"
STEADY = {
    "time": None,
    "output": None,
    "boundaries.inflow.eddies": None,
    "flow": "rans",
    "turbulence.model": "sst",
    "scheme.order": 2,
}


def check(study: Study) -> None:
    mean = study.solve("mean", STEADY, case=CASE)
    run = study.solve("eddies", {"initial.solution": "mean"}, case=CASE)
    study.verdict(
        "The run", f"{run.iterations} steps on {run.cell_count} cells", "ends", holds=run.status == "finished"
    )
    least = np.min([run.field(f"MassFraction{name}") for name in ("H2", "O2", "H2O", "OH", "H", "O")])
    study.at_least("The least mass fraction", least, 0)
    heats = (each.summary["heat_release"]["total"] for each in (run, mean))
    study.show("Heat release [W] at the end; by RANS", "{:.0f}; {:.0f}".format(*heats))
    study.show(
        "Resolved share of the turbulent energy; outside the RANS layer; independent samples",
        "{resolved_share:.0%}; {resolved_share_in_les:.0%}; {independent_samples:.0f}".format(
            **run.summary["averages"]
        ),
    )
    x, y, z = 1e3 * run.centres()
    middle = np.abs(z) < 0.36
    with study.plot("temperature", "x [mm]", "y [mm]", size=(7.2, 2.7)) as axes:
        filled = axes.tricontourf(x[middle], y[middle], run.field("Temperature")[middle], 24, cmap="inferno")
        axes.figure.colorbar(filled, label="temperature [K] at the end")
