"""Radiating and cooled plates.

A laminar plate 0.5 m long, at Mach 6, 220 K and 2 kPa. The reference marches the boundary-layer equations with the same
law at the wall. The error is the largest in the wall's temperature from x = 0.05 m; nearer the edge, the layer raises
its own pressure, which the reference leaves out. The twin is the same plate held at 700 K.
"""

from collections.abc import Callable

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.linalg import solve_banded

from validation.harness.study import Study
from validation.harness.theory import GAMMA, GAS_CONSTANT, HEAT_CAPACITY, PRANDTL, sound_speed, viscosity

GROUP = "walls"
HEADLINE = ("Boundary-layer theory", "Cooled: error")

MACH, TEMPERATURE, PRESSURE, SIGMA = 6, 220, 2000, 5.670374e-8
STEP = 0.02  # in Levy and Lees's height
LAYER = {"thickness": 0.005, "conductivity": 0.2, "back-temperature": 300}
Law = Callable[[float], float]  # the heat flux [W/m2] that a wall passes on at a temperature


def diffuse(
    diffusivity: np.ndarray, lift: np.ndarray, sink: np.ndarray, source: np.ndarray, wall: tuple[float, float, float]
) -> np.ndarray:
    """Solves (diffusivity u')' - lift u' - sink u + source = 0, with u = 1 outside.
    At the wall, wall[0] u0 + wall[1] u1 = wall[2]."""
    faces = (diffusivity[1:] + diffusivity[:-1]) / (2 * STEP**2)
    bands, right = np.zeros((3, len(lift))), -source
    bands[0, 2:] = faces[1:] - lift[1:-1] / (2 * STEP)
    bands[1, 1:-1] = -faces[1:] - faces[:-1] - sink[1:-1]
    bands[2, :-2] = faces[:-1] + lift[1:-1] / (2 * STEP)
    bands[1, 0], bands[0, 1], right[0] = wall
    bands[1, -1] = right[-1] = 1
    return solve_banded((1, 1), bands, right)


def march(law: Law) -> tuple[np.ndarray, np.ndarray]:
    """x and the wall's temperature. Velocity and temperature are over the stream's, in Levy and Lees's variables."""
    places, walls = np.geomspace(1e-6, 0.5, 400), []
    mass_flux, history = PRESSURE / (GAS_CONSTANT * TEMPERATURE) * MACH * sound_speed(TEMPERATURE), 0.0
    velocity = np.tanh(np.arange(0, 8, STEP) / 2)
    ratio = 5 - 4 * velocity
    for x in places:
        scale = mass_flux * HEAT_CAPACITY * TEMPERATURE / np.sqrt(2 * mass_flux * x / viscosity(TEMPERATURE))
        old_velocity, old_ratio, change = velocity, ratio, 1.0
        while change > 1e-8:
            chapman = viscosity(TEMPERATURE * ratio) / viscosity(TEMPERATURE) / ratio
            lift = -cumulative_trapezoid(velocity + history * (velocity - old_velocity), dx=STEP, initial=0)
            carried = history * velocity
            velocity = (velocity + diffuse(chapman, lift, carried, carried * old_velocity, (1, 0, 0))) / 2
            friction = (GAMMA - 1) * MACH**2 * chapman * np.gradient(velocity, STEP) ** 2
            transfer, wall = scale * chapman[:2].mean() / PRANDTL / STEP, TEMPERATURE * ratio[0]
            slope = (law(wall + 0.5) - law(wall - 0.5)) * TEMPERATURE
            supply = scale * friction[0] * STEP / 2 - law(wall) + slope * ratio[0]
            source = friction + carried * old_ratio
            new = diffuse(chapman / PRANDTL, lift, carried, source, (transfer + slope, -transfer, supply))
            change, ratio = np.abs(new - ratio).max(), new
        history = 2 / np.log(places[1] / places[0])
        walls.append(TEMPERATURE * ratio[0])
    return places, np.array(walls)


def check(study: Study) -> None:
    walls: dict[str, tuple[dict, Law]] = {
        "Radiating": ({"emissivity": 0.8}, lambda t: 0.8 * SIGMA * t**4),
        "Cooled": ({"conduction": LAYER}, lambda t: 40 * (t - 300)),
        "Both": ({"emissivity": 0.8, "conduction": LAYER}, lambda t: 0.8 * SIGMA * t**4 + 40 * (t - 300)),
    }
    twin = study.solve("twin", {"boundaries.plate": {"type": "wall", "temperature": 700}})
    with study.plot("temperature", "x [m]", "wall temperature [K]") as axes:
        for name, (keys, law) in walls.items():
            run = study.solve(name.lower(), {"boundaries.plate": {"type": "wall"} | keys})
            wall = run.surface("plate")
            reference = np.interp(wall["x"], *march(law))
            error = np.abs(wall["temperature"] / reference - 1)[wall["x"] > 0.05].max()
            study.at_most(f"{name}: error", error, 0.03, percent=True)
            study.at_most(f"{name}: iterations over the twin's", run.iterations / twin.iterations, 1.5)
            (line,) = axes.plot(wall["x"], wall["temperature"], label=name.lower())
            axes.plot(wall["x"], reference, "--", color=line.get_color())
        axes.set_title("dashed: the boundary-layer march", fontsize="small")
