"""Cutler's coaxial jet.

A jet of helium with 5% oxygen by mole, 10 mm wide, inside a stream of air; both are at Mach 1.8, and nothing burns
(NASA Langley; the contours and the measurements are from the Eilmer 3 turbulence guide). The flow is solved from both
nozzles' throats, with matched walls and that guide's inflow turbulence. `wilcox-2006` was chosen before the first run,
as the one model here that corrects the spreading of round jets. The errors are root mean squares over r ≤ 12 mm for
the mole fraction of the centre jet's gas, and over r ≤ 20 mm for the pitot pressure, at each station from x = 0.06 m.
"""

from pathlib import Path

import numpy as np

from validation.harness.experiments import CONSTANTS, OTHER_SCHMIDT_NUMBERS, measured, mole_fraction
from validation.harness.run import Columns, Run
from validation.harness.study import Study

GROUP = "combustor"
HEADLINE = ("Experiment", "Mole fraction at x = 0.181 m: error")

LIP, OUTER, OUTER_END, END, FAR = 0.00525, 0.030233, 0.0126556, 0.28, 0.12  # [m]
HELIUM = 0.95  # by mole, in the centre jet


def contour(folder: Path, name: str, start: float | None, end: tuple[float, float]) -> list:
    """A nozzle's wall as an edge, from x = `start` to the point `end`."""
    table = measured(folder / f"contour_{name}_nozzle.csv")
    x = np.linspace(table["x_m"][0] if start is None else start, 0, 25)[:-1]
    points = np.c_[x, np.interp(x, table["x_m"], table["r_m"])].tolist()
    return [points[0], {"spline": [*points[1:], list(end)]}]


def blocks(folder: Path) -> list[dict]:
    inner = contour(folder, "coflow_inner", None, (0, LIP))
    wall, lip = 2.5e-5, 1e-4
    across = [{"last": wall}, {}, {"first": wall, "last": 4 * wall}]
    centre: dict = {"name": "centre", "jmax": contour(folder, "centrejet", None, (0, 0.005)), "cells": [32, 32]}
    centre |= {"jmin": [[centre["jmax"][0][0], 0], [0, 0]], "spacing": {"i": {"last": lip}, "j": across[0]}}
    centre["names"] = {"imin": "centre", "jmax": "walls"}
    coflow = {
        "name": "coflow",
        "jmin": inner,
        "jmax": contour(folder, "coflow_outer", inner[0][0], (0, OUTER)),
        "cells": [56, 80],
        "spacing": {"i": {"last": lip}, "j": across[2]},
        "names": {"imin": "coflow", "jmin": "walls", "jmax": "walls"},
    }
    jet = {
        "name": "jet",
        "x": [0, OUTER_END, END],
        "y": [0, 0.005, LIP, OUTER],
        "cells": [[32, 144], [32, 8, 80]],
        "spacing": {"i": [{"first": lip}, {"first": 8e-4}], "j": across},
        "names": {"imin": ["join", "walls", "join"], "imax": "exit", "jmax": ["walls", "join"]},
    }
    ambient = {
        "name": "ambient",
        "x": [OUTER_END, END],
        "y": [OUTER, FAR],
        "cells": [144, 32],
        "spacing": {"i": {"first": 8e-4}, "j": {"first": 4 * wall}},
        "names": {"imin": "ambient", "imax": "exit", "jmax": "ambient"},
    }
    return [centre, coflow, jet, ambient]


def pitot(line: Columns) -> np.ndarray:
    """Rayleigh's formula, with the ratio of heats of the local mixture of a monatomic and a diatomic gas."""
    heat = 3.5 - mole_fraction(line, "He")
    gamma, squared = heat / (heat - 1), np.maximum(line["mach"], 1) ** 2
    behind = (2 * gamma * squared - gamma + 1) / (gamma + 1)
    shocked = line["pressure"] * ((gamma + 1) * squared / 2) ** heat / behind ** (heat - 1)
    return np.where(line["mach"] > 1, shocked, line["total_pressure"])


def stations(points: Columns) -> list[float]:
    return [x for x in np.unique(points["x_m"]).tolist() if x >= 0.06]


def errors(run: Run, points: Columns, column: str, reach: float) -> list[float]:
    found = []
    for x in stations(points):
        line, kept = run.table(f"lines/{1e6 * x:.0f}.csv"), (points["x_m"] == x) & (abs(points["r_m"]) <= reach)
        values = pitot(line) if column == "pitot_Pa" else mole_fraction(line, "He") / HELIUM
        found.append(
            np.sqrt(np.mean((np.interp(abs(points["r_m"][kept]), line["y"], values) - points[column][kept]) ** 2))
        )
    return found


def check(study: Study) -> None:
    folder = study.data("experiments/cutler-coaxial-jet")
    fractions, pitots = (measured(folder / f"measured_{name}.csv") for name in ("mole_fraction", "pitot"))
    lines = {f"{1e6 * x:.0f}": {"from": [x, 0], "to": [x, 0.03]} for x in stations(fractions) + stations(pitots)}
    case = {
        "grid.blocks": blocks(folder),
        "gas.mechanism": study.data("mechanisms/nasa_gas.yaml"),
        "output.lines": lines,
    }

    def solve(name: str, changes: dict[str, object]) -> tuple[Run, list[float], float]:
        run = study.solve(name, {**case, **CONSTANTS, **changes}, exits=(0, 4))
        last = run.table(f"lines/{1e6 * stations(fractions)[-1]:.0f}.csv")
        return run, errors(run, fractions, "centre_jet_mole_fraction", 0.012), mole_fraction(last, "He")[0] / HELIUM

    run, mixing, axis = solve("jet", {})
    outcome = f"{run.status} in {run.iterations} iterations, on {run.cell_count:,} cells"
    study.verdict("The run", outcome, "converges", holds=run.status == "converged")
    for x, error in zip(stations(fractions), mixing, strict=True):
        study.at_most(f"Mole fraction at x = {x:.3f} m: error", error, 0.06)
    cause = "At a Schmidt number of 0.7 the core mixes a little too soon. See 0.9 below."
    study.between("Mole fraction on the axis at the last station", axis, 0.71, 0.83, cause=cause)
    study.at_most("Pitot pressure: largest error [kPa]", np.max(errors(run, pitots, "pitot_Pa", 0.02)) / 1e3, 25)

    others = dict(OTHER_SCHMIDT_NUMBERS)
    others |= {f"{factor} times the cells each way": {"grid.refine": factor} for factor in (0.5, 1.5)}
    others["`sst`"] = {"turbulence.model": "sst"}
    for number, (label, changes) in enumerate(others.items()):
        other, mixing, axis = solve(f"other-{number}", changes)
        ending = "" if other.status == "converged" else f"; {other.status}"
        study.show(f"{label}: largest error; value on the axis", f"{np.max(mixing):.3f}; {axis:.3f}{ending}")

    with study.plot("mixing", "r [mm]", "mole fraction of the centre jet's gas") as axes:
        for number, x in enumerate(stations(fractions)[::-3][::-1]):
            line, kept = run.table(f"lines/{1e6 * x:.0f}.csv"), fractions["x_m"] == x
            axes.plot(1e3 * line["y"], mole_fraction(line, "He") / HELIUM, f"C{number}", label=f"x = {x:.3f} m")
            axes.plot(
                1e3 * abs(fractions["r_m"][kept]), fractions["centre_jet_mole_fraction"][kept], f"C{number}o", ms=3
            )
        axes.set_xlim(0, 12)
