"""Reads the results of one run."""

import csv
import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np

Columns = dict[str, np.ndarray]

# The CGNS standard's element codes: (dimension, corners).
ELEMENTS = {3: (1, 2), 5: (2, 3), 7: (2, 4), 10: (3, 4), 12: (3, 5), 14: (3, 6), 17: (3, 8)}
MIXED = 20


def labelled(parent: h5py.Group, label: str) -> list[h5py.Group]:
    return [node for name, node in parent.items() if name[0] != " " and node.attrs["label"] == label.encode()]


def zones_of(file: h5py.File) -> list[h5py.Group]:
    return labelled(labelled(file, "CGNSBase_t")[0], "Zone_t")


def cell_centres(zone: h5py.Group) -> np.ndarray:
    dimension = zone.parent[" data"][0]
    points = np.stack([zone[f"GridCoordinates/Coordinate{axis}/ data"][()] for axis in "XYZ"[:dimension]], axis=-1)
    if points.ndim > 2:
        for axis in range(dimension):
            points = (np.delete(points, 0, axis) + np.delete(points, -1, axis)) / 2
        return points.reshape(-1, dimension)
    centres = []
    for section in sorted(labelled(zone, "Elements_t"), key=lambda node: node["ElementRange/ data"][0]):
        code, numbers = section[" data"][0], section["ElementConnectivity/ data"][()]
        if code != MIXED and ELEMENTS[code][0] == dimension:
            centres.append(points[numbers.reshape(-1, ELEMENTS[code][1]) - 1].mean(axis=1))
        while code == MIXED and len(numbers):
            element_dimension, corners = ELEMENTS[numbers[0]]
            if element_dimension == dimension:
                centres.append(points[numbers[1 : corners + 1] - 1].mean(axis=0, keepdims=True))
            numbers = numbers[corners + 1 :]
    return np.concatenate(centres)


def first_crossing(along: np.ndarray, values: np.ndarray, level: float) -> float:
    """Where `values` first rise through `level`; the last place if they never do."""
    rises = np.flatnonzero((values[:-1] < level) & (values[1:] >= level))
    if not len(rises):
        return float(along[-1])
    pair = slice(rises[0], rises[0] + 2)
    return float(np.interp(level, values[pair], along[pair]))


class Run:
    def __init__(self, folder: Path):
        self.folder = folder
        self.summary: dict[str, Any] = json.loads((folder / "summary.json").read_text("utf-8"))
        self.status: str = self.summary["status"]
        self.iterations: int = self.summary["iterations"]
        self.boundaries: dict[str, Any] = self.summary["boundaries"]

    @property
    def cell_count(self) -> int:
        return int(sum(self.summary["cells"].values()))

    def table(self, file: str) -> Columns:
        """A CSV file of the run, such as history.csv or lines/exit.csv, by column."""
        with open(self.folder / file, newline="", encoding="utf-8") as text:
            names, *rows = csv.reader(text)
        return dict(zip(names, np.array(rows, dtype=float).reshape(-1, len(names)).T, strict=True))

    def surface(self, boundary: str, along: str = "x") -> Columns:
        """A wall's faces in order along an axis."""
        columns = self.table(self.boundaries[boundary]["file"])
        order = np.argsort(columns[along], kind="stable")
        return {name: values[order] for name, values in columns.items()}

    def field(self, name: str, solution: str = "solution.cgns") -> np.ndarray:
        """A field of the solution or of a snapshot, for every cell."""
        with h5py.File(self.folder / solution) as file:
            return np.concatenate([zone[f"FlowSolution/{name}/ data"][()].ravel() for zone in zones_of(file)])

    def centres(self) -> np.ndarray:
        """The mean of each cell's corners: rows x, y and in 3-D z, in the order of `field`."""
        with h5py.File(self.folder / "solution.cgns") as file:
            return np.concatenate([cell_centres(zone) for zone in zones_of(file)]).T
