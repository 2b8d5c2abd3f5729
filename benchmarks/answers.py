"""The time and memory that Gusset and SU2 need for a converged drag."""

from argparse import Namespace
from pathlib import Path
from statistics import median

from benchmarks import su2
from benchmarks.measure import CASES, CHANNEL, bare_megabytes, bytes_a_cell, drag_seconds, seconds, solve
from benchmarks.tables import Row, measurements, table
from validation.harness.paths import ROOT
from validation.harness.run import Run

PLATE_GRID = "tmr/flat-plate/flatplate_clust2_2levelsdown_137x97.p2dfmt"
LABELS = {"channel": "Channel, Euler", "plate": "137 x 97 plate, `sa`", "duct": "Square duct, `sa`"}


def side_by_side(work: Path, options: Namespace, runs: dict[str, list[Run]], bare: float) -> tuple[str, list[Row]]:
    """A table of both programs' figures, and rows for their ratios."""
    rows: list[Row] = []
    ratios: list[Row] = []
    for name, own in runs.items():
        label = LABELS[name]
        time, cells = median(map(drag_seconds, own)), own[0].cell_count
        drag = own[0].table("history.csv")["force_x"][-1]
        rows.append(
            (label, f"{cells:,}", "Gusset", f"{time:.2f} s", f"{drag:.4f} N", f"{bytes_a_cell(own[0], bare):.0f}")
        )
        if not options.su2:
            continue
        su2.write_mesh(su2.CASES[name], own[0].folder / "solution.cgns", work / f"su2-{name}")
        peer = su2.converge(options.su2, work / f"su2-{name}", su2.CASES[name])
        their_drag = f"{peer.drag:.4f} N ({peer.drag / drag - 1:+.1%})"
        rows.append(("", "", "SU2", f"{peer.seconds:.1f} s", their_drag, f"{peer.bytes / cells:.0f}"))
        ratios.append((f"{label}, against SU2", f"{peer.seconds / time:.1f} times as fast"))
    return table(("Case", "Cells", "Program", "To drag within 0.1%", "Drag", "Bytes a cell"), rows), ratios


def refine_channel(work: Path, program: Path) -> str:
    """Both programs' drag on finer and finer grids. The flow does not vary across the span, so one layer will do."""
    span = 0.25  # [m]
    drags = []
    for count in (20, 40, 80):
        cells = [f"grid.blocks.{block}.cells=[{2 * count}, {count}, 1]" for block in (0, 1)]
        run = solve(CHANNEL, work / f"plane{count}", *cells)
        su2.write_mesh(su2.PLANE_CHANNEL, run.folder / "solution.cgns", work / "su2-plane")
        own = run.table("history.csv")["force_x"][-1]
        theirs = span * su2.converge(program, work / "su2-plane", su2.PLANE_CHANNEL).drag
        drags.append((f"{4 * count} x {count}", own, theirs))
    drags.append(("The last two, extrapolated", own + (own - drags[-2][1]) / 3, 2 * theirs - drags[-2][2]))
    rows: list[Row] = [
        (name, f"{ours:.2f} N", f"{peer:.2f} N", f"{peer / ours - 1:+.1%}") for name, ours, peer in drags
    ]
    return f"""SU2's drag on the channel has an error of first order, so the two meet only as the grid is refined.
The last row extrapolates SU2's at first order and Gusset's at second.

{table(("Cells in the plane", "Gusset", "SU2", "Difference"), rows)}"""


def own_figures(work: Path, runs: dict[str, list[Run]], bare: float) -> list[Row]:
    lean = solve(CHANNEL, work / "lean", "solver.method=lu-sgs", "solver.max-iterations=30")
    sizes = [("Channel, `newton`", runs["channel"][0]), ("Channel, `lu-sgs`", lean)]
    sizes += [("Plate, `newton`", run) for run in runs.get("plate", [])[:1]]
    rows: list[Row] = [(label, f"{bytes_a_cell(run, bare):.0f} bytes a cell") for label, run in sizes]
    for plate in runs.get("plate", [])[:1]:
        count = plate.iterations + plate.summary["coarse_iterations"]
        measured = f"{count} iterations, in {seconds(plate, 'solve'):.1f} s"
        rows.append(("Plate to ten orders, coarse grids included", measured))
    example = seconds(solve(ROOT / "examples/two-bumps.yaml", work / "example", ranks=2), "solve")
    return [*rows, ("`examples/two-bumps.yaml` on two ranks", f"{example:.1f} s")]


def section(work: Path, options: Namespace) -> str:
    bare = bare_megabytes(work)
    runs = {"channel": [solve(CHANNEL, work / f"channel{turn}") for turn in range(3)]}
    if options.data:
        grid = f"grid.file={(options.data / PLATE_GRID).resolve()}"
        runs["plate"] = [solve(CASES / "plate.yaml", work / f"plate{turn}", grid) for turn in range(3)]
    runs["duct"] = [solve(CASES / "duct.yaml", work / "duct")]
    both, ratios = side_by_side(work, options, runs, bare)
    peer = f"{refine_channel(work, options.su2)}\n\n{su2.describe_settings()}" if options.su2 else "SU2 was not run."
    return f"""From uniform flow, on one core unless stated, set-up included. Gusset runs on its defaults; its times are
on the clock, for the channel and the plate the median of three. SU2's are CPU time. Each program is timed to within
0.1% of its own converged drag. The two drags differ because SU2 keeps its unknowns at the nodes and has another flux.
Memory is the run's peak less what the program needs for no grid, which is {bare:.0f} MB in Gusset. The plate's drag is
for a metre of span.

{both}

{measurements([*ratios, *own_figures(work, runs, bare)])}

{peer}"""
