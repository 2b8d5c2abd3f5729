"""Grids that the ranks read, share and write together give what one rank gives when it holds them whole."""

import json
import shutil
import subprocess
import zlib
from pathlib import Path

import cgns_trees as trees
import h5py
import numpy as np
import pytest
from flows import changed, field, plate, wedge
from programs import BIN, MPIRUN, call, solve, write_yaml

AT_REST = {"method": "rk", "max-iterations": 0}
HOT = {"mach": 2.0, "temperature": 400.0, "pressure": 9000.0}


def contents(path):
    """Every array of an HDF5 file, by its path."""
    found = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(path) as file:
        file.visititems(keep)
    return found


def assert_same_files(first, second):
    ours, theirs = contents(first), contents(second)
    assert list(ours) == list(theirs)
    for name, values in ours.items():
        np.testing.assert_array_equal(values, theirs[name], name)


def checkpoint_rows(folder):
    """The records after the header, whose norms are sums over the ranks, and so differ by round-off."""
    rest, records = Path(folder, "checkpoints/latest.checkpoint").read_bytes(), []
    while rest:
        end = 8 + int.from_bytes(rest[:8], "little")
        assert zlib.crc32(rest[8:end]) == int.from_bytes(rest[end : end + 4], "little")
        records.append(rest[8:end])
        rest = rest[end + 4 :]
    return records[3:]


def on_file(case, *conversion, patch=False):
    """The case with its blocks in grid.cgns, and an uneven first state."""
    call("gusset-grid", "make", write_yaml("blocks.yaml", {"blocks": case["grid"]["blocks"]}), "-o", "grid.cgns")
    if conversion:
        call("gusset-grid", "convert", "grid.cgns", *conversion, "-o", "grid.cgns")
    if patch:
        call("gusset-grid", "patch", "grid.cgns", "-o", "grid.cgns")
    start = {"state": "air", "regions": [{"state": "hot", "where": {"x": [0.3, 0.7], "y": [0.2, 0.6]}}]}
    return changed(case, states={"hot": HOT}, initial=start) | {"grid": {"file": "grid.cgns"}}


def compressed(source, target):
    """A copy of a CGNS file with its coordinates deflated, which one rank has to read whole."""
    shutil.copy(source, target)
    with h5py.File(target, "r+") as file:
        for name, values in contents(source).items():
            if "/Coordinate" in name and "Exponents" not in name:
                del file[name]
                file.create_dataset(name, data=values, compression="gzip")
    return target


def two_zones(cells):
    """A ramp in two zones that do not match, and are deep enough to have a core."""
    case = wedge((14, 19), (9, 12))
    parts = []
    for number, block in enumerate(case["grid"]["blocks"]):
        parts.append(f"part{number}.cgns")
        call("gusset-grid", "make", write_yaml("part.yaml", {"blocks": [block], "cells": cells}), "-o", parts[-1])
    case = on_file(case)
    call("gusset-grid", "convert", *parts, "-o", "grid.cgns")
    return case


def polyhedra():
    case = two_zones("tet")
    assert solve(case | {"solver": AT_REST}, "sewn", exits=(0, 4))["cells"]["polyhedron"] > 0
    shutil.copy("sewn/checkpoints/grid.cgns", "grid.cgns")
    return case


GRIDS = {
    "patched blocks": lambda: on_file(wedge((14, 19), (12, 15))),
    "blocks and their patch": lambda: on_file(wedge((14, 19), (12, 15)), patch=True),
    "flat blocks": lambda: on_file(wedge()),
    "triangles": lambda: on_file(wedge((16, 16)), "--cells", "tet"),
    "prisms that match": lambda: on_file(wedge((12, 12), (8, 8)), "--cells", "prism"),
    "zones that do not match": lambda: two_zones("tet"),
    "polyhedra": polyhedra,
}


