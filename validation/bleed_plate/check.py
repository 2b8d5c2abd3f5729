"""A bleed plate at Mach 2.46.

A turbulent layer, with `sst`, crosses 80 mm of holes with a porosity of 0.2, or of 0.02, which hardly disturbs it. The
sonic flow coefficient is the bled flow over what the holes would pass if choked at the stream's total conditions. The
measurements are digitised, and are believed to be Willis, Davis and Hingst's (AIAA 95-0031). Their plate's size and
layer are not known, and Slater's fit was probably made to them: this checks the boundary condition, and is no
independent validation.

Then a wedge of 9 degrees sends a shock onto the holes. The twin of each run has a plain wall.
"""

import numpy as np

from validation.harness.experiments import measured
from validation.harness.run import Run
from validation.harness.study import Study
from validation.harness.theory import GAMMA, GAS_CONSTANT

GROUP = "walls"

POROSITY, PRESSURE = 0.2, 10740
TOTAL_PRESSURE, TOTAL_TEMPERATURE = 16.054 * PRESSURE, 132.6 * (1 + 0.2 * 2.46**2)
CHOKED_FLUX = TOTAL_PRESSURE * np.sqrt(GAMMA / (GAS_CONSTANT * TOTAL_TEMPERATURE)) / 1.2**3


def holes(plenum: float, porosity: float = POROSITY) -> dict[str, object]:
    return {"boundaries.holes": {"type": "bleed", "porosity": porosity, "plenum-pressure": plenum}}


def reversed_length(run: Run) -> float:
    """[mm]"""
    return 1e3 * sum(wall["area"][wall["shear_x"] < 0].sum() for wall in map(run.surface, ("floor", "holes")))


def check_shock(study: Study) -> None:
    joints = np.array([0, 0.8, 0.96, 1.04, 1.15])
    wedge: dict[str, object] = {
        "grid.blocks.0.jmax": np.c_[joints, 0.135 - np.tan(np.radians(9)) * (joints.clip(0.8, 1.04) - 0.8)]
    }
    wedge["boundaries.roof.type"] = "slip-wall"
    plain, bled = study.solve("shock", wedge), study.solve("shock-bled", wedge | holes(0.5 * PRESSURE))
    without, with_bleed = reversed_length(plain), reversed_length(bled)
    lengths = f"{without:.1f}; {with_bleed:.1f}"
    study.verdict(
        "Reversed flow under the shock, without and with bleed [mm]", lengths, "shrinks", holds=with_bleed < without
    )
    study.at_most("Under the shock: iterations over the twin's", bled.iterations / plain.iterations, 1.5)


def check(study: Study) -> None:
    check_shock(study)
    points = measured(study.data("experiments/willis-bleed/sonic_flow_coefficient_mach2.46.csv"), source="measured")
    ratios = points["p_plenum_over_p_total"]
    twin = study.solve("twin")
    with study.plot("flow", "plenum's pressure over the total pressure", "sonic flow coefficient") as axes:
        for porosity in (POROSITY, POROSITY / 10):
            runs = [study.solve(f"{porosity}-{ratio}", holes(ratio * TOTAL_PRESSURE, porosity)) for ratio in ratios]
            flows = np.array([run.boundaries["holes"]["mass_flow"] for run in runs]) / (porosity * 0.08 * CHOKED_FLUX)
            fall = 1 - min(run.surface("holes")["pressure"].mean() for run in runs) / PRESSURE
            cause = f"Suction takes up to {fall:.0%} off the wall's pressure. The fit to the data assumes none."
            error = np.abs(flows - points["Q_sonic"]).max()
            study.at_most(f"Porosity {porosity}: largest error in the flow coefficient", error, 0.003, cause=cause)
            most = max(run.iterations for run in runs) / twin.iterations
            study.at_most(f"Porosity {porosity}: most iterations over the twin's", most, 1.5)
            axes.plot(ratios, flows, label=f"porosity {porosity}")
        axes.plot(ratios, points["Q_sonic"], "k.", label="experiment")
