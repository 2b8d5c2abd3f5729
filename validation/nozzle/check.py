"""Minimum-length nozzle.

Inviscid, planar and round, designed by `gusset-grid make` to take Mach 1.05 to a uniform Mach 2.4. The reference
is that design, from the method of characteristics; the mean is mass-weighted, on the exit plane.
"""

from validation.harness.study import Study

GROUP = "scramjet"
HEADLINE = ("Characteristics", "Exit Mach number")


def check(study: Study) -> None:
    with study.plot("mach", "Mach number", "y [m]") as axes:
        for geometry, label in (("planar", ""), ("axisymmetric", ", round")):
            shape = {"grid.geometry": geometry, "grid.blocks.0.nozzle.axisymmetric": bool(label)}
            end = study.solve("shape", shape | {"solver.max-iterations": 0}, exits=(0, 4)).surface("nozzle-wall")["x"][
                -1
            ]
            cuts = {"planes": {"exit": {"x": end}}, "lines": {"exit": {"from": [end, 0], "to": [end, 0.03]}}}
            run = study.solve(geometry, shape | {"output": cuts})
            study.near(f"Exit Mach number{label}", run.summary["planes"]["exit"]["mach"], 2.4, 0.005)
            line = run.table("lines/exit.csv")
            study.show("Its least and greatest across the exit", f"{line['mach'].min():.4f}, {line['mach'].max():.4f}")
            axes.plot(line["mach"], line["y"], ".-", label=geometry)
        axes.axvline(2.4, color="black", linestyle="--", label="design")
