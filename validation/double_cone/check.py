"""Double cone, CUBRC run 35.

Holden's experiment: laminar nitrogen at 2576 m/s, 102.2 K and 18.55 Pa, its vibration frozen at 2711 K, over cones of
25 and 55 degrees; wall at 295.8 K. With the vibration frozen the gas is calorically perfect. The tabulated places of
the heat-flux gauges don't fit the model; they are rescaled as Eilmer's authors do. Eilmer 3's own result,
also for a calorically perfect gas, is the example `double-cone-sharp-nose` of its user guide; the peaks are read from
that example's plots.
"""

from validation.harness.separation import Experiment
from validation.harness.study import Study

GROUP = "interaction"
HEADLINE = ("Experiment", "Peak heat flux [W/m2]")
CORNER = 0.09208
SCALES = {"pressure": (0.092075, 0.0), "heat_flux": (0.07469, 0.03476)}
EILMER = {"separation": CORNER - 0.0621, "pressure": 7560, "heat_flux": 977e3}
CAUSE = "Eilmer overshoots alike: the computed peak is narrower than the gauges' spacing."
RUN_35 = Experiment("indented-cone", 8, CORNER, SCALES, EILMER, peak_cause=CAUSE)


def check(study: Study) -> None:
    grids = {"128 x 48": 0.5, "256 x 96": 1}
    RUN_35.compare(
        study, {name: study.solve(f"{size}", {"grid.refine": size}, exits=(0, 4)) for name, size in grids.items()}
    )
