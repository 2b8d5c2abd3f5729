"""What a cell costs in Gusset and in its peers, and how near each kernel is to the machine's limits."""

import shutil
from argparse import Namespace
from pathlib import Path

from benchmarks import openfoam, su2
from benchmarks.measure import CASES, CHANNEL, figures, packed_shares, solve
from benchmarks.tables import Row, measurements, table

Costs = dict[str, dict[str, float]]

HYDROGEN = "{mach: 2, temperature: 1200, pressure: 1e4, mole-fractions: {H2: 2, O2: 1, N2: 3.7, OH: 0.01, H2O: 0.1}}"
ODD = "grid.blocks.0.cells=[83, 41, 21]"
# The cases of a group take turns in one program.
GROUPS: list[dict[str, list[object]]] = [
    {"structured": [CHANNEL], "patched": [CHANNEL, "grid.blocks.1.cells=[80, 47, 23]"]},
    {
        "odd": [CHANNEL, ODD, "grid.blocks.1.cells=[83, 41, 21]"],
        "odd-patched": [CHANNEL, ODD, "grid.blocks.1.cells=[83, 47, 23]"],
    },
    {"air": [CHANNEL], "reacting": [CHANNEL, "gas=h2-air-7", f"states.freestream={HYDROGEN}"]},
    {"unstructured": [CHANNEL, "grid.engine=unstructured"]},
    {"fifth": [CASES / "vortex.yaml", "scheme.order=5"]},
    {"duct": [CASES / "duct.yaml"], "vortex": [CASES / "vortex.yaml"]},
]
LARGE: dict[str, list[object]] = {"small": [CHANNEL], "large": [CHANNEL, "grid.refine=3.15"]}
HOT_LOOPS = {
    "LDFSS": r"flux_loop<.*Ldfss, 3>",
    "van Albada": r"Muscl<.*VanAlbada",
    "fifth order's central flux": r"central_flux<3>",
    "viscous flux": r"viscous_loop<3|add_diffusion<3",
    "gradients": r"write_gradients<3>|CellGradients::apply<3>",
}
# Flops and bytes for a cell, estimated from the source. The bytes are those that must cross the memory bus; what is
# written counts twice, as in the measure of bandwidth.
KERNELS = {
    "limiter": ("Limiter, three directions, in L1", 15 * 30, 0),
    "flux": ("LDFSS with its thermodynamics, three faces, in L1", 3 * 190, 0),
    # Primitives, metrics and residual; the unstructured engine adds gradient weights and gradients.
    "structured": ("Euler residual, structured", 1150, 40 + 96 + 80),
    "unstructured": ("Euler residual, unstructured", 2300, 80 + 288 + 80 + 168 + 360),
    "duct": ("Turbulent residual on the duct, structured", 2300, 96 + 168 + 96 + 72 + 432 + 96),
    # Three central fluxes of 400, three viscous ones of 110, and the gradients, sensor and thermodynamics.
    "fifth": ("Fifth-order viscous residual on the vortex", 3 * (400 + 110) + 250, 40 + 96 + 80 + 3 * (96 + 32 + 24)),
    # Seven single-precision blocks of 25 entries, with their indices and the vectors.
    "jacobian": ("Jacobian, by 33 fluxes", 33 * 190, 2 * 700 + 96 + 40),
    "factorisation": ("ILU factorisation", 10 * 250, 2 * 700 + 36),
    "sweeps": ("ILU sweeps", 7 * 50, 700 + 40 + 160),
    "orthogonalisation": ("Gram-Schmidt against eight vectors", 8 * 20, 2 * 8 * 10 + 40 + 120),
}


def time_group(group: dict[str, list[object]]) -> Costs:
    words = [word for case in group.values() for word in ("and", *case)]
    return dict(zip(group, figures("bench_residual", *words[1:]), strict=True))


def take_turns(work: Path, options: Namespace) -> tuple[Costs, dict[str, float]]:
    """Gusset's costs, and the peers' [ns]: each the best of three rounds, but the ratios their median."""
    peers = {}
    if shutil.which("rhoCentralFoam"):
        openfoam.set_up(work / "foam")
        peers["rhoCentralFoam"] = lambda: openfoam.step_nanoseconds(work / "foam")
    if options.su2:
        start = solve(CHANNEL, work / "start", "solver.max-iterations=0")
        cells = su2.write_mesh(su2.CASES["channel"], start.folder / "solution.cgns", work / "explicit")
        peers["SU2"] = lambda: 1e9 * su2.stage_seconds(options.su2, work / "explicit") / cells
    own, theirs = [], []
    for _ in range(3):
        own.append({name: cost for group in GROUPS for name, cost in time_group(group).items()})
        theirs.append({name: measure() for name, measure in peers.items()})
    costs = {
        name: {key: sorted(turn[name][key] for turn in own)[1 if key == "ratio" else 0] for key in cost}
        for name, cost in own[0].items()
    }
    return costs, {name: min(turn[name] for turn in theirs) for name in peers}


