"""A run that is stopped, killed or refused its folder loses nothing."""

import contextlib
import json
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from flows import columns, field
from programs import BIN, call, solve, write_yaml

BLAST = {
    "grid": {
        "blocks": [{"x": [0, 0.5], "y": [0, 0.5], "cells": [10, 8]}, {"x": [0.5, 1], "y": [0, 0.5], "cells": [10, 11]}]
    },
    "states": {
        "high": {"mach": 0, "temperature": 600, "pressure": 5e5},
        "low": {"mach": 0, "temperature": 300, "pressure": 1e5},
    },
    "initial": {"state": "low", "regions": [{"state": "high", "where": {"x": [0, 0.3], "y": [0, 0.3]}}]},
    "boundaries": {"box": {"type": "slip-wall", "faces": "*"}},
    "time": {"end": 4e-4, "step": 1e-5, "method": "rk"},
    "output": {
        "checkpoint-every": 15,
        "averages": {"start": 1e-4},
        "snapshots": {"interval": 1e-4},
        "probes": {"near": [0.4, 0.2]},
    },
}
ENDLESS = BLAST | {"time": BLAST["time"] | {"end": 1e3}, "output": {}}


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def restart(*options, **how):
    return call("gusset", "run", "case.yaml", "-o", "case", "--restart", *options, **how)


@contextlib.contextmanager
def running(case, *options):
    """A run that has taken some steps."""
    with subprocess.Popen(
        [BIN / "gusset", "run", write_yaml("case.yaml", case), "-o", "case", *options],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            history, deadline = Path("case/history.csv"), time.monotonic() + 120
            while not history.exists() or history.read_text().count("\n") < 3:
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.01)
            yield process
        finally:
            process.kill()


def test_a_damaged_checkpoint_gives_way_to_the_previous_on_another_rank_count():
    solve(BLAST, "whole")
    solve(BLAST)
    latest = Path("case/checkpoints/latest.checkpoint")
    latest.write_bytes(latest.read_bytes()[:-100])
    assert "iteration 30" in restart(ranks=3).stderr
    for name in ("Density", "MeanPressure", "FavreVarianceTemperature"):
        np.testing.assert_allclose(field("case", name), field("whole", name), rtol=1e-9, atol=1e-12)
    assert columns("case/history.csv")["iteration"].tolist() == list(range(1, 41))
    for file, name in (("probes.csv", "near.pressure"), ("surfaces/box.csv", "pressure")):
        np.testing.assert_allclose(columns(f"case/{file}")[name], columns(f"whole/{file}")[name], rtol=1e-10)
    series = json.loads(Path("case/snapshots/flow.cgns.series").read_text())["files"]
    np.testing.assert_allclose([entry["time"] for entry in series], [0, 1e-4, 2e-4, 3e-4, 4e-4])
    assert all(Path("case/snapshots", entry["name"]).exists() for entry in series)


def test_the_mean_is_that_of_the_steps_after_the_start():
    solve(BLAST | {"output": BLAST["output"] | {"snapshots": {"every": 1}}, "time": BLAST["time"] | {"end": 1.4e-4}})
    mean = field("case", "MeanPressure")
    samples = []
    for number in range(11, 15):
        os.replace(f"case/snapshots/flow_{number:06}.cgns", "case/solution.cgns")
        samples.append(field("case", "Pressure"))
    np.testing.assert_allclose(mean, np.mean(samples, axis=0), rtol=1e-12)


@pytest.mark.parametrize(
    "change, word", [("grid.blocks.1.x=[0.5, 1.1]", "another grid"), ("gas={gamma: 1.3}", "another gas")]
)
def test_another_cases_checkpoint_is_refused_and_nothing_is_touched(change, word):
    solve(BLAST)
    before = contents("case")
    assert word in restart("--set", change, exits=(2,), ranks=2).stderr
    assert contents("case") == before


def test_a_new_run_moves_the_earlier_results_aside():
    solve(BLAST)
    before = contents("case")
    assert "case/earlier/1" in call("gusset", "run", "case.yaml", "-o", "case", "--set", "time.end=0").stdout
    assert contents("case/earlier/1") | {Path(".lock"): b""} == before


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_leaves_results_and_a_checkpoint(stop):
    with running(ENDLESS) as process:
        process.send_signal(stop)
        assert process.wait(120) == 4
    summary = json.loads(Path("case/summary.json").read_text())
    assert summary["status"] == "stopped" and Path("case/report.html").exists()
    restart("--set", f"time.end={summary['time'] + 5e-5}")
    assert columns("case/history.csv")["iteration"].tolist() == list(range(1, summary["iterations"] + 6))


def test_a_folder_holds_one_run_until_it_is_killed():
    with running(ENDLESS) as process:
        process.send_signal(signal.SIGSTOP)
        assert "in use by another run" in call("gusset", "run", "case.yaml", "-o", "case", exits=(2,), ranks=2).stderr
    assert "no checkpoint" in restart("--set", "time.end=2e-5").stderr


def test_an_unwritable_folder_is_refused_on_every_rank():
    write_yaml("case.yaml", BLAST)
    assert "case.yaml/out" in call("gusset", "run", "case.yaml", "-o", "case.yaml/out", exits=(2,), ranks=2).stderr


@pytest.mark.parametrize("victim", ["checkpoints/latest.checkpoint", "solution.cgns"])
def test_a_full_disk_loses_nothing(victim):
    """A limit on the size of a file stands in for the disk. It is set once MPI has made its own files."""
    case = ENDLESS | {"grid": BLAST["grid"] | {"refine": 8}, "time": {"end": 1e3, "method": "rk"}}
    solve(case | {"time": {"end": 0}})
    before = contents("case")
    with running(case, "--restart") as process:
        limit = int(0.9 * len(before[Path(victim)]))
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (limit, limit))
        process.terminate()
        assert victim in process.communicate(timeout=120)[1] and process.returncode == 1
    assert contents("case")[Path(victim)] == before[Path(victim)]
    assert not list(Path("case").rglob("*.partial"))
    assert not restart("--set", "time.end=1e-6").stderr


@pytest.mark.parametrize("victim", ["checkpoints/latest.checkpoint", "solution.cgns", "surfaces/box.csv"])
def test_a_failed_write_stops_every_rank(victim):
    solve(BLAST | {"output": {}})
    Path("case", victim + ".partial").mkdir()
    assert restart(ranks=2, exits=(1,)).stderr.count("cannot write") == 1
