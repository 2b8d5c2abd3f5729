"""gusset-grid on CGNS files as other programs write them, and the files that it writes itself."""

import json
import re
import resource
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from cgns_trees import boundary, node, section, write, zone
from programs import BIN, ROOT, call, write_yaml

DATA = ROOT / "tests/data"
# Nodes one apart, 4 x 3 x 3, with i fastest.
LATTICE = np.mgrid[:3, :3, :4][::-1].astype(float)
BLOCK_SIZE = [[4, 3, 3], [3, 2, 2], [0, 0, 0]]
# A unit cube under a pyramid of height 1.5; the cube's floor is element 3.
HOUSE = np.array([[0, 1, 1, 0, 0, 1, 1, 0, 0.5], [0, 0, 1, 1, 0, 0, 1, 1, 0.5], [0, 0, 0, 0, 1, 1, 1, 1, 2.5]])
CUBE, ROOF, FLOOR = [1, 2, 3, 4, 5, 6, 7, 8], [5, 6, 7, 8, 9], [1, 4, 3, 2]


def info(*arguments):
    return json.loads(call("gusset-grid", "info", *arguments, "--json").stdout)


def refusal(*arguments):
    return call("gusset-grid", *arguments, exits=(2,)).stderr


def house(*children, points=HOUSE):
    return zone("Unstructured", [[9], [2], [0]], points, *children)


def mixed(*children, kind=np.int32):
    return section("all", 20, 1, 3, np.array([17, *CUBE, 12, *ROOF, 7, *FLOOR], kind), *children)


@pytest.mark.parametrize(
    "listing",
    [
        ("PointRange", [[2, 3, 1], [4, 3, 2]]),
        ("PointRange", [[4, 3, 2], [2, 3, 1]], "Vertex"),
        ("PointRange", [[2, 3, 1], [3, 3, 1]], "JFaceCenter"),
        ("PointRange", [[2, 3, 1], [3, 3, 1]], "FaceCenter"),
        ("PointList", [[i, 3, k] for i in (2, 3, 4) for k in (1, 2)]),
        ("PointList", [[3, 3, 1], [2, 3, 1]], "JFaceCenter"),
    ],
)
def test_every_way_of_listing_a_block_boundary(listing):
    found = info(write("a.cgns", zone("Structured", BLOCK_SIZE, LATTICE, boundary(*listing))))["boundaries"]
    assert found["named"] == {"faces": 2, "area": 2, "extent": {"low": [1, 2, 0], "high": [3, 2, 1]}}
    assert found["part.jmax"]["faces"] == 4


@pytest.mark.parametrize(
    "listing",
    [
        ("PointRange", [[3], [3]], "FaceCenter"),
        ("PointList", [[3]], "FaceCenter"),
        ("ElementRange", [[3], [3]]),
        ("ElementList", [[3]]),
        ("PointRange", [[1], [4]]),
        ("PointList", [[4], [1], [3], [2]], "Vertex"),
    ],
)
def test_every_way_of_listing_a_zone_boundary(listing):
    found = info(write("a.cgns", house(mixed(), boundary(*listing))))["boundaries"]
    assert found["named"] == {"faces": 1, "area": 1, "extent": {"low": [0, 0, 0], "high": [1, 1, 0]}}
    assert found["part.boundary"]["faces"] == 8


@pytest.mark.parametrize("storage", ["hdf5", "adf"])
@pytest.mark.parametrize(
    ("version", "part"),
    [
        (2.5, house(mixed(), boundary("ElementList", [[3]], family="ground"), points=HOUSE.astype(np.float32))),
        (3.0, house(section("all", 21, 1, 2, [18, *CUBE, 12, *ROOF]), section("ground", 7, 3, 3, FLOOR))),
        (
            4.4,
            house(
                mixed(node("ElementStartOffset", "DataArray_t", [0, 9, 15, 20]), kind=np.int64),
                boundary("PointList", np.array([[3]], np.int64), "FaceCenter", "ground"),
            ),
        ),
        (
            3.1,
            house(
                section("roof", 12, 3, 3, ROOF),
                section("ground", 7, 1, 1, FLOOR),
                section("inside out", 17, 2, 2, CUBE[4:] + CUBE[:4]),
            ),
        ),
    ],
)
def test_sections_versions_and_precisions(storage, version, part):
    write("a.cgns", part, version=version)
    if storage == "adf":
        subprocess.run(["cgnsconvert", "-a", "a.cgns"], check=True, capture_output=True)
        assert b"ADF Database" in Path("a.cgns").read_bytes()[:32]
    found = info("a.cgns")
    assert found["cells"] == {"structured": 0, "hex": 1, "prism": 0, "pyramid": 1, "tet": 0}
    assert found["boundaries"]["ground"]["area"] == 1
    assert found["quality"]["smallest_volume"] == pytest.approx(0.5)


