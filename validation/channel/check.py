"""Wall-modelled channel.

A bulk Reynolds number of 86,800, which is a friction Reynolds number of 2,000, at Mach 0.4. The box is 2 pi by 2 by pi
half-heights, on 48 x 32 x 32 even cells, at fifth order with matched walls. A constant force drives it for 75
half-heights at the bulk speed, and the last 45 are averaged. The friction coefficient comes from the walls' mean force
and the mean flow, and is set against Dean's 0.073 Re^(-1/4) (J. Fluids Eng. 100, 1978) at that flow.
"""

import numpy as np

from validation.harness.study import Study

GROUP = "eddies"
HEADLINE = ("Correlation", "Friction coefficient, `sst-iddes`")
CAUSE = (
    "The two log laws mismatch. This model's RANS layer is only two cells thick here, and the eddies just above it, "
    "on cells a tenth of the half-height wide, carry too little stress."
)
SHAPE, SIZE, VISCOSITY, FRICTION_SPEED = (32, 32, 48), (3.1416, 2, 6.2832), 2.304e-5, 0.0461  # along z, y and x
MODELS = ("sst-iddes", "sa-iddes")


def write_start(study: Study) -> str:
    """A log law, and large eddies without divergence: the curl of random waves that vanish at the walls."""
    z, y, x = np.meshgrid(
        *((np.arange(n) + 0.5) * size / n for n, size in zip(SHAPE, SIZE, strict=True)), indexing="ij"
    )
    random = np.random.default_rng(1)
    potential = np.zeros((3, *SHAPE))
    for _ in range(60):
        phase = random.integers(-6, 7) * x + random.uniform(-9, 9) * y + 2 * random.integers(-5, 6) * z
        potential += np.multiply.outer(random.normal(size=3), np.sin(phase + random.uniform(0, 2 * np.pi)))
    potential *= np.sin(np.pi * y / 2) ** 0.5
    slopes = [np.gradient(part, z[:, 0, 0], y[0, :, 0], x[0, 0])[::-1] for part in potential]
    u, v, w = (slopes[(i + 2) % 3][(i + 1) % 3] - slopes[(i + 1) % 3][(i + 2) % 3] for i in range(3))
    scale = 1.5 * FRICTION_SPEED / u.std()
    mean = np.log(np.minimum(y, 2 - y) * FRICTION_SPEED / VISCOSITY) / 0.41 + 5.2
    return study.write_table(
        "start.csv",
        x=x,
        y=y,
        z=z,
        velocity_x=mean / mean.mean() + scale * u,
        velocity_y=scale * v,
        velocity_z=scale * w,
    )


def check(study: Study) -> None:
    start = write_start(study)
    y = (np.arange(SHAPE[1] // 2) + 0.5) * 2 / SHAPE[1]
    with study.plot("profile", "y+", "u+") as axes:
        axes.semilogx(2000 * y, np.log(2000 * y) / 0.41 + 5.2, "k", label="log law")
        for model in MODELS:
            run = study.solve(model, {"turbulence.model": model, "initial": {"state": "air", "profile": start}})
            history = run.table("history.csv")
            shear = (
                history["force_x"][history["time"] > run.summary["averages"]["start"]].mean()
                / run.boundaries["walls"]["area"]
            )
            density, speed = run.field("MeanDensity"), run.field("FavreMeanVelocityX")
            bulk = np.average(speed, weights=density)
            dean = 0.073 * (2 * bulk * density.mean() / VISCOSITY) ** -0.25
            note = "{resolved_share:.0%} of the energy is resolved, in {independent_samples:.0f} independent samples."
            study.near(
                f"Friction coefficient, `{model}`",
                2 * shear / (density.mean() * bulk**2),
                dean,
                0.1,
                note=note.format(**run.summary["averages"]),
                cause=CAUSE if model == "sa-iddes" else "",
            )
            profile = speed.reshape(SHAPE).mean(axis=(0, 2))
            axes.semilogx(
                y * shear**0.5 / VISCOSITY, (profile + profile[::-1])[: len(y)] / 2 / shear**0.5, ".-", label=model
            )
