"""The time and memory of flows that burn, and how they grow with the species."""

import re
import subprocess
from argparse import Namespace
from pathlib import Path

import numpy as np

from benchmarks.measure import AFRESH, CASES, bare_megabytes, bytes_a_cell, seconds, solve
from benchmarks.tables import Row, table
from validation.harness.paths import ROOT, command_line
from validation.harness.run import Run

FLOW_UNKNOWNS = 4  # in the planar inviscid ramp


def species_row(work: Path, label: str, gas: object, species: int, bare: float) -> Row:
    folder = work / f"ramp-{species}"
    arguments = ("run", CASES / "premixed-ramp.yaml", "-o", folder, "--timing", "--set", f"gas={gas}")
    printed = subprocess.run(AFRESH + command_line("gusset", *arguments), capture_output=True, text=True).stdout
    accounts = {
        name: (float(time), int(calls)) for name, time, calls in re.findall(r"(\w+) +([\d.]+) +\d+% +(\d+)", printed)
    }
    run = Run(folder)
    cells, (sweeping, sweeps) = run.cell_count, accounts["sweeps"]
    each_step = (
        1e6 * accounts[name][0] / accounts["factorisation"][1] / cells for name in ("Jacobian", "factorisation")
    )
    order = FLOW_UNKNOWNS + species - 1
    block = 4 * order * (order + 1)
    times = (*(f"{time:.1f}" for time in each_step), f"{1e6 * sweeping / sweeps / cells:.2f}")
    return (label, str(species), *times, str(block), f"{bytes_a_cell(run, bare) - block:.0f}")


def model_rows(work: Path) -> list[Row]:
    """The cost of a step, with its linear solve, beside that of laminar rates."""
    rows: list[Row] = []
    laminar = 0.0
    for key, model in (
        *(("turbulence.chemistry", name) for name in ("laminar", "pasr", "eddy-dissipation")),
        ("gas.diffusion", "mixture-averaged"),
    ):
        run = solve(ROOT / "examples/hyshot.yaml", work / model, f"{key}={model}")
        each = float(np.diff(run.table("history.csv")["seconds"]).mean())
        laminar = laminar or each
        rows.append((f"`{model}`", str(run.iterations), f"{each / laminar:.2f}"))
    return rows


def section(work: Path, options: Namespace) -> str:
    bare = bare_megabytes(work)
    run = solve(CASES / "hyshot.yaml", work / "hyshot")
    counts = f"{run.iterations}, after {run.summary['coarse_iterations']} on a coarser grid"
    row = (f"{run.cell_count:,}", counts, f"{seconds(run, 'total'):.0f} s", f"{bytes_a_cell(run, bare):.0f}")
    gases: list[tuple[str, object, int]] = [("`h2-air-7`", "h2-air-7", 7), ("`c2h4-air-21`", "c2h4-air-21", 21)]
    if options.data:
        gases.append(("GRI-Mech 3.0", f"{{mechanism: {options.data.resolve() / 'mechanisms/gri30.yaml'}}}", 53))
    header = ("Gas", "Species", "Jacobian", "Factoring", "A sweep", "The block's bytes", "All other bytes")
    return f"""`benchmarks/cases/hyshot.yaml` is a turbulent 3-D combustor with a round port and nine species,
solved to five orders on one core. The time is the whole run's, on the clock.

{table(("Cells", "Iterations", "Time", "Bytes a cell"), [row])}

The models of turbulent chemistry and of diffusion, on `examples/hyshot.yaml`:

{table(("Model", "Iterations", "Time an iteration, over `laminar`'s"), model_rows(work))}

The preconditioner has one dense block a cell. Below are a few steps on a planar premixed ramp, in microseconds and
bytes a cell. The block's factoring grows as the cube of the species, and its sweep as their square; the rest grows
linearly with the species and the reactions.

{table(header, [species_row(work, *gas, bare) for gas in gases])}"""
