"""A 15 degree wedge in a box, meshed by OpenFOAM's tools."""

import math
import os
import re
import subprocess
from pathlib import Path

import gmsh

from validation.harness.study import RunFailed

LENGTH, HEIGHT, SPAN, CORNER = 1.0, 0.7, 0.1, 0.1
RISE = (LENGTH - CORNER) * math.tan(math.radians(15))

SNAPPY = f"""
castellatedMesh true; snap true; addLayers false; mergeTolerance 1e-6;
geometry {{ramp.obj {{type triSurfaceMesh; name ramp;}}}}
castellatedMeshControls {{
    maxLocalCells 1000000; maxGlobalCells 1000000; minRefinementCells 0; nCellsBetweenLevels 2; features ();
    refinementSurfaces {{ramp {{level (1 1);}}}} refinementRegions {{}} resolveFeatureAngle 30;
    locationInMesh (0.051 {0.9 * HEIGHT} 0.051); allowFreeStandingZoneFaces true;
}}
snapControls {{
    nSmoothPatch 3; tolerance 2; nSolveIter 30; nRelaxIter 5;
    nFeatureSnapIter 10; implicitFeatureSnap true; explicitFeatureSnap false;
}}
addLayersControls {{}}
meshQualityControls {{
    maxNonOrtho 65; maxBoundarySkewness 20; maxInternalSkewness 4; maxConcave 80; minVol 1e-13; minTetQuality 1e-15;
    minArea -1; minTwist 0.02; minDeterminant 0.001; minFaceWeight 0.05; minVolRatio 0.01; minTriangleTwist -1;
    nSmoothScale 4; errorReduction 0.75;
}}"""


def write_dictionary(case: Path, name: str, text: str) -> None:
    (case / "system").mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{version 2.0; format ascii; class dictionary; object {name};}}\n"
    (case / "system" / name).write_text(header + text, "utf-8")


def start_case(case: Path) -> None:
    times = "startFrom startTime; startTime 0; stopAt endTime; endTime 1; deltaT 1;"
    write_dictionary(case, "controlDict", times + " writeControl timeStep; writeInterval 1; writeFormat binary;")
    schemes = ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")
    write_dictionary(case, "fvSchemes", " ".join(f"{name}Schemes {{}}" for name in schemes))
    write_dictionary(case, "fvSolution", "")


def run(case: Path, *words: str) -> str:
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)
    done = subprocess.run([*words, "-case", case.resolve()], cwd=case, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise RunFailed(f"{words[0]} failed: {done.stderr[-300:]}")
    return done.stdout


def checked(case: Path) -> tuple[int, float]:
    """checkMesh's count of cells, and its volume."""
    text = run(case, "checkMesh")
    return int(re.findall(r" cells: +(\d+)", text)[0]), float(re.findall(r"Total volume = (\S+)\. ", text)[0])


def snapped(case: Path) -> None:
    start_case(case)
    corners = " ".join(
        f"({x} {y} {z})" for z in (0, SPAN) for x, y in ((0, 0), (LENGTH, 0), (LENGTH, HEIGHT), (0, HEIGHT))
    )
    patches = {"stream": "(0 4 7 3) (3 7 6 2)", "outlet": "(1 2 6 5)", "sides": "(0 1 5 4) (0 3 2 1) (4 5 6 7)"}
    sides = " ".join(f"{name} {{type patch; faces ({faces});}}" for name, faces in patches.items())
    block = "hex (0 1 2 3 4 5 6 7) (50 35 5) simpleGrading (1 1 1)"
    write_dictionary(case, "blockMeshDict", f"vertices ({corners}); blocks ({block}); boundary ({sides});")
    write_dictionary(case, "snappyHexMeshDict", SNAPPY)
    ends = [(CORNER + share * (LENGTH - CORNER), share * RISE) for share in (-0.1, 1.1)]
    nodes = "".join(f"v {x} {y} {z}\n" for x, y in ends for z in (-SPAN, 2 * SPAN))
    (case / "constant/triSurface").mkdir(parents=True, exist_ok=True)
    (case / "constant/triSurface/ramp.obj").write_text(nodes + "f 1 2 4\nf 1 4 3\n", "utf-8")
    run(case, "blockMesh")
    run(case, "snappyHexMesh", "-overwrite")


def dual(case: Path) -> None:
    """Of Gmsh's tetrahedra."""
    start_case(case)
    gmsh.initialize(readConfigFiles=False)
    try:
        for key, value in {"General.Terminal": 0, "Mesh.MeshSizeMax": 0.02, "Mesh.MshFileVersion": 2.2}.items():
            gmsh.option.setNumber(key, value)
        geo = gmsh.model.geo
        points = [
            geo.addPoint(x, y, 0) for x, y in ((0, 0), (CORNER, 0), (LENGTH, RISE), (LENGTH, HEIGHT), (0, HEIGHT))
        ]
        side = geo.addPlaneSurface([geo.addCurveLoop([geo.addLine(points[k], points[(k + 1) % 5]) for k in range(5)])])
        other, volume, floor, ramp, outlet, *stream = (tag for _, tag in geo.extrude([(2, side)], 0, 0, SPAN))
        geo.synchronize()
        groups = {"stream": stream, "outlet": [outlet], "ramp": [ramp], "sides": [side, other, floor]}
        for name, tags in groups.items():
            gmsh.model.addPhysicalGroup(2, tags, name=name)
        gmsh.model.addPhysicalGroup(3, [volume])
        gmsh.model.mesh.generate(3)
        gmsh.write(str(case / "tets.msh"))
    finally:
        gmsh.finalize()
    run(case, "gmshToFoam", str(case / "tets.msh"))
    for zones in (case / "constant/polyMesh").glob("*Zones"):
        zones.unlink()
    run(case, "polyDualMesh", "10", "-overwrite")
