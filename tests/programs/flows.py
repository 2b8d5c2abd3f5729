"""Small cases, and readers of their results."""

import copy
import csv
from itertools import pairwise
from pathlib import Path

import h5py
import numpy as np

GAMMA, GAS_CONSTANT = 1.4, 287.058
PERIODIC = {"all": {"type": "periodic", "faces": "*"}}


def changed(case, **sections):
    """A copy with these top-level entries updated; one that is not a dict on both sides is replaced."""
    result = copy.deepcopy(case)
    for key, value in sections.items():
        both = isinstance(value, dict) and isinstance(result.get(key), dict)
        result[key] = result[key] | value if both else value
    return result


def wedge(rows=(12, 17), layers=None, mach=3.0):
    """A 15 degree ramp on two blocks, mismatched unless the counts are equal. With `layers` it is 3-D."""
    rise = 0.267949192431
    blocks = [
        {"corners": [[0, 0], [0.5, rise / 2], [0.5, 0.6], [0, 0.1]], "names": {"imin": "in"}},
        {"corners": [[0.5, rise / 2], [1, rise], [1, 1.1], [0.5, 0.6]], "names": {"imax": "out"}},
    ]
    for number, block in enumerate(blocks):
        block["names"] |= {"jmin": "ramp", "jmax": "in"}
        block["cells"] = [10, rows[number]]
        if layers:
            block |= {"z": [0, 0.2], "cells": [10, rows[number], layers[number]]}
    return {
        "grid": {"blocks": blocks},
        "states": {"air": {"mach": mach, "temperature": 256.0, "pressure": 5637.5}},
        "initial": "air",
        "boundaries": {
            "in": {"type": "supersonic-inflow"},
            "out": {"type": "outflow"},
            "ramp": {"type": "slip-wall"},
            **({"sides": {"type": "symmetry", "faces": "*"}} if layers else {}),
        },
    }


def box(cells, state, boundaries, size=(1, 1)):
    """One block, with its sides called left, right, bottom and top."""
    names = {"imin": "left", "imax": "right", "jmin": "bottom", "jmax": "top"}
    return {
        "grid": {"blocks": [{"x": [0, size[0]], "y": [0, size[1]], "cells": list(cells), "names": names}]},
        "states": {"gas": state},
        "initial": "gas",
        "boundaries": boundaries,
    }


def duct(mach=2.0, **inflow):
    """Uniform flow between slip walls."""
    sides = {
        "left": {"type": "supersonic-inflow", "state": "gas"} | inflow,
        "right": {"type": "outflow"},
        "walls": {"type": "slip-wall", "faces": "*"},
    }
    return box((20, 4), {"mach": mach, "temperature": 300, "pressure": 5e4}, sides, (0.3, 0.02))


def plate(kind="laminar", **wall):
    """Mach 6 along a wall with these keys. The layer is laminar, or turbulent and either resolved or matched."""
    first, pressure = {"laminar": (1e-4, 2e3), "resolved": (4e-6, 2e4), "matched": (5e-4, 2e4)}[kind]
    sides = {"left": {"type": "supersonic-inflow"}, "right": {"type": "outflow"}, "top": {"type": "far-field"}}
    sides["plate"] = {"type": "wall"} | wall | ({"wall-matching": True} if kind == "matched" else {})
    case = box((20, 32), {}, sides, (0.5, 0.1))
    case["grid"]["blocks"][0]["spacing"] = {"j": {"first": first}}
    case["grid"]["blocks"][0]["names"]["jmin"] = "plate"
    air = {"mach": 6, "temperature": 220, "pressure": pressure}
    return case | {"states": {"air": air}, "initial": "air", "flow": "laminar" if kind == "laminar" else "rans"}


