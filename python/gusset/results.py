"""The files of a run's folder."""

import csv
import json
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = dict[str, NDArray[np.float64]]
"""Columns by name, as `pandas.DataFrame` takes them."""


class Result:
    def __init__(self, folder: str | os.PathLike[str]):
        self.folder = Path(folder).absolute()
        self.summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_text("utf-8"))

    def __repr__(self) -> str:
        return f"<gusset.Result {self.summary['status']}, in {self.folder}>"

    def _table(self, file: str) -> Table:
        with open(self.folder / file, newline="", encoding="utf-8") as text:
            names, *rows = csv.reader(text)
        values = np.array([[cell or "nan" for cell in row] for row in rows], dtype=float).reshape(-1, len(names))
        # The apostrophe keeps a spreadsheet from running a name as a formula.
        names = [name[1:] if name[:1] == "'" and name[1:2] in tuple("=+-@\t\r ") else name for name in names]
        return dict(zip(names, values.T.copy(), strict=True))

    def _named(self, group: str, kind: str, name: str) -> Table:
        files = {key: entry["file"] for key, entry in self.summary.get(group, {}).items() if "file" in entry}
        if name not in files:
            raise KeyError(f"{self.folder} has no {kind} {name!r}. It has: {', '.join(files) or 'none'}")
        return self._table(files[name])

    def surface(self, name: str) -> Table:
        """A wall's faces."""
        return self._named("boundaries", "wall", name)

    def line(self, name: str) -> Table:
        """An entry of `output.lines`."""
        return self._named("lines", "line", name)

    def sweep(self, name: str) -> Table:
        """An entry of `output.sweeps`: a row for each plane."""
        return self._named("sweeps", "sweep", name)

    def history(self) -> Table:
        return self._table("history.csv")

    def probes(self) -> Table:
        return self._table("probes.csv")

    def field(self) -> Any:
        """The solution as a `pyvista.MultiBlock`. It needs PyVista."""
        import pyvista

        reader = pyvista.CGNSReader(self.folder / "solution.cgns")
        reader.load_boundary_patch = False
        return reader.read()


def load(folder: str | os.PathLike[str]) -> Result:
    """The results of an earlier run."""
    return Result(folder)
