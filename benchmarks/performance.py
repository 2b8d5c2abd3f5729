"""Measures Gusset and its peers side by side, and writes docs/performance.md. It needs two idle cores."""

import argparse
import re
import tempfile
import textwrap
from pathlib import Path

from benchmarks import answers, burning, costs, eddies, first_run, inlet, meshes, scaling, studies
from validation.harness.paths import ROOT

PAGE = ROOT / "docs/performance.md"
SECTIONS = {
    "answers": ("Time to an answer", answers.section),
    "meshes": ("On unstructured grids", meshes.section),
    "burning": ("Burning flow", burning.section),
    "inlet": ("The REST-class inlet", inlet.section),
    "studies": ("Adaptation and error bars", studies.section),
    "sweeps": ("Sweeps", studies.sweep_section),
    "costs": ("Cost a cell", costs.section),
    "eddies": ("Fifth order", eddies.section),
    "scaling": ("Many ranks", scaling.section),
    "first-run": ("The first run", first_run.section),
}


INTRODUCTION = """# Performance

`benchmarks/run --su2 SU2_CFD --data DIR --large` writes this page, after `scripts/setup --validation`. The peers are
Debian's `openfoam`, and SU2 8. The figures are from two virtual cores, whose speed varies by up to a factor of two with
their host's load, so trust the ratios more than the times. `gusset run --timing` shows where any run's time went. The
other programs in `benchmarks/` measure [patching](patching.md), [fluxes](models.md), [chemistry](gases.md) and
[averages](results.md)."""


def processor() -> str:
    text = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", text)
    vectors = "AVX-512" if "avx512f" in text else "AVX2" if "avx2" in text else "neither AVX2 nor AVX-512"
    return f"Processor: {model.group(1) if model else 'unnamed'}, with {vectors}."


def rewrap(text: str) -> str:
    """Fills each paragraph and list item, whose figures may have changed its lines' lengths."""

    def fill(part: str) -> str:
        indent = "  " if part.startswith("- ") else ""
        return textwrap.fill(" ".join(part.split()), 120, subsequent_indent=indent, break_on_hyphens=False)

    return "\n\n".join(
        block if block.startswith("|") else "\n".join(map(fill, re.split(r"\n(?=- )", block)))
        for block in text.split("\n\n")
    )


def write_section(title: str, text: str) -> None:
    """Replaces one section of the page, and keeps the others."""
    parts = re.split(r"^## (.*)$", PAGE.read_text("utf-8") if PAGE.exists() else "", flags=re.MULTILINE)
    bodies = dict(zip(parts[1::2], parts[2::2], strict=True)) | {title: f"{processor()}\n\n{text}"}
    sections = [f"## {name}\n\n{bodies[name].strip()}" for name, _ in SECTIONS.values() if name in bodies]
    PAGE.write_text(rewrap("\n\n".join([INTRODUCTION, *sections])) + "\n", "utf-8")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("--su2", type=lambda text: Path(text).resolve(), help="the program SU2_CFD, to compare with")
    parser.add_argument("--data", type=Path, help="the folder that holds tmr/flat-plate, su2 and mechanisms")
    parser.add_argument("--large", action="store_true", help="also measure grids of 4 million cells")
    parser.add_argument("--inlet", type=Path, help="a converged run of the inlet, to save solving it again")
    parser.add_argument("--only", choices=SECTIONS, help="measure one section of the page, and keep the others")
    options = parser.parse_args()
    if options.su2 and not options.su2.is_file():
        parser.error(f"{options.su2} is not a file; --su2 takes the path of the program SU2_CFD")
    if options.data and not (options.data / answers.PLATE_GRID).is_file():
        parser.error(f"{options.data} has no {answers.PLATE_GRID}")
    return options


def main() -> None:
    options = read_options()
    for name in [options.only] if options.only else SECTIONS:
        title, measure = SECTIONS[name]
        with tempfile.TemporaryDirectory() as folder:
            text = measure(Path(folder), options)
        write_section(title, text)
        print(f"## {title}\n\n{text}\n", flush=True)


if __name__ == "__main__":
    main()
