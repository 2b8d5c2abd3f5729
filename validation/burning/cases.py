"""Seeded random flows that burn. They are lean and fast enough not to choke, so each has a steady answer."""

import math
import random
from collections.abc import Callable

from validation.any_grid.cases import ENGINES
from validation.robustness.cases import Case

AIR = {"N2": 0.767, "O2": 0.233}
FUELS = {"hydrogen": "H2", "ethylene": "C2H4"}


def mechanism(rng: random.Random, fuel: str) -> str:
    return rng.choice(["h2-air-7", "h2-air-9"]) if fuel == "hydrogen" else "c2h4-air-21"


def premixed(rng: random.Random, fuel: str, cells: float, length: float, solid: bool) -> tuple[str, Case]:
    """A ramp whose shock lights the mixture. The stream is well above its detonation speed."""
    kind, flow = rng.choice(["blocks", "hex"] if solid else ["blocks", "hex", "prism"]), rng.choice(["euler", "rans"])
    share, temperature, mach = {
        "hydrogen": (rng.uniform(0.003, 0.008), rng.uniform(700, 900), rng.uniform(3.5, 5)),
        "ethylene": (rng.uniform(0.01, 0.025), rng.uniform(900, 1150), rng.uniform(4, 5.5)),
    }[fuel]
    fractions = {name: (1 - share) * value for name, value in AIR.items()} | {FUELS[fuel]: share}
    mixture = {"mach": mach, "temperature": temperature, "pressure": rng.uniform(3e4, 1e5), "mass-fractions": fractions}
    across = round((cells / 0.75) ** (1 / 3) if solid else math.sqrt(cells / (3 if kind == "prism" else 1.5)))
    corner, rise = 0.15 * length, 0.85 * length * math.tan(math.radians(rng.uniform(10, 18)))
    block: Case = {
        "jmin": [[0, 0], [corner, 0], [length, rise]],
        "jmax": [[x, 0.8 * length] for x in (0, corner, length)],
        "cells": [[round(0.25 * across), round(1.25 * across)], across],
        "names": {"imin": "in", "imax": "out", "jmin": "ramp", "jmax": "in"},
    }
    wall: Case = {"type": "slip-wall"}
    if flow == "rans":
        wall = {"type": "wall", "wall-matching": True, "temperature": rng.uniform(400, 1000)}
        block["spacing"] = {"j": {"first": 1e-3 * length}}
    sides = {"in": {"type": "supersonic-inflow"}, "out": {"type": "outflow"}, "ramp": wall}
    if solid:
        # The stream runs at an angle into a side wall too.
        block |= {"z": [0, 0.5 * length], "cells": [*block["cells"], round(0.5 * across)]}
        block["names"] |= {"kmin": "ramp", "kmax": "in"}
        mixture["direction"] = [1, 0, -rng.uniform(0.03, 0.08)]
    case = {"grid": {"blocks": [block]} | ENGINES[kind], "flow": flow, "states": {"mixture": mixture}}
    return f"{kind}, {flow}", case | {"initial": "mixture", "boundaries": sides}


def injected(rng: random.Random, fuel: str, cells: float, length: float, solid: bool) -> tuple[str, Case]:
    """A sonic jet into a diverging duct of air that is hot enough to light it."""
    kind, height, pressure = rng.choice(["blocks", "hex"]), length / 12, rng.uniform(5e4, 1.2e5)
    cavity = not solid and rng.random() < 0.4
    size = (20 / cells) ** (1 / 3) if solid else math.sqrt(10 / cells)
    port = {"diameter": height * (rng.uniform(0.12, 0.2) if solid else rng.uniform(0.008, 0.016)), "cells": 4}
    parts: list[Case] = [{"length": 2 * height}, {"length": height, "port": port}]
    parts += [{"length": 3 * height, "cavity": {"depth": 0.5 * height, "aft-angle": 25}}] if cavity else []
    parts += [{"length": (6 if cavity else 9) * height, "roof-angle": rng.uniform(2, 4)}]
    duct: Case = {"height": height, "wall-spacing": 0.01 * height, "parts": parts}
    duct["cell-size"] = [size * height * factor for factor in ((2.5, 0.9, 1.0) if solid else (2, 0.8))]
    air = {"mach": rng.uniform(2.8, 3.5), "temperature": rng.uniform(1100, 1500), "pressure": pressure}
    jet = {"mach": 1, "direction": [0, 1, 0], "temperature": 300.0, "pressure": pressure * rng.uniform(1.5, 3)}
    walls = {"type": "wall", "faces": ["floor", "roof"] + ["cavity"] * cavity, "wall-matching": True}
    sides = {
        "inflow": {"type": "supersonic-inflow"},
        "port": {"type": "supersonic-inflow", "state": "fuel"},
        "exit": {"type": "outflow"},
        "walls": walls | ({"temperature": rng.uniform(400, 1000)} if rng.random() < 0.6 else {}),
    }
    if solid:
        duct |= {"width": 2 * height, "half": True, "side-walls": False}
        sides["symmetry"] = {"type": "symmetry", "faces": ["symmetry", "side"]}
    states = {"air": air | {"mass-fractions": AIR}, "fuel": jet | {"mass-fractions": {FUELS[fuel]: 1}}}
    case = {"grid": {"blocks": [{"duct": duct}]} | ENGINES[kind], "flow": "rans", "states": states}
    turbulence = {"model": rng.choice(["sst", "sst", "sa"])}
    return f"{kind}{', cavity' * cavity}", case | {"turbulence": turbulence, "initial": "air", "boundaries": sides}


Family = Callable[[random.Random, str, float, float, bool], tuple[str, Case]]
KINDS: tuple[tuple[Family, str, bool], ...] = (
    (premixed, "hydrogen", False),
    (injected, "hydrogen", False),
    (premixed, "ethylene", False),
    (injected, "ethylene", False),
    (premixed, "hydrogen", True),
    (injected, "hydrogen", True),
)


def random_case(seed: int) -> tuple[str, Case]:
    rng = random.Random(seed)
    family, fuel, solid = KINDS[seed % len(KINDS)]
    fewest = 5000 if solid else 2200
    cells, length = fewest * (17000 / fewest) ** rng.random() ** 3, 0.05 * 40 ** rng.random()
    kind, case = family(rng, fuel, cells, length, solid)
    return f"{family.__name__} {fuel}{' in 3-D' * solid}, {kind}", case | {"gas": mechanism(rng, fuel)}
