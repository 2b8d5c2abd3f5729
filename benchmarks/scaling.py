"""Two ranks against one, the inlet's real partitions for many ranks, and the scaling that they predict."""

import math
import subprocess
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby, product
from operator import itemgetter
from pathlib import Path
from statistics import median

import yaml

from benchmarks.measure import CHANNEL, bare_megabytes, bytes_a_cell, figures, seconds, solve
from benchmarks.tables import Row, measurements, table
from validation.harness.paths import ROOT, command_line
from validation.harness.run import Run

INLET = ROOT / "examples/rest-inlet.yaml"
SEAM_FACE_BYTES = 1400  # four copies of a message of 32 doubles, the ghost, and the face's metrics and indices
HEADER = (
    "Ranks",
    "Most cells over the mean",
    "Most halo faces",
    "Most neighbours",
    "Memory a rank",
    "The root alone",
    "Speed-up of the shared work",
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


def seam_cost(work: Path) -> float:
    """What a seam face costs on one side, in cells: a turbulent duct in one block, against the same in cubes of 16."""
    flight = yaml.safe_load(INLET.read_text("utf-8"))
    case = {key: flight[key] for key in ("gas", "flow", "turbulence", "states", "initial")}
    case["boundaries"] = {
        "inflow": {"type": "supersonic-inflow", "faces": "*", "where": {"x": [-1, 1e-9]}},
        "outflow": {"type": "outflow", "faces": "*", "where": {"x": [0.12 - 1e-9, 1]}},
        "walls": flight["boundaries"]["inlet-wall"] | {"faces": "*"},
    }
    case["solver"] = {"levels": 0, "max-iterations": 6}
    counts, size = (3, 2, 2), 0.04

    def time_an_iteration(cut: bool) -> float:
        places = product(*map(range, counts)) if cut else [(0, 0, 0)]
        spans = (1, 1, 1) if cut else counts
        case["grid"] = {
            "blocks": [
                {axis: [size * low, size * (low + span)] for axis, low, span in zip("xyz", place, spans, strict=True)}
                | {"cells": [16 * span for span in spans]}
                for place in places
            ]
        }
        (work / "seams.yaml").write_text(yaml.safe_dump(case, sort_keys=False), "utf-8")
        run = solve(work / "seams.yaml", work / "seams")
        return seconds(run, "solve") / float(run.summary["linear_iterations"])

    cubes = math.prod(counts)
    seams = sum(2 * 16**2 * cubes * (count - 1) // count for count in counts)
    slower = median(time_an_iteration(True) / time_an_iteration(False) for _ in range(5))
    return max(slower - 1, 0) * cubes * 16**3 / seams


def inlet_on_file(work: Path, refine: float) -> Path:
    """The inlet's case, with its blocks in a CGNS file, which all ranks read together."""
    case = yaml.safe_load(INLET.read_text("utf-8"))
    (work / "blocks.yaml").write_text(yaml.safe_dump({"blocks": case["grid"]["blocks"]}), "utf-8")
    make = command_line("gusset-grid", "make", work / "blocks.yaml", "--refine", refine, "-o", work / "inlet.cgns")
    subprocess.run(make, check=True, capture_output=True)
    (work / "inlet.yaml").write_text(yaml.safe_dump(case | {"grid": {"file": "inlet.cgns"}}, sort_keys=False), "utf-8")
    return work / "inlet.yaml"


def predictions(work: Path, options: Namespace) -> str:
    case = inlet_on_file(work, 2.7 if options.large else 1)
    bare, seam = bare_megabytes(work), seam_cost(work)
    solved = Run(options.inlet) if options.inlet else solve(case, work / "solved", ranks=2)
    ends = solve(case, work / "ends", "solver.max-iterations=0", "solver.method=rk")
    cells, ranks = ends.cell_count, solved.summary["ranks"]
    if solved.summary["status"] != "converged" or solved.cell_count != cells:
        raise SystemExit(f"{solved.folder} is no converged run of the inlet on {cells:,} cells")
    cell_bytes = bytes_a_cell(solved, ranks * bare)
    clock = solved.table("history.csv")["seconds"]
    coarse = ranks * (2 * clock[0] - clock[1])  # the first row holds the coarse levels and one iteration
    alone = ends.summary["root_seconds"]
    fine = ranks * seconds(solved, "solve") - coarse + seconds(ends, "total") - alone

    def bound(part: dict[str, float]) -> float:
        return part["total"] / (part["cells"] + seam * part["seams"])

    rows: list[Row] = []
    for count, group in groupby(figures("bench_partition", case, "16,128,1024"), itemgetter("ranks")):
        levels = list(group)
        part, sharing = levels[0], sum(level["seconds"] for level in levels)
        iterations = fine / bound(part) + coarse / bound(levels[1])
        memory = bare + (part["cells"] * cell_bytes + part["seams"] * SEAM_FACE_BYTES) / 2**20
        rows.append(
            (f"{count:.0f}", f"{part['cells'] * count / cells:.2f}", f"{part['halo']:.0f}",
             f"{part['neighbours']:.0f}", f"{memory:.0f} MB", f"{alone + sharing:.1f} s",
             exponent((fine + coarse) / iterations, count),
             exponent((fine + coarse + alone) / (iterations + alone + sharing), count))
        )  # fmt: skip
    return f"""**These speed-ups and memories are predictions:** nothing here ran on more than eight ranks. They are
for the REST-class inlet on {cells:,} cells, read from a CGNS file, from its real partitions and from measured parts. In
brackets is the power of the ranks as which the time falls, which in Stefanski's thesis was -0.84 up to 128.

{table(HEADER, rows)}

- The work that is shared is {fine + coarse:.0f} core-seconds, from a converged run on {ranks} ranks; the coarse levels
take {coarse:.0f} of them, and count as the finest of those does. It takes as long as the busiest rank needs for its
cells and seam faces.
- A seam face costs as much as {seam:.2f} cells: the time of a linear iteration in a turbulent duct that is cut into
cubes of 16 cells a side, against the same in one block.
- The root alone joins and patches the surfaces, and writes the files' headers, the tables and the report, in
{alone:.1f} s. The rest of its column is for partitioning each level, and for making the coarse ones.
- The predictions leave out the network, the file system's limits, and the further iterations that a preconditioner cut
  into more parts needs."""


def section(work: Path, options: Namespace) -> str:
    return f"{two_ranks(work)}\n\n{eight_ranks(work)}\n\n{predictions(work, options)}"
