"""Polygons and polyhedra.

The manufactured Navier-Stokes solution, on shaken Voronoi cells; the order is that between the two finest grids. Then
the Mach 3 wedge of 15 degrees, on a `snappyHexMesh` grid and on the `polyDualMesh` of Gmsh's tetrahedra, each read from
its OpenFOAM case and from `foamMeshToFluent`'s copy. The pressure is the mean over x > 0.6 m.
"""

import json
import shutil

import numpy as np
import vtk

from validation.harness.paths import CASES
from validation.harness.study import Skipped, Study
from validation.harness.theory import oblique_shock
from validation.polyhedra import foam
from validation.polyhedra.voronoi import write_voronoi

GROUP = "inviscid"


def check_order(study: Study) -> None:
    for kind, sides, dimension in (("polygons", (12, 24, 48), 2), ("polyhedra", (6, 10, 16), 3)):
        errors = []
        for side in sides:
            file = study.work / f"{kind}{side}.msh"
            write_voronoi(file, side, [0, 0.5, 0][:dimension], [1, 1.4, 0.6][:dimension])
            settings = [f"grid={{file: {json.dumps(str(file))}}}", f"states.mean.velocity={[150, 60, 40][:dimension]}"]
            row = study.call("manufactured", CASES / "manufactured/case.yaml", *settings).split()
            errors.append(sum(map(float, row[1:])))
        order = np.log(errors[-2] / errors[-1]) / np.log(sides[-1] / sides[-2])
        study.at_least(f"Order on {kind}", order, 1.9)


def cells_in_vtk(path: str) -> int:
    reader = vtk.vtkCGNSReader()
    reader.SetFileName(path)
    reader.Update()
    return int(reader.GetOutput().GetNumberOfCells())


def check(study: Study) -> None:
    check_order(study)
    if not shutil.which("snappyHexMesh"):
        raise Skipped("needs Debian's `openfoam`")
    exact = oblique_shock(3, np.radians(15)).pressure_ratio
    with study.plot("pressure", "x [m]", "wall pressure / free stream's") as axes:
        axes.axhline(exact, color="black", linestyle="--", label="oblique shock")
        for kind, mesh in (("snapped", foam.snapped), ("dual", foam.dual)):
            case = study.work / f"{kind}-mesh"
            mesh(case)
            foam.run(case, "foamMeshToFluent")
            cells, volume = foam.checked(case)
            for source, path in (("OpenFOAM", case), ("Fluent", next(case.glob("fluentInterface/*.msh")))):
                found = json.loads(study.call("gusset-grid", "info", path, "--json"))
                count, error = sum(found["cells"].values()), found["volume"] / volume - 1
                measured, limit = f"{count}; {error:+.1e}", f"{cells}; ± 1e-05"
                holds = count == cells and abs(error) < 1e-5
                study.verdict(
                    f"Cells and volume against checkMesh, {kind}, from {source}", measured, limit, holds=holds
                )
            run = study.solve(kind, {"grid": {"file": str(case)}}, case=CASES / "wedge/case.yaml")
            wall = run.surface("ramp")
            ratio = wall["pressure"] / 5637.5
            note = f"{run.summary['cells']['polyhedron']} polyhedra; {run.iterations} iterations."
            study.near(f"Pressure ratio, {kind}", ratio[wall["x"] > 0.6].mean(), exact, 0.01, note=note)
            study.near(f"Cells that VTK reads back, {kind}", cells_in_vtk(str(run.folder / "solution.cgns")), cells, 0)
            axes.plot(wall["x"], ratio, ".", markersize=2, label=kind)
