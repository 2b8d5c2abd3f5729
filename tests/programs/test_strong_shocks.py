"""Bow shocks on the defaults, in the cells and the gases that find them hardest."""

import numpy as np
import pytest
from flows import GAMMA, changed, columns, field
from programs import solve

AIR = {"mass-fractions": {"N2": 0.767, "O2": 0.233}}


def cylinder(mach, cells):
    return {
        "grid": {
            "blocks": [
                {
                    "jmin": [[0, -1], {"through": [-1, 0], "to": [0, 1]}],
                    "jmax": [[0, -3], {"through": [-1.8, 0], "to": [0, 3]}],
                    "cells": cells,
                    "names": {"imin": "outlet", "imax": "outlet", "jmin": "body", "jmax": "stream"},
                }
            ]
        },
        "states": {"air": {"mach": mach, "temperature": 200, "pressure": 100}},
        "initial": "air",
        "boundaries": {
            "stream": {"type": "supersonic-inflow"},
            "outlet": {"type": "outflow"},
            "body": {"type": "slip-wall"},
        },
        "solver": {"max-iterations": 200},
    }


def pitot_ratio(mach):
    """Rayleigh's formula."""
    across = (2 * GAMMA * mach**2 - GAMMA + 1) / (GAMMA + 1)
    return across * ((GAMMA + 1) * mach**2 / (2 * across)) ** (GAMMA / (GAMMA - 1))


def test_a_bow_shock_on_triangles_converges_without_undershoot():
    assert solve(changed(cylinder(6, [64, 16]), grid={"cells": "prism"}))["status"] == "converged"
    assert columns("case/surfaces/body.csv")["pressure"].max() == pytest.approx(100 * pitot_ratio(6), rel=0.02)
    assert field("case", "Pressure").min() > 90


def test_reacting_air_grows_no_carbuncle():
    case = changed(cylinder(20, [160, 20]), gas={"mechanism": "air-5"}, scheme={"order": 1})
    case["states"]["air"] |= AIR
    solve(case)
    wall = columns("case/surfaces/body.csv")
    pressure = wall["pressure"][np.argsort(wall["y"])]
    assert pressure == pytest.approx(pressure[::-1], rel=1e-4)
    assert pressure[80] == pytest.approx(pressure.max(), rel=1e-4)


def test_parks_air_converges_where_its_products_are_traces():
    """In a cone's boundary layer at 9 MJ/kg, NO and the atoms span ten orders from cell to cell."""
    case = {
        "grid": {
            "geometry": "axisymmetric",
            "blocks": [
                {
                    "corners": [[0, 0], [0.09, 0.042], [0.085, 0.057], [-0.0005, 0.002]],
                    "cells": [32, 24],
                    "spacing": {"j": {"first": 4e-5}},
                    "names": {"imin": "stream", "imax": "outlet", "jmin": "body", "jmax": "stream"},
                }
            ],
        },
        "gas": {"mechanism": "air-5", "vibration": "relaxing"},
        "flow": "laminar",
        "states": {"air": {"velocity": 4303, "temperature": 389, "density": 0.984e-3, **AIR}},
        "initial": "air",
        "boundaries": {
            "stream": {"type": "supersonic-inflow"},
            "outlet": {"type": "outflow"},
            "body": {"type": "wall", "temperature": 300},
        },
        "solver": {"max-iterations": 60},
    }
    assert solve(case)["status"] == "converged"
    assert 0 < field("case", "MassFractionNO").max() < 1e-4
    assert field("case", "TemperatureVibrationalN2").max() < field("case", "Temperature").max()


@pytest.mark.parametrize("mach", [4, 6, 7])
def test_a_spheres_heating_peaks_on_the_axis(mach):
    block = {
        "jmin": [[-0.01, 0], {"centre": [0, 0], "to": [0, 0.01]}],
        "jmax": [[-0.0125, 0], {"centre": [0, 0], "to": [0, 0.021]}],
        "cells": [32, 48],
        "spacing": {"j": {"first": 3e-6, "ratio": 1.2}},
        "names": {"imin": "axis", "imax": "outlet", "jmin": "body", "jmax": "stream"},
    }
    case = cylinder(mach, None) | {"grid": {"geometry": "axisymmetric", "blocks": [block]}, "flow": "laminar"}
    case["states"]["air"] |= {"temperature": 60, "pressure": 600}
    case["boundaries"] |= {"axis": {"type": "symmetry"}, "body": {"type": "wall", "temperature": 200}}
    solve(case)
    wall = columns("case/surfaces/body.csv")
    assert wall["heat_flux"][wall["y"].argmin()] == pytest.approx(wall["heat_flux"].max(), rel=0.015)
