"""Turbulent plate at Mach 5.

Re 15e6 per metre and 300 K, with a cold wall (1.09 times the stream's temperature) and a nearly adiabatic one (5.45),
on a 68 x 96 grid. The reference is CFL3D with the same model, from NASA's Turbulence Modeling Resource. The figure is
the largest difference in skin friction for momentum-thickness Reynolds numbers from 4000 to 13,000.
"""

import numpy as np

from validation.harness.boundary_layers import momentum_thickness, tecplot_zones
from validation.harness.study import Study
from validation.harness.theory import sound_speed

GROUP = "viscous"
HEADLINE = ("CFL3D", "Cf against CFL3D, `sst-v`, Tw/T = 5.45")
DENSITY, SPEED = 0.159492, 5 * sound_speed(300)


def check(study: Study) -> None:
    files = {
        model: study.data(f"tmr/supersonic-plate/highmach_cfl3d_cf_{model.replace('-', '')}.dat")
        for model in ("sa", "sst-v")
    }
    span = np.linspace(4000, 13000)
    with study.plot("friction", "Reynolds number of the momentum thickness", "skin friction") as axes:
        for model, file in files.items():
            for ratio in ("1.090", "5.45"):
                run = study.solve(
                    f"{model}-{ratio}", {"turbulence.model": model, "boundaries.plate.temperature": 300 * float(ratio)}
                )
                wall = run.surface("plate")
                reynolds = 15e6 * np.interp(wall["x"], *momentum_thickness(run))
                ours = np.interp(span, reynolds, wall["shear_x"]) / (0.5 * DENSITY * SPEED**2)
                theirs = np.interp(span, *tecplot_zones(file)[f"M=5, Tw/Tinf={ratio}"])
                study.at_most(
                    f"Cf against CFL3D, `{model}`, Tw/T = {ratio}", np.abs(ours / theirs - 1).max(), 0.03, percent=True
                )
                (line,) = axes.plot(span, ours, label=f"{model}, {ratio}")
                axes.plot(span, theirs, "--", color=line.get_color())
        axes.set_title("dashed: CFL3D", fontsize="small")
