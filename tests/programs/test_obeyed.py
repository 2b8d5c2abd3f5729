"""What a profile or a grid file says is obeyed, or the user is told."""

import json
from pathlib import Path

import cgns_trees as cgns
import numpy as np
import pytest
from cgns_trees import node
from flows import GAMMA, GAS_CONSTANT, changed, columns, duct, field, wedge
from programs import call, solve, write_yaml

SPEED = 3 * np.sqrt(GAMMA * GAS_CONSTANT * 250)
TOTAL_PRESSURE, DENSITY = 4e4 * 2.8**3.5, 4e4 / GAS_CONSTANT / 250


def warnings_of(case):
    return call("gusset", "check", write_yaml("check.yaml", case)).stderr


@pytest.mark.parametrize(
    "header, values",
    [
        ("y,mach,pressure,temperature", (3, 4e4, 250)),
        ("y,total_pressure,total_temperature,pressure", (TOTAL_PRESSURE, 700, 4e4)),
        ("y,total_pressure,total_temperature,mach", (TOTAL_PRESSURE, 700, 3)),
        ("y,density,velocity_x,total_temperature", (DENSITY, SPEED, 700)),
        ("y,pressure,temperature,velocity_x\nm,kPa,C,km/s", (40, -23.15, SPEED / 1e3)),
        ("y [m],P (bar),T [R],Mach Number", (0.4, 450, 3)),
        ('"Points:1","Pressure","Temperature","Velocity:0","Velocity:2","arc_length"', (4e4, 250, SPEED, 0, 1)),
        ("Y,Static Pressure,Static Temperature,Velocity X", (4e4, 250, SPEED)),
        ("   y-coordinate,   pressure,  temperature,   x-velocity", (4e4, 250, SPEED)),
        ('TITLE = "rake"\nVARIABLES = "Y"\n"P" "T"\n"U"\nZONE T="a"\n I=2, J=1\n DATAPACKING=POINT', (4e4, 250, SPEED)),
    ],
)
def test_a_profile_gives_the_same_stream_however_it_is_stated(header, values):
    separator = " " if "ZONE" in header else ","
    Path("in.csv").write_text("\n".join([header, *(separator.join(map(str, (y, *values))) for y in (0, 0.02))]))
    summary = solve(duct(profile="in.csv"))
    for name, value in (("Mach", 3), ("Pressure", 4e4), ("Temperature", 250)):
        assert field("case", name) == pytest.approx(value, rel=1e-6)
    assert not summary["warnings"]


@pytest.mark.parametrize("column, value", [("swirl", 1), ("mach", 2.5), ("notes", "probe")])
def test_a_column_that_is_not_used_is_named(column, value):
    rows = [f"{y},5e4,300,694.4,{value}" for y in (0, 0.02)]
    Path("in.csv").write_text("\n".join([f"y,pressure,temperature,velocity_x,{column}", *rows]))
    message = warnings_of(duct(profile="in.csv"))
    assert "not used" in message and f'"{column}"' in message


def square(name, low, *children):
    """A structured zone of 2 x 2 cells, a unit square above y = low."""
    x, y = np.meshgrid(np.linspace(0, 1, 3), np.linspace(low, low + 1, 3))
    return (name, *cgns.zone("Structured", np.array([[3, 3], [2, 2], [0, 0]], np.int32), (x, y), *children)[1:])


def side(name, kind, j):
    ends = node("PointRange", "IndexRange_t", np.array([[1, j], [3, j]], np.int32))
    return node("ZoneBC", "ZoneBC_t", None, node(name, "BC_t", kind, ends))


def units(*names):
    return node("DimensionalUnits", "DimensionalUnits_t", "".join(f"{name:32}" for name in names))


def on_file(path, **boundaries):
    rest = {"rest": {"type": "slip-wall", "faces": "*"}}
    return duct() | {"grid": {"file": str(path)}, "boundaries": boundaries | rest, "solver": {"max-iterations": 0}}


def test_a_cgns_wall_of_zero_thickness_is_kept_or_reported():
    zones = square("low", 0, side("plate", "BCWall", 3)), square("high", 1, side("plate", "BCWall", 1))
    cgns.write("grid.cgns", *zones, dimension=2)
    assert '"plate" a wall' in warnings_of(on_file("grid.cgns"))
    assert '"plate" a wall' in call("gusset-grid", "info", "grid.cgns").stderr
    summary = solve(on_file("grid.cgns", plate={"type": "slip-wall"}), exits=(0, 4))
    assert summary["boundaries"]["plate"]["area"] == pytest.approx(2) and not summary["warnings"]


PERIODIC = node("Property", "GridConnectivityProperty_t", None, node("Periodic", "Periodic_t"))
LINK = node("link", "GridConnectivity1to1_t", "part", ("GridConnectivityProperty", *PERIODIC[1:]))


