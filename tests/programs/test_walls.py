"""A wall's energy balance, its profile and its catalysis; bleed; transition by place."""

import h5py
import numpy as np
import pytest
from flows import GAMMA, GAS_CONSTANT, changed, columns, plate, topics, write_profile
from programs import refusal, solve

SIGMA = 5.670374419e-8
LAYER = {"thickness": 0.005, "conductivity": 0.2}
LAWS = {
    "radiating": ({"emissivity": 0.8, "surroundings": 400}, lambda t: 0.8 * SIGMA * (t**4 - 400**4)),
    "layer": ({"conduction": LAYER | {"back-temperature": 300}}, lambda t: 40 * (t - 300)),
    "both": (
        {"emissivity": 0.5, "conduction": LAYER | {"coolant": {"temperature": 350, "film-coefficient": 120}}},
        lambda t: 0.5 * SIGMA * t**4 + 30 * (t - 350),
    ),
}
SETUPS = [("native", 1), ("unstructured", 2)]


def surface(folder="case"):
    table = columns(f"{folder}/surfaces/plate.csv")
    return {name: values[np.argsort(table["x"])] for name, values in table.items()}


@pytest.mark.parametrize("kind", ["laminar", "resolved", "matched"])
@pytest.mark.parametrize("engine, ranks", SETUPS)
def test_a_wall_passes_on_what_its_law_says_and_converges_as_soon(kind, engine, ranks):
    twin = solve(changed(plate(kind, temperature=800), grid={"engine": engine}), ranks=ranks)
    for keys, law in LAWS.values():
        summary = solve(changed(plate(kind, **keys), grid={"engine": engine}), ranks=ranks)
        wall = surface()
        assert wall["heat_flux"] == pytest.approx(law(wall["temperature"]), rel=1e-6)
        assert summary["boundaries"]["plate"]["energy_flow"] == pytest.approx(
            wall["heat_flux"] @ wall["area"], rel=1e-9
        )
        assert summary["iterations"] <= 1.5 * twin["iterations"]


@pytest.mark.parametrize("kind", ["laminar", "matched"])
@pytest.mark.parametrize("given, found", [("temperature", "heat_flux"), ("heat_flux", "temperature")])
def test_either_profile_of_a_radiating_wall_gives_back_the_other(kind, given, found):
    solve(plate(kind, emissivity=0.8), "first")
    first = surface("first")
    solve(plate(kind, profile=write_profile("wall.csv", x=first["x"], **{given: first[given]})), ranks=2)
    assert surface()[found] == pytest.approx(first[found], rel=1e-3)


def test_a_catalytic_wall_recombines_the_atoms_and_takes_their_heat():
    def run(**wall):
        case = changed(plate(temperature=500, **wall), gas={"mechanism": "air-5", "reactions": False})
        case["states"]["air"] |= {
            "mach": 3,
            "temperature": 1000,
            "mass-fractions": {"N2": 0.767, "O2": 0.133, "O": 0.1},
        }
        return solve(case)

    plain, catalytic = run(), run(catalytic=True)
    wall = catalytic["boundaries"]["plate"]
    atoms = wall["species_flow"]["O"]
    assert atoms > 0 and wall["species_flow"]["O2"] == pytest.approx(-atoms, rel=1e-9)
    assert abs(wall["mass_flow"]) < 1e-12 * atoms
    gain = wall["energy_flow"] - plain["boundaries"]["plate"]["energy_flow"]
    assert gain == pytest.approx(atoms * 249.2e3 / 0.016, rel=0.05)  # their heat of formation
    # Pohlhausen's rate for a wall that takes every atom, with a Chapman-Rubesin factor of 1.
    density, speed, viscosity = 2000 / (314 * 1000), 3 * np.sqrt(1.37 * 314 * 1000), 4.3e-5
    assert atoms == pytest.approx(0.1 * 0.664 * 0.72 ** (-2 / 3) * np.sqrt(density * speed * viscosity * 0.5), rel=0.15)
    assert catalytic["iterations"] <= 1.5 * plain["iterations"]


