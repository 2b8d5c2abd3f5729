"""Two hundred random cases on the defaults.

Seeded ramps, bumps, steps, blunt bodies and nozzles started from rest, on about 1,500 cells: Mach 0.1 to 20; inviscid,
laminar and turbulent with five models; planar and axisymmetric; half of them patched. All are counted as having a
steady solution. A run that says it converged must also balance its mass flow to 1e-5, and every run must leave a
finite, positive field.
"""

from collections import Counter

import numpy as np
import yaml

from validation.harness.study import Study
from validation.robustness.cases import random_case

GROUP = "robustness"
CASES = 200


def check(study: Study) -> None:
    failures: Counter[str] = Counter()
    unphysical, false_claims, iterations = 0, 0, []
    for seed in range(CASES):
        kind, case = random_case(seed)
        file = study.work / f"{seed}.yaml"
        file.write_text(yaml.safe_dump(case, sort_keys=False))
        run = study.solve(str(seed), case=file, exits=(0, 3, 4))
        unphysical += not all(np.all(run.field(name) > 0) for name in ("Pressure", "Temperature"))
        if run.status != "converged":
            failures[kind] += 1
            continue
        flows = [boundary["mass_flow"] for boundary in run.boundaries.values()]
        false_claims += not abs(sum(flows)) <= 1e-5 * max(map(abs, flows))
        iterations.append(run.iterations + run.summary["coarse_iterations"])
    note = (
        "Not converged: " + "; ".join(f"{count} {kind}" for kind, count in failures.items()) + "." if failures else ""
    )
    study.at_least("Converged by eight orders", len(iterations) / CASES, 0.98, percent=True, note=note)
    study.at_most("Runs that left a NaN or a negative pressure or temperature", unphysical, 0)
    study.at_most("False claims of convergence", false_claims, 0)
    study.show("Iterations: median, and largest", f"{np.median(iterations):.0f}, {max(iterations)}")
