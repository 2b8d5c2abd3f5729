"""A whole engine.

Inviscid and premixed: hydrogen and air at an equivalence ratio of 0.2 fly at Mach 7 and 28 km through three ramps and a
cowl, burn by themselves in a straight duct, and leave through a minimum-length nozzle. The reference is a stream-thrust
analysis with Cantera's gas: four oblique shocks, burning to equilibrium at constant area, and an isentropic expansion
in equilibrium to the nozzle's exit area. The net thrust is a sixteenth of the exit's stream thrust, so it needs a fine
grid: on one a third as fine it is 4% lower. Then `examples/engine.yaml`, which is turbulent and injects its fuel.
"""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from validation.harness.chemistry import cantera_gas
from validation.harness.paths import ROOT
from validation.harness.run import Run
from validation.harness.study import Study

GROUP = "scramjet"
HEADLINE = ("Cycle analysis", "Net thrust [N/m]")
TEMPERATURE, PRESSURE, CAPTURE = 224.527, 1616.2, 0.4  # the standard atmosphere's at 28 km; and metres


def conserve(gas: Any, speed: float, density_ratio: float, burn: bool) -> float:
    """Takes the gas to the state of this density that has its fluxes of mass, momentum and energy, and returns by what
    share its own density then misses that."""
    density = gas.density * density_ratio
    pressure = gas.P + gas.density * speed**2 * (1 - 1 / density_ratio)
    gas.HP = gas.enthalpy_mass + speed**2 / 2 * (1 - density_ratio**-2), pressure
    if burn:
        gas.equilibrate("HP")
    return float(gas.density / density - 1)


def cross_shock(gas: Any, speed: float, turn: float) -> float:
    """Returns the speed behind it."""
    ahead = gas.TPY

    def miss(angle: float) -> float:
        gas.TPY = ahead
        return conserve(gas, speed * np.sin(angle), np.tan(angle) / np.tan(angle - turn), False)

    angle = brentq(miss, turn + np.radians(2), turn + np.radians(20))
    miss(angle)
    return float(speed * np.cos(angle) / np.cos(angle - turn))


def cycle_thrust(exit_area: float) -> float:
    gas = cantera_gas("h2-air-9")
    gas.TPX = TEMPERATURE, PRESSURE, "H2:0.4,O2:1,N2:3.76"
    flight = speed = 7 * gas.sound_speed
    flow = gas.density * flight * CAPTURE
    for turn in (6, 7, 8, 21):
        speed = cross_shock(gas, speed, np.radians(turn))
    throat = gas.TPY

    def burning(ratio: float) -> float:
        gas.TPY = throat
        return conserve(gas, speed, ratio, True)

    ratio = brentq(burning, 1, 1.4)
    burning(ratio)
    entropy, total = gas.entropy_mass, gas.enthalpy_mass + (speed / ratio) ** 2 / 2

    def exit_speed(pressure: float) -> float:
        gas.SP = entropy, pressure
        gas.equilibrate("SP")
        return float(np.sqrt(2 * (total - gas.enthalpy_mass)))

    pressure = brentq(lambda trial: exit_speed(trial) * gas.density * exit_area - flow, PRESSURE, 0.9 * gas.P)
    return float(flow * (exit_speed(pressure) - flight) + (pressure - PRESSURE) * exit_area)


def agreement(run: Run) -> float:
    figures = run.summary["performance"]
    return float(abs(figures["net_thrust_from_stream"] / figures["net_thrust"] - 1))


def check(study: Study) -> None:
    run = study.solve("premixed")
    figures = run.summary["performance"]
    note = f"It captures {100 * figures['mass_capture']:.1f}% of the stream that the analysis takes."
    study.near(
        "Net thrust [N/m]",
        figures["net_thrust"],
        cycle_thrust(run.boundaries["exit"]["area"]),
        0.03,
        note=note,
    )
    study.at_most("Thrusts from the walls and from the stream differ by", agreement(run), 1e-6)

    example = study.solve("example", case=ROOT / "examples/engine.yaml", ranks=2)
    figures = example.summary["performance"]
    study.show(
        "The example's net thrust [N/m], specific impulse [s]",
        "{net_thrust:.0f}, {specific_impulse:.0f}".format(**figures),
    )
    study.show("Its two thrusts differ by", f"{agreement(example):.1g}", "It is solved to five orders.")
    with study.plot("pressure", "x [m]", "mass-weighted pressure / free stream's") as axes:
        for label, each in (("premixed", run), ("the example", example)):
            axes.semilogy(*(each.table("sweeps/duct.csv")[name] for name in ("x", "pressure_ratio")), label=label)
