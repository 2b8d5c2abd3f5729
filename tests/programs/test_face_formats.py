"""Grids that are stored face by face (OpenFOAM, Fluent, CGNS polyhedra), and GridPro's blocks.

The cases in tests/data/openfoam were meshed from their own dictionaries by OpenFOAM's blockMesh and snappyHexMesh, and
snappy.msh.gz by its foamMeshToFluent. Their counts and volumes here are checkMesh's.
"""

import gzip
import json
import resource
import shutil
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cgns_trees import boundary, node, section, write, zone
from programs import BIN, ROOT, call, solve

FOAM = ROOT / "tests/data/openfoam"
SANITIZED = b"__asan_init" in (BIN / "gusset-grid").read_bytes()  # it maps terabytes
SNAPPY_COUNTS, SNAPPY_VOLUME = {"hex": 120, "polyhedron": 54}, 0.1951231589
STREAM = {"states": {"air": {"mach": 2, "temperature": 288, "pressure": 1e5}}, "initial": "air"}
DUCT = {"in": {"type": "supersonic-inflow"}, "out": {"type": "outflow"}, "rest": {"type": "slip-wall", "faces": "*"}}


def info(*arguments):
    return json.loads(call("gusset-grid", "info", *arguments, "--json").stdout)


def counts(found):
    return {name: count for name, count in found["cells"].items() if count}


def gzipped_case():
    shutil.copytree(FOAM / "snappy", "case")
    for file in Path("case/constant/polyMesh").iterdir():
        file.with_suffix(".gz").write_bytes(gzip.compress(file.read_bytes()))
        file.unlink()
    Path("case/case.foam").touch()
    return "case/case.foam"


def as_cgns():
    call("gusset-grid", "convert", FOAM / "snappy", "-o", "snappy.cgns")
    return "snappy.cgns"


@pytest.mark.parametrize(
    "path", [FOAM / "snappy", FOAM / "snappy/constant/polyMesh", FOAM / "snappy.msh.gz", gzipped_case, as_cgns]
)
def test_a_snapped_mesh_has_the_cells_that_checkmesh_counts(path):
    found = info(path() if callable(path) else path)
    assert counts(found) == SNAPPY_COUNTS
    assert found["volume"] == pytest.approx(SNAPPY_VOLUME, rel=1e-4)
    assert set(found["boundaries"]) == {"in", "out", "floor", "front", "back", "bump"}


def test_a_slab_is_planar_and_a_wedge_axisymmetric():
    slab = solve(STREAM | {"grid": {"file": str(FOAM / "slab")}, "boundaries": DUCT}, "slab")
    assert (slab["geometry"], counts(slab)) == ("planar", {"quad": 12})
    assert slab["totals"]["volume"] == pytest.approx(0.7)
    call("gusset-grid", "convert", FOAM / "wedge", "-o", "wedge.cgns")
    for path in (FOAM / "wedge", "wedge.cgns"):
        wedge = solve(STREAM | {"grid": {"file": str(path)}, "boundaries": DUCT}, "wedge", ranks=2)
        assert wedge["geometry"] == "axisymmetric"
        assert wedge["totals"]["volume"] == pytest.approx(np.pi * (0.5**2 + 0.02**2))


def test_a_later_mesh_in_a_time_folder_is_pointed_out():
    shutil.copytree(FOAM / "slab", "case")
    shutil.copytree(FOAM / "snappy/constant", "case/2")
    assert "the later one in 2/" in call("gusset-grid", "info", "case").stderr
    assert counts(info("case/2")) == SNAPPY_COUNTS


