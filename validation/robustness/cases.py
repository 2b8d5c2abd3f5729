"""Seeded random cases on small grids, with nothing set but the flow and its geometry."""

import math
import random
from collections.abc import Callable
from typing import Any

Case = dict[str, Any]
Block = dict[str, Any]
Shape = Callable[[random.Random, str, list[int], dict[str, Any]], tuple[list[Block], float]]
FLOWS = ["euler", "laminar", "rans"]


def air(mach: float, reynolds: float) -> dict[str, float]:
    """At 250 K, with this Reynolds number per metre."""
    density = reynolds * 1.6e-5 / (mach * math.sqrt(1.4 * 287.058 * 250))
    return {"mach": mach, "temperature": 250.0, "density": density}


def ramp(rng: random.Random, flow: str, rows: list[int], wall: dict[str, Any]) -> tuple[list[Block], float]:
    mach = math.exp(rng.uniform(math.log(2), math.log(20)))
    rise = 0.5 * math.tan(math.radians(rng.uniform(3, 18 if flow == "euler" else 12)))
    blocks: list[Block] = [
        {"corners": [[0, 0], [0.5, 0], [0.5, 0.5], [0, 0.5]], "names": {"imin": "in"}},
        {"corners": [[0.5, 0], [1, rise], [1, 0.7], [0.5, 0.5]], "names": {"imax": "out"}},
    ]
    for block, count in zip(blocks, rows, strict=True):
        block["names"] |= {"jmin": "body", "jmax": "in"}
        block |= {"cells": [20, count], "spacing": {"j": wall}}
    return blocks, mach


def bump(rng: random.Random, flow: str, rows: list[int], wall: dict[str, Any]) -> tuple[list[Block], float]:
    height = rng.uniform(0.005, 0.03)
    floors = [[[-1, 0], [0, 0]], [[0, 0], {"through": [0.5, height], "to": [1, 0]}, [2, 0]]]
    blocks = [
        {"jmin": floors[0], "jmax": [[-1, 1.5], [0, 1.5]], "cells": [10, rows[0]], "names": {"imin": "far"}},
        {"jmin": floors[1], "jmax": [[0, 1.5], [2, 1.5]], "cells": [32, rows[1]], "names": {"imax": "out"}},
    ]
    for block in blocks:
        block |= {"spacing": {"j": wall}, "names": block["names"] | {"jmin": "body", "jmax": "far"}}  # type: ignore[operator]
    return blocks, rng.uniform(0.1, 0.7)


def step(rng: random.Random, flow: str, rows: list[int], wall: dict[str, Any]) -> tuple[list[Block], float]:
    """Forward-facing in inviscid flow, which has no steady wake; backward-facing in viscous flow."""
    height, spacing = rng.uniform(0.04, 0.12), {"j": wall}
    deep, shallow = ([0, 0.5], [0.5, 1]) if flow == "euler" else ([0.5, 1], [0, 0.5])
    deep_rows = [[0, height, 0.8], [12, rows[0]]]
    both_ends = {"first": wall["first"], "last": wall["first"]} if wall else {}
    blocks: list[Block] = [
        {"x": deep, "y": deep_rows[0], "cells": [22, deep_rows[1]], "spacing": {"j": [both_ends, wall]}},
        {"x": shallow, "y": [height, 0.8], "cells": [20, rows[1]], "spacing": spacing},
    ]
    for block in blocks:
        ends = {"imin": "in", "imax": "body"} if block["x"][0] == 0 else {"imin": "body", "imax": "out"}
        block["names"] = {"jmin": "body", "jmax": "in"} | {side: name for side, name in ends.items() if name != "body"}
    return blocks, math.exp(rng.uniform(math.log(2), math.log(8)))


