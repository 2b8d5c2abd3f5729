"""A hundred random cases on other kinds of grid, and from rest.

Twenty of each kind, on about 5,000 to 30,000 cells and on the defaults: a ramp beside a side wall in 3-D, as blocks,
hexahedra, prisms or tetrahedra; Gmsh meshes with a layer of thin cells, of a blunt wedge in 2-D and a swept ramp in
3-D; the shapes of the two hundred cases, split into triangles; ramps, blunt bodies and nozzles started from rest; and
inviscid flow on grids that are resolved to the wall. They are judged as the two hundred are. The solver's parameters
were chosen on other seeds.
"""

from validation.any_grid.cases import random_case
from validation.harness.study import Study
from validation.robustness.tally import tally

GROUP = "robustness"
SEEDS = range(5000, 5100)


def check(study: Study) -> None:
    tally(study, ((seed, *random_case(seed, study.work)) for seed in SEEDS), 0.95)