def against_peers(costs: Costs, peers: dict[str, float]) -> list[Row]:
    rows: list[Row] = [(f"{peer}, one explicit stage", f"{cost:.0f} ns") for peer, cost in peers.items()]
    for engine in ("structured", "unstructured"):
        own = costs[engine]
        rows.append((f"Euler residual, {engine}", f"{own['residual']:.0f} ns; a stage {own['stage']:.0f} ns"))
        for peer, cost in peers.items():
            ratio = cost / own["residual"]
            measured = f"{ratio:.1f} times as fast; a stage {cost / own['stage']:.1f} times"
            rows.append((f"{engine.capitalize()}, against {peer}", measured))
    if "rhoCentralFoam" in peers:
        stage = costs["vortex"]["stage"]
        ratio = peers["rhoCentralFoam"] / stage
        label = "One stage of the 64-cubed vortex, viscous, with Ducros blending"
        rows.append((label, f"{stage:.0f} ns: {ratio:.1f} times as fast as rhoCentralFoam"))
    return rows


def against_itself(costs: Costs) -> list[Row]:
    rows: list[Row] = [
        (label, f"{costs[name]['ratio']:.2f} times the structured cost")
        for name, label in (
            ("patched", "Patched in y and z"),
            ("odd-patched", "The same with 83 cells along each block"),
            ("reacting", "Seven species, reacting"),
            ("large", "On 4 million cells"),
        )
        if name in costs
    ]
    if "large" in costs:
        small, large = costs["small"]["set_up"], costs["large"]["set_up"]
        measured = f"{large:.0f} ns: {large / small:.2f} times that on 128,000"
        rows.append(("Set-up on 4 million cells", measured))
    return rows


def roofline(costs: Costs) -> str:
    rounds = [figures("bench_kernels", CHANNEL)[0] for _ in range(2)]
    bandwidth, peak = (max(turn[key] for turn in rounds) for key in ("gigabytes_a_second", "gigaflops"))
    rows: list[Row] = []
    for name, (label, flops, size) in KERNELS.items():
        cost = costs[name]["residual"] if name in costs else min(turn[name] for turn in rounds)
        bound, limit = max((flops / peak, "arithmetic"), (size / bandwidth, "memory"))
        rows.append((label, str(flops), str(size), f"{bound:.0f} ns, {limit}", f"{cost:.0f} ns", f"{bound / cost:.0%}"))
    vectors = ", ".join(f"{name} {share:.0%}" for name, share in packed_shares(HOT_LOOPS).items())
    return f"""### Roofline

One core moved {bandwidth:.1f} GB/s and did {peak:.0f} Gflop/s in the same run. A kernel's bound is the larger of its
arithmetic and memory times. Flops and bytes are for a cell, estimated from the source. The
peak is that of fused multiply-adds alone, so a kernel whose operations do not fuse cannot pass half of it. One whose
data stay in the last-level cache can pass its bound.

{table(("Kernel", "Flops", "Bytes", "Bound", "Measured", "Share"), rows)}

Of the floating-point instructions in the hot loops' machine code, these shares work on whole vectors
({rounds[0]["lanes"]:.0f} doubles): {vectors or "not counted on this processor"}."""


def section(work: Path, options: Namespace) -> str:
    costs, peers = take_turns(work, options)
    if options.large:
        costs |= time_group(LARGE)
    return f"""Second order, one core, on the 160 x 40 x 20 channel unless stated. Each time is CPU time, the best of
three rounds in which the programs take turns. A stage is a residual with its update and its share of finding the time
step; the peers cannot time a residual alone. rhoCentralFoam uses Kurganov's flux, SU2 its vectorised Roe flux in five
stages, and both van Albada's limiter. Ratios between Gusset's own cases are medians of runs that alternate.
Rows of 80 cells start on cache lines, and a patch cuts them to 78, which do not. Rows of 83 never do.

{measurements(against_peers(costs, peers) + against_itself(costs))}

{roofline(costs)}"""
