"""Burrows and Kurkov's wall jet.

Sonic hydrogen leaves a 4 mm slot along the wall of a duct that carries vitiated air at Mach 2.44 and 1270 K, and lights
by itself (NASA TM X-2828; the profiles at x = 0.356 m are from the NPARC archive). Planar, with `h2-air-9`, `sst` and
matched walls, on cells 1 mm long. The measured inflow profile was not to be had, so 0.8 m of duct grows a boundary
layer of about the 10 mm that is reported. Ignition is where the gas first reaches 1800 K; it was seen at 0.18 to 0.25
m.

The turbulent Prandtl and Schmidt numbers, 0.9 and 0.7, and the mixing constant, 4, were fixed before the first run, and
are the same in all the cases of this section.
"""

from dataclasses import dataclass

import numpy as np

from validation.harness.chemistry import element_imbalance
from validation.harness.experiments import CONSTANTS, OTHER_SCHMIDT_NUMBERS, measured, mole_fraction
from validation.harness.run import Columns, Run, first_crossing
from validation.harness.study import Study

GROUP = "combustor"
HEADLINE = ("Experiment", "`laminar`: peak total temperature [K]")

SLOW = "The mixing time slows the burning; see the mixing constant of 16 below."
WIDE = "Each model misses it, so the mixing is at fault, not the chemistry. The inflow's layer is a guess."


@dataclass
class Flame:
    run: Run
    line: Columns
    water: float  # the peak mole fraction
    water_at: float  # [mm] from the wall
    hydrogen_at: float  # where its mole fraction is a half [mm]
    total_temperature: float  # the peak [K]
    ignition: float  # [m]

    def __str__(self) -> str:
        ending = "" if self.run.status == "converged" else f"; {self.run.status}"
        return f"{self.water:.3f} at {self.water_at:.1f} mm; ignition at {self.ignition:.3f} m{ending}"


def solve(study: Study, name: str, changes: dict[str, object]) -> Flame:
    run = study.solve(name, {**CONSTANTS, **changes}, exits=(0, 4))
    line = run.table("lines/exit.csv")
    y, water = 1e3 * line["distance"], mole_fraction(line, "H2O")
    half = first_crossing(y, -mole_fraction(line, "H2"), -0.5)
    ignition = np.min(run.centres()[0][run.field("Temperature") > 1800], initial=np.inf)
    return Flame(run, line, water.max(), y[water.argmax()], half, line["total_temperature"].max(), ignition)


def compare(study: Study, model: str, flame: Flame) -> None:
    outcome = f"{flame.run.status} in {flame.run.iterations} iterations"
    study.verdict(f"`{model}`: the run", outcome, "converges", holds=flame.run.status == "converged")
    study.between(f"`{model}`: peak mole fraction of H2O", flame.water, 0.48, 0.58, cause=SLOW)
    study.between(f"`{model}`: its distance from the wall [mm]", flame.water_at, 17, 25)
    study.between(f"`{model}`: where half the moles are H2 [mm]", flame.hydrogen_at, 13, 19, cause=WIDE)
    study.near(f"`{model}`: peak total temperature [K]", flame.total_temperature, 2984, 0.15)
    study.between(f"`{model}`: ignition [m]", flame.ignition, 0.10, 0.28)
    study.at_most(f"`{model}`: imbalance of elements", element_imbalance(flame.run), 1e-4)


def check(study: Study) -> None:
    models = ("laminar", "pasr", "eddy-dissipation")
    flames = {model: solve(study, model, {"turbulence.chemistry": model}) for model in models}
    step = flames["laminar"].run.table("lines/step.csv")
    thickness = first_crossing(step["distance"], step["velocity_x"], 0.99 * step["velocity_x"].max())
    study.show("Boundary layer at the step [mm]", 1e3 * thickness)
    for model, flame in flames.items():
        compare(study, model, flame)

    others = dict(OTHER_SCHMIDT_NUMBERS)
    others |= {f"{factor} times the cells each way": {"grid.refine": factor} for factor in (0.5, 1.5)}
    others |= {
        f"`pasr`, mixing constant {constant}": {"turbulence.chemistry": "pasr", "turbulence.mixing-constant": constant}
        for constant in (1, 16)
    }
    others["`h2-air-7`"] = {"gas": "h2-air-7"}
    others["`h2-air-4` with `eddy-dissipation`"] = {"gas": "h2-air-4", "turbulence.chemistry": "eddy-dissipation"}
    others["Mixture-averaged diffusion"] = {"gas": {"mechanism": "h2-air-9", "diffusion": "mixture-averaged"}}
    for number, (label, changes) in enumerate(others.items()):
        study.show(f"{label}: peak H2O", str(solve(study, f"other-{number}", changes)))

    table = "experiments/burrows-kurkov/measured_exit_burning.csv"
    with study.plot("exit", "distance from the wall [mm]", "mole fraction") as axes:
        for species, marker in (("H2", "s"), ("H2O", "o")):
            for number, (model, flame) in enumerate(flames.items()):
                label = model if species == "H2" else ""
                axes.plot(1e3 * flame.line["distance"], mole_fraction(flame.line, species), f"C{number}", label=label)
            if study.has_data(table):
                points = measured(study.data(table), quantity=f"X_{species}")
                axes.plot(1e3 * points["y_m"], points["value"], f"k{marker}", ms=3, label=f"{species}, measured")
        axes.set_xlim(0, 40)
