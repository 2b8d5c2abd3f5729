"""Each finding of the verdict, on a case that has the fault and on its twin that has not."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from flows import box, changed, duct, field, topics, wedge, write_profile
from programs import BIN, ROOT, call, solve, write_yaml


def plate(flow="laminar", first=2e-5, **wall):
    sides = {
        "left": {"type": "supersonic-inflow"},
        "open": {"type": "outflow", "faces": ["right", "top"]},
        "bottom": {"type": "wall"} | wall,
    }
    case = box((16, 20), {"mach": 2, "temperature": 250, "pressure": 5000}, sides, (0.1, 0.01))
    case["grid"]["blocks"][0]["spacing"] = {"j": {"first": first}}
    return case | {"flow": flow}


def cylinder(reach):
    """At Mach 3 the bow shock stands 0.7 radii off."""
    block = {
        "jmin": [[-1, 0], {"centre": [0, 0], "to": [0, 1]}],
        "jmax": [[-reach, 0], {"centre": [0, 0], "to": [0, 4]}],
        "cells": [16, 20],
        "names": {"imin": "middle", "imax": "out", "jmin": "ramp", "jmax": "in"},
    }
    case = changed(wedge(), grid={"blocks": [block]}, boundaries={"middle": {"type": "symmetry"}})
    return case | {"solver": {"tolerance": 1e-5}}


def back_pressure(pressure):
    case = changed(duct(), boundaries={"right": {"type": "outflow", "pressure": pressure}})
    return case | {"solver": {"max-iterations": 100}}


def subsonic_channel(**outflow):
    return changed(duct(0.3), boundaries={"left": {"type": "far-field"}, "right": {"type": "outflow"} | outflow})


def hot_air(temperature):
    state = {"mach": 2, "temperature": temperature, "pressure": 1e5}
    return duct() | {"gas": {"mechanism": "thermally-perfect-air"}, "states": {"gas": state}}


def hot_spot(temperature):
    """Stopped before the stream has swept out gas that no boundary could have heated."""
    case = changed(duct(), states={"spot": {"mach": 2, "temperature": temperature, "pressure": 5e4}})
    start = {"state": "gas", "regions": [{"state": "spot", "where": {"x": [0.1, 0.2]}}]}
    return case | {"initial": start, "solver": {"max-iterations": 0}}


def premixed(length):
    """Hydrogen and air that a hot region ignites, and that burn within centimetres."""
    state = {"mach": 4, "temperature": 800, "pressure": 1e6, "mass-fractions": {"N2": 0.76, "O2": 0.23, "H2": 0.01}}
    case = box((60, 1), state, duct()["boundaries"], (length, length / 10))
    igniter = {"where": {"x": [length / 10, length]}, "temperature": 2200}
    return case | {"gas": "h2-air-7", "ignition": igniter, "solver": {"tolerance": 1e-6}}


def loosely(tolerance):
    case = changed(wedge(rows=(12, 12)), solver={"method": "lu-sgs", "tolerance": tolerance, "start-up": False})
    return case | {"output": {"planes": {"exit": {"x": 0.9}}}}


TWINS = {
    "stopped": ("convergence", "max-iterations", changed(wedge(), solver={"max-iterations": 3}), wedge()),
    "unsettled": ("convergence", "from its final value", loosely(0.05), loosely(1e-6)),
    "unbalanced": ("balance", "differ by", loosely(0.05), loosely(1e-6)),
    "y+": ("y+", "first cells thinner", plate("rans", 3e-4), plate("rans", 2e-6)),
    "undetermined": ("outflow", "undetermined", subsonic_channel(), subsonic_channel(pressure=5e4)),
    "bow shock": ("inflow", "a shock stands", cylinder(1.3), cylinder(2.5)),
    "unstart": ("inflow", "a shock stands", back_pressure(2.6e5), back_pressure(1e5)),
    "fits": ("fits", "outside the gas's", hot_air(100), hot_air(300)),
    "too hot": ("temperature", "beyond what the inflows", hot_spot(400), hot_spot(305)),
    "front": ("ignition", "one cell thick", premixed(0.3), premixed(0.003)),
    "heat-flux": ("wall", "check its sign", plate(**{"heat-flux": 5e4}), plate(**{"heat-flux": -1e3})),
    "subsonic state": ("input", "total-inflow", duct(0.5), duct()),
    "unused state": ("input", '"fuel" is not used', changed(duct(), states={"fuel": duct()["states"]["gas"]}), duct()),
    "unused key": (
        "input",
        "nu-tilde-ratio is not used",
        changed(duct(), states={"gas": duct()["states"]["gas"] | {"nu-tilde-ratio": 5}}),
        duct(),
    ),
}


@pytest.mark.parametrize("topic, words, faulty, sound", TWINS.values(), ids=TWINS)
def test_a_fault_is_found_and_its_twin_is_clean(topic, words, faulty, sound):
    case = changed(faulty, solver={"max-iterations": faulty.get("solver", {}).get("max-iterations", 200)})
    summary = solve(case, "faulty", exits=(0, 4), ranks=2)
    assert words in topics(summary).get(topic, ""), summary["verdict"]
    assert not summary["verdict"]["clean"]
    summary = solve(sound, "sound", exits=(0, 4))
    others = {"convergence"} if sound.get("solver") == {"max-iterations": 0} else set()
    assert set(topics(summary)) == others


def test_the_verdict_opens_the_summary_and_the_report_and_ends_the_run():
    case = changed(duct(), states={"<b>fuel": duct()["states"]["gas"]})
    lines = call("gusset", "run", write_yaml("case.yaml", case)).stdout.splitlines()
    assert lines[-3].startswith("Verdict: 1 finding") and "<b>fuel" in lines[-2] and "report.html" in lines[-1]
    assert list(json.loads(Path("case.out/summary.json").read_text()))[:2] == ["format_version", "verdict"]
    page = Path("case.out/report.html").read_text()
    assert page.index("Verdict: 1 finding") < page.index('class="facts"') and "<b>fuel" not in page
    assert call("gusset", "run", write_yaml("case.yaml", duct())).stdout.splitlines()[-2].startswith("Verdict: clean")


@pytest.mark.parametrize("example", ["two-bumps", "isolator"])
def test_a_quick_example_is_clean(example):
    assert "Verdict: clean" in call("gusset", "run", ROOT / f"examples/{example}.yaml", ranks=2).stdout


def test_a_boundary_layer_in_a_profile_is_not_called_subsonic():
    profile = write_profile("in.csv", y=np.array([0, 1e-3, 0.02]), mach=np.array([0, 2, 2]))
    assert "warning" not in call("gusset", "check", write_yaml("case.yaml", duct(profile=profile))).stderr


def test_an_inlet_on_the_axis_is_named():
    case = changed(duct(), grid={"geometry": "axisymmetric"})
    case["boundaries"]["left"]["faces"] = "bottom"
    assert "drawn about y" in call("gusset", "check", write_yaml("case.yaml", case)).stderr


def test_balances_count_gross_flows_through_one_boundary():
    case = box(
        (6, 6), {"velocity": [500, 0], "density": 1, "pressure": 1e5}, {"all": {"type": "far-field", "faces": "*"}}
    )
    mass = solve(case)["conservation"]["mass"]
    assert (mass["in"], mass["out"]) == pytest.approx((500, 500), rel=1e-12) and abs(mass["imbalance"]) < 1e-12


@pytest.mark.parametrize("ranks", [1, 2])
def test_balances_count_periodic_sides(ranks):
    cosine = float(np.cos(np.radians(30)))
    arcs = {side: [[r, 0], {"centre": [0, 0], "to": [r * cosine, r / 2]}] for side, r in (("jmin", 0.1), ("jmax", 0.2))}
    sector = arcs | {"cells": [6, 12], "names": {"imin": "a", "imax": "b", "jmin": "in", "jmax": "out"}}
    sides = {
        "in": {"type": "mass-inflow", "mass-flux": 100, "total-temperature": 300},
        "out": {"type": "outflow", "pressure": 5e4},
        "sides": {"type": "periodic", "faces": ["a", "b"], "rotation": {"angle": 30}},
    }
    summary = solve(duct(0.2) | {"grid": {"blocks": [sector]}, "boundaries": sides}, ranks=ranks)
    assert np.abs([balance["imbalance"] for balance in summary["conservation"].values()]).max() < 1e-7
    assert summary["boundaries"]["sides"]["area"] == pytest.approx(0.2)


@pytest.mark.parametrize(
    "solver, reason",
    [
        ({"max-iterations": 2}, "iteration-limit"),
        ({"time-limit": 1e-6}, "time-limit"),
        ({"cfl": 1e-6, "max-cfl": 1e-6, "start-up": False, "freeze-limiter": False}, "stall"),
    ],
)
def test_a_stopped_run_gives_its_reason(solver, reason):
    assert solve(wedge(rows=(4, 4)) | {"solver": solver}, exits=(4,))["stop_reason"] == reason


@pytest.mark.parametrize("words", [["--version"], ["--help"], ["run", "--help"]])
def test_help_works_inside_a_slurm_step(words):
    environment = os.environ | {"SLURM_STEP_NUM_TASKS": "4", "PMI_SIZE": "4", "PMI_RANK": "2", "PMI_FD": "99"}
    done = subprocess.run([BIN / "gusset", *words], env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and "gusset" in done.stdout


def test_snapshots_start_with_the_initial_field():
    case = wedge(rows=(4, 4)) | {"time": {"end": 1e-4}, "output": {"snapshots": {"interval": 5e-5}}}
    solve(case)
    solve(changed(case, time={"end": 2e-4}), options=["--restart"])
    files = json.loads(Path("case/snapshots/flow.cgns.series").read_text())["files"]
    assert [file["name"] for file in files] == [f"flow_{number:06}.cgns" for number in range(5)]
    assert files[0]["time"] == 0
    Path("case/snapshots/flow_000000.cgns").replace("case/solution.cgns")
    assert (field("case", "Pressure") == 5637.5).all()
