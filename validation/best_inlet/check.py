"""The best two-ramp inlet.

`examples/optimise_inlet.py` has SciPy share a turn of 20 degrees at Mach 3 between two ramps, from Python.
The reference is Oswatitsch's rule that the two shocks have equal normal Mach numbers, from the oblique-shock relations.
"""

import os
import re
import subprocess
import sys

import numpy as np
from scipy.optimize import brentq

from validation.harness.paths import BIN, ROOT
from validation.harness.study import Study
from validation.harness.theory import oblique_shock

GROUP = "scramjet"
HEADLINE = ("Exact", "First ramp [degrees]")


def unequal_strength(first: float) -> float:
    ahead = oblique_shock(3, np.radians(first))
    return ahead.pressure_ratio - oblique_shock(ahead.mach, np.radians(20 - first)).pressure_ratio


def check(study: Study) -> None:
    environment = os.environ | {"PYTHONPATH": str(ROOT / "python"), "GUSSET_BIN": str(BIN)}
    command = [sys.executable, "-B", str(ROOT / "examples/optimise_inlet.py")]
    said = subprocess.run(command, cwd=study.work, env=environment, check=True, capture_output=True, text=True).stdout
    exact = brentq(unequal_strength, 5, 15)
    note = f"Oswatitsch's is {exact:.2f}; the search took {said.count('degrees:')} runs."
    found = float(re.findall(r"turn by ([\d.]+)", said)[0])
    study.between("First ramp [degrees]", found, round(exact - 0.3, 2), round(exact + 0.3, 2), note=note)
