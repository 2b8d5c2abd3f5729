"""Voronoi cells in a box, written as a Fluent mesh."""

from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial import Voronoi


def write_voronoi(file: Path, side: int, low: list[float], high: list[float]) -> None:
    """The seeds are two interlaced lattices of `side` points each way, shaken by a tenth of their spacing."""
    dimension = len(low)
    lattice = np.array(list(product(range(side), repeat=dimension)), float)
    seeds = np.concatenate([lattice + 0.25, lattice + 0.75])
    seeds = (seeds + np.random.default_rng(side).uniform(-0.1, 0.1, seeds.shape)) / side
    images = []  # mirrored in each side, which makes that side a face
    for axis, end in product(range(dimension), (0, 1)):
        images.append(seeds[np.abs(seeds[:, axis] - end) < 1.5 / side])
        images[-1][:, axis] = 2 * end - images[-1][:, axis]
    cells = Voronoi(np.concatenate([seeds, *images]))
    zones: dict[str, list[str]] = {"inside": [], "floor": [], "rest": []}
    for pair, nodes in zip(np.sort(cells.ridge_points), cells.ridge_vertices, strict=True):
        if pair[0] >= len(seeds):
            continue
        if dimension == 3:
            offsets = cells.vertices[nodes] - cells.vertices[nodes].mean(axis=0)
            across = np.cross(np.subtract(*cells.points[pair]), offsets[0])
            nodes = np.take(nodes, np.argsort(np.arctan2(offsets @ across, offsets @ offsets[0])))
        outer = pair[1] >= len(seeds)
        name = "inside" if not outer else "floor" if cells.points[pair[1], 1] < 0 else "rest"
        numbers = [len(nodes), *np.add(nodes, 1), pair[0] + 1, 0 if outer else pair[1] + 1]
        zones[name].append(" ".join(f"{number:x}" for number in numbers))
    points = low + np.clip(cells.vertices, 0, 1) * np.subtract(high, low)
    lines = [f"(2 {dimension})", f"(12 (2 1 {len(seeds):x} 1 7))", f"(10 (1 1 {len(points):x} 1 {dimension})("]
    lines += [*(" ".join(map(repr, point)) for point in points.tolist()), "))"]
    last = 0
    for zone, (name, faces) in enumerate(zones.items(), 3):
        kind = 2 if name == "inside" else 4
        lines += [
            f"(13 ({zone} {last + 1:x} {last + len(faces):x} {kind} 5)(",
            *faces,
            "))",
            f"(45 ({zone} any {name})())",
        ]
        last += len(faces)
    file.write_text("\n".join(lines) + "\n", "utf-8")
