"""What a case's check.py works with: it starts runs, and takes comparisons and plots."""

import io
import json
import os
import resource
import shutil
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from matplotlib.figure import Figure
from PIL import Image

from validation.harness.paths import BUILD, CASES, ROOT, command_line
from validation.harness.run import Run


class Skipped(Exception):
    """Ends a case that lacks an outside file or program."""


class RunFailed(Exception):
    """Ends a case, as a miss, when a program exits in a way that was not allowed for."""


@dataclass
class Row:
    quantity: str
    measured: str
    limit: str
    verdict: str  # holds, missed, skipped, or empty for a figure that has no limit
    note: str


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def one_line_yaml(value: object) -> str:
    plain = json.loads(json.dumps(value, default=lambda item: item.tolist() if hasattr(item, "tolist") else str(item)))
    return yaml.safe_dump([plain], default_flow_style=True, sort_keys=False, width=10**9).strip()[1:-1]


class Study:
    def __init__(self, name: str, data: Path | None, reuse: bool, large: bool = False):
        self.large = large  # whether to solve the grids of millions of cells too
        self.folder = CASES / name
        self.work = BUILD / "validation" / name  # the programs' working folder
        self.rows: list[Row] = []
        self.plots: list[str] = []
        self._data, self._reuse, self._cpu = data, reuse, -children_cpu()
        if not reuse and self.work.exists():
            shutil.rmtree(self.work)
        self.work.mkdir(parents=True, exist_ok=True)

    def cpu_seconds(self) -> float:
        return round(self._cpu + children_cpu(), 1)

    def has_data(self, name: str) -> bool:
        return self._data is not None and (self._data / name).exists()

    def data(self, name: str) -> Path:
        """An outside file. Without it the rest of the case is skipped."""
        if self._data is None or not self.has_data(name):
            raise Skipped(f"needs `{name}` under `--data DIR`")
        return (self._data / name).resolve()

    def write_table(self, name: str, **columns: np.ndarray) -> str:
        """Writes a profile into the work folder, and returns its name."""
        table = np.column_stack([values.ravel() for values in columns.values()])
        np.savetxt(self.work / name, table, delimiter=",", header=",".join(columns), comments="")
        return name

    def call(self, program: str, *arguments: object, ranks: int = 1, exits: Sequence[int] = (0,)) -> str:
        """Runs `gusset` or `gusset-grid` in the work folder, and returns what it printed."""
        command = command_line(program, *arguments, ranks=ranks)
        done = subprocess.run(command, cwd=self.work, capture_output=True, text=True)
        with open(self.work / "log.txt", "a") as log:
            print(*command, "\n" + done.stdout + done.stderr, file=log)
        if done.returncode not in exits:
            message = (done.stderr or done.stdout).strip().replace(f"{ROOT}{os.sep}", "")[-300:]
            raise RunFailed(f"{program} exited with {done.returncode}: {message}")
        return done.stdout

    def solve(
        self,
        name: str,
        changes: Mapping[str, object] | None = None,
        *,
        case: str | Path = "case.yaml",
        ranks: int = 1,
        exits: Sequence[int] = (0,),
        options: Sequence[object] = (),
    ) -> Run:
        """Runs a case file into work/NAME, with `changes` as --set options. Paths in them start from `work`."""
        arguments = ["run", str(self.folder / case), "-o", name]
        for key, value in (changes or {}).items():
            arguments += ["--set", f"{key}={one_line_yaml(value)}"]
        arguments += map(str, options)
        request = [arguments, ranks, (self.folder / case).read_text("utf-8")]
        stamp = self.work / name / "request.json"
        if self._reuse and stamp.exists() and (kept := json.loads(stamp.read_text()))["request"] == request:
            self._cpu += kept["cpu"]
            return Run(self.work / name)
        stamp.unlink(missing_ok=True)
        before = children_cpu()
        self.call("gusset", *arguments, ranks=ranks, exits=exits)
        stamp.write_text(json.dumps({"request": request, "cpu": children_cpu() - before}))
        run = Run(self.work / name)
        print(
            f"  ran {name}: {run.status} in {run.iterations} iterations, {children_cpu() - before:.1f} s of CPU",
            flush=True,
        )
        return run

    def _add(self, row: Row) -> None:
        self.rows.append(row)
        print(
            f"  {row.verdict:7} {row.quantity}: {row.measured}",
            f"({row.limit})" * bool(row.limit),
            row.note,
            flush=True,
        )

    def verdict(
        self, quantity: str, measured: str, limit: str, *, holds: object, note: str = "", cause: str = ""
    ) -> None:
        """A comparison in the caller's own words. `cause` is shown only if it is missed."""
        self._add(
            Row(quantity, measured, limit, "holds" if holds else "missed", note if holds else f"{note} {cause}".strip())
        )

    def at_most(self, quantity: str, value: float, limit: float, *, percent: bool = False, **notes: str) -> None:
        """With `percent`, both are fractions that are shown as percentages."""
        shown = [f"{100 * x:.3g}%" if percent else f"{x:.3g}" for x in (value, limit)]
        self.verdict(quantity, shown[0], f"at most {shown[1]}", holds=value <= limit, **notes)

    def at_least(self, quantity: str, value: float, limit: float, *, percent: bool = False, **notes: str) -> None:
        shown = [f"{100 * x:.3g}%" if percent else f"{x:.3g}" for x in (value, limit)]
        self.verdict(quantity, shown[0], f"at least {shown[1]}", holds=value >= limit, **notes)

    def between(self, quantity: str, value: float, low: float, high: float, **notes: str) -> None:
        self.verdict(quantity, f"{value:.4g}", f"{low:g} to {high:g}", holds=low <= value <= high, **notes)

    def near(self, quantity: str, value: float, reference: float, limit: float, **notes: str) -> None:
        """Within the fraction `limit` of the reference."""
        error = value / reference - 1
        measured, target = f"{value:.5g} ({100 * error:+.2g}%)", f"{reference:.5g} ± {100 * limit:g}%"
        self.verdict(quantity, measured, target, holds=abs(error) <= limit, **notes)

    def show(self, quantity: str, measured: float | str, note: str = "") -> None:
        """A figure that has no limit."""
        self._add(Row(quantity, measured if isinstance(measured, str) else f"{measured:.4g}", "", "", note))

    def skip(self, quantity: str, reason: str) -> None:
        self._add(Row(quantity, "", "", "skipped", reason))

    @contextmanager
    def plot(self, name: str, x_label: str, y_label: str, size: tuple[float, float] = (5.2, 3.4)) -> Iterator[Any]:
        """Yields matplotlib axes, and saves them as a small NAME.png in the case's folder."""
        figure = Figure(figsize=size, dpi=90, layout="constrained")
        axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
        yield axes
        if axes.get_legend_handles_labels()[0] and not axes.get_legend():
            axes.legend(fontsize="small")
        picture = io.BytesIO()
        figure.savefig(picture, format="png")
        Image.open(picture).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(
            self.folder / f"{name}.png", optimize=True
        )
        self.plots.append(f"{name}.png")