@pytest.mark.parametrize(
    "child, words",
    [
        (node("Links", "ZoneGridConnectivity_t", None, LINK), "periodic sides"),
        (node("Links", "ZoneGridConnectivity_t", None, node("holes", "OversetHoles_t")), "overset holes"),
        (node("Turning", "RotatingCoordinates_t"), "does not rotate"),
        (node("FamilyName", "FamilyName_t", "Solid 1"), "filled with gas"),
        (node("DataClass", "DataClass_t", "NormalizedByUnknownDimensional"), "normalised"),
        (side("mouth", "BCInflow", 1), "calls it an inflow"),
    ],
)
def test_what_a_cgns_file_declares_in_vain_is_reported(child, words):
    assert words in warnings_of(on_file(cgns.write("grid.cgns", square("part", 0, child), dimension=2)))
    assert not warnings_of(on_file(cgns.write("grid.cgns", square("part", 0), dimension=2)))


def test_cgns_units_and_conversions_are_applied():
    def array(name, value, *conversion):
        children = [node("DataConversion", "DataConversion_t", np.array(conversion))] if conversion else []
        return node(name, "DataArray_t", np.full((2, 2), value), *children)

    fields = array("Pressure", 100.0), array("Temperature", 80.0), array("VelocityX", 2.0, 500.0, 100.0)
    location = node("GridLocation", "GridLocation_t", "CellCenter")
    solution = node("Flow", "FlowSolution_t", None, location, *fields, array("VelocityY", 0.0))
    imperial = units("Slug", "Foot", "Second", "Fahrenheit", "Radian")
    cgns.write("grid.cgns", imperial, square("part", 0, solution), dimension=2)
    summary = solve(on_file("grid.cgns") | {"initial": {"solution": "grid.cgns"}}, exits=(0, 4))
    assert summary["totals"]["volume"] == pytest.approx(0.3048**2)
    for name, value in (("Pressure", 4788.0259), ("Temperature", 299.81667), ("VelocityX", 335.28)):
        assert field("case", name) == pytest.approx(value, rel=1e-7)


def test_gmshs_cgns_has_its_groups_names_and_its_entities():
    corners = np.array([0.0, 1, 1, 0]), np.array([0.0, 0, 1, 1])
    sections = cgns.section("cells", 7, 1, 1, [1, 2, 3, 4]), cgns.section("edge", 3, 2, 2, [1, 2])
    named = cgns.boundary("PointRange", [2, 2], "CellCenter", "L_1")
    zone = cgns.zone("Unstructured", np.array([[4], [1], [0]], np.int32), corners, *sections, named)
    family = node("L_1", "Family_t", None, node("floor", "FamilyName_t", "floor"))
    cgns.write("grid.cgns", node("About", "Descriptor_t", "Created by Gmsh"), zone, family, dimension=2)
    assert "floor" in json.loads(call("gusset-grid", "info", "grid.cgns", "--json").stdout)["boundaries"]
    for name in ("floor", "L_1"):
        summary = solve(on_file("grid.cgns", **{name: {"type": "slip-wall"}}), exits=(0, 4))
        assert summary["boundaries"][name]["area"] == pytest.approx(1)


