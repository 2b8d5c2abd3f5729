"""Seeded random cases on the grids and from the starts that users bring, with nothing set but the flow."""

import math
import random
from collections.abc import Callable
from pathlib import Path

from validation.any_grid import meshes
from validation.robustness.cases import FLOWS, SHAPES, Case, air, blunt, bump, flow_over, nozzle, ramp

ENGINES = {"blocks": {}, "hex": {"engine": "unstructured"}} | {
    kind: {"engine": "unstructured", "cells": kind} for kind in ("prism", "tet")
}


def refined(case: Case, cells: float, kind: str) -> Case:
    """A planar case on about so many cells, of a kind in ENGINES."""
    rows = [block["cells"] for block in case["grid"]["blocks"]]
    count = sum(i * (sum(j) if isinstance(j, list) else j) for i, j in rows) * (2 if kind == "prism" else 1)
    case["grid"] |= {"refine": round(math.sqrt(cells / count), 2)} | ENGINES[kind]
    return case


def supersonic(rng: random.Random, flow: str) -> tuple[Case, float]:
    """A case without its grid, and the height of the first cell [m]."""
    mach = math.exp(rng.uniform(math.log(2.5), math.log(8)))
    reynolds = 10 ** (rng.uniform(6, 6.7) if flow == "rans" else rng.uniform(3.3, 4.3))
    body: Case = {"type": "slip-wall" if flow == "euler" else "wall"}
    if flow != "euler" and (mach > 6 or rng.random() < 0.5):
        body["temperature"] = 300.0
    case: Case = {"flow": flow, "states": {"air": air(mach, reynolds)}, "initial": "air"}
    first = {"euler": 5e-3, "laminar": 0.1 / math.sqrt(reynolds), "rans": 30 / reynolds}[flow]
    if flow == "rans":
        case["turbulence"] = {"model": rng.choice(["sst", "sa", "wilcox-2006"])}
        if rng.random() < 0.5:
            body["wall-matching"], first = True, 2000 / reynolds
    sides = {"in": {"type": "supersonic-inflow"}, "out": {"type": "outflow"}, "mirror": {"type": "symmetry"}}
    return case | {"boundaries": sides | {"body": body}}, first


def corner(rng: random.Random, cells: float, folder: Path) -> tuple[str, Case]:
    """A ramp beside a side wall."""
    flow, kind = rng.choice(FLOWS), rng.choice(list(ENGINES))
    case, first = supersonic(rng, flow)
    # Tetrahedra are not used for layers as thin as a resolved turbulent wall's.
    kind = "prism" if kind == "tet" and first < 1e-4 else kind
    across = round((cells / {"prism": 2, "tet": 6}.get(kind, 1) / 1.4) ** (1 / 3))
    rise = 0.5 * math.tan(math.radians(rng.uniform(3, 10)))
    wall = {} if flow == "euler" else {"first": first}
    block = {
        "jmin": [[0, 0], [0.5, 0], [1, rise]],
        "jmax": [[0, 0.4], [0.5, 0.4], [1, 0.5]],
        "z": [0, 0.3],
        "cells": [[round(0.7 * across)] * 2, across, across],
        "spacing": {"j": wall, "k": wall},
        "names": {"imin": "in", "imax": "out", "jmin": "body", "jmax": "in", "kmin": "body", "kmax": "mirror"},
    }
    return f"corner in 3-D, {kind}, {flow}", case | {"grid": {"blocks": [block]} | ENGINES[kind]}


def gmsh_mesh(rng: random.Random, cells: float, folder: Path) -> tuple[str, Case]:
    flow, solid = rng.choice(FLOWS), rng.random() < 0.5
    case, first = supersonic(rng, flow)
    file = folder / f"{rng.getrandbits(32):08x}.msh"
    if solid:
        meshes.swept_ramp(file, rng.uniform(3, 12), rng.uniform(0, 0.15), first, cells)
    else:
        meshes.blunt_wedge(file, rng.uniform(3, 15), min(first, 2e-3), cells)
    return f"Gmsh {'ramp' if solid else 'nose'}, {flow}", case | {"grid": {"file": file.name}}


def split(rng: random.Random, cells: float, folder: Path) -> tuple[str, Case]:
    shape, flow = rng.choice(SHAPES), rng.choice(FLOWS)
    return f"split {shape.__name__}, {flow}", refined(flow_over(rng, shape, flow), cells, "prism")


def from_rest(rng: random.Random, cells: float, folder: Path) -> tuple[str, Case]:
    shape, flow, kind = rng.choice([ramp, blunt, nozzle]), rng.choice(FLOWS), rng.choice(["blocks", "hex", "prism"])
    case = refined(flow_over(rng, shape, flow), cells, kind)
    if shape is not nozzle:
        stream = case["states"]["air"]
        case["states"]["still"] = {"temperature": 300.0, "density": stream["density"] * 10 ** rng.uniform(-1, 0)}
        case["boundaries"]["in"]["state"], case["initial"] = "air", "still"
    return f"{shape.__name__} from rest, {kind}, {flow}", case


def inviscid_on_thin_cells(rng: random.Random, cells: float, folder: Path) -> tuple[str, Case]:
    shape, kind = rng.choice([ramp, bump, blunt, nozzle]), rng.choice(["blocks", "hex", "prism"])
    case = flow_over(rng, shape, "euler", 10 ** rng.uniform(-5.5, -4.5))
    return f"inviscid {shape.__name__} on thin cells, {kind}", refined(case, cells, kind)


KINDS: tuple[Callable[[random.Random, float, Path], tuple[str, Case]], ...] = (
    corner,
    gmsh_mesh,
    split,
    from_rest,
    inviscid_on_thin_cells,
)


def random_case(seed: int, folder: Path) -> tuple[str, Case]:
    """The case's kind, and the case, which belongs in `folder` beside any mesh that is written there."""
    rng = random.Random(seed)
    return KINDS[seed % len(KINDS)](rng, 5500 * 5 ** rng.random() ** 2, folder)