@pytest.mark.parametrize("model", ["sst", "sa", "wilcox-2006"])
def test_a_laminar_region_has_laminar_friction_and_turbulence_follows_it(model):
    case = changed(plate("resolved", temperature=300), grid={"refine": 3})
    solve(case | {"flow": "laminar"}, "laminar")
    twin = solve(case | {"turbulence": {"model": model}}, "turbulent")
    summary = solve(case | {"turbulence": {"model": model, "laminar": [{"where": {"x": [0, 0.25]}}]}})
    x, shear = surface()["x"], surface()["shear_x"]
    assert shear[x < 0.22] == pytest.approx(surface("laminar")["shear_x"][x < 0.22], rel=0.03)
    assert shear[-1] == pytest.approx(surface("turbulent")["shear_x"][-1], rel=0.25)
    assert summary["iterations"] <= 1.5 * twin["iterations"]


def bleed(kind, **keys):
    return plate(kind, type="bleed", porosity=0.05, **keys)


@pytest.mark.parametrize("kind", ["resolved", "matched"])
@pytest.mark.parametrize("engine, ranks", SETUPS)
def test_bleed_follows_slaters_fit_from_a_pressure_or_a_flow(kind, engine, ranks):
    def run(case):
        return solve(changed(case, grid={"engine": engine}, output={"performance": {"reference": "air"}}), ranks=ranks)

    twin, summary = run(plate(kind, temperature=600)), run(bleed(kind, temperature=600, **{"plenum-pressure": 1e4}))
    wall, holes = surface(), summary["boundaries"]["plate"]
    ratio = 1e4 / wall["pressure"]
    sonic = wall["pressure"] * np.sqrt(GAMMA / GAS_CONSTANT / 600) / 1.2**3
    flux = 0.05 * sonic * (0.59799735 + 0.03069346 * ratio - 0.59361420 * ratio**2)
    assert holes["mass_flow"] == pytest.approx(flux @ wall["area"], rel=2e-3)
    assert abs(summary["conservation"]["mass"]["imbalance"]) < 1e-7
    assert summary["performance"]["bleed_mass_flow"] == pytest.approx(holes["mass_flow"])
    speed = 6 * np.sqrt(GAMMA * GAS_CONSTANT * 220)
    assert summary["performance"]["bleed_drag"] == pytest.approx(holes["mass_flow"] * speed)
    metered = run(bleed(kind, temperature=600, **{"mass-flow": holes["mass_flow"]}))
    assert metered["boundaries"]["plate"]["plenum_pressure"] == pytest.approx(1e4, rel=1e-5)
    assert max(summary["iterations"], metered["iterations"]) <= 1.5 * twin["iterations"]


@pytest.mark.parametrize("keys, words", [({"mass-flow": 50}, "is choked"), ({"plenum-pressure": 1e6}, "would blow")])
def test_a_bleed_that_cannot_do_as_asked_says_why(keys, words):
    assert words in topics(solve(bleed("matched", **keys)))["outflow"]


@pytest.mark.parametrize(
    "keys, words",
    [
        ({"emissivity": 1.2}, "from 0 to 1"),
        ({"emissivity": 0.5, "temperature": 300}, "not both"),
        ({"surroundings": 300}, "emissivity"),
        ({"conduction": LAYER}, "back-temperature"),
        ({"catalytic": True}, "catalytic"),
        ({"profile": "wall.csv"}, "temperature or heat_flux"),
        ({"type": "bleed", "porosity": 1.5, "plenum-pressure": 100}, "porosity"),
        ({"type": "bleed", "porosity": 0.2}, "plenum-pressure"),
    ],
)
def test_an_impossible_wall_is_refused(keys, words):
    write_profile("wall.csv", x=[0, 1], pressure=5)
    message = refusal(plate(**keys))
    assert words in message and ("case.yaml:" in message or "wall.csv:1" in message)


@pytest.mark.parametrize("grid", [{}, {"engine": "unstructured", "cells": "prism"}])
def test_the_solution_holds_the_values_on_a_wall(grid):
    solve(changed(plate(emissivity=0.8), grid=grid), ranks=2)
    with h5py.File("case/solution.cgns") as file:
        paths = []
        file.visit(paths.append)
        (stored,) = (file[path][()] for path in paths if "plate" in path and path.endswith("Data/Temperature/ data"))
        places = {bytes(file[path][()]) for path in paths if path.endswith("Surface/GridLocation/ data")}
    assert places == {b"FaceCenter"}
    assert np.sort(stored.ravel()) == pytest.approx(np.sort(surface()["temperature"]), rel=1e-12)
