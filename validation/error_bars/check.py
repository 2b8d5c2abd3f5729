"""Error bars on ten exact answers.

Each case runs with `grid-study: true`, and its bar is set beside its true error. The references are the oblique-shock
and Prandtl-Meyer relations, the Taylor-Maccoll solution, the isentropic vortex, and Kirchhoff's integral for conduction
through still air. The grid from a file has triangles, so its study solves finer grids; the rest solve coarser ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from validation.busemann.check import exact_recovery
from validation.harness.study import Study
from validation.harness.theory import GAMMA, HEAT_CAPACITY, cone_flow, oblique_shock, viscosity
from validation.supersonic_vortex.check import write_inlet

GROUP = "grids"
HEADLINE = ("Exact", "Median bar over true error")
PRESSURE = 1e5
DRAG = ("boundaries", "ramp", "force", 0)
TOTAL_PRESSURE = ("planes", "exit", "total_pressure")


@dataclass
class Problem:
    title: str
    figure: tuple[str | int, ...]
    exact: float
    changes: dict[str, object] = field(default_factory=dict)
    case: str = "case.yaml"


def total_over_static(mach: float) -> float:
    return float((1 + (GAMMA - 1) / 2 * mach**2) ** (GAMMA / (GAMMA - 1)))


def expanded_mach(mach: float, turn: float) -> float:
    def angle(trial: float) -> float:
        root, ratio = np.sqrt(trial**2 - 1), np.sqrt((GAMMA + 1) / (GAMMA - 1))
        return float(ratio * np.arctan(root / ratio) - np.arctan(root))

    return float(brentq(lambda trial: angle(trial) - angle(mach) - turn, mach, 20))


def rise(degrees: float) -> float:
    return float(np.tan(np.radians(degrees)))


def ramp(mach: float, degrees: float) -> dict[str, object]:
    return {"states.air.mach": mach, "grid.blocks.0.jmin.2": [1.2, rise(degrees)]}


def ramp_drag(mach: float, degrees: float) -> float:
    return PRESSURE * oblique_shock(mach, np.radians(degrees)).pressure_ratio * rise(degrees)


def ramps(study: Study, refine: float) -> Iterator[Problem]:
    yield Problem("Drag of a 10° ramp at Mach 3", DRAG, ramp_drag(3, 10))

    shock = oblique_shock(5, np.radians(15))
    shocked = np.tan(shock.angle) / 1.2
    behind = shock.pressure_ratio * total_over_static(shock.mach)
    mean = PRESSURE * (shocked * behind + (1 - shocked) * total_over_static(5))
    yield Problem("Total pressure behind a 15° ramp at Mach 5", TOTAL_PRESSURE, mean, ramp(5, 15))

    study.call("gusset-grid", "make", study.folder / "case.yaml", "--refine", 0.25 * refine, "-o", "blocks.cgns")
    study.call("gusset-grid", "convert", "blocks.cgns", "--cells", "tet", "-o", "triangles.cgns")
    on_file = {"grid": {"file": "triangles.cgns"}, "states.air.mach": 4}
    yield Problem("Drag of a 10° ramp at Mach 4, on a file of triangles", DRAG, ramp_drag(4, 10), on_file)

    solid = {"grid.blocks.0.z": [0, 0.2], "grid.blocks.0.cells": [[8, 40], 32, 4], "grid.cells": "tet"}
    yield Problem(
        "Drag of a 12° ramp at Mach 2.5, on tetrahedra", DRAG, 0.2 * ramp_drag(2.5, 12), ramp(2.5, 12) | solid
    )

    expanded = PRESSURE * total_over_static(2) / total_over_static(expanded_mach(2, np.radians(15)))
    yield Problem("Thrust of a 15° expansion at Mach 2", DRAG, -expanded * rise(15), ramp(2, -15))
    yield Problem(
        "Total pressure behind a 10° expansion at Mach 3", TOTAL_PRESSURE, PRESSURE * total_over_static(3), ramp(3, -10)
    )

    cone = PRESSURE * cone_flow(3, np.radians(20))[0] * np.pi * rise(20) ** 2
    yield Problem("Drag of a 20° cone at Mach 3", DRAG, cone, ramp(3, 20) | {"grid.geometry": "axisymmetric"})


def others(study: Study, refine: float) -> Iterator[Problem]:
    recovery = ("performance", "total_pressure_recovery")
    yield Problem("Recovery of the Busemann inlet", recovery, exact_recovery(), case="../busemann/case.yaml")

    write_inlet(study)
    walls = {"inner": {"type": "slip-wall", "faces": "*.jmin"}, "outer": {"type": "slip-wall", "faces": "*.jmax"}}
    vortex: dict[str, object] = {
        "grid.refine": 4 * refine,
        "boundaries.inlet.profile": "inlet.csv",
        "boundaries.walls": None,
    }
    vortex |= {"grid.blocks.0.names": {"imin": "inlet"}, "grid.blocks.1.names": {"imax": "outlet"}}
    vortex |= {f"boundaries.{name}": entry for name, entry in walls.items()}
    force = ("boundaries", "inner", "force", 0)
    yield Problem(
        "Force inside the vortex, through a patch", force, -PRESSURE, vortex, "../supersonic_vortex/case.yaml"
    )

    conducted = quad(lambda temperature: float(viscosity(temperature)) * HEAT_CAPACITY / 0.72, 300, 1500)[0]
    yield Problem("Heat through still air", ("boundaries", "cold", "heat_flow"), conducted, case="conduction.yaml")


def pick(tree: Any, keys: tuple[str | int, ...]) -> Any:
    return pick(tree[keys[0]], keys[1:]) if keys else tree


def bars_over_errors(study: Study, refine: float) -> list[float]:
    ratios = []
    for number, problem in enumerate([*ramps(study, refine), *others(study, refine)], 1):
        changes = {"grid.refine": refine, "grid-study": True} | problem.changes
        summary = study.solve(f"case-{number}-{refine}", changes, case=problem.case).summary
        error = abs(pick(summary, problem.figure) - problem.exact)
        ratios.append(pick(summary["uncertainty"], problem.figure) / error)
        path = ["xyz"[key] if isinstance(key, int) else key for key in problem.figure]
        (entry,) = (figure for figure in summary["grid_study"]["figures"] if figure["path"] == path)
        how = f"order {entry['order']:.2g}" if "order" in entry else entry["convergence"]
        note = f"Error {100 * error / abs(problem.exact):.2g}%; {how}."
        if refine == 1:
            study.show(f"{problem.title}: bar over error", f"{ratios[-1]:.2f}", note)
    return ratios


def check(study: Study) -> None:
    ratios = bars_over_errors(study, 1)
    study.at_least("Bars that hold the true error", int(np.sum(np.greater_equal(ratios, 1))), 9)
    study.at_most("Median bar over true error", float(np.median(ratios)), 3)
    finer = bars_over_errors(study, 1.5)
    study.show(
        "The same two on grids 1.5 times as fine",
        f"{np.sum(np.greater_equal(finer, 1))}, {np.median(finer):.3g}",
        "The form of the index was chosen with the grids above in view, and these were not.",
    )
