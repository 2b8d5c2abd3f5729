"""The time and memory that examples/rest-inlet.yaml needs to converge, on up to 4 million cells."""

import re
import subprocess
from argparse import Namespace
from pathlib import Path

from benchmarks.measure import solve
from benchmarks.tables import Row, table
from validation.harness.paths import command_line
from validation.harness.run import Run
from validation.harness.study import children_cpu
from validation.rest_inlet.check import CASE, LARGE_REFINEMENTS

RANKS = 2
HEADER = ("`grid.refine`", "Cells", "Iterations", "On the clock", "CPU", "Peak memory", "Bytes a cell", "Predicted")


def predicted_megabytes(refine: float) -> float:
    command = command_line("gusset", "check", CASE, "--set", f"grid.refine={refine}", ranks=RANKS)
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    number, unit = re.findall(r"will need about ([\d.]+) ([MG])B", text)[0]
    return float(number) * (1024 if unit == "G" else 1)


def row(refine: float, run: Run, cpu: float) -> Row:
    if run.status != "converged":
        raise SystemExit(f"the inlet did not converge at grid.refine={refine}: {run.summary['message']}")
    memory = run.summary["peak_memory_mb"]
    return (
        f"{refine:g}",
        f"{run.cell_count:,}",
        f"{run.iterations}, after {run.summary['coarse_iterations']:.0f} on coarser grids",
        f"{run.summary['seconds']['total']:.0f} s",
        f"{cpu:.0f} s",
        f"{memory:,.0f} MB",
        f"{memory * 2**20 / run.cell_count:.0f}",
        f"{100 * (predicted_megabytes(refine) / memory - 1):+.0f}%",
    )


def describe(rows: list[Row]) -> str:
    return f"""`examples/rest-inlet.yaml` from the free stream to five orders, on the defaults and two ranks: one run of
each grid, set-up and results included. CPU time and memory are summed over the ranks, and a megabyte is 2^20 bytes. The
last column is the error of the memory that `gusset check` predicts. [Validation](validation.md#rest_inlet) has the
answers.

{table(HEADER, rows)}"""


def section(work: Path, options: Namespace) -> str:
    rows = []
    for refine in LARGE_REFINEMENTS if options.large else LARGE_REFINEMENTS[:1]:
        before = children_cpu()
        run = solve(CASE, work / f"refine-{refine}", f"grid.refine={refine}", ranks=RANKS)
        rows.append(row(refine, run, children_cpu() - before))
    return describe(rows)
