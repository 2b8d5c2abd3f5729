"""The time to a converged drag on SU2's own unstructured grids."""

import math
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import yaml

from benchmarks import su2
from benchmarks.measure import seconds, settling_time, solve
from benchmarks.tables import Row, table

CHANNEL = {"inlet": "supersonic-inflow", "outlet": "outflow"}
MARKERS = {"slip-wall": "MARKER_EULER", "far-field": "MARKER_FAR", "symmetry": "MARKER_SYM", "wall": "MARKER_HEATFLUX"}


def ramped(first: float, last: float, growth: float) -> dict[str, object]:
    limits = f"(1, {growth}, {first}, {last}, 0.9)"
    return {"CFL_NUMBER": first, "CFL_ADAPT": "YES", "CFL_ADAPT_PARAM": limits, "LINEAR_SOLVER_ITER": 5}


LU_SGS = {"LINEAR_SOLVER": "SMOOTHER", "LINEAR_SOLVER_PREC": "LU_SGS", "LINEAR_SOLVER_ITER": 2}
MULTIGRID = {
    "CFL_NUMBER": 1000,
    "LINEAR_SOLVER_ITER": 10,
    "SLOPE_LIMITER_FLOW": "VENKATAKRISHNAN_WANG",
    "VENKAT_LIMITER_COEFF": 0.1,
    "MGLEVEL": 3,
    "MGCYCLE": "W_CYCLE",
    "MG_PRE_SMOOTH": "(1, 2, 3, 3)",
    "MG_POST_SMOOTH": "(0, 0, 0, 0)",
    "MG_CORRECTION_SMOOTH": "(0, 0, 0, 0)",
    "MG_DAMP_RESTRICTION": 0.9,
    "MG_DAMP_PROLONGATION": 0.9,
}


@dataclass(frozen=True)
class Mesh:
    label: str
    file: str
    stream: tuple[float, float, float]  # Mach number, temperature [K] and pressure [Pa]
    degrees: float
    sides: dict[str, str]  # each marker's boundary type; any `wall` makes the flow turbulent
    tuning: su2.Options

    def direction(self) -> list[float]:
        return [math.cos(math.radians(self.degrees)), math.sin(math.radians(self.degrees))]

    def ours(self, folder: Path) -> dict[str, object]:
        air: dict[str, object] = dict(zip(("mach", "temperature", "pressure"), self.stream, strict=True))
        turbulent = {"flow": "rans", "turbulence": {"model": "sa"}} if "wall" in self.sides.values() else {}
        return {
            "grid": {"file": str(folder / self.file)},
            "states": {"air": air | {"direction": self.direction()}},
            "initial": "air",
            "boundaries": {name: {"type": kind} for name, kind in self.sides.items()},
            **turbulent,
        }

    def theirs(self, folder: Path) -> su2.Case:
        physics: dict[str, object] = {"SOLVER": "EULER", "MESH_FILENAME": folder / self.file, "AOA": self.degrees}
        if "wall" in self.sides.values():
            physics |= {key: su2.TURBULENT[key] for key in ("SOLVER", "KIND_TURB_MODEL", "CONV_NUM_METHOD_TURB")}
        for kind, key in MARKERS.items():
            names = [name + (", 0" if kind == "wall" else "") for name, own in self.sides.items() if own == kind]
            physics |= {key: f"({', '.join(names)})"} if names else {}
        walls = ", ".join(name for name, kind in self.sides.items() if kind.endswith("wall"))
        return su2.Case(*self.stream, (), physics | {"MARKER_MONITORING": f"({walls})"}, self.tuning)


MESHES = (
    Mesh(
        "Mach 2 ramp, Euler",
        "ramp_unst.su2",
        (2, 300, 1e5),
        0,
        CHANNEL | {"lower": "slip-wall", "upper": "slip-wall"},
        ramped(20, 1000, 1.5) | LU_SGS,
    ),
    Mesh(
        "NACA 0012, Euler",
        "mesh_NACA0012_inv.su2",
        (0.8, 288.15, 101325),
        1.25,
        {"airfoil": "slip-wall", "farfield": "far-field"},
        MULTIGRID,
    ),
    Mesh(
        "RAE 2822, `sa`",
        "mesh_RAE2822_turb.su2",
        (0.729, 288.15, 38780),
        2.31,
        {"AIRFOIL": "wall", "FARFIELD": "far-field"},
        ramped(20, 300, 1.2),
    ),
    Mesh(
        "Mach 5 shock on a plate, `sa`",
        "swbli.su2",
        (5, 68.3333, 4006.88),
        0,
        CHANNEL | {"bottom": "wall", "top": "wall", "sym": "symmetry"},
        ramped(2, 300, 1.1),
    ),
)


def race(mesh: Mesh, work: Path, options: Namespace) -> Row:
    grids, folder = (options.data / "su2").resolve(), work / Path(mesh.file).stem
    folder.mkdir()
    (folder / "case.yaml").write_text(yaml.safe_dump(mesh.ours(grids), sort_keys=False))
    run = solve(folder / "case.yaml", folder / "gusset")
    history, (along, up) = run.table("history.csv"), mesh.direction()
    # SU2 leaves out the stream's own pressure on a channel's walls.
    frontal = run.boundaries["inlet"]["area"] - run.boundaries["outlet"]["area"] if "inlet" in mesh.sides else 0
    drag = (np.array(history["force_x"]) - mesh.stream[2] * frontal) * along + history["force_y"] * up
    time = seconds(run, "read", "patch", "partition", "setup") + settling_time(list(history["seconds"]), list(drag))
    own = (mesh.label, f"{run.cell_count:,}", f"{time:.2f} s")
    if not options.su2:
        return (*own, "", "", "")
    peer = su2.converge(options.su2, folder, mesh.theirs(grids))
    return (*own, f"{peer.seconds:.1f} s", f"{peer.seconds / time:.1f}", f"{peer.drag / drag[-1] - 1:+.1%}")


def section(work: Path, options: Namespace) -> str:
    if not options.data:
        return "These need `--data`."
    rows = [race(mesh, work, options) for mesh in MESHES]
    return f"""Four grids from SU2's tutorials and test cases, timed as above. SU2 has the fastest of a few settings for
each, which `benchmarks/meshes.py` lists.

{table(("Case", "Cells", "Gusset", "SU2", "Times as fast", "SU2's drag against Gusset's"), rows)}"""
