"""Busemann inlet.

Inviscid and axisymmetric, designed by `gusset-grid make` for Mach 6 to Mach 3.5 and run at that point from a uniform
stream. The reference is the Taylor-Maccoll solution, integrated here apart from the grid maker's. The means are
mass-weighted, 0.7 diameters behind the throat.
"""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from validation.harness.study import Study
from validation.harness.theory import GAMMA

GROUP = "scramjet"
HEADLINE = ("Exact", "Total-pressure recovery; 28640 cells")
MACH, EXIT_MACH = 6, 3.5
HALF = (GAMMA - 1) / 2


def upstream_mach(shock_mach: float) -> float:
    """The free stream of the conical flow whose shock has this normal Mach number."""

    def slopes(ray: float, velocity: np.ndarray) -> tuple[float, float]:
        along, across = velocity
        sound = HALF * (1 - along**2 - across**2)
        return across, sound * (along + across / np.tan(ray)) / (across**2 - sound) - along

    def parallel(ray: float, velocity: np.ndarray) -> float:
        return velocity[0] * np.sin(ray) + velocity[1] * np.cos(ray) + 1e-6

    parallel.terminal = True  # type: ignore[attr-defined]
    ray = np.arcsin(np.sqrt((1 + HALF * shock_mach**2) / (GAMMA * shock_mach**2 - HALF)) / EXIT_MACH)
    speed = np.sqrt(1 - 1 / (1 + HALF * EXIT_MACH**2))
    start = speed * np.cos(ray), -speed * np.sin(ray) * (GAMMA + 1) / (GAMMA - 1 + 2 / shock_mach**2)
    end = solve_ivp(slopes, (ray, np.pi), start, events=parallel, rtol=1e-10, atol=1e-12).y[:, -1]
    return float(np.sqrt(end @ end / (HALF * (1 - end @ end))))


def exact_recovery() -> float:
    square = brentq(lambda trial: upstream_mach(trial) - MACH, 1.05, 1.35) ** 2
    density, pressure = (GAMMA + 1) / (GAMMA - 1 + 2 / square), 1 + 2 * GAMMA / (GAMMA + 1) * (square - 1)
    return float((density**GAMMA / pressure) ** (1 / (GAMMA - 1)))


def check(study: Study) -> None:
    recovery = exact_recovery()
    ratio = recovery * ((1 + HALF * MACH**2) / (1 + HALF * EXIT_MACH**2)) ** (GAMMA / (GAMMA - 1))
    with study.plot("pressure", "x [m]", "wall pressure / free stream's") as axes:
        for refine in (0.5, 1, 2):
            run = study.solve(f"refine-{refine}", {"grid.refine": refine})
            figures, wall = run.summary["performance"], run.surface("wall")
            cells = f"{run.summary['cells']['structured']} cells"
            axes.plot(wall["x"], wall["pressure"] / 2000, label=cells)
            if refine < 2:
                study.show(
                    f"Exit Mach number, recovery; {cells}",
                    "{mach:.4f}, {total_pressure_recovery:.4f}".format(**figures),
                )
        axes.axhline(ratio, color="black", linestyle="--", label="Exact, behind the shock")
    study.near(f"Exit Mach number; {cells}", figures["mach"], EXIT_MACH, 0.01)
    study.near(f"Total-pressure recovery; {cells}", figures["total_pressure_recovery"], recovery, 0.01)