def blunt(rng: random.Random, flow: str, rows: list[int], wall: dict[str, Any]) -> tuple[list[Block], float]:
    mach = math.exp(rng.uniform(math.log(3), math.log(20)))

    def arc(radius: float, stretch: float, start: float, end: float) -> list[Any]:
        def point(angle: float) -> list[float]:
            return [-radius * math.cos(angle), stretch * radius * math.sin(angle)]

        return [point(start), {"through": point((start + end) / 2), "to": point(end)}]

    blocks = []
    for (start, end), count, side in zip(((0, 0.7), (0.7, math.pi / 2)), rows, ("imin", "imax"), strict=True):
        names = {"jmin": "body", "jmax": "in", side: "mirror" if side == "imin" else "out"}
        edges = {"jmin": arc(0.5, 1, start, end), "jmax": arc(1.05, 1.8, start, end)}
        blocks.append(edges | {"cells": [14, count], "spacing": {"j": wall}, "names": names})
    return blocks, mach


def nozzle(rng: random.Random, flow: str, rows: list[int], wall: dict[str, Any]) -> tuple[list[Block], float]:
    throat, spacing = rng.uniform(0.1, 0.18), {"j": {"last": wall["first"]} if wall else {}}
    converging = [[-0.5, 0.3], {"spline": [[-0.3, 0.7 * throat + 0.08], [-0.1, throat + 0.006], [0, throat]]}]
    diverging = [[0, throat], {"spline": [[0.1, throat + 0.005], [0.4, throat + 0.06], [0.8, throat + 0.14]]}]
    blocks = [
        {"jmin": [[-0.5, 0], [0, 0]], "jmax": converging, "names": {"imin": "reservoir"}},
        {"jmin": [[0, 0], [0.8, 0]], "jmax": diverging, "names": {"imax": "out"}},
    ]
    return [
        block | {"cells": [22, count], "spacing": spacing, "names": block["names"] | {"jmin": "mirror", "jmax": "body"}}  # type: ignore[operator]
        for block, count in zip(blocks, rows, strict=True)
    ], 0


SHAPES = (ramp, bump, step, blunt, nozzle)


def random_case(seed: int) -> tuple[str, Case]:
    """The case's kind, and the case."""
    rng = random.Random(seed)
    shape, flow = SHAPES[seed % len(SHAPES)], rng.choice(FLOWS)
    return f"{shape.__name__}, {flow}", flow_over(rng, shape, flow)


def flow_over(rng: random.Random, shape: Shape, flow: str, first_cell: float = 0) -> Case:
    """`first_cell` [m] gives an inviscid flow a grid that is resolved to the wall."""
    reynolds = 10 ** (rng.uniform(6, 6.7) if flow == "rans" else rng.uniform(3.3, 4.3))
    wall = {} if flow == "euler" else {"first": 20 / reynolds if flow == "rans" else 0.1 / math.sqrt(reynolds)}
    wall = {"first": first_cell} if first_cell else wall
    rows = [22 if not wall else 32 if flow == "laminar" else 40] * 2
    rows[1] += rng.choice([0, rng.randint(3, 11)])
    blocks, mach = shape(rng, flow, rows, wall)
    state = air(mach, reynolds) if mach else {"temperature": 300.0, "pressure": reynolds * 1e-3}
    pressure = state.get("pressure") or state["density"] * 287.058 * 250
    body: dict[str, Any] = {"type": "slip-wall" if flow == "euler" else "wall"}
    if flow != "euler" and (mach > 6 or rng.random() < 0.5):
        body["temperature"] = 300.0
    conditions = {
        "in": {"type": "supersonic-inflow"},
        "far": {"type": "far-field"},
        "reservoir": {
            "type": "total-inflow",
            "total-pressure": pressure * rng.uniform(25, 80),
            "total-temperature": 600.0,
        },
        "out": {"type": "outflow"} | ({"pressure": pressure} if mach < 1 else {}),
        "mirror": {"type": "symmetry"},
    }
    used = {name for block in blocks for name in block["names"].values()}
    boundaries = {name: entry for name, entry in conditions.items() if name in used} | {"body": body | {"faces": "*"}}
    round_body = shape in (blunt, nozzle) and rng.random() < 0.5
    case = {
        "grid": {"blocks": blocks, "geometry": "axisymmetric" if round_body else "planar"},
        "flow": flow,
        "states": {"air": state},
        "initial": "air",
        "boundaries": boundaries,
    }
    if flow == "rans":
        case["turbulence"] = {"model": rng.choice(["sst", "sa", "wilcox-2006", "sst-v", "wilcox-1998"])}
    return case
