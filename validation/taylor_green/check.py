"""Taylor-Green vortex.

Reynolds number 1600 and Mach 0.3, at the resolution of 64 cubed cells. The flow keeps its mirror symmetries, so one
eighth of the periodic box is solved: 32 cubed cells between symmetry planes. The dissipation is the rate at which the
kinetic energy falls, from snapshots 0.4 apart. In direct simulations of the incompressible flow it peaks at about
0.0128 near t = 9; the curve is the spectral one on 512 cubed of the First International Workshop on High-Order CFD
Methods, case C3.5. The usual Mach 0.1 takes nearly three times as many steps.

No run has a subgrid model. At second order, plain upwinding's peak comes far too early, and blending's is low.
"""

import json

import numpy as np

from validation.harness.run import Run
from validation.harness.study import Study

GROUP = "eddies"
HEADLINE = ("Direct simulation", "Peak, fifth order")
CELLS, PRESSURE = 32, 1 / (1.4 * 0.3**2)
VELOCITY = ("VelocityX", "VelocityY", "VelocityZ")
PEAK, PEAK_TIME = 0.0128, 9.0
# The workshop's kinetic energy, every 0.4 from t = 0.
ENERGIES = 1e-5 * np.array(
    "12500 12481 12462 12441 12418 12392 12361 12324 12279 12223 12151 12054 11922 11758 11568 11358 11121 10848 10551 "
    "10215 9829 9388 8897 8385 7906 7448 7001 6572 6168".split(),
    dtype=float,
)
DIRECT = 0.2 + 0.4 * np.arange(len(ENERGIES) - 1), -np.diff(ENERGIES) / 0.4
SCHEMES: dict[str, tuple[str, dict[str, object]]] = {
    "fifth": ("fifth order", {"scheme.order": 5, "solver": {"cfl": 2.9}}),
    "ducros": ("Ducros blending", {"scheme.ducros": True}),
    "upwind": ("plain upwinding", {}),
}


def vortex(cells: int) -> dict[str, np.ndarray]:
    x, y, z = np.meshgrid(*[(np.arange(cells) + 0.5) * np.pi / cells] * 3)
    return {
        "x": x,
        "y": y,
        "z": z,
        "velocity_x": np.sin(x) * np.cos(y) * np.cos(z),
        "velocity_y": -np.cos(x) * np.sin(y) * np.cos(z),
        "pressure": PRESSURE + (np.cos(2 * x) + np.cos(2 * y)) * (np.cos(2 * z) + 2) / 16,
    }


def dissipation(run: Run) -> tuple[np.ndarray, np.ndarray]:
    series = json.loads((run.folder / "snapshots/flow.cgns.series").read_text("utf-8"))["files"]
    energies = []
    for entry in series:
        field = {name: run.field(name, f"snapshots/{entry['name']}") for name in ("Density", *VELOCITY)}
        energies.append(np.mean(field["Density"] * sum(field[name] ** 2 for name in VELOCITY)) / 2)
    times = np.array([entry["time"] for entry in series])
    return (times[1:] + times[:-1]) / 2, -np.diff(energies) / np.diff(times)


def check(study: Study) -> None:
    study.write_table("vortex.csv", **vortex(CELLS))
    peaks = {}
    with study.plot("dissipation", "time", "dissipation") as axes:
        axes.plot(*DIRECT, "k.", label="direct simulation")
        for name, (label, changes) in SCHEMES.items():
            times, rates = dissipation(study.solve(name, {"initial": {"profile": "vortex.csv"}} | changes))
            height, time = peaks[name] = rates.max(), times[rates.argmax()]
            if name == "fifth":
                study.near(f"Peak, {label}", height, PEAK, 0.07)
                study.between("Its time", time, PEAK_TIME - 0.5, PEAK_TIME + 0.5)
            else:
                study.show(f"Peak, {label}", f"{height:.4f} ({100 * (height / PEAK - 1):+.0f}%) at t = {time:.1f}")
            axes.plot(times, rates, label=label)
    blended, upwind = (np.hypot(*(np.divide(peaks[name], (PEAK, PEAK_TIME)) - 1)) for name in ("ducros", "upwind"))
    study.verdict(
        "Distance from the reference peak, Ducros blending",
        f"{100 * blended:.2g}%",
        f"below plain upwinding's {100 * upwind:.2g}%",
        holds=blended < upwind,
        note="The root of the summed squares of the relative errors in height and time.",
    )