def refined_pair():
    """Two unit cubes along x, of which the second is refined into eight: cells 1, 2 (the parent) and 3 to 10."""
    points, faces, children = {}, [], {}

    def add(corner, axis, size, cells):
        steps = np.roll(np.eye(3), -axis - 1, axis=0)[:2] * size
        ring = [np.add(corner, np.dot(way, steps)) for way in ((0, 0), (1, 0), (1, 1), (0, 1))]
        faces.append([points.setdefault(tuple(point), len(points) + 1) for point in ring] + cells)

    def small(place):
        return 3 + int(np.dot(place, (1, 2, 4))) if all(0 <= k < 2 for k in place) else 0

    for axis, side in np.ndindex(3, 2):
        add(np.eye(3)[axis] * side, axis, 1, [1, 2 if (axis, side) == (0, 1) else 0])
    for place in np.ndindex(3, 3, 3):
        for axis in range(3):
            cells = sorted([small(place), small(place - np.eye(3, dtype=int)[axis])], reverse=True)
            if cells[0]:
                hangs = axis == 0 and place[0] == 0
                add(np.array(place) / 2 + (1, 0, 0), axis, 0.5, [cells[0], 1] if hangs else cells)
                children.setdefault(2, []).extend([len(faces)] * hangs)
    return list(points), faces, children[2]


def fluent_file(binary):
    points, faces, children = refined_pair()

    def part(index, header, rows, code):
        head = f"({index + (3000 if code == 'd' else 2000) * binary} ({' '.join(f'{k:x}' for k in header)})(".encode()
        if binary:
            body = b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)
            return head + body + f")\nEnd of Binary Section   {index + 2000})\n".encode()
        words = (" ".join(f"{value}" if code == "d" else f"{value:x}" for value in row) for row in rows)
        return head + ("\n" + "\n".join(words) + "))\n").encode()

    return b"".join(
        [
            b'(0 "a case (with brackets)")\n(2 3)\n(37 ((flow-time 0) (mark #\\() (text "a ) b")))\n',
            part(10, (1, 1, len(points), 1, 3), points, "d"),
            b"(12 (2 1 1 1 4))\n(12 (3 2 2 20 4))\n(12 (4 3 a 1 4))\n",
            part(13, (10, 1, 1, 5, 4), faces[:1], "i"),
            part(13, (11, 2, len(faces), 3, 0), [[4, *face] for face in faces[1:]], "i"),
            part(58, (2, 2, 3, 4), [[8, *range(3, 11)]], "i"),
            part(59, (2, 2, 11, 11), [[4, *children]], "i"),
            b"(39 (2 fluid coarse)((sources? . #f)))\n(39 (4 fluid fine)())\n",
            b"(39 (10 pressure-inlet in)())\n(39 (11 symmetry rest)())\n",
        ]
    )


@pytest.mark.parametrize("binary", [False, True])
def test_a_fluent_case_with_hanging_nodes(binary):
    Path("pair.cas").write_bytes(fluent_file(binary))
    found = info("pair.cas")
    assert [(part["name"], counts(part)) for part in found["zones"]] == [
        ("coarse", {"polyhedron": 1}),
        ("fine", {"hex": 8}),
    ]
    assert found["volume"] == pytest.approx(2) and found["mismatched_interfaces"] == 0
    assert {name: side["area"] for name, side in found["boundaries"].items()} == pytest.approx({"in": 1, "rest": 9})


# A prism on a pentagon, whose floor is face 1, and a tetrahedron apart from it.
PENTAGON = [[0, 0], [2, 0], [3, 1], [1, 2], [0, 1]]
POINTS = np.array(
    [[*corner, z] for z in (0, 1) for corner in PENTAGON] + [[5, 0, 0], [6, 0, 0], [5, 1, 0], [5, 0, 1]], float
).T
SIDES = [[5, 4, 3, 2, 1], [6, 7, 8, 9, 10], *([k, k % 5 + 1, k % 5 + 6, k + 5] for k in range(1, 6))]


def lists(name, code, first, rows, offsets, *children):
    stream = [value for row in rows for value in (row if offsets else [len(row), *row])]
    starts = [node("ElementStartOffset", "DataArray_t", np.cumsum([0, *map(len, rows)]))] * offsets
    return section(name, code, first, first + len(rows) - 1, stream, *starts, *children)


