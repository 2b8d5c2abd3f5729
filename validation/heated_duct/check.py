"""Heat added in a duct.

`sources` puts a share of the heat that would choke it into the middle of an inviscid duct. The error is the largest,
against Rayleigh's relations, in the Mach number, pressure, temperature and total pressure behind. The subsonic duct
runs from a reservoir to the exact back pressure, and finds its own flow.
"""

import numpy as np
from scipy.optimize import brentq

from validation.harness.study import Study
from validation.harness.theory import GAMMA, GAS_CONSTANT, HEAT_CAPACITY, sound_speed

GROUP = "walls"

TEMPERATURE, PRESSURE, HEIGHT = 300, 1e5, 0.1


def rayleigh(mach: float) -> dict[str, float]:
    """Each in proportion to its value along one Rayleigh line."""
    pressure, total = 1 / (1 + GAMMA * mach**2), 1 + (GAMMA - 1) / 2 * mach**2
    temperature = (mach * pressure) ** 2
    totals = {"total_temperature": temperature * total, "total_pressure": pressure * total ** (GAMMA / (GAMMA - 1))}
    return {"pressure": pressure, "temperature": temperature} | totals


def state(inflow: float, mach: float) -> dict[str, float]:
    first = rayleigh(inflow)
    scales = {"pressure": PRESSURE / first["pressure"], "temperature": TEMPERATURE / first["temperature"]}
    return {name: value * scales[name.removeprefix("total_")] for name, value in rayleigh(mach).items()} | {
        "mach": mach
    }


def compare(study: Study, inflow: float, share: float) -> None:
    before = state(inflow, inflow)
    rise = share * (state(inflow, 1)["total_temperature"] - before["total_temperature"])
    heated = before["total_temperature"] + rise
    after = state(inflow, brentq(lambda mach: state(inflow, mach)["total_temperature"] - heated, inflow, 1))
    flow = PRESSURE / (GAS_CONSTANT * TEMPERATURE) * inflow * sound_speed(TEMPERATURE) * HEIGHT
    source = {"power": flow * HEAT_CAPACITY * rise, "where": {"x": [0.2, 0.8]}}
    changes: dict[str, object] = {"states.air.mach": inflow, "sources": [source]}
    if inflow < 1:
        reservoir = {f"total-{name}": before[f"total_{name}"] for name in ("pressure", "temperature")}
        changes |= {"boundaries.in": {"type": "total-inflow"} | reservoir, "boundaries.out.pressure": after["pressure"]}
    run = study.solve(f"{inflow}-{share}", changes)
    error = np.max([abs(run.summary["planes"]["exit"][name] / value - 1) for name, value in after.items()])
    title = f"Mach {inflow}, {share:.0%} of the choking heat: error"
    study.at_most(title, error, 0.005, percent=True, note=f"{run.iterations} iterations")


def check(study: Study) -> None:
    for inflow in (2.5, 0.3):
        for share in (0.3, 0.6, 0.9):
            compare(study, inflow, share)
