"""Reacting corner.

Inviscid, premixed hydrogen and air (N2, O2, H2 0.755, 0.24, 0.005 by mass; 700 K, 1 atm) turns through 15 degrees and
ignites behind the shock. The corner is mirrored to make a channel, whose upper half is unstructured. The ignition
length runs from the shock to where the mass fraction of water reaches 0.001, along a streamline 3 mm from the ramp. The
reference is Cantera's reactor at constant pressure behind the frozen shock.

The thesis gives no size, so the ramp is 0.11 m long at Mach 3.4 and 0.135 m at Mach 2.06. That stream is slower than a
detonation in this mixture: on a ramp of 0.165 m or more the heat release chokes it, and a wave runs upstream, with
`newton` and `rk` alike.

The same corner a metre long has only three cells to ignition, and tests that such a front settles.
"""

import copy
from typing import Any

import numpy as np
import yaml

from validation.harness.chemistry import (
    cantera_gas,
    element_imbalance,
    frozen_oblique_shock,
    least_mass_fraction,
    reactor_history,
)
from validation.harness.run import Columns, Run, first_crossing
from validation.harness.study import Study

GROUP = "reacting"

ANGLE, OFFSET, WATER = np.radians(15), 0.003, 1e-3


def solve_channel(study: Study, mach: float, length: float, height: float, solver: dict[str, Any]) -> Run:
    lower = yaml.safe_load((study.folder / "case.yaml").read_text("utf-8"))["grid"]["blocks"][0]
    rise, lift = float(length * np.tan(ANGLE)), float(OFFSET / np.cos(ANGLE))
    lower["jmin"][2] = [length, rise]
    lower["jmax"] = [[x, height] for x, _ in lower["jmin"]]
    upper = copy.deepcopy(lower) | {"name": "mirror"}
    upper["jmin"] = [[x, 2 * height - y] for x, y in lower["jmin"]]
    for name, block in (("lower", lower), ("upper", upper)):
        (study.work / f"{name}.yaml").write_text(yaml.safe_dump({"blocks": [block]}))
        study.call("gusset-grid", "make", f"{name}.yaml", "-o", f"{name}.cgns")
    study.call("gusset-grid", "convert", "upper.cgns", "--cells", "hex", "-o", "cells.cgns")
    study.call("gusset-grid", "convert", "lower.cgns", "cells.cgns", "-o", f"channel-{mach}.cgns")
    lines = {
        "structured": {"from": [0, lift], "to": [length, rise + lift], "points": 400},
        "unstructured": {"from": [0, 2 * height - lift], "to": [length, 2 * height - rise - lift], "points": 400},
    }
    changes = {"grid": {"file": f"channel-{mach}.cgns"}, "states.mixture.mach": mach, "output.lines": lines}
    return study.solve(f"mach-{mach}", changes | solver)


def compare_engines(study: Study, label: str, lines: list[Columns], lengths: list[float]) -> None:
    study.at_most(
        f"{label}: engines' difference in ignition length", abs(lengths[1] / lengths[0] - 1), 0.01, percent=True
    )
    for name in ("temperature", "pressure", "Y_H2O"):
        differences = abs(lines[0][name] - lines[1][name]) / lines[0][name].max()
        quantity, note = (
            f"{label}: engines' mean difference in `{name}`, over its peak",
            f"Largest: {differences.max():.1%}.",
        )
        study.at_most(quantity, differences.mean(), 0.01, percent=True, note=note)


def check_metre(study: Study) -> None:
    for label, grid in (("blocks", {}), ("quadrilaterals", {"grid.engine": "unstructured"})):
        run = study.solve(f"metre-{label}", grid, case="metre.yaml")
        iterations = run.iterations + run.summary["coarse_iterations"]
        study.at_most(f"A metre long, on {label}: iterations", iterations, 150)
        study.at_most(f"A metre long, on {label}: imbalance of elements", element_imbalance(run), 1e-7)
        study.at_least(f"A metre long, on {label}: least mass fraction", least_mass_fraction(run), 0)


def check(study: Study) -> None:
    # First order ignites early, which at Mach 2.06 is enough to choke the flow.
    streams: tuple[tuple[float, float, float, dict[str, object]], ...] = (
        (3.4, 0.11, 0.07, {}),
        (2.06, 0.135, 0.15, {"solver.start-up": False}),
    )
    with study.plot("water", "distance behind the shock [m]", "mass fraction of H2O") as axes:
        for mach, length, height, solver in streams:
            gas = cantera_gas("h2-air-7")
            gas.TPY = 700, 101325, "N2:0.755,O2:0.24,H2:0.005"
            speed = frozen_oblique_shock(gas, mach, ANGLE)
            half_way = (101325 + gas.P) / 2
            time, _, _, _, water, *_ = reactor_history(gas, length / speed, constant_pressure=True)
            expected = first_crossing(speed * time, water, WATER)

            run = solve_channel(study, mach, length, height, solver)
            lines = [run.table(f"lines/{half}.csv") for half in ("structured", "unstructured")]
            lengths = []
            for line, half, style in zip(lines, ("structured", "unstructured"), ("-", "--"), strict=True):
                behind = line["distance"] - first_crossing(line["distance"], line["pressure"], half_way)
                lengths.append(first_crossing(behind, np.log(line["Y_H2O"] + 1e-30), np.log(WATER)))
                study.near(f"Mach {mach}: ignition length, {half} [m]", lengths[-1], expected, 0.05)
                axes.semilogy(behind, line["Y_H2O"], style, label=f"Mach {mach}, {half}")
            axes.plot(speed * time, water, "k:")
            compare_engines(study, f"Mach {mach}", lines, lengths)
            study.at_most(f"Mach {mach}: imbalance of elements", element_imbalance(run), 1e-11)
        axes.set_ylim(1e-9, 0.1)
    check_metre(study)
