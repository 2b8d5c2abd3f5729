"""Nonaka's sphere.

A sphere of radius 7 mm at 3490 m/s in air at 4850 Pa and 293 K, laminar, with Park's five species and relaxing
vibration. The shock is where the pressure is half way up its jump, along each radius. The reference is the mean of the
upper and lower shock shapes that Nonaka measured in a ballistic range, as tabulated in the Gas Dynamics Toolkit. Its
code, Eilmer, gives 0.1041 on the axis with a vibrational temperature for each molecule, as here, but without viscosity.
"""

import numpy as np

from validation.harness.run import Run, first_crossing
from validation.harness.study import Study

GROUP = "interaction"
HEADLINE = ("Experiment", "Stand-off on the axis, over the radius")

RADIUS = 0.007
CAUSE = "Eilmer falls short alike, so the model is the cause."


def shock_shape(run: Run, around: int) -> tuple[np.ndarray, np.ndarray]:
    """Degrees from the nose, and the stand-off over the radius."""
    x, y, pressure = (values.reshape(-1, around).T[:, ::-1] for values in (*run.centres(), run.field("Pressure")))
    angles, distances = [], []
    for xs, ys, pressures in zip(x, y, pressure, strict=True):
        behind = pressures[np.argmax(np.diff(pressures)) + 3]
        at = [first_crossing(values, pressures, (pressures[0] + behind) / 2) for values in (xs, ys)]
        angles.append(np.degrees(np.arctan2(at[1], -at[0])))
        distances.append(np.hypot(at[0], at[1]) / RADIUS - 1)
    return np.array(angles), np.array(distances)


def check(study: Study) -> None:
    coarse = shock_shape(study.solve("coarse", {"grid.refine": 0.5}), 15)[1]
    angles, distances = shock_shape(study.solve("relaxing"), 30)
    study.near("Stand-off on the axis, over the radius", distances[0], 0.112, 0.05, cause=CAUSE)
    study.show("The same with half the cells each way", coarse[0])
    study.near("The same against Eilmer", distances[0], 0.1041, 0.05)
    inviscid = study.solve("inviscid", {"flow": "euler", "boundaries.sphere": {"type": "slip-wall"}})
    study.near("Without viscosity, against Eilmer", shock_shape(inviscid, 30)[1][0], 0.1041, 0.05)
    with study.plot("shock", "degrees from the nose", "stand-off / radius") as axes:
        axes.plot(angles, distances, label="Gusset")
        if not study.has_data("experiments/fig10-lower.g3data"):
            study.skip("Shock shape", "needs `experiments/` under `--data DIR`")
            return
        measured = np.vstack(
            [np.loadtxt(study.data(f"experiments/fig10-{side}.g3data")) for side in ("lower", "upper")]
        ).T
        axes.plot(*measured, "k.", label="Nonaka")
        errors = np.interp(measured[0], angles, distances) / measured[1] - 1
        study.at_most(
            "Stand-off from 0 to 85 degrees: mean difference", np.mean(abs(errors)), 0.05, percent=True, cause=CAUSE
        )
        lower = errors[: len(errors) // 2] * measured[1][: len(errors) // 2]
        study.show(
            "R.m.s. difference from the lower side", np.sqrt(np.mean(lower**2)), "Eilmer's own test records 0.0117."
        )
