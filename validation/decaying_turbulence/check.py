"""Decaying grid turbulence.

Comte-Bellot and Corrsin's spectra (J. Fluid Mech. 48, 1971), as the Fire Dynamics Simulator's verification suite has
them. The box has 32 cubed cells, at a turbulence Mach number of 0.12. Random phases pass no energy down the cascade, so
a random field runs for 0.15 s and is then given the first station's spectrum again. From there it is compared at the
two later stations, 0.28 and 0.67 s on. The energy is that of the shells from the second to the cut-off at the
sixteenth, since the first lies below the measurements. Each model has its default constant.
"""

from collections.abc import Iterable

import numpy as np

from validation.harness.run import Run
from validation.harness.study import Study

GROUP = "eddies"
HEADLINE = ("Experiment", "Resolved energy at 0.67 s [m2/s2], `wale`")
CAUSE = "The error is at the spectrum's peak, in the third shell, which is low with every model. Why is not known."
CELLS, SIDE, TIMES, PRESSURE = 32, 0.56549, (0.28, 0.67), 0.014881 * 300
LOWEST = 2 * np.pi / SIDE  # wave number
WAVES = np.array(np.meshgrid(*[np.fft.fftfreq(CELLS, 1 / CELLS)] * 3, indexing="ij"))[::-1]  # x varies fastest
SHELL = np.rint(np.linalg.norm(WAVES, axis=0)).astype(int)
SHELLS = np.arange(1, CELLS // 2 + 1)
OTHERS: dict[str, dict[str, object]] = {
    "`smagorinsky`": {"turbulence.model": "smagorinsky"},
    "`vreman` at second order": {"scheme.order": 2, "solver.cfl": 1},
    "`smagorinsky` at second order": {"turbulence.model": "smagorinsky", "scheme.order": 2, "solver.cfl": 1},
}


def measured(study: Study) -> list[np.ndarray]:
    """At each station, on the shells. Below the measurements it goes as the fourth power."""
    waves, *stations = np.genfromtxt(
        study.data("experiments/cbc-turbulence/spectra.csv"), delimiter=",", skip_header=1
    ).T
    spectra = []
    for values in stations:
        known = np.log([waves, values])[:, np.isfinite(values)]
        wanted = np.log(LOWEST * SHELLS)
        spectra.append(np.exp(np.interp(wanted, *known) + 4 * np.minimum(wanted - known[0, 0], 0)))
    return spectra


def spectrum(modes: np.ndarray) -> np.ndarray:
    return np.bincount(SHELL.ravel(), 0.5 * (np.abs(modes) ** 2).sum(axis=0).ravel())[SHELLS] / LOWEST


def write_eddies(study: Study, velocity: np.ndarray, wanted: np.ndarray) -> None:
    """Keeps the velocity's phases, and gives it the spectrum, no divergence, and the pressure that goes with it."""
    modes, squares = np.fft.fftn(velocity, axes=(1, 2, 3)), np.maximum((WAVES**2).sum(axis=0), 1)
    modes -= WAVES * (WAVES * modes).sum(axis=0) / squares
    modes *= np.abs(WAVES).max(axis=0) < CELLS / 2
    scale = np.zeros(SHELL.max() + 1)
    scale[SHELLS] = np.sqrt(wanted / spectrum(modes))
    u, v, w = velocity = np.fft.ifftn(modes * scale[SHELL], axes=(1, 2, 3), norm="forward").real
    stresses = np.fft.fftn(velocity[:, None] * velocity, axes=(2, 3, 4))
    pressure = PRESSURE - np.fft.ifftn((WAVES[:, None] * WAVES * stresses).sum(axis=(0, 1)) / squares).real
    z, y, x = np.meshgrid(*[(np.arange(CELLS) + 0.5) * SIDE / CELLS] * 3, indexing="ij")
    study.write_table("eddies.csv", x=x, y=y, z=z, velocity_x=u, velocity_y=v, velocity_z=w, pressure=pressure)


def velocity_of(run: Run) -> np.ndarray:
    return np.array([run.field(f"Velocity{axis}").reshape(SHELL.shape) for axis in "XYZ"])


def spectrum_of(run: Run) -> np.ndarray:
    return spectrum(np.fft.fftn(velocity_of(run), axes=(1, 2, 3), norm="forward"))


def worst(found: np.ndarray, wanted: np.ndarray) -> float:
    return float(np.abs(found / wanted - 1)[1 : CELLS // 4].max())


def check(study: Study) -> None:
    start, *later = measured(study)
    common: dict[str, object] = {"initial.profile": "eddies.csv", "solver.cfl": 2.7}

    def stir(seed: int) -> None:
        write_eddies(study, np.random.default_rng(seed).normal(size=WAVES.shape), start)
        write_eddies(study, velocity_of(study.solve(f"phases-{seed}", common | {"time.end": 0.15})), start)

    def decay(name: str, changes: dict[str, object]) -> list[np.ndarray]:
        changes = common | changes
        first = spectrum_of(study.solve(name, changes | {"time.end": TIMES[0]}))
        return [first, spectrum_of(study.solve(name, changes | {"time.end": TIMES[1]}, options=["--restart"]))]

    def show(label: str, spectra: Iterable[np.ndarray]) -> None:
        pairs = list(zip(spectra, later, strict=True))
        energies = ", ".join(f"{found[1:].sum() / wanted[1:].sum() - 1:+.0%}" for found, wanted in pairs)
        study.show(f"The same errors {label}", f"{energies}; {', '.join(f'{worst(*pair):.0%}' for pair in pairs)}")

    stir(1)
    fields = {model: [decay(model, {"turbulence.model": model})] for model in ("wale", "vreman")}
    for model, (spectra,) in fields.items():
        for time, found, wanted in zip(TIMES, spectra, later, strict=True):
            energies = LOWEST * found[1:].sum(), LOWEST * wanted[1:].sum()
            study.near(f"Resolved energy at {time} s [m2/s2], `{model}`", *energies, 0.15)
            label = f"Largest error of the spectrum to half the cut-off, {time} s, `{model}`"
            study.at_most(label, worst(found, wanted), 0.3, percent=True, cause=CAUSE if model == "vreman" else "")
    others = {label: decay(f"other-{number}", changes) for number, (label, changes) in enumerate(OTHERS.items())}
    for seed in (2, 3, 4):
        stir(seed)
        for model, each in fields.items():
            each.append(decay(f"{model}-{seed}", {"turbulence.model": model}))

    with study.plot("spectra", "wave number [1/m]", "E [m3/s2] at 0.28 and 0.67 s") as axes:
        waves = np.tile(np.append(LOWEST * SHELLS[1:], np.nan), 2)

        def draw(spectra: Iterable[np.ndarray], style: str, label: str) -> None:
            axes.loglog(waves, np.concatenate([np.append(each[1:], np.nan) for each in spectra]), style, label=label)

        draw(later, "k.", "measured")
        for model, each in fields.items():
            show(f"of the mean of four fields, `{model}`", np.mean(each, axis=0))
            draw(np.mean(each, axis=0), "-", f"{model}, four fields")
        draw(others["`smagorinsky`"], "--", "smagorinsky")
    for label, spectra in others.items():
        show(f"with {label}", spectra)
