"""Lehr's projectile.

A hemisphere of 15 mm is fired through premixed gas, which lights behind its shock (Astronautica Acta 17, 1972; the
shock is as Eilmer's authors digitised it). Inviscid and axisymmetric.

At Mach 3.55 in hydrogen and oxygen the flow is steady, and the shock is where the pressure has doubled. It is marched
in time for 80 µs from the frozen flow, with `h2-air-7`. `newton` does not settle this case: its long steps let the
flame run ahead of its place, and it ends as stopped or diverged. The gas is at only 1000 K, where `h2-air-9` is too
slow to light.

At Mach 4.79 in hydrogen and air, with `h2-air-9`, the flame pulses. That run starts from a first-order steady solution
on half the cells each way, where the flame stands still. Its frequency is the strongest in the pressure at the nose
over the last 15 of 30 µs.
"""

import numpy as np

from validation.harness.run import Run, first_crossing
from validation.harness.study import Study

GROUP = "combustor"
HEADLINE = ("Experiment", "Mach 3.55: stand-off [mm]")

RADIUS, STAND_OFF, END = 0.0075, 1.75, 3e-5  # [m], [mm], [s]


def shock_radius(run: Run, degrees: int) -> float:
    line = run.table(f"lines/{degrees}.csv")
    return -first_crossing(-np.hypot(line["x"], line["y"]), line["pressure"], 2 * 24798)


def stand_off(run: Run) -> float:
    """[mm]"""
    return 1e3 * (shock_radius(run, 0) - RADIUS)


def check_steady(study: Study) -> None:
    frozen = stand_off(study.solve("frozen", {"gas.reactions": False}))
    march = {"initial": {"solution": "frozen"}, "time.end": 8e-5}
    run = study.solve("steady", march)
    cause = "Inviscid gas gives the flame no speed of its own, so its place depends on the grid. See the next row."
    study.near("Mach 3.55: stand-off [mm]", stand_off(run), STAND_OFF, 0.10, cause=cause)
    diffusing = {"flow": "laminar", "gas.diffusion": "mixture-averaged"}
    study.show(
        "The same with viscosity and mixture-averaged diffusion", stand_off(study.solve("diffusing", march | diffusing))
    )
    for degrees, expected in ((60, 10.77), (90, 14.2)):
        study.near(f"The shock's radius at {degrees} degrees [mm]", 1e3 * shock_radius(run, degrees), expected, 0.03)
    study.at_least("Without reactions: error in the stand-off", abs(frozen / STAND_OFF - 1), 0.10, percent=True)
    coarse = march | {"grid.refine": 0.5}
    study.show("Half the cells each way: stand-off [mm]", stand_off(study.solve("coarse", coarse)))
    study.show("The same with `h2-air-9`", stand_off(study.solve("peroxides", coarse | {"gas": "h2-air-9"})))


def pulse(study: Study, refine: float) -> tuple[float, np.ndarray, np.ndarray]:
    """The frequency [Hz], and the times and pressures at the nose."""
    march = {"grid.refine": refine, "initial": {"solution": "start"}, "time.end": END}
    probes = study.solve(f"pulsing-{refine}", march, case="pulsing.yaml").table("probes.csv")
    times = np.linspace(END / 2, END, 2048)
    pressure = np.interp(times, probes["time"], probes["nose.pressure"])
    spectrum = abs(np.fft.rfft((pressure - pressure.mean()) * np.hanning(len(times)), 65536))
    return np.fft.rfftfreq(65536, times[1] - times[0])[spectrum.argmax()], probes["time"], probes["nose.pressure"]


def check(study: Study) -> None:
    check_steady(study)
    study.solve("start", {"grid.refine": 0.5, "scheme.order": 1, "solver.tolerance": 1e-3}, case="pulsing.yaml")
    coarse, *_ = pulse(study, 0.5)
    frequency, time, pressure = pulse(study, 1)
    study.near("Mach 4.79: frequency [kHz]", frequency / 1e3, 720, 0.10)
    study.show("Half the cells each way: frequency [kHz]", coarse / 1e3)
    with study.plot("pulses", "time [µs]", "pressure at the nose [MPa]") as axes:
        axes.plot(1e6 * time, pressure / 1e6)
