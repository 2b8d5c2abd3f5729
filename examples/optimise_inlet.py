"""Finds the two ramps that turn Mach 3 through 20 degrees with the least loss of total pressure.

Oswatitsch showed that their shocks are of equal strength. Run it as docs/python.md says; it takes a minute or so.
"""

import tempfile
from math import radians, tan

import gusset
from scipy.optimize import minimize_scalar

MACH, TURN = 3.0, 20.0


def inlet(first: float) -> dict[str, object]:
    """The second ramp starts at x = 1. The plane takes the gas that has crossed both shocks, before they meet."""
    rise = tan(radians(first))
    end = rise + 0.7 * tan(radians(TURN))
    floor, roof = [[-0.1, 0], [0, 0], [1, rise], [1.7, end]], [[-0.1, 0.2], [0, 0.2], [1, 1.1], [1.7, 1.7]]
    names = {"imin": "in", "jmax": "in", "imax": "out", "jmin": "ramps"}
    return {
        "grid": {"blocks": [{"jmin": floor, "jmax": roof, "cells": [[8, 120, 120], 200], "names": names}]},
        "states": {"flight": {"mach": MACH, "altitude": 20000}},
        "initial": "flight",
        "boundaries": {"in": {"type": "supersonic-inflow"}, "out": {"type": "outflow"}, "ramps": {"type": "slip-wall"}},
        "solver": {"tolerance": 1e-6},
        "output": {"planes": {"throat": {"x": 1.7, "where": {"y": [end + 0.05, end + 0.2]}}}, "performance": {}},
    }


def loss(first: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        try:
            recovery = gusset.run(inlet(first), output=folder).summary["performance"]["total_pressure_recovery"]
        except gusset.GussetError as error:
            print(f"{first:6.2f} degrees: no answer: {error}")
            return 1.0  # The worst there is, so the search moves away.
    print(f"{first:6.2f} degrees: recovery {recovery:.5f}")
    return 1 - float(recovery)


def best_first_angle() -> float:
    return float(minimize_scalar(loss, bounds=(4, 16), method="bounded", options={"xatol": 0.05}).x)


if __name__ == "__main__":
    angle = best_first_angle()
    print(f"The best ramps turn by {angle:.2f} and {TURN - angle:.2f} degrees.")
