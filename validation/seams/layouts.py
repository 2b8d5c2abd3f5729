"""Seeded layouts of solids that are meshed apart, as users make them in Gmsh, with blocks among them.

Gas enters through the faces named `in`, at x = 0, and leaves through `out`. Faces named `seam` lie wholly against
another solid.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import gmsh
import numpy as np
import yaml

Namer = Callable[[Any], str]  # from the nodes of an outer surface
GROWTH = 1.5  # from one layer of prisms to the next


@dataclass
class Layout:
    folder: Path
    rng: random.Random
    kind: str = ""
    volume: float = 0  # of the true shapes [m3]
    layered: bool = False
    least_radius: float = 0  # from the x axis, of the last mesh's nodes [m]
    files: list[Path] = field(default_factory=list)

    def sizes(self, count: int, middle: float) -> list[float]:
        """One for each solid, up to four times apart."""
        ratio = self.rng.uniform(1, 4)
        shares = [0.0, 1.0, *(self.rng.random() for _ in range(count - 2))]
        self.rng.shuffle(shares)
        return [middle * ratio ** (share - 0.4) for share in shares]

    def first_height(self, size: float) -> float:
        self.layered = True
        return size * 10 ** self.rng.uniform(-2.5, -1.2)

    def mesh(self, size: float, build: Callable[[Any], object], name_of: Namer) -> None:
        gmsh.initialize(readConfigFiles=False)
        try:
            options = {"General.Terminal": 0, "Mesh.MeshSizeMax": size, "Mesh.MeshSizeFromCurvature": 12}
            for key, value in (options | {"Mesh.RandomSeed": self.rng.randrange(1, 1000)}).items():
                gmsh.option.setNumber(key, value)
            build(gmsh.model.occ)
            gmsh.model.occ.synchronize()
            gmsh.model.mesh.generate(3)
            self.least_radius = np.hypot(*gmsh.model.mesh.getNodes()[1].reshape(-1, 3).T[1:]).min()
            groups: dict[str, list[int]] = {}
            for _, tag in gmsh.model.getBoundary(gmsh.model.getEntities(3), oriented=False):
                nodes = gmsh.model.mesh.getNodesByElementType(gmsh.model.mesh.getElementTypes(2, tag)[0], tag)[1]
                groups.setdefault(name_of(nodes.reshape(-1, 3)), []).append(tag)
            for name, tags in groups.items():
                gmsh.model.addPhysicalGroup(2, tags, name=name)
            gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)])
            self.files.append(self.folder / f"solid{len(self.files)}.msh")
            gmsh.write(str(self.files[-1]))
        finally:
            gmsh.finalize()

    def block(self, block: dict[str, Any]) -> None:
        self.files.append(self.folder / f"solid{len(self.files)}.yaml")
        self.files[-1].write_text(yaml.safe_dump({"blocks": [block]}), "utf-8")

    def swept(self, x: tuple[float, float], size: float, section: Callable[[Any], int], name_of: Namer) -> None:
        """A section in the plane x = x[0], swept along x: into tetrahedra, or with layers on all its sides."""
        first = self.first_height(size) if self.rng.random() < 0.5 else 0

        def build(occ: Any) -> None:
            surface = section(occ)
            occ.rotate([(2, surface)], 0, 0, 0, 0, 1, 0, math.pi / 2)
            occ.translate([(2, surface)], x[0], 0, 0)
            steps = [max(round((x[1] - x[0]) / size), 2)] if first else []
            occ.extrude([(2, surface)], x[1] - x[0], 0, 0, steps, recombine=bool(first))
            occ.synchronize()
            if not first:
                return
            fields = gmsh.model.mesh.field
            layer = fields.add("BoundaryLayer")
            fields.setNumbers(
                layer, "CurvesList", [tag for _, tag in gmsh.model.getBoundary([(2, surface)], oriented=False)]
            )
            for key, value in {"Size": first, "Ratio": GROWTH, "Thickness": min(0.6 * size, 0.05), "Quads": 1}.items():
                fields.setNumber(layer, key, value)
            fields.setAsBoundaryLayer(layer)

        self.mesh(size, build, name_of)

    def tube(self, x: tuple[float, float], radii: tuple[float, float], size: float, names: list[str]) -> None:
        """`names` are those of its low and high ends, and of its inner and outer sides."""
        self.volume += math.pi * (radii[1] ** 2 - radii[0] ** 2) * (x[1] - x[0])
        turn = self.rng.uniform(0, 2 * math.pi)
        if radii[0] > 0 and self.rng.random() < 0.25:
            cells = [round((x[1] - x[0]) / size) + 2, 8, max(round(2 * math.pi * radii[1] / size), 16)]
            spacing = {"j": dict.fromkeys(("first", "last"), min(self.first_height(size), 0.02))}
            sides = dict(zip(("imin", "imax", "jmin", "jmax"), names, strict=True))
            block = {"x": list(x), "y": list(radii), "revolve": [0, 360], "cells": cells, "names": sides}
            return self.block(block | {"spacing": spacing})

        def section(occ: Any) -> int:
            loops = [occ.addCurveLoop([occ.addCircle(0, 0, 0, radius)]) for radius in radii[::-1] if radius]
            surface = occ.addPlaneSurface(loops)
            occ.rotate([(2, surface)], 0, 0, 0, 0, 0, 1, turn)
            return int(surface)

        def name_of(nodes: Any) -> str:
            return end_name(nodes, x, names) or names[3 if np.hypot(*nodes[0, 1:]) > sum(radii) / 2 else 2]

        # Now and then Gmsh grows part of a layer into the centre body. A user would mesh again.
        self.swept(x, size, section, name_of)
        while self.least_radius < 0.999 * radii[0]:
            self.files.pop()
            self.swept(x, size, section, name_of)

    def box(
        self, x: tuple[float, float], y: tuple[float, float], z: tuple[float, float], size: float, ends: list[str]
    ) -> None:
        self.volume += (x[1] - x[0]) * (y[1] - y[0]) * (z[1] - z[0])
        if self.rng.random() < 0.25:
            names = dict.fromkeys(("jmin", "jmax", "kmin", "kmax"), "wall") | {"imin": ends[0], "imax": ends[1]}
            cells = [round((high - low) / size) + 3 for low, high in (x, y, z)]
            return self.block({"x": list(x), "y": list(y), "z": list(z), "cells": cells, "names": names})
        self.swept(
            x,
            size,
            lambda occ: occ.addRectangle(-z[1], y[0], 0, z[1] - z[0], y[1] - y[0]),
            lambda nodes: end_name(nodes, x, ends) or "wall",
        )


def end_name(nodes: Any, x: tuple[float, float], names: list[str]) -> str:
    return next((name for end, name in zip(x, names, strict=False) if np.abs(nodes[:, 0] - end).max() < 1e-7), "")


def in_a_row(layout: Layout, joint: str = "seam") -> list[tuple[tuple[float, float], float, list[str]]]:
    """Each solid's extent along x, its cell size, and the names of its ends."""
    count = layout.rng.randint(2, 4)
    ends = np.cumsum([0, *(layout.rng.uniform(0.4, 0.7) for _ in range(count))]).tolist()
    names = ["in", *[joint] * (count - 1), "out"]
    return list(zip(pairwise(ends), layout.sizes(count, 0.12), map(list, pairwise(names)), strict=True))