@pytest.mark.parametrize("kind", GRIDS)
def test_files_are_the_same_on_any_number_of_ranks(kind):
    case = GRIDS[kind]() | {"solver": AT_REST}
    solve(case, "one", exits=(0, 4))
    assert "One rank holds" not in call("gusset", "run", "one.yaml", "-o", "three", ranks=3, exits=(0, 4)).stdout
    assert len(np.unique(field("one", "Pressure"))) == 2
    assert_same_files("one/checkpoints/grid.cgns", "three/checkpoints/grid.cgns")
    np.testing.assert_array_equal(field("one", "Pressure"), field("three", "Pressure"))
    assert len(checkpoint_rows("one")) >= 4 and checkpoint_rows("one") == checkpoint_rows("three")


@pytest.mark.parametrize("kind", GRIDS)
def test_a_spread_grid_gives_the_flow_of_a_whole_one(kind):
    case = GRIDS[kind]() | {"solver": {"method": "rk", "max-iterations": 5}}
    solve(case, "spread", ranks=3, exits=(4,))
    whole = changed(case, grid={"file": compressed("grid.cgns", "whole.cgns")})
    said = call("gusset", "run", write_yaml("whole.yaml", whole), "-o", "whole", ranks=2, exits=(4,)).stdout
    assert "because it is compressed" in said and "gusset-grid convert" in said
    assert len(np.unique(field("whole", "Pressure"))) > 50
    np.testing.assert_allclose(field("spread", "Pressure"), field("whole", "Pressure"), rtol=1e-9)


def test_the_coarse_start_of_stored_blocks_is_that_of_made_ones():
    made = changed(wedge((48, 70)), solver={"levels": 2, "max-iterations": 1})
    stored = on_file(made) | {"initial": "air"}
    first, second = (solve(case, name, ranks=2, exits=(4,)) for name, case in (("made", made), ("stored", stored)))
    assert first["coarse_iterations"] == second["coarse_iterations"] > 0
    np.testing.assert_allclose(field("stored", "Mach"), field("made", "Mach"), rtol=1e-9)


def test_wall_distance_does_not_depend_on_the_ranks():
    case = changed(plate("resolved"), turbulence={"model": "sa"}, solver={"method": "rk", "max-iterations": 3})
    case["grid"]["blocks"][0]["cells"] = [400, 32]
    for ranks in (1, 5):
        solve(case, f"on{ranks}", ranks=ranks, exits=(4,))
    one, five = (field(name, "TurbulentSANuTilde") for name in ("on1", "on5"))
    assert one.max() > 1.01 * one.min()
    np.testing.assert_allclose(five, one, rtol=1e-9)


def test_a_solution_is_carried_to_another_grid_on_any_number_of_ranks():
    source = two_zones("tet") | {"solver": {"method": "rk", "max-iterations": 5}}
    solve(source, "source", exits=(4,))
    target = changed(wedge((9, 9), (5, 5)), initial={"state": "air", "solution": "source"}, solver=AT_REST)
    for ranks in (1, 3):
        solve(target, f"on{ranks}", ranks=ranks, exits=(0, 4))
    assert len(np.unique(field("on1", "Pressure"))) > 50
    assert set(field("on3", "Pressure")) <= set(field("source", "Pressure"))
    assert np.mean(field("on1", "Pressure") == field("on3", "Pressure")) > 0.98  # but for centres that lie on a face


def test_a_folded_cell_is_named_whichever_rank_has_it():
    case = on_file(wedge((16, 16), (12, 12)))
    with h5py.File("grid.cgns", "r+") as file:
        file["Base/block2/GridCoordinates/CoordinateX/ data"][6, 8, 5] += 0.3
    said = [call("gusset", "check", write_yaml("case.yaml", case), ranks=n, exits=(2,)).stderr for n in (1, 3)]
    assert 'block "block2", cell (6, 8, 6)' in said[0]
    assert said[0].splitlines()[0] in said[1]


