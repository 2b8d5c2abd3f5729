"""Three hundred layouts of solids meshed apart.

Each has two to four solids, made by Gmsh or as blocks, with cell sizes up to four times apart and layers of thin cells
in about half of them: ducts in a row, ducts with steps, pipes, annuli, sleeves, balls in their holes, and ports on a
pipe. They are patched as a run does it. On the first thirty, Mach 2.5 air enters at three degrees, laminar where
there are layers, beside the same case with `interfaces: interpolate`. The patcher was developed on other seeds.
"""

import json
from collections import Counter
from typing import Any

import numpy as np
import yaml

from validation.harness.study import Study
from validation.seams.layouts import Layout, random_layout

GROUP = "robustness"
SEEDS = range(11004, 11304)
FLOWS = 30
SLOWER = "Where thin layers meet the seam, or it ends at a step, second-order steps can be slow to settle."


def join(study: Study, layout: Layout) -> None:
    files = []
    for file in layout.files:
        files.append(file.with_suffix(".cgns") if file.suffix == ".yaml" else file)
        if file.suffix == ".yaml":
            study.call("gusset-grid", "make", file, "-o", files[-1])
    study.call("gusset-grid", "convert", *files, "-o", layout.folder / "grid.cgns", exits=(0, 2))


def sew(study: Study, layout: Layout, *options: str) -> dict[str, Any]:
    """Empty if it is refused."""
    words = ["patch", layout.folder / "grid.cgns", "-o", layout.folder / "sewn.cgns", "--json", *options]
    return dict(json.loads(study.call("gusset-grid", *words, exits=(0, 2)) or "{}"))


def is_sound(layout: Layout, sewn: dict[str, Any]) -> bool:
    """The volume may lack what twelve facets cut from a circle."""
    return bool(
        sewn
        and "seam" not in sewn["boundaries"]
        and sewn["mismatched_interfaces"] == 0
        and sewn["quality"]["smallest_volume"] > 0
        and abs(sewn["volume"] / layout.volume - 1) < 0.05
    )


def cost_of_conserving(study: Study, seed: int, layout: Layout) -> float:
    """In linear iterations, over the interpolated interface's; infinite if it does not converge."""
    case = {
        "grid": {"file": "grid.cgns"},
        "flow": "laminar" if layout.layered else "euler",
        "states": {"air": {"mach": 2.5, "direction": [1, 0.04, 0.03], "temperature": 288, "pressure": 500}},
        "initial": "air",
        "boundaries": {
            "in": {"type": "supersonic-inflow"},
            "out": {"type": "outflow"},
            "wall": {"type": "wall" if layout.layered else "slip-wall", "faces": "*"},
        },
        "solver": {"max-iterations": 150},
    }
    file = layout.folder / "case.yaml"
    file.write_text(yaml.safe_dump(case, sort_keys=False), "utf-8")
    leaky = study.solve(f"{seed}-leaky", {"grid.interfaces": "interpolate"}, case=file, exits=(0, 3, 4))
    sewn = study.solve(f"{seed}-sewn", case=file, exits=(0, 3, 4))
    ratio = sewn.summary["linear_iterations"] / leaky.summary["linear_iterations"]
    return float(ratio) if sewn.status == "converged" else np.inf


def listed(kinds: list[str]) -> str:
    return (
        "Not: " + ", ".join(f"{count} of the {kind}" for kind, count in Counter(kinds).items()) + "." if kinds else ""
    )


def check(study: Study) -> None:
    unsound, ledged, skewed, not_standard = [], [], [], []
    costs: list[tuple[float, str]] = []
    for seed in SEEDS:
        layout = random_layout(seed, study.work / str(seed))
        join(study, layout)
        not_standard += [layout.kind] * ("polyhedron" in sew(study, layout).get("cells", ["polyhedron"]))
        sewn = sew(study, layout, "--polyhedra")
        unsound += [layout.kind] * (not is_sound(layout, sewn))
        ledged += [layout.kind] * (sewn.get("ledges", 0) > 0)
        patches = [patch for patch in sewn.get("patches", []) if "replaced_skewness" in patch]
        skewed += [layout.kind] * any(p["quality"]["skewness"]["worst"] > 2 * p["replaced_skewness"] for p in patches)
        if sewn and len(costs) < FLOWS:
            costs.append((cost_of_conserving(study, seed, layout), layout.kind))

    for quantity, misses in (
        ("Watertight and positive", unsound),
        ("Without ledges", ledged),
        ("At most twice as skewed as the cells replaced", skewed),
    ):
        study.at_least(quantity, len(SEEDS) - len(misses), len(SEEDS), note=listed(misses))
    study.show(
        "Closed by standard cells alone, by `gusset-grid patch`", len(SEEDS) - len(not_standard), listed(not_standard)
    )
    for quantity, limit in (("Flows that converge", 1e300), ("Within 1.5 times the linear iterations", 1.5)):
        misses = [kind for cost, kind in costs if cost > limit]
        study.at_least(quantity, len(costs) - len(misses), FLOWS, note=listed(misses), cause=SLOWER)
    study.show("Median of that ratio", float(np.median([cost for cost, _ in costs])))
