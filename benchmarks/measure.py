"""Runs Gusset's programs and reads their figures."""

import json
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from validation.harness.paths import BIN, BUILD, ROOT, command_line
from validation.harness.run import Run

CASES = ROOT / "benchmarks/cases"
CHANNEL = CASES / "channel.yaml"
# A process inherits its peak memory from the one that becomes it. A shell that forks keeps Python's out of the figures.
AFRESH = ["sh", "-c", '"$@"; exit $?', "sh"]


def figures(program: str, *arguments: object) -> list[dict[str, float]]:
    """The lines of JSON that one of the bench_ programs prints."""
    command = [*AFRESH, str(BUILD / "benchmarks" / program), *map(str, arguments)]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    return [json.loads(line) for line in lines if line.startswith("{")]


def solve(case: Path, folder: Path, *changes: str, ranks: int = 1) -> Run:
    """Runs a case until it converges or reaches a limit, with `changes` as --set options."""
    options = [word for change in changes for word in ("--set", change)]
    command = AFRESH + command_line("gusset", "run", case, "-o", folder, *options, ranks=ranks)
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, 4):
        raise SystemExit(done.stderr)
    return Run(folder)


def seconds(run: Run, *phases: str) -> float:
    return float(sum(run.summary["seconds"][phase] for phase in phases))


def settling_time(times: Sequence[float], drags: Sequence[float]) -> float:
    """The time from which the drag stays within 0.1% of its last value."""
    unsettled = [number for number, drag in enumerate(drags) if abs(drag - drags[-1]) > 1e-3 * abs(drags[-1])]
    return float(times[unsettled[-1] + 1 if unsettled else 0])


def drag_seconds(run: Run) -> float:
    """On the clock, for the set-up and for the solve until the drag has settled."""
    history = run.table("history.csv")
    solving = settling_time(list(history["seconds"]), list(history["force_x"]))
    return seconds(run, "read", "patch", "partition", "setup") + solving


def bare_megabytes(work: Path) -> float:
    """The peak memory of a run on a few cells, which is the libraries' own."""
    return float(solve(CHANNEL, work / "bare", "grid.refine=0.1", "solver.max-iterations=1").summary["peak_memory_mb"])


def bytes_a_cell(run: Run, bare: float) -> float:
    return float(run.summary["peak_memory_mb"] - bare) * 2**20 / run.cell_count


def packed_shares(kernels: dict[str, str]) -> dict[str, float]:
    """For each pattern, the vector share of the floating-point arithmetic in the x86 functions that it names."""
    command = ["objdump", "-d", "-C", "--no-show-raw-insn", str(BIN / "gusset")]
    functions = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split("\n\n")
    shares = {}
    for name, pattern in kernels.items():
        code = "".join(body for body in functions if re.search(pattern, body.partition("\n")[0]))
        kinds = re.findall(r"\tv?(?:add|sub|mul|div|fn?m(?:add|sub)\d+|min|max|sqrt|rcp14|rsqrt14)([ps])[sd]\b", code)
        if kinds:
            shares[name] = kinds.count("p") / len(kinds)
    return shares
