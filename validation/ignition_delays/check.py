"""Ignition delays.

Each shipped mechanism in `gusset reactor`, beside shock-tube measurements as the Gas Dynamics Toolkit tabulates them:
Slack and Grillo's for stoichiometric hydrogen and air at 1 atm, and Baker and Skinner's for 0.25% ethylene and 1.5%
oxygen in argon at 3 atm. The computed delay is the time of the steepest rise in temperature, at constant volume; the
tables do not say how theirs was defined. The limit is a factor of 2, for the mechanisms that [the manual](gases.md)
recommends, over the ranges that it states. A delay beyond the 20 ms that are computed is shown as `inf`.
"""

import json
from pathlib import Path

import numpy as np
import yaml

from validation.harness.experiments import measured
from validation.harness.paths import ROOT
from validation.harness.study import Study

GROUP = "combustor"

RECOMMENDED = {"h2-air-9": (940, 1120), "h2-air-13": (940, 1120), "c2h4-air-23": (1200, 1310)}
RECOMMENDED |= {"c2h4-air-21": (1510, 1630)}


def reactor(study: Study, gas: str | Path, temperature: float, pressure: float, moles: str, end: float = 0.02) -> dict:
    options = ["--temperature", temperature, "--pressure", pressure, "--mole-fractions", moles, "--time", end]
    return json.loads(study.call("gusset", "reactor", gas, *options, "--json"))


def with_argon(study: Study, source: Path) -> Path:
    mechanism = yaml.safe_load(source.read_text("utf-8"))
    phase = mechanism["phases"][0]
    own = phase["species"] if isinstance(phase["species"][0], dict) else [{"species": phase["species"]}]
    phase["species"] = [*own, {"nasa-species.yaml/species": ["AR"]}]
    phase.pop("elements", None)
    path = study.work / f"argon-{source.name}"
    path.write_text(yaml.safe_dump(mechanism))
    return path


def compare(study: Study, fuel: str, table: str, gases: dict[str, str | Path], pressure: float, moles: str) -> None:
    points = measured(study.data(f"mechanisms/tables/{table}"))
    order = np.argsort(points["T_K"])
    temperatures, delays = points["T_K"][order], 1e-6 * points["delay_us"][order]
    study.show(f"{fuel.capitalize()}: temperatures [K]", ", ".join(f"{value:.0f}" for value in temperatures))
    with study.plot(fuel, "1000 K / T", "ignition delay [s]") as axes:
        axes.semilogy(1000 / temperatures, delays, "ko", label="Measured")
        for name, gas in gases.items():
            found = [reactor(study, gas, value, pressure, moles)["ignition_delay"] or np.inf for value in temperatures]
            ratios = np.array(found) / delays
            axes.semilogy(1000 / temperatures, found, label=name)
            study.show(f"`{name}` over measured", ", ".join(f"{ratio:.3g}" for ratio in ratios))
            if name in RECOMMENDED:
                low, high = RECOMMENDED[name]
                worst = np.exp(np.abs(np.log(ratios[(temperatures >= low) & (temperatures <= high)])).max())
                study.at_most(f"`{name}` from {low} to {high} K: largest factor", worst, 2)


def check(study: Study) -> None:
    hydrogen: dict[str, str | Path] = {name: name for name in ("h2-air-4", "h2-air-7", "h2-air-9", "h2-air-13")}
    compare(study, "hydrogen", "ignition_h2_slack_grillo.csv", hydrogen, 101325, "H2:2,O2:1,N2:3.76")

    files = {name: ROOT / f"chemistry/data/{name}.yaml" for name in ("c2h4-air-5", "c2h4-air-21", "c2h4-air-23")}
    files["c2h4_luo32.yaml"] = study.data("mechanisms/c2h4_luo32.yaml")
    ethylene: dict[str, str | Path] = {name: with_argon(study, file) for name, file in files.items()}
    compare(study, "ethylene", "ignition_c2h4_baker_skinner.csv", ethylene, 303975, "C2H4:0.25,O2:1.5,AR:98.25")
    for name, gas in ethylene.items():
        burnt = reactor(study, gas, 1300, 1e5, "C2H4:1,O2:3,N2:11.28", 1e-3)["temperature"]
        study.show(f"`{name}`, stoichiometric in air from 1300 K and 1 bar: temperature after 1 ms [K]", burnt)
