"""Hydrogen combustor.

`examples/combustor.yaml`: air at Mach 2.5, 1300 K and 1 bar in a duct 20 mm high, with a row of sonic hydrogen ports,
2 mm wide and 16 mm apart, in its floor; `h2-air-7`, `sst` and wall matching. The port's finer block is patched into the
duct at both ends. The geometry is our own, so the checks are conservation, the fuel flow of a sonic port, and that no
more burns than has mixed. Nothing lights the flame but the air's own heat.
"""

import numpy as np

from validation.harness.paths import ROOT
from validation.harness.study import Study

GROUP = "scramjet"
HYDROGEN, OXYGEN, NITROGEN = 1.008, 15.999, 14.007
HYDROGEN_SHARE = {"H2": 1, "H": 1, "OH": HYDROGEN / (HYDROGEN + OXYGEN), "H2O": 2 * HYDROGEN / (2 * HYDROGEN + OXYGEN)}


def hydrogen_flow(boundary: dict) -> float:
    return sum(share * boundary["species_flow"][name] for name, share in HYDROGEN_SHARE.items())


def stated_equivalence_ratio() -> float:
    """From the example's two streams, each of which carries p A M sqrt(gamma W / (R T)) with its own gamma."""
    air_mass = 1 / (0.233 / (2 * OXYGEN) + 0.767 / (2 * NITROGEN))
    air = 1e5 * 0.02 * 0.016 * 2.5 * np.sqrt(1.318 * air_mass / 1300)
    fuel = 4.6e5 * np.pi * 0.001**2 * np.sqrt(1.400 * 2 * HYDROGEN / 350)
    return float(fuel / (2 * HYDROGEN) / (0.233 * air / OXYGEN))


def check(study: Study) -> None:
    run = study.solve(
        "burning",
        {"solver.tolerance": 1e-8, "solver.max-iterations": 300},
        case=ROOT / "examples" / "combustor.yaml",
        exits=(0, 4),
    )
    figures, sweep = run.summary["performance"], run.table("sweeps/burning.csv")
    outcome = f"{run.status} in {run.iterations} iterations, on {run.cell_count} cells"
    study.verdict("The run", outcome, "converges 8 orders", holds=run.status == "converged")
    imbalance = sum(map(hydrogen_flow, run.boundaries.values())) / hydrogen_flow(run.boundaries["port"])
    study.at_most("Imbalance of hydrogen atoms", abs(imbalance), 1e-6)
    study.near("Equivalence ratio at the exit", figures["equivalence_ratio"], stated_equivalence_ratio(), 0.01)
    mixed, burnt = sweep["mixing_efficiency"], sweep["combustion_efficiency"]
    study.verdict(
        "Mixing and combustion efficiency at the exit",
        f"{mixed[-1]:.3f}, {burnt[-1]:.3f}",
        "over half of what has mixed burns, and nowhere more than all",
        holds=burnt[-1] > 0.5 * mixed[-1] and np.all(burnt <= mixed),
    )
    with study.plot("efficiency", "x [m]", "efficiency") as axes:
        axes.plot(sweep["x"], mixed, label="Mixing")
        axes.plot(sweep["x"], burnt, label="Combustion")
