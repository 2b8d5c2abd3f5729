"""HyShot II.

`examples/hyshot.yaml`, on three grids, with the fuel off and at an equivalence ratio of 0.3. The measurements are from
the HEG shock tunnel, as the StanShock repository gives them. The entry is uniform and the walls are turbulent from it,
so the shocks do not fall where they were measured. The figure compared is therefore the mean over the taps from
x = 0.195 to 0.3 m, each of which reads the mean across the width.
"""

import numpy as np

from validation.harness.experiments import CONSTANTS, OTHER_SCHMIDT_NUMBERS, measured
from validation.harness.paths import ROOT
from validation.harness.run import Columns, Run
from validation.harness.study import Study

GROUP = "combustor"
HEADLINE = ("Experiment", "Fuel on, 89,120 cells: body pressure [kPa]")

GRIDS = (1, 1.4, 2)
WALLS = ("body", "cowl")
LIMITS = {"off": 0.10, "on": 0.15}
FUEL_OFF = {
    "gas.species": ["N2", "O2"],
    "gas.reactions": False,
    "states.hydrogen.mass-fractions": {"N2": 1},
    "boundaries.port": {"type": "wall", "temperature": 300, "wall-matching": True},
}


def solve(study: Study, name: str, changes: dict[str, object]) -> Run:
    return study.solve(name, {**CONSTANTS, **changes}, case=ROOT / "examples/hyshot.yaml")


def along_wall(run: Run, wall: str, quantity: str) -> tuple[np.ndarray, np.ndarray]:
    """Each station's x, and the mean across the width there."""
    faces = run.surface(wall)
    x, station = np.unique(faces["x"].round(6), return_inverse=True)
    return x, np.bincount(station, faces["area"] * faces[quantity]) / np.bincount(station, faces["area"])


def means(run: Run, wall: str, quantity: str, taps: Columns, column: str) -> tuple[float, float]:
    """Computed and measured."""
    kept = (taps["x_m"] >= 0.195) & (taps["x_m"] <= 0.3)
    return np.interp(taps["x_m"][kept], *along_wall(run, wall, quantity)).mean(), taps[column][kept].mean()


def check(study: Study) -> None:
    folder = study.data("experiments/hyshot2")
    taps = {
        (fuel, wall): measured(folder / "measured_wall_pressure.csv", fuel=fuel, wall=wall)
        for fuel in LIMITS
        for wall in WALLS
    }
    finest = {}
    for fuel, limit in LIMITS.items():
        for refine in GRIDS:
            changes: dict[str, object] = {"grid.refine": refine, **(FUEL_OFF if fuel == "off" else {})}
            run = finest[fuel] = solve(study, f"{fuel}-{refine}", changes)
            label = f"Fuel {fuel}, {run.cell_count:,} cells"
            for wall in WALLS:
                found, expected = means(run, wall, "pressure", taps[fuel, wall], "p_Pa")
                study.near(f"{label}: {wall} pressure [kPa]", found / 1e3, expected / 1e3, limit)
            if fuel == "on":
                study.show(f"{label}: combustion efficiency", run.summary["performance"]["combustion_efficiency"])
        gauges = measured(folder / "measured_body_heat_flux.csv", fuel=fuel)
        found, expected = means(finest[fuel], "body", "heat_flux", gauges, "q_W_m2")
        study.show(f"Fuel {fuel}, finest grid: body heat flux [MW/m²]", found / 1e6, f"Measured: {expected / 1e6:.1f}.")

    others = dict(OTHER_SCHMIDT_NUMBERS)
    others |= {f"`{model}`": {"turbulence.chemistry": model} for model in ("pasr", "eddy-dissipation")}
    others["`h2-air-13`"] = {"gas": "h2-air-13"}
    for number, (label, changes) in enumerate(others.items()):
        run = solve(study, f"other-{number}", changes)
        pressures = [means(run, wall, "pressure", taps["on", wall], "p_Pa")[0] / 1e3 for wall in WALLS]
        study.show(f"{label}, coarsest grid: body and cowl [kPa]", ", ".join(f"{value:.1f}" for value in pressures))

    for wall in WALLS:
        with study.plot(wall, "x [m]", f"pressure on the {wall} wall [kPa]") as axes:
            for number, (fuel, run) in enumerate(finest.items()):
                x, pressure = along_wall(run, wall, "pressure")
                kept = abs(x - 0.058) > 0.003  # the stations round the port are curved
                axes.plot(x[kept], pressure[kept] / 1e3, f"C{number}", label=f"Fuel {fuel}")
                axes.plot(taps[fuel, wall]["x_m"], taps[fuel, wall]["p_Pa"] / 1e3, f"C{number}o", ms=3)
