"""Minimum-length nozzle.

Planar and inviscid, designed by `gusset-grid make` to take Mach 1.05 to a uniform Mach 2.4. The reference is that
design, from the method of characteristics; the mean is mass-weighted, on the exit plane.
"""

from validation.harness.study import Study

GROUP = "scramjet"
HEADLINE = ("Characteristics", "Exit Mach number")


def check(study: Study) -> None:
    end = study.solve("shape", {"solver.max-iterations": 0}, exits=(0, 4)).surface("nozzle-wall")["x"][-1]
    cuts = {"planes": {"exit": {"x": end}}, "lines": {"exit": {"from": [end, 0], "to": [end, 0.03]}}}
    run = study.solve("nozzle", {"output": cuts})
    study.near("Exit Mach number", run.summary["planes"]["exit"]["mach"], 2.4, 0.005)
    line = run.table("lines/exit.csv")
    study.show("Its least and greatest across the exit", f"{line['mach'].min():.4f}, {line['mach'].max():.4f}")
    with study.plot("mach", "Mach number", "y [m]") as axes:
        axes.plot(line["mach"], line["y"], ".-", label="Gusset")
        axes.axvline(2.4, color="black", linestyle="--", label="design")
