"""Hollow cylinder and flare, CUBRC run 14.

Holden's experiment: laminar nitrogen at 2304 m/s, 120.4 K and 31.88 Pa over a cylinder of radius 32.5 mm and length
101.7 mm, then a 30 degree flare; wall at 295.2 K. The gas is calorically perfect, with Sutherland's viscosity.
Eilmer 3's result, also for a calorically perfect gas, is the example `cylinder-flare` of its user guide.
"""

from validation.harness.separation import Experiment
from validation.harness.study import Study

GROUP = "interaction"
HEADLINE = ("Experiment", "Peak heat flux [W/m2]")
CORNER = 0.1017
SCALES = {"pressure": (CORNER, 0.0), "heat_flux": (CORNER, 0.0)}
EILMER = {"separation": CORNER - 0.0597, "pressure": 2889, "heat_flux": 241.8e3}
CAUSE = (
    "The two kinds of gauge disagree by 11 mm, so no result is within 10% of both. Ours meets the pressure gauges. "
    "Eilmer lies between the two, with 37.9 mm by heating and 40.0 by pressure."
)
RUN_14 = Experiment("cylinder-extended-flare", 9, CORNER, SCALES, EILMER, separation_cause=CAUSE)


def check(study: Study) -> None:
    grids = {"128 x 40": 0.5, "256 x 80": 1, "384 x 120": 1.5}
    RUN_14.compare(
        study, {name: study.solve(f"{size}", {"grid.refine": size}, exits=(0, 4)) for name, size in grids.items()}
    )