def test_a_mixed_section_without_offsets_is_shared():
    """Each rank must find where its cells start, and the boundary is a list of nodes."""
    size = 24
    x, y = (values.ravel() for values in np.meshgrid(np.linspace(0, 1, size + 1), np.linspace(0, 0.5, size + 1)))
    stream, count = [], 0
    for cell in range(size * size):
        a = cell + cell // size + 1
        b, c, d = a + 1, a + size + 2, a + size + 1
        stream += [7, a, b, c, d] if cell % 3 else [5, a, b, c, 5, a, c, d]
        count += 1 if cell % 3 else 2
    cells = trees.section("cells", 20, 1, count, stream)
    inflow = trees.boundary("PointList", np.flatnonzero(x == 0).astype(np.int32)[:, None] + 1, "Vertex")
    part = trees.zone("Unstructured", np.array([[len(x)], [count], [0]], np.int32), (x, y), cells, inflow)
    sides = {"named": {"type": "supersonic-inflow"}, "rest": {"type": "outflow", "faces": "*"}}
    case = {"grid": {"file": trees.write("mixed.cgns", part, dimension=2, version=3.3)}, "states": {"gas": HOT}}
    summary = solve(case | {"initial": "gas", "boundaries": sides, "solver": AT_REST}, ranks=3, exits=(0, 4))
    assert summary["totals"]["volume"] == pytest.approx(0.5, rel=1e-12)
    assert summary["boundaries"]["named"]["area"] == pytest.approx(0.5, rel=1e-12)


def test_the_grid_may_be_an_earlier_result_in_the_same_folder():
    case = on_file(wedge((16, 16), (6, 6))) | {"solver": AT_REST}
    solve(case, "out", exits=(0, 4))
    again = changed(case, grid={"file": "out/solution.cgns"}, initial={"solution": "out"})
    solve(again, "out", ranks=2, exits=(0, 4))
    assert_same_files("out/checkpoints/grid.cgns", "out/earlier/1/checkpoints/grid.cgns")


def test_ranks_that_cannot_see_the_files_work_through_the_root():
    case = on_file(wedge((12, 12), (8, 8)), "--cells", "prism") | {"solver": {"method": "rk", "max-iterations": 4}}
    solve(changed(case, solver={"max-iterations": 8}), "plain", exits=(4,))
    Path("far").mkdir()
    for iterations in (4, 8):
        for folder in (".", "far"):
            write_yaml(f"{folder}/case.yaml", changed(case, solver={"max-iterations": iterations}))
        run = [str(BIN / "gusset"), "run", "case.yaml", "-o", "out", "--restart"]
        command = [MPIRUN, "-n", "1", *run, ":", "-n", "1", "-wdir", str(Path("far").resolve()), *run]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300)
        assert done.returncode == 4, done.stderr
    assert "Resuming from iteration 4" in done.stdout and not Path("far/out").exists()
    np.testing.assert_allclose(field("out", "Pressure"), field("plain", "Pressure"), rtol=1e-9)


def test_a_colon_in_the_folder_is_no_file_system():
    solve(on_file(wedge()) | {"solver": AT_REST}, "nfs:run", ranks=2, exits=(0, 4))
    assert len(np.unique(field("nfs:run", "Pressure"))) == 2


def test_the_largest_rank_needs_only_its_share_of_the_memory():
    def largest(cells, ranks):
        block = {"x": [0, 4], "y": [0, 1], "z": [0, 1], "cells": cells, "names": {"imin": "in"}}
        call("gusset-grid", "make", write_yaml("box.yaml", {"blocks": [block], "cells": "prism"}), "-o", "box.cgns")
        sides = {"in": {"type": "supersonic-inflow"}, "rest": {"type": "outflow", "faces": "*"}}
        case = {"grid": {"file": "box.cgns"}, "states": {"gas": HOT}, "initial": "gas", "boundaries": sides}
        # A shell that forks keeps this process's memory out of the figure.
        command = [MPIRUN, "-n", str(ranks), BIN / "gusset", "run", "box-case.yaml", "-o", "out"]
        write_yaml("box-case.yaml", case | {"solver": {"method": "rk", "max-iterations": 1}})
        subprocess.run(["sh", "-c", '"$@"; exit $?', "sh", *command], capture_output=True, timeout=600)
        return json.loads(Path("out/summary.json").read_text())["largest_rank_memory_mb"]

    one, six = (largest([140, 50, 50], ranks) - largest([16, 4, 4], ranks) for ranks in (1, 6))
    assert one / six > 4