def su2_square(left, marker, edge):
    points = "".join(f"{left + x} {y}\n" for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return (
        f"NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n{points}NMARK= 1\nMARKER_TAG= {marker}\nMARKER_ELEMS= 1\n3 {edge}\n"
    )


def test_su2_zones_that_are_joined_across_markers_are_reported():
    Path("grid.su2").write_text("NZONE= 2\n" + su2_square(0, "gas_side", "1 2") + su2_square(1, "metal_side", "3 0"))
    assert '"metal_side"' in warnings_of(on_file("grid.su2"))
    assert not warnings_of(on_file("grid.su2", wall={"type": "slip-wall", "faces": ["gas_side", "metal_side"]}))


def test_a_marker_inside_a_zone_is_reported():
    text = su2_square(0, "baffle", "0 2").replace("NELEM= 1\n9 0 1 2 3", "NELEM= 2\n5 0 1 2\n5 0 2 3")
    Path("grid.su2").write_text(text)
    assert 'gas flows through "baffle"' in warnings_of(on_file("grid.su2"))


def write_plot3d(*coordinates, shape):
    numbers = " ".join(f"{value:.17g}" for values in coordinates for value in values.ravel())
    Path("grid.xyz").write_text(f"1\n{shape}\n{numbers}\n")
    return "grid.xyz"


@pytest.mark.parametrize("grid", [{}, {"cells": "prism"}])
def test_a_c_grids_wake_cut_stays_open(grid):
    """Parabolic coordinates fold jmin onto itself; its middle is opened into a body."""
    along, out = np.meshgrid(np.linspace(-2, 2, 17), np.linspace(0, 1, 5))
    point = (along + 1j * (out + 0.1 * np.maximum(1 - along**2, 0))) ** 2
    case = on_file(
        write_plot3d(point.real, point.imag, shape="17 5"), body={"type": "slip-wall", "faces": "block1.jmin"}
    )
    summary = solve(changed(case, grid=grid), exits=(0, 4))
    assert summary["boundaries"]["body"]["area"] == pytest.approx(np.abs(np.diff(point[0, 4:13])).sum())


@pytest.mark.parametrize("offset", [3e-8, -3e-8])
def test_an_axis_that_is_off_by_round_off_is_the_axis(offset):
    x, y = np.meshgrid(np.linspace(0, 1, 5), np.linspace(offset, 0.1, 4))
    case = on_file(write_plot3d(x, y, shape="5 4"), axis={"type": "axis", "faces": "block1.jmin"})
    summary = solve(changed(case, grid={"geometry": "axisymmetric"}), exits=(0, 4))
    assert summary["boundaries"]["axis"]["area"] == 0


def test_a_grid_in_the_x_z_plane_says_so_where_it_surprises():
    x, z = np.meshgrid(np.linspace(0, 1, 3), np.linspace(0, 1, 3))
    case = on_file(write_plot3d(x, 0 * x, z, shape="3 1 3"))
    pitched = changed(case, states={"gas": case["states"]["gas"] | {"direction": [1, 0, 0.1]}})
    for bad in (pitched, case | {"output": {"probes": {"tap": [0.5, 0, 0.5]}}}):
        assert "z is read as y" in call("gusset", "run", write_yaml("bad.yaml", bad), exits=(2,)).stderr
    assert "z is read as y" in warnings_of(
        on_file("grid.xyz", low={"type": "symmetry", "faces": "*", "where": {"z": [0, 0.5]}})
    )


@pytest.mark.parametrize(
    "text, words",
    [
        ('(0 "mesh")\n(2 3)\n(10 (0 1 8 0 3))\n', "Fluent"),
        ("# vtk DataFile Version 3.0\nmesh\nASCII\n", "VTK"),
        ("1\n2 2 2\n" + "0.5 " * 100, "another format"),
    ],
)
def test_a_whole_file_of_another_format_is_not_called_truncated(text, words):
    Path("grid.dat").write_text(text)
    message = call("gusset-grid", "info", "grid.dat", exits=(2,)).stderr
    assert words in message and "truncated" not in message


def test_a_probe_a_hair_inside_a_wall_reads_the_wall():
    probes = {"inside": [0.72, 0.1925], "above": [0.72, 0.1935]}  # the wall is at y = 0.19292
    solve(wedge() | {"output": {"probes": probes}}, ranks=2)
    readings = columns("case/probes.csv")
    assert readings["inside.pressure"][-1] == readings["above.pressure"][-1] > 2 * 5637.5
    deep = wedge() | {"output": {"probes": {"deep": [0.72, 0.1]}}}
    assert (
        'lies 0.0898 m outside the grid, beyond "ramp"'
        in call("gusset", "run", write_yaml("bad.yaml", deep), exits=(2,)).stderr
    )


def test_lift_points_to_the_side_that_is_up():
    case = wedge(rows=(6, 6), layers=(2, 2))
    usual = solve(case | {"output": {"performance": {}}})["performance"]
    turned = solve(case | {"output": {"performance": {"up": [0.3, 0, 1]}}})["performance"]
    assert usual["lift"] < 0 and turned["side_force"] == pytest.approx(-usual["lift"])
    assert abs(turned["lift"]) < 1e-9 * abs(usual["lift"])


def test_species_in_another_letter_case_react_as_in_cantera():
    def rate(equation, efficiencies):
        Path("gas.yaml").write_text(f"""
phases:
- {{name: g, thermo: ideal-gas, kinetics: gas, reactions: declared-species, skip-undeclared-third-bodies: true,
   species: [{{nasa-species.yaml/species: [O2, H2O, H, HO2]}}]}}
reactions:
- {{equation: {equation}, rate-constant: {{A: 2.3e+12, b: -1, Ea: 0}}, efficiencies: {efficiencies}}}
""")
        state = "--temperature", 1000, "--pressure", 1e5, "--mole-fractions", "H:0.1,O2:0.4,H2O:0.5"
        return json.loads(call("gusset", "reactor", "gas.yaml", *state, "--time", 0, "--json").stdout)["initial_rates"][
            "HO2"
        ]

    exact = rate("H + O2 + M => HO2 + M", "{H2O: 16}")
    assert exact == pytest.approx(8.5 * rate("H + O2 + M => HO2 + M", "{H2O: 1}")) and exact > 0
    assert rate("h + o2 + M => Ho2 + M", "{h2o: 16}") == exact