def test_units_and_rind_planes():
    units = node("DimensionalUnits", "DimensionalUnits_t", "".join(f"{unit:32}" for unit in ("Slug", "Inch", "Second")))
    part = zone("Structured", [[3, 2], [2, 1], [0, 0]], LATTICE[:2, 0], rind=[node("Rind", "Rind_t", [1, 0, 0, 1])])
    assert info(write("a.cgns", units, part, dimension=2))["extent"]["low"] == [0.0254, 0, 0]
    assert info("a.cgns")["extent"]["high"] == pytest.approx([3 * 0.0254, 0.0254, 0])


@pytest.mark.parametrize(
    ("children", "cause"),
    [
        ([house(section("faces", 22, 1, 1, [4, *FLOOR]))], "holds no cells"),
        ([house(section("cells", 17, 1, 2000000000, CUBE))], "the connectivity ends at element 2"),
        ([house(section("cells", 17, 1, 1, [*CUBE[:7], 99]))], "uses node 99"),
        ([zone("Structured", [[2000000] * 3] * 3, LATTICE)], "do not fit the zone's size"),
        ([node("GussetFormatVersion", "Descriptor_t", "2"), house(mixed())], "a newer Gusset wrote this file"),
        ([], "holds no cells"),
    ],
)
def test_unusable_cgns_is_refused_with_its_cause(children, cause):
    assert cause in refusal("info", write("a.cgns", *children))


def test_a_truncated_cgns_file_is_refused():
    Path("cut.cgns").write_bytes((DATA / "version-1.cgns").read_bytes()[:9000])
    assert refusal("info", "cut.cgns").startswith("gusset-grid: cut.cgns: cannot read")


def test_an_array_that_is_wider_than_its_node_says_is_converted():
    shutil.copy(DATA / "version-1.cgns", "wide.cgns")
    with h5py.File("wide.cgns", "r+") as file:
        names = []
        file.visit(names.append)
        for name in [name for name in names if name.endswith("ElementConnectivity/ data")]:
            values = file.pop(name)[()]
            file[name] = values.astype(np.int64)
    assert (
        call("gusset-grid", "info", "wide.cgns", "--json").stdout.replace("wide", "version-1")
        == call("gusset-grid", "info", shutil.copy(DATA / "version-1.cgns", "version-1.cgns"), "--json").stdout
    )


def test_a_file_that_crashes_the_cgns_library_is_refused():
    subprocess.run(["cgnsconvert", "-a", DATA / "version-1.cgns", "bad.cgns"], check=True, capture_output=True)
    content = bytearray(Path("bad.cgns").read_bytes())
    content[content.index(b"AdF2") + 4] = 0  # The format of numbers, which the library asserts to be known.
    Path("bad.cgns").write_bytes(content)
    assert re.search("bad.cgns: .* damaged", refusal("info", "bad.cgns"))


def test_a_grid_in_the_first_format_still_opens():
    found = info(DATA / "version-1.cgns")
    assert found["cells"] == {"structured": 2, "hex": 1, "prism": 2, "pyramid": 1, "tet": 45}
    assert found["boundaries"]["cellar floor/drain, with a name too long for CGNS"]["area"] == 1
    assert found["boundaries"]["lid"]["area"] == pytest.approx(1)
    assert [joint["faces"] for joint in found["interfaces"]] == [[1, 1]]


def two_boxes(**second):
    blocks = [
        {"x": [0, 1], "y": [0, 1], "z": [0, 1], "cells": [4, 6, 2], "names": {"imax": "baffle"}},
        {"corners": [[2, 0], [2, 1], [1, 1], [1, 0]], "z": [0, 1], "cells": [6, 4, 2]} | second,
    ]
    return write_yaml("spec.yaml", {"blocks": blocks})


