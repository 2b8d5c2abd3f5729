"""Runs random cases on the defaults, and counts how they end."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
import yaml

from validation.harness.run import Run
from validation.harness.study import Study
from validation.robustness.cases import Case


def tally(study: Study, cases: Iterable[tuple[int, str, Case]], least: float) -> list[Run]:
    """Each case comes with its seed and its kind. The share `least` of them must converge. Returns those that do."""
    failures: Counter[str] = Counter()
    unphysical, false_claims, iterations, converged = 0, 0, [], []
    for seed, kind, case in cases:
        file = study.work / f"{seed}.yaml"
        file.write_text(yaml.safe_dump(case, sort_keys=False))
        run = study.solve(str(seed), case=file, exits=(0, 3, 4))
        unphysical += not all(np.all(run.field(name) > 0) for name in ("Pressure", "Temperature"))
        if run.status != "converged":
            failures[kind] += 1
            continue
        converged.append(run)
        flows = [boundary["mass_flow"] for boundary in run.boundaries.values()]
        false_claims += not abs(sum(flows)) <= 1e-5 * max(map(abs, flows))
        iterations.append(run.iterations + run.summary["coarse_iterations"])
    note = (
        "Not converged: " + "; ".join(f"{count} {kind}" for kind, count in failures.items()) + "." if failures else ""
    )
    share = len(iterations) / (len(iterations) + failures.total())
    study.at_least("Converged by eight orders", share, least, percent=True, note=note)
    study.at_most("Runs that left a NaN or a negative pressure or temperature", unphysical, 0)
    study.at_most("False claims of convergence", false_claims, 0)
    study.show("Iterations: median, and largest", f"{np.median(iterations):.0f}, {max(iterations)}")
    return converged
