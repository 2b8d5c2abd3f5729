"""Reacting laminar plate.

The corner's mixture at Mach 3.4, 700 K and 0.01 atm over an adiabatic plate 1 m long, which heats it until it burns.
Profiles are at x = 0.5 m. The thesis lays its small differences from VULCAN to Wassiljewa's conductivity against a
constant Prandtl number of 0.72; both are shown.
"""

import numpy as np

from validation.harness.chemistry import element_imbalance
from validation.harness.study import Study

GROUP = "reacting"


def check(study: Study) -> None:
    runs = {
        "Wassiljewa": study.solve("native"),
        "Wassiljewa, unstructured": study.solve("unstructured", {"grid.engine": "unstructured"}),
        "Prandtl number 0.72": study.solve("prandtl", {"gas.prandtl": 0.72}),
    }
    native, unstructured, constant = (run.table("lines/profile.csv") for run in runs.values())
    for name in ("mach", "temperature", "Y_H2O"):
        difference = np.max(abs(native[name] - unstructured[name])) / native[name].max()
        study.at_most(f"Engines' largest difference in `{name}`, over its peak", difference, 0.01, percent=True)
    study.at_most("Imbalance of elements", np.max([*map(element_imbalance, runs.values())]), 1e-8)
    for label, profile in (("Wassiljewa", native), ("Prandtl number 0.72", constant)):
        study.show(f"At the wall, {label}", f"{profile['temperature'][0]:.0f} K, H2O {profile['Y_H2O'][0]:.4f}")
    with study.plot("temperature", "temperature [K]", "y [m]") as axes:
        for label, profile, style in zip(runs, (native, unstructured, constant), ("-", "k:", "--"), strict=True):
            axes.plot(profile["temperature"], profile["y"], style, label=label)
