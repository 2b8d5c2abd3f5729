"""The true order of the fifth-order scheme.

An isentropic vortex, of core radius 0.1 m and peak swirl 30 m/s, moves one radius at a slant through a periodic square
of 1.6 m. The error is the r.m.s. of velocity against the exact vortex at the cells' centres, on 64, 128 and 256 cells a
side. The curved grid's lines wander by 4% of the side. There the order is two, since each face has one flux and one
normal, though the error stays well under the second-order scheme's.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import GAMMA, HEAT_CAPACITY

GROUP = "eddies"
SIDE, CORE, SWIRL, STREAM, END, COUNTS = 1.6, 0.1, 30.0, (250.0, 125.0), 4e-4, (64, 128, 256)


def vortex(x: np.ndarray, y: np.ndarray, time: float) -> dict[str, np.ndarray]:
    across, up = (
        (place - speed * (time - END / 2) - SIDE / 2) / CORE for place, speed in zip((x, y), STREAM, strict=True)
    )
    swirl = SWIRL * np.exp((1 - across**2 - up**2) / 2)
    temperature = 300 - swirl**2 / (2 * HEAT_CAPACITY)
    return {
        "velocity_x": STREAM[0] - swirl * up,
        "velocity_y": STREAM[1] + swirl * across,
        "temperature": temperature,
        "pressure": 1e5 * (temperature / 300) ** (GAMMA / (GAMMA - 1)),
    }


def error(study: Study, order: int, kind: str, cells: int) -> float:
    i, j = np.meshgrid(*[np.linspace(0, 1, cells + 1)] * 2)
    bend = (0.04 if kind == "curved" else 0) * np.sin(2 * np.pi * i) * np.sin(2 * np.pi * j)
    nodes = SIDE * np.array([i + bend, j + bend])
    name = f"{kind}-{cells}"
    np.savetxt(study.work / f"{name}.xyz", nodes.ravel(), header=f"1\n{cells + 1} {cells + 1}", comments="")
    x, y = (nodes[:, 1:, 1:] + nodes[:, 1:, :-1] + nodes[:, :-1, 1:] + nodes[:, :-1, :-1]) / 4
    start = study.write_table(f"{name}.csv", x=x, y=y, **vortex(x, y, 0))
    changes = {"grid.file": f"{name}.xyz", "scheme.order": order, "initial": {"state": "air", "profile": start}}
    run, exact = study.solve(f"{name}-{order}", changes), vortex(x.ravel(), y.ravel(), END)
    return float(np.sqrt(sum(np.mean((run.field(f"Velocity{a.upper()}") - exact[f"velocity_{a}"]) ** 2) for a in "xy")))


def check(study: Study) -> None:
    with study.plot("errors", "cells a side", "error in velocity [m/s]") as axes:
        for kind, least in (("even", 4.5), ("curved", 1.9)):
            fifth, second = ([error(study, order, kind, cells) for cells in COUNTS] for order in (5, 2))
            study.at_least(f"Order on the {kind} grid, between the finest two", np.log2(fifth[1] / fifth[2]), least)
            study.show(
                f"Second order's error over it, {kind}",
                ", ".join(
                    f"{a / b:.2g}" if a < 100 * b else f"{a / b:.0f}" for a, b in zip(second, fifth, strict=True)
                ),
            )
            axes.loglog(COUNTS, fifth, ".-", label=f"order 5, {kind}")
            axes.loglog(COUNTS, second, ".--", label=f"order 2, {kind}")
