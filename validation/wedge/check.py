"""Wedge at Mach 3.

Inviscid flow up a 15 degree ramp, on each kind of cell. The reference is the oblique-shock relation; the pressure is
the mean over x > 0.6 m. The mixed grid has a second block whose lines are twisted against the first's, so its patch
needs pyramids and tetrahedra.
"""

import numpy as np

from validation.harness.study import Study
from validation.harness.theory import oblique_shock

GROUP = "inviscid"
HEADLINE = ("Exact", "Pressure ratio, tet cells")
SHED_WAVE = "The shock sheds a wave where it crosses the patch, which reaches the wall behind x = 0.8 m."
SLOPE = np.tan(np.radians(15))


def write_twisted_grid(study: Study, refine: float) -> dict[str, object]:
    blocks = []
    for start, rows, layers, twist in (
        (0.0, int(32 * refine), int(3 * refine), 0.0),
        (0.5, int(39 * refine), int(4 * refine), 0.12),
    ):
        depth, height, x = np.meshgrid(
            np.linspace(0, 1, layers + 1),
            np.linspace(0, 1, rows + 1),
            np.linspace(start, start + 0.5, int(24 * refine) + 1),
            indexing="ij",
        )
        height, depth = (
            height + twist * np.sin(np.pi * height) * (depth - 0.5),
            depth + twist * np.sin(np.pi * depth) * np.sin(2 * np.pi * height),
        )
        blocks.append(np.array([x, SLOPE * x + height * (0.1 + 0.7 * x), 0.06 * depth]))
    sizes = "\n".join(" ".join(map(str, block.shape[:0:-1])) for block in blocks)
    np.savetxt(
        study.work / f"twisted-{refine}.xyz", np.concatenate(blocks, axis=None), header=f"2\n{sizes}", comments=""
    )
    faces = {"stream": ["block1.imin", "*.jmax"], "outlet": "block2.imax", "ramp": "*.jmin"}
    return {"grid": {"file": f"twisted-{refine}.xyz"}} | {
        f"boundaries.{name}.faces": sides for name, sides in faces.items()
    }


def check(study: Study) -> None:
    variants: dict[str, dict[str, object]] = {"structured": {}, "hex": {"grid.engine": "unstructured"}}
    study.call("gusset-grid", "make", study.folder / "case.yaml", "-o", "blocks.cgns")
    for kind in ("prism", "tet"):
        study.call("gusset-grid", "convert", "blocks.cgns", "--cells", kind, "-o", f"{kind}.cgns")
        variants[kind] = {"grid": {"file": f"{kind}.cgns"}}
    variants["pyramid"] = write_twisted_grid(study, 1.75)

    exact = oblique_shock(3, np.radians(15)).pressure_ratio
    coarse = study.solve("pyramid-coarse", write_twisted_grid(study, 1)).surface("ramp")
    error = coarse["pressure"][coarse["x"] > 0.6].mean() / 5637.5 / exact - 1
    with study.plot("pressure", "x [m]", "wall pressure / free stream's") as axes:
        axes.axhline(exact, color="black", linestyle="--", label="oblique shock")
        for kind, changes in variants.items():
            run = study.solve(kind, changes, exits=(0, 4))
            wall, counts = run.surface("ramp"), run.summary["cells"]
            ratio = wall["pressure"] / 5637.5
            cells = ", ".join(f"{count} {name}" for name, count in counts.items() if count)
            study.near(
                f"Pressure ratio, {kind} cells",
                ratio[wall["x"] > 0.6].mean(),
                exact,
                0.005,
                note=f"{cells}; {run.status} in {run.iterations} iterations.",
                cause=SHED_WAVE if kind == "pyramid" else "",
            )
            if not counts[kind] or run.status != "converged":
                study.verdict(f"Converges with {kind} cells", "no", "yes", holds=False)
            axes.plot(wall["x"], ratio, ".", markersize=3, label=kind)
    study.show(
        "Error of the mixed grid when 1.75 times coarser",
        f"{100 * error:+.2g}%",
    )
