"""Meshes as users make them in Gmsh: a layer of thin cells on the wall, and simplices beyond it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path

import gmsh

GROWTH = 1.35  # from one layer to the next


@contextmanager
def meshing(file: Path, dimension: int, size: float) -> Iterator[None]:
    gmsh.initialize(readConfigFiles=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        gmsh.option.setNumber("Mesh.MeshSizeMin", size)
        gmsh.model.mesh.generate(dimension)
        gmsh.write(str(file))
    finally:
        gmsh.finalize()


def name(dimension: int, groups: dict[str, list[int]]) -> None:
    gmsh.model.geo.synchronize()
    for label, tags in groups.items():
        gmsh.model.setPhysicalName(dimension - 1, gmsh.model.addPhysicalGroup(dimension - 1, tags), label)
    gmsh.model.addPhysicalGroup(dimension, [tag for _, tag in gmsh.model.getEntities(dimension)])


def layer_heights(first: float, size: float) -> list[float]:
    count = max(math.floor(math.log(0.6 * size / first) / math.log(GROWTH)), 3)
    return list(accumulate(first * GROWTH**k for k in range(count)))


def blunt_wedge(file: Path, degrees: float, first: float, cells: float) -> None:
    """Planar: a nose of radius 0.1 m on a wedge, with quadrilaterals on the wall and triangles beyond."""
    angle, radius, size = math.radians(degrees), 0.1, math.sqrt(1.5 / cells)
    with meshing(file, 2, size):
        geo = gmsh.model.geo
        x, y = -radius * math.sin(angle), radius * math.cos(angle)
        places = [(-0.3, 0), (-radius, 0), (x, y), (0.5, y + (0.5 - x) * math.tan(angle)), (0.5, 1.1), (-0.3, 0.5)]
        points = [geo.addPoint(*place, 0) for place in places]
        centre = geo.addPoint(0, 0, 0)
        sides = [
            geo.addCircleArc(points[1], centre, points[2]) if k == 1 else geo.addLine(points[k], points[(k + 1) % 6])
            for k in range(6)
        ]
        geo.addPlaneSurface([geo.addCurveLoop(sides)])
        name(2, {"mirror": sides[:1], "body": sides[1:3], "out": sides[3:4], "in": sides[4:]})
        fields = gmsh.model.mesh.field
        layer = fields.add("BoundaryLayer")
        fields.setNumbers(layer, "CurvesList", sides[1:3])
        fields.setNumbers(layer, "PointsList", [points[1], points[3]])
        thickness = 1.01 * layer_heights(first, size)[-1]
        for key, value in {"Size": first, "Ratio": GROWTH, "Thickness": thickness, "Quads": 1}.items():
            fields.setNumber(layer, key, value)
        fields.setAsBoundaryLayer(layer)


def swept_ramp(file: Path, degrees: float, sweep: float, first: float, cells: float) -> None:
    """A ramp whose corner lies `sweep` [m] further back at one side: prisms on the floor, tetrahedra above."""
    width, height, size = 0.25, 0.3, 0.05
    for _ in range(5):
        count = 0.6 / size**2 * len(layer_heights(first, size)) + 0.38 / size**3
        size *= (count / cells) ** 0.4
    with meshing(file, 3, size):
        geo, slope = gmsh.model.geo, math.tan(math.radians(degrees))
        rows = [
            [geo.addPoint(x, slope * max(x - corner, 0), z) for x in (0, corner, 1)]
            for z, corner in ((0, 0.5), (width, 0.5 + sweep))
        ]
        along = [[geo.addLine(row[k], row[k + 1]) for k in range(2)] for row in rows]
        across = [geo.addLine(a, b) for a, b in zip(*rows, strict=True)]
        loops = [geo.addCurveLoop([along[0][k], across[k + 1], -along[1][k], -across[k]]) for k in range(2)]
        floor = [geo.addPlaneSurface([loop]) for loop in loops]
        heights = layer_heights(first, size)
        shares = [value / heights[-1] for value in heights]
        made = geo.extrude([(2, tag) for tag in floor], 0, heights[-1], 0, [1] * len(shares), shares, recombine=True)
        tops = [made[k - 1] for k, (dimension, _) in enumerate(made) if dimension == 3]
        geo.extrude(tops, 0, height, 0)
        geo.synchronize()
        groups: dict[str, list[int]] = {"body": floor, "in": [], "out": [], "mirror": []}
        for _, tag in gmsh.model.getBoundary(gmsh.model.getEntities(3), oriented=False):
            low_x, _, low_z, _, _, high_z = gmsh.model.getBoundingBox(2, tag)
            if tag not in floor:
                groups["mirror" if high_z - low_z < 1e-5 else "out" if low_x > 0.999 else "in"].append(tag)
        name(3, groups)
