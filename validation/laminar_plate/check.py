"""Laminar plate at Mach 3.4.

Perfect air at 1000 K, as in section 5.2 of Stefanski's thesis, over a plate at 1000 K. The pressure is 0.1 atm, a
hundred times the thesis's printed one, so that the Reynolds number is 1.8 million per metre and the interaction is
weak. A patch at x = 0.6 m joins 64 cells to 83 through the boundary layer. The reference is the compressible
similarity solution with Sutherland's law, over 0.3 < x < 0.95 m. The jump is the spread of the ratio to that solution
within 0.08 m of the patch.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import GAS_CONSTANT, HEAT_CAPACITY, laminar_plate, sound_speed, viscosity

GROUP = "viscous"
HEADLINE = ("Exact", "Heat flux: largest error")
MACH, TEMPERATURE, PRESSURE = 3.4, 1000.0, 10132.5


def check(study: Study) -> None:
    speed, density = MACH * sound_speed(TEMPERATURE), PRESSURE / (GAS_CONSTANT * TEMPERATURE)
    friction, heating = laminar_plate(MACH, TEMPERATURE, TEMPERATURE)
    wall = study.solve("plate").surface("plate")
    x = wall["x"]
    root_reynolds = np.sqrt(density * speed * x / viscosity(TEMPERATURE))
    ratios = {
        "Skin friction": wall["shear_x"] * root_reynolds / (friction * density * speed**2 / 2),
        "Heat flux": wall["heat_flux"] * root_reynolds / (heating * density * speed * HEAT_CAPACITY * TEMPERATURE),
    }
    with study.plot("wall", "x [m]", "computed / similarity solution") as axes:
        for name, ratio in ratios.items():
            study.at_most(f"{name}: largest error", np.abs(ratio - 1)[(x > 0.3) & (x < 0.95)].max(), 0.02, percent=True)
            study.at_most(f"{name}: jump at the patch", np.ptp(ratio[np.abs(x - 0.6) < 0.08]), 0.02, percent=True)
            axes.plot(x, ratio, ".-", label=name.lower())
        axes.set_ylim(0.95, 1.05)
