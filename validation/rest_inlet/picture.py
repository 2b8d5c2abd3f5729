"""The flow in the inlet's plane of symmetry."""

import h5py
import numpy as np

from validation.harness.run import Run, zones_of
from validation.harness.study import Study


def draw_symmetry_plane(study: Study, name: str, run: Run) -> None:
    """The Mach number in the blocks' cells that have a face on z = 0. The patch shows as a gap at the throat."""
    with study.plot(name, "x [m]", "y [m]", size=(11, 3.4)) as axes, h5py.File(run.folder / "solution.cgns") as file:
        for zone in zones_of(file):
            x, y, z = (zone[f"GridCoordinates/Coordinate{axis}/ data"][()] for axis in "XYZ")
            for axis, end in ((axis, end) for axis in range(3) for end in (0, -1) if z.ndim == 3):
                if np.abs(z.take(end, axis)).max() > 1e-9:
                    continue
                mach = zone["FlowSolution/Mach/ data"][()].take(end, axis)
                colours = axes.pcolormesh(x.take(end, axis), y.take(end, axis), mach, vmin=0, vmax=7, cmap="turbo")
        axes.figure.colorbar(colours, label=f"Mach number, {run.cell_count} cells")