def ducts(layout: Layout) -> None:
    for x, size, ends in in_a_row(layout):
        layout.box(x, (0, 0.6), (0, 0.5), size, ends)


def steps(layout: Layout) -> None:
    """Each duct is wider than the one before."""
    y, z = [0.0, 0.5], [0.0, 0.45]
    for x, size, ends in in_a_row(layout, "wall"):
        layout.box(x, (y[0], y[1]), (z[0], z[1]), size, ends)
        y[0] -= layout.rng.uniform(0.03, 0.15)
        z[1] += layout.rng.choice([0, layout.rng.uniform(0.03, 0.15)])


def pipes(layout: Layout) -> None:
    for x, size, ends in in_a_row(layout):
        layout.tube(x, (0, 0.4), size, [*ends, "", "wall"])


def annuli(layout: Layout) -> None:
    for x, size, ends in in_a_row(layout):
        layout.tube(x, (0.25, 0.55), size, [*ends, "wall", "wall"])


def sleeves(layout: Layout) -> None:
    radii = [0, 0.3, 0.55, 0.8][: layout.rng.randint(3, 4)]
    for ring, size in zip(pairwise(radii), layout.sizes(len(radii) - 1, 0.14), strict=True):
        layout.tube((0, 0.9), ring, size, ["in", "out", "seam", "wall" if ring[1] == radii[-1] else "seam"])