def jet_in_cross_flow(degrees, pressure=5e5):
    """A sonic jet from a slot 2 mm wide, into Mach 3 air."""
    names = {"imin": "in", "imax": "out", "jmin": ["floor", "port", "floor"], "jmax": "out"}
    block = {"x": [0, 0.02, 0.022, 0.04], "y": [0, 0.02], "cells": [[12, 4, 10], 16], "names": names}
    direction = [float(np.cos(np.radians(degrees))), float(np.sin(np.radians(degrees)))]
    return {
        "grid": {"blocks": [block]},
        "states": {
            "air": {"mach": 3, "temperature": 250, "pressure": 2e4},
            "jet": {"mach": 1, "temperature": 250, "pressure": pressure, "direction": direction},
        },
        "initial": "air",
        "boundaries": {
            "in": {"type": "supersonic-inflow"},
            "port": {"type": "supersonic-inflow", "state": "jet"},
            "out": {"type": "outflow"},
            "floor": {"type": "slip-wall"},
        },
    }


def plume():
    """A Mach 2 jet, whose total temperature is 300.6 K, draws in still air at 300 K."""
    names = {"imin": ["jet", "back"], "imax": "open", "jmin": "axis", "jmax": "open"}
    block = {"x": [0, 0.12], "y": [0, 0.01, 0.06], "cells": [30, [5, 10]], "names": names}
    return {
        "grid": {"geometry": "axisymmetric", "blocks": [block | {"spacing": {"j": [{}, {"first": 2e-3}]}}]},
        "flow": "rans",
        "states": {
            "still": {"temperature": 300, "pressure": 1e5},
            "jet": {"mach": 2, "temperature": 167, "pressure": 1.5e5},
        },
        "initial": "still",
        "boundaries": {
            "jet": {"type": "supersonic-inflow", "state": "jet"},
            "back": {"type": "slip-wall"},
            "open": {"type": "outflow", "pressure": 1e5},
        },
    }


def eddies(edges=(0, 1), cells=8):
    """A Taylor-Green vortex at Mach 0.3, off centre in a periodic cube that is cut into blocks at these z."""
    x, y, z = (values.ravel() for values in np.meshgrid(*[(np.arange(cells) + 0.5) / cells] * 3))
    a, b, c = (2 * np.pi * values + shift for values, shift in ((x, 0.3), (y, 0.5), (z, 0.7)))
    u, v = 100 * np.sin(a) * np.cos(b) * np.cos(c), -100 * np.cos(a) * np.sin(b) * np.cos(c)
    blocks = [
        {"x": [0, 1], "y": [0, 1], "z": [low, high], "cells": [cells, cells, round(cells * (high - low))]}
        for low, high in pairwise(edges)
    ]
    return {
        "grid": {"blocks": blocks},
        "flow": "les",
        "states": {"gas": {"density": 1.0, "pressure": 1e5}},
        "initial": {"profile": write_profile("eddies.csv", x=x, y=y, z=z, velocity_x=u, velocity_y=v)},
        "boundaries": PERIODIC,
        "time": {"end": 2e-3, "step": 1e-4},
    }


def kinetic_energy(folder):
    return sum(field(folder, f"Momentum{axis}") @ field(folder, f"Velocity{axis}") for axis in "XYZ")


def topics(summary):
    """The verdict's messages, joined by topic."""
    found = {}
    for finding in summary["verdict"]["findings"]:
        found[finding["topic"]] = found.get(finding["topic"], "") + finding["message"]
    return found


def columns(path):
    with open(path, newline="") as text:
        names, *rows = csv.reader(text)
    return dict(zip(names, np.array(rows, dtype=float).T, strict=True))


def field(folder, name):
    with h5py.File(Path(folder, "solution.cgns")) as file:
        found = []
        file.visit(lambda path: found.append(path) if path.endswith(f"FlowSolution/{name}/ data") else None)
        return np.concatenate([file[path][()].ravel() for path in found])


def write_profile(name, **values):
    table = np.column_stack(np.broadcast_arrays(*values.values()))
    np.savetxt(name, table, delimiter=",", header=",".join(values), comments="", fmt="%.17g")
    return name
