"""What the comparisons with experiments share."""

import csv
from pathlib import Path

import numpy as np

from validation.harness.run import Columns

# Fixed before the first comparison, for all cases. The other constants are the defaults.
CONSTANTS = {"turbulence.prandtl": 0.9, "turbulence.schmidt": 0.7}
OTHER_SCHMIDT_NUMBERS: dict[str, dict[str, object]] = {
    f"Schmidt number {number}": {"turbulence.schmidt": number} for number in (0.5, 0.9)
}

MOLAR_MASSES = {"H": 1.008, "O": 15.999, "H2": 2.016, "O2": 31.998, "N2": 28.014, "He": 4.0026}
MOLAR_MASSES |= {"OH": 17.007, "H2O": 18.015, "HO2": 33.006, "H2O2": 34.014}


def measured(path: Path, **wanted: str) -> Columns:
    """The columns of numbers of a table, in the rows whose columns of words are as `wanted`."""
    with open(path, newline="", encoding="utf-8") as text:
        rows = [row for row in csv.DictReader(text) if all(row[key] == word for key, word in wanted.items())]
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0] if name not in wanted}


def mole_fraction(line: Columns, species: str) -> np.ndarray:
    moles = {name[2:]: values / MOLAR_MASSES[name[2:]] for name, values in line.items() if name.startswith("Y_")}
    return moles[species] / sum(moles.values())
