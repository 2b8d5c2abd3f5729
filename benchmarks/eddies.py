"""What fifth order costs, and what it saves."""

from argparse import Namespace
from pathlib import Path

import numpy as np

from benchmarks.costs import time_group
from benchmarks.measure import seconds, solve
from benchmarks.tables import Row, measurements, table
from validation.harness.paths import CASES
from validation.taylor_green.check import DIRECT, dissipation, vortex

VORTEX = CASES / "taylor_green/case.yaml"
SCHEMES = {5: ("scheme.order=5", "solver={cfl: 2.9}"), 2: ("scheme.ducros=true",)}
GRIDS = {5: (24, 32), 2: (24, 32, 48, 64)}


def start_on(work: Path, cells: int) -> tuple[str, str]:
    columns, file = vortex(cells), work / f"vortex-{cells}.csv"
    np.savetxt(
        file,
        np.column_stack([v.ravel() for v in columns.values()]),
        delimiter=",",
        header=",".join(columns),
        comments="",
    )
    return f"grid.blocks.0.cells=[{cells}, {cells}, {cells}]", f"initial={{profile: '{file}'}}"


def section(work: Path, _: Namespace) -> str:
    rows: list[Row] = []
    points: dict[int, list[tuple[float, float]]] = {order: [] for order in GRIDS}
    for order, counts in GRIDS.items():
        for cells in counts:
            run = solve(VORTEX, work / f"{order}-{cells}", *start_on(work, cells), *SCHEMES[order])
            times, rates = dissipation(run)
            error = np.sqrt(np.mean((rates - np.interp(times, *DIRECT)) ** 2)) / DIRECT[1].max()
            points[order].append((error, seconds(run, "solve")))
            rows.append((str(order), f"{2 * cells} cubed", f"{error:.1%}", f"{seconds(run, 'solve'):.1f} s"))
    second = np.log(sorted(points[2])).T
    gains: list[Row] = []
    for error, time in points[5]:
        bound = "over " if np.log(error) < second[0, 0] else ""
        gains.append(
            (f"An error of {error:.1%}", f"{bound}{np.exp(np.interp(np.log(error), *second)) / time:.1f} times sooner")
        )
    start = start_on(work, 64)
    stages = [time_group({str(order): [VORTEX, *start, *SCHEMES[order]] for order in (2, 5)}) for _ in range(3)]
    gains.append(
        (
            "A stage, on 64 cubed cells",
            f"{np.median([turn['5']['stage'] / turn['2']['stage'] for turn in stages]):.2f} times second order's",
        )
    )
    return f"""The [Taylor-Green vortex](validation.md#taylor_green) to t = 11, on one core, each order
near its largest stable step. Second order has Ducros blending. The error is the r.m.s. over time of that in the
dissipation, against direct simulation, as a share of the peak. Second order's time to an error is interpolated between
its grids, in logarithms.

{table(("Order", "Resolution", "Error", "Time"), rows)}

{measurements(gains)}"""
