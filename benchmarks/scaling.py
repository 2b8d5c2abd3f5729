"""Two ranks against one, the inlet's real partitions for many ranks, and the scaling that they predict."""

import math
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.measure import CHANNEL, bare_megabytes, bytes_a_cell, figures, seconds, solve
from benchmarks.tables import Row, measurements, table
from validation.harness.paths import ROOT

INLET = ROOT / "examples/rest-inlet.yaml"
SEAM_FACE_BYTES = 1400  # four copies of a message of 32 doubles, the ghost, and the face's metrics and indices
HEADER = (
    "Ranks",
    "Most cells over the mean",
    "Most halo faces",
    "Most neighbours",
    "Memory a rank",
    "Partitioning",
    "Speed-up of the iterations",
    "Of the whole run",
)


def exponent(speed_up: float, ranks: float) -> str:
    return f"{speed_up:.0f} (power {-math.log(speed_up) / math.log(ranks):.2f})"


def two_ranks(work: Path) -> str:
    gains, copies = [], []
    for _ in range(5):
        one = seconds(solve(CHANNEL, work / "one"), "solve")
        gains.append(one / seconds(solve(CHANNEL, work / "two", ranks=2), "solve"))
        with ThreadPoolExecutor(2) as pool:
            pair = pool.map(solve, [CHANNEL] * 2, [work / "first", work / "second"])
            copies.append(2 * one / max(seconds(run, "solve") for run in pair))

    def spread(ratios: list[float]) -> str:
        return f"{median(ratios):.2f} times ({min(ratios):.2f} to {max(ratios):.2f})"

    rows: list[Row] = [
        ("Two ranks against one", spread(gains)),
        ("Two separate copies against one", spread(copies)),
    ]
    return f"""The speed of the channel's solve to eight orders, on the clock: the median and the range of five rounds.

{measurements(rows)}"""


def eight_ranks(work: Path) -> str:
    rows: list[Row] = []
    cases = {"Channel, Euler": CHANNEL, "Square duct, resolved to its walls": CHANNEL.with_name("duct.yaml")}
    for name, case in cases.items():
        one, eight = (solve(case, work / f"on{ranks}", ranks=ranks).summary["linear_iterations"] for ranks in (1, 8))
        rows.append((name, f"{one:.0f}", f"{eight:.0f}"))
    return table(("Linear iterations to convergence", "One rank", "Eight ranks"), rows)


def predictions(work: Path, options: Namespace) -> str:
    size = f"grid.refine={2.66 if options.large else 1}"
    bare = bare_megabytes(work)
    sample = solve(INLET, work / "sample", "grid.refine=0.5")
    ends = solve(INLET, work / "ends", size, "solver.max-iterations=0", "solver.method=rk")
    cells, cell_bytes = ends.cell_count, bytes_a_cell(sample, bare)
    shared = seconds(sample, "solve") * cells / sample.cell_count + seconds(ends, "setup")
    before, after = seconds(ends, "read", "patch"), seconds(ends, "output", "results")

    rows: list[Row] = []
    parts = figures("bench_partition", INLET, "16,128,1024", size)
    for part in parts:
        # A seam face costs about as much as a cell: it is reconstructed, sent and has its flux found on both sides.
        bound = cells / (part["cells"] + part["seams"])
        whole = (before + shared + after) / (before + part["seconds"] + shared / bound + after)
        memory = bare + (part["cells"] * cell_bytes + part["seams"] * SEAM_FACE_BYTES) / 2**20
        rows.append(
            (f"{part['ranks']:.0f}", f"{part['cells'] * part['ranks'] / cells:.2f}", f"{part['halo']:.0f}",
             f"{part['neighbours']:.0f}", f"{memory:.0f} MB", f"{part['seconds']:.1f} s",
             exponent(bound, part["ranks"]), exponent(whole, part["ranks"]))
        )  # fmt: skip
    return f"""The real partitions of the REST-class inlet on {cells:,} cells. Memory and speed-up are predictions from
the busiest rank's cells and seam faces; nothing here ran on more than eight ranks. In brackets is the power of the
ranks as which the time falls, which in Stefanski's thesis was -0.84 up to 128.

{table(HEADER, rows)}

- The inlet converged on {sample.cell_count:,} cells in {seconds(sample, "solve"):.0f} s and {cell_bytes:.0f} bytes a
cell. At that rate one rank needs {shared:.0f} s for this grid; a finer grid needs more iterations, which would favour
the ranks.
- The root alone makes and patches the grid in {before:.1f} s and partitions it, for which it needs
{parts[-1]["megabytes"]:.0f} MB. Writing the results takes one rank {after:.1f} s, all counted as the root's too.
- The predictions leave out the network, the root's preparing of the coarse grids, and the further iterations that a
  preconditioner cut into more parts needs."""


def section(work: Path, options: Namespace) -> str:
    return f"{two_ranks(work)}\n\n{eight_ranks(work)}\n\n{predictions(work, options)}"
