"""An installed copy, its shell completion, and the launcher of binary packages."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from programs import BIN, ROOT

LAUNCHER = BIN.parent / "packaging/gusset_launcher"


def output(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, timeout=300, env=os.environ | environment)


def test_an_installed_copy_runs_an_example_after_being_moved():
    assert output("cmake", "--install", BIN.parent, "--prefix", Path("first").resolve()).returncode == 0
    prefix = Path("first").rename("moved here").resolve()
    for name in ("doc/gusset/copyright", "doc/gusset/docs/grids.md", "bash-completion/completions/gusset-grid"):
        assert (prefix / "share" / name).is_file()
    example = prefix / "share/gusset/examples/two-bumps.yaml"
    done = output(prefix / "bin/gusset-mpirun", "-n", "2", prefix / "bin/gusset", "run", example, "--set", "time.end=0")
    assert done.returncode == 0, done.stderr
    assert json.loads(Path("two-bumps.out/summary.json").read_text())["ranks"] == 2


def test_pip_installs_the_programs_and_the_package():
    assert output(sys.executable, "-m", "venv", "--system-site-packages", "home").returncode == 0
    options = ("--no-index", "--no-deps", "--no-build-isolation", "--config-settings", f"build={BIN.parent}")
    done = output("home/bin/pip", "install", *options, ROOT)
    assert done.returncode == 0, done.stderr
    script = "import gusset, sys; print(gusset.run(sys.argv[1], set={'time.end': 0}, ranks=2).summary['ranks'])"
    done = output("home/bin/python", "-c", script, ROOT / "examples/two-bumps.yaml", GUSSET_BIN="")
    assert done.stdout == "2\n", done.stderr
    assert output("home/bin/gusset-grid", "--version").returncode == 0


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("gusset-grid ''", "--help --version info patch make convert"),
        ("gusset-grid patch --l", "--layers"),
        ("gusset-grid convert --cells p", "prism"),
        ("gusset-grid info gr", ""),
        ("gusset ch", "check"),
        ("gusset run --res", "--restart"),
    ],
)
def test_completion(line, expected):
    script = f"""source "$0"; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _gusset "$1/${{COMP_WORDS[0]}}" "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}" """
    assert output("bash", "-c", script, ROOT / "packaging/completion.bash", BIN).stdout.strip() == expected


@pytest.mark.skipif(not LAUNCHER.exists(), reason="the launcher is for x86-64")
def test_the_launcher_becomes_the_widest_solver_that_can_run():
    Path("bin").mkdir()
    launcher = shutil.copy(LAUNCHER, "bin")
    assert "Install Gusset again" in output(launcher).stderr
    flags = set(Path("/proc/cpuinfo").read_text().split())
    for arch, flag in (("x86-64", "sse2"), ("x86-64-v3", "avx2"), ("x86-64-v4", "avx512vl")):
        solver = Path("libexec/gusset", arch, "gusset")
        solver.parent.mkdir(parents=True)
        solver.write_text(f'#!/bin/sh\necho {arch} "$2"; exit 4\n')
        solver.chmod(0o755)
        if flag in flags:
            best = arch
        done = output(launcher, "run", "my  case")
        assert (done.stdout, done.returncode) == (f"{best} my  case\n", 4)
    assert output(launcher, GUSSET_ARCH="x86-64").stdout == "x86-64 \n"
    assert output(launcher, GUSSET_ARCH="z80").returncode == 2
