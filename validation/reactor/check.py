"""Rates and ignition against Cantera.

`gusset reactor` and Cantera read the same files: the shipped mechanisms, and Cantera's own `h2o2.yaml` and
`gri30.yaml`. Net production rates are compared species by species at five random states from 400 to 2900 K and 0.01 to
30 atm. The delay is the time of steepest temperature rise in a stoichiometric mixture with air, from 1 atm at constant
volume.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

from validation.harness.chemistry import cantera_gas, cantera_module, reactor_history
from validation.harness.study import Study

GROUP = "reacting"
HEADLINE = ("Cantera", "Ignition delay, `h2-air-7`: largest difference")

HYDROGEN, METHANE, ETHYLENE = "H2:2,O2:1,N2:3.76", "CH4:1,O2:2,N2:7.52", "C2H4:1,O2:3,N2:11.28"
# The mechanism, its mixture, and the temperatures [K] to ignite it from.
IGNITIONS = [
    ("h2-air-7", HYDROGEN, (900, 1000, 1100, 1400, 1800)),
    ("h2-air-9", HYDROGEN, (900, 1000, 1100, 1400, 1800)),
    ("h2o2.yaml", HYDROGEN, (900, 1000, 1100, 1400, 1800)),
    ("c2h4-air-21", ETHYLENE, (1100, 1400, 1800)),
    ("gri30.yaml", METHANE, (1500, 1800)),
]


def source(name: str) -> str | Path:
    return Path(cantera_module().__file__).parent / "data" / name if name.endswith(".yaml") else name


def reactor(study: Study, name: str, gas: Any, time: float) -> dict[str, Any]:
    """From the state of `gas`."""
    fractions = ",".join(f"{species}:{value:.17g}" for species, value in gas.mass_fraction_dict().items())
    state = ("--temperature", gas.T, "--pressure", gas.P, "--mass-fractions", fractions)
    return json.loads(study.call("gusset", "reactor", source(name), *state, "--time", time, "--json"))


def rate_error(study: Study, name: str) -> float:
    gas, random, errors = cantera_gas(source(name)), np.random.default_rng(1), []
    for temperature in np.linspace(400, 2900, 5):
        gas.TPY = temperature, 101325 * 10 ** random.uniform(-2, 1.5), random.uniform(0.1, 1, gas.n_species)
        ours = np.array(list(reactor(study, name, gas, 0)["initial_rates"].values()))
        theirs = gas.net_production_rates * gas.molecular_weights
        errors.append(np.max(abs(ours - theirs) / (abs(theirs) + 1e-100)))
    return float(np.max(errors))


def check(study: Study) -> None:
    for name in ["air-5", *(ignition[0] for ignition in IGNITIONS)]:
        study.at_most(f"Rates, `{name}`: largest relative difference", rate_error(study, name), 1e-8)
    with study.plot("delay", "1000 K / T (circles: Cantera)", "ignition delay [s]") as axes:
        for name, mixture, temperatures in IGNITIONS:
            gas, ours, theirs = cantera_gas(source(name)), [], []
            for temperature in temperatures:
                gas.TPX = temperature, 101325, mixture
                ours.append(reactor(study, name, gas, 0.5)["ignition_delay"])
                times, history, *_ = reactor_history(gas, 3 * ours[-1])
                steepest = np.argmax(np.diff(history) / np.diff(times))
                theirs.append(times[steepest : steepest + 2].mean())
            worst = np.max(abs(np.divide(ours, theirs) - 1))
            study.at_most(f"Ignition delay, `{name}`: largest difference", worst, 0.01, percent=True)
            (line,) = axes.semilogy(1000 / np.array(temperatures), ours, label=name)
            axes.plot(1000 / np.array(temperatures), theirs, "o", color=line.get_color(), fillstyle="none")
