"""What `adapt` and a sweep's warm starts save, and what `grid-study` costs."""

import subprocess
from argparse import Namespace
from pathlib import Path

from benchmarks.measure import seconds, solve
from benchmarks.tables import Row, table
from validation.adaptation.check import FLARE
from validation.harness.paths import CASES, ROOT, command_line
from validation.harness.run import Run
from validation.harness.study import children_cpu
from validation.rest_inlet.check import CASE as INLET

RAMP = CASES / "error_bars/case.yaml"
EXPANSION = ("grid.blocks.0.jmin.2=[1.2, -0.176327]", "solver.tolerance=1e-6")
EXACT_TOTAL_PRESSURE = 1e5 * 2.8**3.5
LOADS = ("output.performance={walls: [body]}", "solver.tolerance=1e-6")


def adapted_row(title: str, uniform: Run, adapted: Run, errors: tuple[float, float]) -> Row:
    return (
        title,
        f"{uniform.cell_count:,}; {adapted.cell_count:,}",
        "; ".join(f"{100 * abs(error):.2g}%" for error in errors),
        f"{seconds(adapted, 'total') / seconds(uniform, 'total'):.2f}",
    )


def expansion_rows(work: Path) -> list[Row]:
    def error(run: Run) -> float:
        return float(run.summary["planes"]["exit"]["total_pressure"]) / EXACT_TOTAL_PRESSURE - 1

    uniform = solve(RAMP, work / "corner", *EXPANSION, "grid.refine=4")
    rows = []
    for share in (4, 16):
        budget = f"adapt.max-cells={uniform.cell_count // share}"
        adapted = solve(RAMP, work / f"corner-{share}", *EXPANSION, "grid.refine=0.25", budget)
        rows.append(adapted_row("Mach 3 expansion: total pressure", uniform, adapted, (error(uniform), error(adapted))))
    return rows


def flare_rows(work: Path) -> list[Row]:
    def friction(run: Run) -> float:
        return float(run.summary["performance"]["friction_drag"])

    uniform, best = (solve(FLARE, work / f"flare-{size}", *LOADS, f"grid.refine={size}") for size in (4, 8))
    rows = []
    for share in (4, 16):
        budget = f"adapt.max-cells={uniform.cell_count // share}"
        adapted = solve(FLARE, work / f"adapted-{share}", *LOADS, "grid.refine=0.25", budget)
        errors = friction(uniform) / friction(best) - 1, friction(adapted) / friction(best) - 1
        rows.append(adapted_row("Mach 7 flare: friction", uniform, adapted, errors))
    return rows


def study_rows(work: Path) -> list[Row]:
    rows: list[Row] = []
    for title, case, changes in (
        ("Mach 3 ramp", RAMP, ["grid.refine=2"]),
        ("Mach 7 flare", FLARE, ["grid.refine=2"]),
        ("REST-class inlet", INLET, ["grid.refine=0.675"]),
        ("The ramp on a file of triangles", RAMP, [f"grid={{file: {work / 'triangles/solution.cgns'}}}"]),
    ):
        plain = solve(case, work / "plain", *changes)
        studied = solve(case, work / "studied", *changes, "grid-study=true")
        cells = ", ".join(f"{count:,}" for count in studied.summary["grid_study"]["cells"])
        rows.append(
            (title, f"{plain.cell_count:,}", cells, f"{seconds(studied, 'total') / seconds(plain, 'total'):.2f}")
        )
    return rows


def section(work: Path, _: Namespace) -> str:
    solve(RAMP, work / "triangles", "grid.cells=tet", "grid.refine=0.5")
    adapted = table(
        ("Case and figure", "Cells: uniform; adapted", "Error: uniform; adapted", "Time over the uniform grid's"),
        expansion_rows(work) + flare_rows(work),
    )
    return f"""One run of each on one core, from the free stream, with every round and all results counted. The
expansion's error is against theory, and the flare's against a uniform grid of four times the cells again. A cell with
hanging nodes costs several of a block's, so adaptation saves less time than cells.

{adapted}

With `grid-study: true`:

{table(("Case", "Its cells", "The study's grids", "Time over the plain run's"), study_rows(work))}"""


def sweep_section(work: Path, _: Namespace) -> str:
    def cpu(case: Path, values: str, order: str, *changes: str) -> float:
        before = children_cpu()
        options = [word for change in changes for word in ("--set", change)]
        folder = work / f"sweep-{len(rows)}-{order}"
        command = command_line("gusset", "sweep", case, "--vary", values, "--order", order, "-o", folder, *options)
        subprocess.run(command, check=True, capture_output=True)
        return children_cpu() - before

    rows: list[Row] = []
    engine, inlet = (ROOT / f"examples/{name}.yaml" for name in ("engine", "rest-inlet"))
    sweeps: list[tuple[str, Path, str, list[str]]] = [
        ("Mach 3 ramp", RAMP, "states.air.mach=3:3.9:10", []),
        ("Mach 7 flare", FLARE, "states.air.mach=6.5:7.4:10", []),
        ("REST-class inlet, `grid.refine` 0.6", inlet, "states.flight.mach=6:6.9:10", ["grid.refine=0.6"]),
        ("`examples/engine.yaml`", engine, "states.flight.mach=7:7.9:10", []),
        ("The same", engine, "boundaries.port.equivalence-ratio=0.22:0.4:10", []),
    ]
    for title, case, values, changes in sweeps:
        cold, warm = (cpu(case, values, order, *changes) for order in ("cold", "nearest"))
        rows.append((title, f"`{values}`", f"{cold:.1f} s", f"{warm:.1f} s", f"{warm / cold:.2f}"))
    return f"""Ten points, in CPU time on one core. A neighbour's answer saves little where files and the report take
much of a run, or where a flame moves from each point to the next, as the engine's does up to Mach 7.6.

{table(("Case", "`--vary`", "`--order cold`", "`nearest`", "Ratio"), rows)}"""