def sphere(layout: Layout, centre: list[float], radius: float, size: float, inward: bool) -> int:
    """Of a ball or a hole, with prisms on its surface in half of them: the surface loop that is left to be filled."""
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 0)  # Gmsh never finds that of a layer's edges
    geo, rng = gmsh.model.geo, np.random.default_rng(layout.rng.randrange(2**32))
    axes = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    axes *= np.linalg.det(axes)
    middle = geo.addPoint(*centre)
    poles = {
        (k, s): geo.addPoint(*(centre + s * radius * axes[k]), min(size, radius / 2)) for k in range(3) for s in (1, -1)
    }
    arcs = {(a, b): geo.addCircleArc(poles[a], middle, poles[b]) for a in poles for b in poles if a[0] < b[0]}
    octants = []
    for a, b, c in (((0, i), (1, j), (2, k)) for i in (1, -1) for j in (1, -1) for k in (1, -1)):
        loop = [arcs[a, b], arcs[b, c], -arcs[a, c]]
        loop = loop if a[1] * b[1] * c[1] > 0 else [-arc for arc in loop[::-1]]
        octants.append(geo.addSurfaceFilling([geo.addCurveLoop(loop)], sphereCenterTag=middle))
    if layout.rng.random() < 0.5:
        return int(geo.addSurfaceLoop(octants))
    heights = np.cumsum(layout.first_height(min(size, radius / 2)) * GROWTH ** np.arange(20))
    heights = heights[heights < 0.2 * radius] * (-1 if inward else 1)
    made = geo.extrudeBoundaryLayer([(2, tag) for tag in octants], [1] * len(heights), heights.tolist(), True)
    return int(geo.addSurfaceLoop([made[k - 1][1] for k, (dimension, _) in enumerate(made) if dimension == 3]))


def balls(layout: Layout) -> None:
    count = layout.rng.randint(1, 3)
    sizes, length = layout.sizes(count + 1, 0.12), 0.7 * count + 0.1
    places = [([0.4 + 0.7 * k, 0.4, 0.4], layout.rng.uniform(0.2, 0.27)) for k in range(count)]
    layout.volume = length * 0.64

    def room(_: Any) -> None:
        geo = gmsh.model.geo
        corners = [geo.addPoint(0, y, z) for y, z in ((0, 0), (0.8, 0), (0.8, 0.8), (0, 0.8))]
        end = geo.addPlaneSurface([geo.addCurveLoop([geo.addLine(a, b) for a, b in pairwise([*corners, corners[0]])])])
        made = geo.extrude([(2, end)], length, 0, 0)
        geo.remove([made[1]])
        outside = geo.addSurfaceLoop([end, *(tag for dimension, tag in made if dimension == 2)])
        geo.addVolume([outside, *(sphere(layout, *place, sizes[0], False) for place in places)])
        geo.synchronize()

    def name_of(nodes: Any) -> str:
        return end_name(nodes, (0, length), ["in", "out"]) or ("wall" if np.ptp(nodes, axis=0).min() < 1e-7 else "seam")

    layout.mesh(sizes[0], room, name_of)
    for (centre, radius), size in zip(places, sizes[1:], strict=True):

        def ball(_: Any, centre: list[float] = centre, radius: float = radius, size: float = size) -> None:
            gmsh.model.geo.addVolume([sphere(layout, centre, radius, size, True)])
            gmsh.model.geo.synchronize()

        layout.mesh(size, ball, lambda _: "seam")


def ports(layout: Layout) -> None:
    """Blind pipes that stand on a round duct."""
    count = layout.rng.randint(1, 3)
    sizes = layout.sizes(count + 1, 0.09)
    layout.tube((0, 1.2), (0, 0.4), sizes[0], ["in", "out", "", "wall"])
    for number, size in enumerate(sizes[1:]):
        angle = 2 * math.pi * (number + layout.rng.uniform(0, 0.4)) / count
        x, radius = layout.rng.uniform(0.4, 0.8), layout.rng.uniform(0.1, 0.2)

        def port(occ: Any, angle: float = angle, x: float = x, radius: float = radius) -> None:
            pipe = occ.addCylinder(x, 0, 0, 0, 0.6 * math.cos(angle), 0.6 * math.sin(angle), radius)
            made = occ.cut([(3, pipe)], [(3, occ.addCylinder(0, 0, 0, 1.2, 0, 0, 0.4))])[0]
            layout.volume += occ.getMass(*made[0])

        layout.mesh(size, port, lambda nodes: "seam" if np.ptp(np.hypot(nodes[:, 1], nodes[:, 2])) < 1e-5 else "wall")


KINDS = [ducts, steps, pipes, annuli, sleeves, balls, ports]


def random_layout(seed: int, folder: Path) -> Layout:
    folder.mkdir(parents=True, exist_ok=True)
    make = KINDS[seed % len(KINDS)]
    layout = Layout(folder, random.Random(seed), make.__name__)
    make(layout)
    return layout