def linked_points(base, part, link):
    """The coordinates at the two ends of a connectivity node."""
    donor = base[link[" data"][()].tobytes().decode()]
    for owner, suffix in ((part, ""), (donor, "Donor")):
        indices = link[f"Point{'Range' if 'PointRange' in link else 'List'}{suffix}/ data"][()] - 1
        yield [owner[f"GridCoordinates/Coordinate{axis}/ data"][()].T[tuple(indices.T)] for axis in "XYZ"]


@pytest.mark.parametrize(("options", "links"), [((), 2), (("--cells", "tet"), 2), (("apart.cgns",), 4)])
def test_written_connectivity_pairs_equal_points(options, links):
    call("gusset-grid", "make", two_boxes(), "-o", "blocks.cgns")
    third = {"x": [-1, 0], "y": [0, 1], "z": [0, 1], "cells": [1, 6, 2]}
    call("gusset-grid", "make", write_yaml("third.yaml", {"blocks": [third], "cells": "hex"}), "-o", "apart.cgns")
    call("gusset-grid", "convert", "blocks.cgns", *options, "-o", "out.cgns")
    check = subprocess.run(["cgnscheck", "out.cgns"], capture_output=True, text=True, check=True).stdout
    assert "checking complete" in check
    assert "ERROR" not in check
    with h5py.File("out.cgns") as file:
        parts = [part for part in file["Base"].values() if isinstance(part, h5py.Group) and "ZoneType" in part]
        ends = [
            list(linked_points(file["Base"], part, link))
            for part in parts
            for link in part["ZoneGridConnectivity"].values()
        ]
    assert len(ends) == links
    assert all(np.array_equal(*pair) for pair in ends)


def test_convert_scales_and_coarsens_in_place_and_walls_stay_apart():
    call("gusset-grid", "make", two_boxes(), "-o", "a.cgns")
    call("gusset-grid", "convert", "a.cgns", "-o", "a.cgns", "--scale", 2, "--coarsen", 2, "--cells", "prism")
    assert info("a.cgns")["cells"]["prism"] == 24
    assert "baffle" not in info("a.cgns")["boundaries"]
    assert info("a.cgns", "--wall", "baf*")["boundaries"]["baffle"]["area"] == pytest.approx(4)
    assert 'did you mean "baffle"' in refusal("info", "a.cgns", "--wall", "bafle")


def test_patch_reports_and_writes_a_matched_grid():
    call("gusset-grid", "make", two_boxes(cells=[9, 4, 2]), "-o", "a.cgns")
    assert info("a.cgns")["mismatched_interfaces"] == 1
    assert "MISMATCHED" in call("gusset-grid", "info", "a.cgns").stdout
    report = json.loads(call("gusset-grid", "patch", "a.cgns", "-o", "b.cgns", "--json").stdout)
    assert len(report["patches"]) == 1
    assert info("b.cgns")["mismatched_interfaces"] == 0
    assert info("b.cgns")["cells"] == report["cells"]


@pytest.mark.parametrize("room", [100, 8000, 20000])
def test_a_failed_write_leaves_the_earlier_file(room):
    shutil.copy(DATA / "version-1.cgns", "out.cgns")
    done = subprocess.run(
        [BIN / "gusset-grid", "convert", "out.cgns", "--scale", "2", "-o", "out.cgns"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode == 2, done.stderr
    assert "cannot write" in done.stderr
    assert [path.name for path in Path().iterdir()] == ["out.cgns"]
    assert Path("out.cgns").read_bytes() == (DATA / "version-1.cgns").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["inof"], 'did you mean "info"'),
        (["info"], "Usage"),
        (["patch", "a"], "--output"),
        (["info", "a", "--layers", "2"], "--layers"),
        (["convert", "a", "-o", "b.xyz"], ".cgns"),
        (["convert", "a", "-o", "no/b.cgns"], "no/b.cgns: cannot write"),
        (["convert", "a", "-o", "b.cgns", "--scale", "0"], "--scale"),
        (["convert", "a", "-o", "b.cgns", "--cells", "tets"], 'did you mean "tet"'),
    ],
)
def test_bad_command_lines(arguments, cause):
    assert cause in refusal(*arguments)
