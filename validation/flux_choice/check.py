"""Every flux on the checks that a default must pass.

Each row gives, in this order: the largest error in total temperature on an inviscid ramp at Mach 3 (limit 0.3%); the
dip or asymmetry in pressure on the nose of a Mach 20 cylinder at first order (0.2%); how far the heating on the axis of
a Mach 6 sphere lies under its peak (1.5%), and its ratio to the default's (within 10%); and the iterations of an
inviscid ramp on cells that are resolved to the wall (150). A dash is a run that did not converge in 150 iterations.
Only the default is held to the limits. It also carries a moving contact exactly, as the tests check, which
`van-leer` and `ausm` do not.
"""

import math

import numpy as np

from validation.carbuncle.check import blemish
from validation.harness.paths import CASES
from validation.harness.study import Study

GROUP = "interaction"
SPLITTINGS = ("ldfss", "ldfss-2", "van-leer", "ausm", "ausm+", "radespiel-kroll")
FLUXES = (*SPLITTINGS, "roe", "harten", "frink", "hlle", "hllem", "hlle+", "hllc", "jst")


def measures(study: Study, flux: str) -> tuple[float, float, float, float, float]:
    """As on the page, with the heating itself [W/m2]. NaN for a run that did not converge."""
    files = ("case.yaml", str(CASES / "carbuncle/case.yaml"), "sphere.yaml", "thin.yaml")
    changes = {"scheme.flux": flux, "solver.max-iterations": 150}
    ramp, cylinder, sphere, thin = (
        study.solve(f"{flux}-{k}", changes | ({"grid.refine": 0.5} if k == 1 else {}), case=file, exits=(0, 3, 4))
        for k, file in enumerate(files)
    )
    total = ramp.field("Temperature") * (1 + 0.2 * ramp.field("Mach") ** 2)
    pressure, heating = cylinder.surface("body", along="y")["pressure"], sphere.surface("body", along="y")["heat_flux"]
    return (
        float(np.abs(total / (288 * 2.8) - 1).max()) if ramp.status == "converged" else math.nan,
        blemish(pressure / pressure.max()) if cylinder.status == "converged" else math.nan,
        float(1 - heating[0] / heating.max()) if sphere.status == "converged" else math.nan,
        float(heating[0]) if sphere.status == "converged" else math.nan,
        thin.iterations if thin.status == "converged" else math.nan,
    )


def check(study: Study) -> None:
    found = {flux: measures(study, flux) for flux in FLUXES}
    for flux, (enthalpy, nose, dip, heating, iterations) in found.items():
        ratio = heating / found["ldfss"][3]
        text = f"{enthalpy:.2%}; {nose:.2%}; {dip:.1%}, {ratio:.2f}; {iterations:.0f}".replace("nan%", "-").replace(
            "nan", "-"
        )
        holds = enthalpy <= 3e-3 and nose <= 2e-3 and dip <= 0.015 and abs(ratio - 1) <= 0.1 and iterations <= 150
        if flux == "ldfss":
            study.verdict(f"`{flux}`", text, "all of them", holds=holds)
        else:
            study.show(f"`{flux}`", text, "Within the limits." if holds else "")
