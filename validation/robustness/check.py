"""Two hundred random cases on the defaults.

Seeded ramps, bumps, steps, blunt bodies and nozzles started from rest, on about 1,500 cells: Mach 0.1 to 20; inviscid,
laminar and turbulent with five models; planar and axisymmetric; half of them patched. All are counted as having a
steady solution. A run that says it converged must also balance its mass flow to 1e-5, and every run must leave a
finite, positive field.
"""

from validation.harness.study import Study
from validation.robustness.cases import random_case
from validation.robustness.tally import tally

GROUP = "robustness"
CASES = 200


def check(study: Study) -> None:
    tally(study, ((seed, *random_case(seed)) for seed in range(CASES)), 0.98)
