"""Hybrid models, turbulent inflow, body forces, and the statistics of a large-eddy simulation."""

from pathlib import Path

import numpy as np
import pytest
from flows import PERIODIC, box, changed, columns, eddies, field, plate, topics, write_profile
from programs import refusal, solve

STRESSES = {"uu": 400.0, "vv": 100.0, "ww": 225.0, "uv": -120.0}


def stream(cells, size, time, **stresses):
    """Mach 3 air that brings eddies of 1 cm."""
    profile = write_profile("layer.csv", y=np.array([0, 1.0]), **(STRESSES | stresses))
    inflow = {"type": "supersonic-inflow", "profile": profile, "eddies": {"length": 0.01}}
    boundaries = {"left": inflow, "right": {"type": "outflow"}, "sides": {"type": "symmetry", "faces": "*"}}
    case = box(cells, {"velocity": 1000, "temperature": 270, "pressure": 1e4}, boundaries, size)
    case["grid"]["blocks"][0]["z"] = [0, size[2]]
    return changed(case, time=time)


def test_eddies_have_the_profiles_stresses():
    solve(stream((1, 60, 60), (1e-4, 0.6, 0.6), {"end": 1e-6}))
    velocity = {part: field("case", f"Velocity{axis}") for part, axis in zip("uvw", "XYZ", strict=True)}
    for name, stress in STRESSES.items():
        assert np.cov(velocity[name[0]], velocity[name[1]])[0, 1] == pytest.approx(stress, rel=0.15)
    assert velocity["u"].mean() == pytest.approx(1000, abs=2)


def test_a_restart_on_other_ranks_continues_the_inflow_and_the_statistics():
    case = stream((8, 8, 8), (0.03, 0.03, 0.03), {"end": 8e-5, "step": 2e-6})
    case = changed(case, flow="les", turbulence={"model": "vreman"}, scheme={"order": 5})
    case["output"] = {"averages": True, "probes": {"middle": [0.016, 0.016, 0.016]}}
    whole = solve(case, "whole")
    solve(changed(case, time={"end": 3e-5}), ranks=2)
    assert solve(case, options=["--restart"])["averages"] == pytest.approx(whole["averages"], rel=1e-8)
    for name in ("VelocityY", "CovarianceVelocity_xy", "ResolvedEnergyShare"):
        assert field("case", name) == pytest.approx(field("whole", name), abs=1e-7)
    spectra = [columns(f"{name}/spectra.csv")["middle.velocity_x"] for name in ("case", "whole")]
    assert spectra[0] == pytest.approx(spectra[1], rel=1e-6)
    assert "too short" in topics(whole)["averages"]


def test_a_walls_means_are_those_of_its_history_across_restarts():
    case = stream((8, 8, 1), (0.03, 0.03, 0.03), {"step": 2e-6})
    case["boundaries"] = {"floor": {"type": "slip-wall", "faces": "bottom"}} | case["boundaries"]
    case["output"] = {"averages": {"start": 1e-5}}
    for end, ranks in ((3e-5, 2), (3e-5, 1), (6e-5, 2), (8e-5, 1)):
        solve(changed(case, time={"end": end}), ranks=ranks, options=["--restart"])
    wall, history = columns("case/surfaces/floor.csv"), columns("case/history.csv")
    pressures = -history["force_y"][history["time"] > 1.1e-5] / wall["area"].sum()
    assert wall["mean_pressure"].mean() == pytest.approx(pressures.mean(), rel=1e-7)
    assert 0 < pressures.std() < wall["rms_pressure"].mean() < 0.3 * pressures.mean()
    assert "Mean wall pressure" in Path("case/report.html").read_text()


def test_bad_eddies_are_refused():
    def case(**stresses):
        return stream((2, 2, 2), (1, 1, 1), {"end": 1e-6}, **stresses)

    assert "layer.csv" in refusal(case(uv=-500.0))
    bare, steady = case(), case()
    del bare["boundaries"]["left"]["profile"], steady["time"]
    assert "need a `profile`" in refusal(bare) and "unsteady run" in refusal(steady)


def test_a_standing_waves_spectrum_has_its_frequency_and_its_variance():
    x = (np.arange(16) + 0.5) / 16
    start = write_profile("sound.csv", x=x, pressure=1e5 + 10 * np.cos(2 * np.pi * x))
    case = box((16, 1), {"density": 1.4, "pressure": 1e5}, PERIODIC)
    solve(
        changed(
            case,
            initial={"profile": start},
            scheme={"order": 5},
            time={"end": 0.1},
            output={"probes": {"end": [0.03, 0.5]}},
        )
    )
    spectra, signal = columns("case/spectra.csv"), columns("case/probes.csv")["end.pressure"]
    frequency, density = spectra["frequency"], spectra["end.pressure"]
    assert frequency[density.argmax()] == pytest.approx(1e5**0.5, rel=0.03)
    assert np.diff(frequency) @ (density[1:] + density[:-1]) / 2 == pytest.approx(signal.var(), rel=0.03)
    assert "Statistics" in Path("case/report.html").read_text()


def test_the_verdict_says_when_the_model_holds_too_much_of_the_energy():
    case = stream((8, 6, 6), (0.03, 0.03, 0.03), {"end": 6e-4})
    case = changed(case, flow="les", scheme={"order": 5}, output={"averages": {"start": 1e-4}})
    light, heavy = (solve(changed(case, turbulence={"model": "vreman", "constant": c})) for c in (0.01, 1))
    assert light["averages"]["resolved_share"] > 0.9 and "resolution" not in topics(light)
    assert heavy["averages"]["resolved_share"] < 0.8 and "too coarse" in topics(heavy)["resolution"]


def test_the_default_smagorinsky_model_gets_a_warning():
    assert "vreman" in topics(solve(eddies()))["input"]
    assert not solve(changed(eddies(), turbulence={"model": "vreman"}))["warnings"]


@pytest.mark.parametrize("model", ["sa", "sst"])
def test_a_hybrid_model_keeps_an_attached_layer_in_rans(model):
    case = changed(plate("resolved", temperature=600), turbulence={"model": model}, scheme={"ducros": False})
    rans = solve(case, "rans")
    time = {"end": 8e-4, "step": 4e-5, "method": "bdf2"}
    start = {"state": "air", "solution": "rans"}
    hybrid = solve(changed(case, flow="les", turbulence={"model": f"{model}-iddes"}, initial=start, time=time))
    assert hybrid["boundaries"]["plate"]["force"][0] == pytest.approx(rans["boundaries"]["plate"]["force"][0], rel=0.03)
    share = field("case", "LesShare").reshape(32, 20)
    assert share[:12].max() < 0.01 and share[-1, 10:].min() > 0.99


def test_a_force_gives_the_gas_momentum_and_no_heat():
    case = box((4, 4), {"density": 2.0, "pressure": 1e5}, PERIODIC, (1, 3))
    solve(changed(case, sources=[{"force": [6e4, -3e4]}], scheme={"order": 5}, time={"end": 1e-2}))
    assert field("case", "VelocityX") == pytest.approx(100) and field("case", "VelocityY") == pytest.approx(-50)
    assert field("case", "Pressure") == pytest.approx(1e5, rel=1e-6)