@pytest.mark.parametrize("offsets", [False, True])
@pytest.mark.parametrize("cells", ["signed", "unsigned", "parents", "beside a tetrahedron"])
def test_cgns_polyhedra(offsets, cells):
    faces = [face[::-1] if number == 2 and cells != "parents" else face for number, face in enumerate(SIDES)]
    parents = node("ParentElements", "DataArray_t", np.array([[1] * 7, [0] * 7], np.int32))
    parts = [lists("faces", 22, 1, faces, offsets, *[parents] * (cells == "parents"))]
    if cells != "parents":
        parts.append(lists("cells", 23, 8, [[1, 2, 3 if cells == "unsigned" else -3, 4, 5, 6, 7]], offsets))
    extra = cells == "beside a tetrahedron"
    parts += [section("tets", 10, 9, 9, [11, 12, 13, 14])] * extra
    whole = zone("Unstructured", [[14], [1 + extra], [0]], POINTS, *parts, boundary("PointList", [[1]], "FaceCenter"))
    found = info(write("a.cgns", whole, version=4.2 if offsets else 3.2))
    assert counts(found) == {"polyhedron": 1} | ({"tet": 1} if extra else {})
    assert found["volume"] == pytest.approx(4 + extra / 6)
    assert found["boundaries"]["named"]["area"] == pytest.approx(4)


@pytest.mark.parametrize("blocks", [1, 2])
def test_gridpro_blocks_with_their_properties(blocks):
    with open("blk.tmp", "w") as file:
        for block in range(blocks):
            file.write("4 3 2\n")
            np.savetxt(file, [[i / 3 + block, j, k / 2] for i, j, k in np.ndindex(4, 3, 2)])
    sides = [
        f"B {k + 1} 1 -1 {1 if k else 4} -1 {1 if k + 1 < blocks else 5} 0 6 -1 6 -1 6 -1 6 -1\n" for k in range(blocks)
    ]
    names = "1 labels\n0 exit\n4 64 2D properties\n1 INTERBLK (x)\n4 SUP_IN (x)\n5 SUP_OUT (x)\n6 WALL (x)\n"
    Path("blk.tmp.pty").write_text(f"{blocks} blocks\n# a comment\n" + "".join(sides) + names)
    found = info("blk.tmp")
    assert found["zones"][0]["nodes"] in ([4, 3, 2], 24) and found["volume"] == pytest.approx(blocks)
    areas = {name: side["area"] for name, side in found["boundaries"].items()}
    assert areas == pytest.approx({"SUP_IN": 1, "exit": 1, "WALL": 5 * blocks})


def limit_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


@pytest.mark.parametrize("target", ["points", "faces", "owner", "neighbour", "boundary", "ascii", "binary"])
def test_damaged_files_are_read_or_refused_in_little_memory(target):
    shutil.copytree(FOAM / "snappy", "case")
    fluent = target in ("ascii", "binary")
    file = Path("pair.cas" if fluent else f"case/constant/polyMesh/{target}")
    whole, rng, refusals = fluent_file(target == "binary") if fluent else file.read_bytes(), np.random.default_rng(1), 0
    for attempt in range(12):
        at = int(rng.integers(len(whole) // 8, len(whole) - 100))
        damage = [b"7fffffff", b"2000000000", b"\xff\xff\xff\x7f", b"("][attempt % 4]
        file.write_bytes(whole[:at] + (damage + whole[at + len(damage) :] if attempt % 3 else b""))
        command = [BIN / "gusset-grid", "info", file if fluent else "case"]
        done = subprocess.run(command, capture_output=True, timeout=20, preexec_fn=None if SANITIZED else limit_memory)
        assert done.returncode in (0, 2), done.stderr
        assert done.returncode == 0 or str(command[-1]).encode() in done.stderr
        refusals += done.returncode == 2
    assert refusals >= 4


def test_a_compression_bomb_is_refused():
    Path("big.msh.gz").write_bytes(gzip.compress(b'(0 "' + b" " * 30_000_000))
    assert "unpacks to over" in call("gusset-grid", "info", "big.msh.gz", exits=(2,)).stderr
