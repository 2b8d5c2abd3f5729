"""Subsonic turbulent plate.

The zero-pressure-gradient plate of NASA's Turbulence Modeling Resource: Mach 0.2, 5 million per metre, on its
137 by 97 grid. The reference is CFL3D's skin friction at x = 0.97 m on the same grid, from the same source.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import GAMMA

GROUP = "viscous"
HEADLINE = ("CFL3D", "Cf, `sa`")
STATION = 0.970084071
REFERENCES = {"sa": "cf_convergence.dat", "sst-v": "cf_convergence_sstv.dat", "wilcox-2006": "cf_convergence_w06.dat"}


def cfl3d_friction(study: Study, file: str, cells: int = 136 * 96) -> float:
    lines = study.data(f"tmr/flat-plate/{file}").read_text().split("CFL3D")[1].splitlines()
    return next(float(line.split()[3]) for line in lines if line.strip().startswith(f"{cells}."))


def check(study: Study) -> None:
    grid = study.data("tmr/flat-plate/flatplate_clust2_2levelsdown_137x97.p2dfmt")
    dynamic_pressure = GAMMA / 2 * 114464 * 0.2**2
    with study.plot("friction", "x [m]", "Cf") as axes:
        for model, file in REFERENCES.items():
            run = study.solve(model, {"grid.file": grid, "turbulence.model": model})
            wall, reference = run.surface("plate"), cfl3d_friction(study, file)
            friction = wall["shear_x"] / dynamic_pressure
            study.near(
                f"Cf, `{model}`",
                float(np.interp(STATION, wall["x"], friction)),
                reference,
                0.01,
                note=f"{run.iterations} iterations.",
            )
            (line,) = axes.plot(wall["x"], friction, label=model)
            axes.plot(STATION, reference, "o", color=line.get_color(), fillstyle="none")
        axes.set(ylim=(0.002, 0.004), title="circles: CFL3D")
