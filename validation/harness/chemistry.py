"""References for reacting flow, from Cantera, which reads the shipped mechanisms as they are."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import brentq

from validation.harness.paths import ROOT
from validation.harness.run import Run
from validation.harness.study import Skipped


def cantera_module() -> Any:
    try:
        import cantera
    except ImportError:
        raise Skipped("needs Cantera: `pip install cantera`") from None
    return cantera


def cantera_gas(mechanism: str | Path) -> Any:
    """A shipped mechanism by name, or a file."""
    path = mechanism if isinstance(mechanism, Path) else ROOT / f"chemistry/data/{mechanism}.yaml"
    return cantera_module().Solution(path, transport_model=None)


def reactor_history(gas: Any, end: float, *, constant_pressure: bool = False) -> np.ndarray:
    """Rows of time, temperature and each mass fraction, for an adiabatic reactor that starts as `gas` is."""
    cantera = cantera_module()
    kind = cantera.IdealGasConstPressureReactor if constant_pressure else cantera.IdealGasReactor
    reactor = kind(gas, **({"clone": False} if hasattr(kind, "phase") else {}))
    network = cantera.ReactorNet([reactor])
    network.rtol, network.atol, network.max_time_step = 1e-10, 1e-20, end / 100
    path = [(0.0, reactor.T, *gas.Y)]
    while network.time < end:
        path.append((network.step(), reactor.T, *gas.Y))
    return np.transpose(path)


def frozen_oblique_shock(gas: Any, mach: float, deflection: float) -> float:
    """Moves `gas` to its state behind the weak shock on a wedge, and returns the speed there [m/s]."""
    density, pressure, enthalpy, speed = gas.density, gas.P, gas.h, mach * gas.sound_speed

    def turning(angle: float) -> float:
        normal, ratio = speed * np.sin(angle), 0.2  # the density ahead over that behind
        for _ in range(200):
            gas.HP = enthalpy + normal**2 * (1 - ratio**2) / 2, pressure + density * normal**2 * (1 - ratio)
            ratio = density / gas.density
        return angle - np.arctan(ratio * np.tan(angle))

    angle = brentq(lambda angle: turning(angle) - deflection, np.arcsin(1 / mach) + 0.05, np.radians(60))
    return speed * np.cos(angle) / np.cos(angle - turning(angle))


def element_imbalance(run: Run) -> float:
    return float(np.abs(np.array([element["imbalance"] for element in run.summary["elements"].values()], float)).max())


def least_mass_fraction(run: Run) -> float:
    species = next(iter(run.boundaries.values()))["species_flow"]
    return float(np.min([run.field(f"MassFraction{name}").min() for name in species]))
