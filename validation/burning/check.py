"""Sixty random cases that burn.

Ten of each kind, on about 2,000 to 20,000 cells, from 5 cm to 2 m long and on the defaults: premixed hydrogen or
ethylene that a ramp's shock lights; either fuel injected into a hot duct, some with a cavity; and the two hydrogen
flows in 3-D. They lie on blocks, hexahedra or triangles, and are judged as the two hundred cold cases are. The solver's
parameters were chosen on other seeds.
"""

import numpy as np

from validation.burning.cases import random_case
from validation.harness.chemistry import element_imbalance, least_mass_fraction
from validation.harness.study import Study
from validation.robustness.tally import tally

GROUP = "robustness"
SEEDS = range(6000, 6060)


def check(study: Study) -> None:
    runs = tally(study, ((seed, *random_case(seed)) for seed in SEEDS), 0.9)
    study.at_least("Least mass fraction", float(np.min([least_mass_fraction(run) for run in runs])), 0)
    study.at_most("Imbalance of elements", float(np.max([element_imbalance(run) for run in runs])), 1e-5)
