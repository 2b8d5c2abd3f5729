"""Writes docs/validation.md from each case's description and kept result."""

import ast
import json
import re
from collections import Counter
from pathlib import Path

from validation.harness.paths import CASES, ROOT, case_names

GROUPS = {
    "inviscid": "Inviscid flow on hybrid grids",
    "viscous": "Viscous and turbulent flow",
    "reacting": "Reacting flow",
    "combustor": "Combustors against experiment",
    "walls": "Walls, solids, bleed and heat",
    "scramjet": "Scramjets",
    "unsteady": "Unsteady flow",
    "eddies": "Fifth order and large eddies",
    "interaction": "Shock and boundary layer; high enthalpy",
    "grids": "Adaptation and error bars",
    "robustness": "Robustness",
}

INTRODUCTION = """# Validation

Every reference is exact theory, another code or an experiment. A limit that is missed stays as it is, with the cause.
`validation/run` writes this page; [validation/README.md](../validation/README.md) tells how to run and add cases.
Each row below gives one of a case's figures, and the verdict on all of its limits.
"""


class Case:
    def __init__(self, name: str):
        # Parsed and not imported, so that the page needs none of the cases' libraries.
        module = ast.parse((CASES / name / "check.py").read_text("utf-8"))
        constants = {ast.unparse(line.targets[0]): line.value for line in module.body if isinstance(line, ast.Assign)}
        self.name = name
        self.group = ast.literal_eval(constants["GROUP"])
        if self.group not in GROUPS:
            raise ValueError(f"{name}/check.py: GROUP must be one of {', '.join(GROUPS)}")
        title, _, self.description = (ast.get_docstring(module) or name).partition("\n")
        self.title = title.rstrip(".")
        self.headline = ast.literal_eval(constants["HEADLINE"]) if "HEADLINE" in constants else ("", "")
        kept = CASES / name / "result.json"
        self.result = json.loads(kept.read_text("utf-8")) if kept.exists() else None

    def link(self) -> str:
        return f"[{self.title}](#{self.name})"

    def verdict(self) -> str:
        counts = Counter(row["verdict"] for row in self.result["rows"]) if self.result else Counter()
        if counts["missed"]:
            return f"**{counts['missed']} of {counts['missed'] + counts['holds']} missed**"
        return "not run" if not counts["holds"] else "partly skipped" if counts["skipped"] else "holds"

    def overview(self) -> str:
        reference, quantity = self.headline
        rows = self.result["rows"] if self.result else []
        figure = next((row["measured"] for row in rows if row["quantity"] == quantity), "not measured")
        error = re.search(r"\((.*%)\)", figure)
        shown = (re.sub(r" \[.*\]", "", quantity), error[1]) if error else (quantity, figure)
        return table_row(self.link(), reference, *shown, self.verdict())

    def details(self) -> list[str]:
        lines = [f'<a id="{self.name}"></a>', "", f"### {self.title}", "", self.description.strip(), ""]
        if not self.result:
            return [*lines, "Not run.", ""]
        lines += [table_row("Quantity", "Measured", "Limit", "Verdict", "Note"), "|---" * 5 + "|"]
        for row in self.result["rows"]:
            verdict = "**missed**" if row["verdict"] == "missed" else row["verdict"]
            lines.append(table_row(row["quantity"], row["measured"], row["limit"], verdict, row["note"]))
        return [
            *lines,
            "",
            *(f"![{Path(plot).stem}](../validation/{self.name}/{plot})" for plot in self.result["plots"]),
            "",
        ]


def table_row(*cells: object) -> str:
    return "| " + " | ".join(" ".join(str(cell).replace("|", "\\|").split()) for cell in cells) + " |"


def write_page() -> Path:
    cases = sorted(map(Case, case_names()), key=lambda case: list(GROUPS).index(case.group))
    lines = [INTRODUCTION, table_row("Case", "Reference", "Figure", "Error", "Verdict"), "|---" * 5 + "|"]
    lines += [*(case.overview() for case in cases if any(case.headline)), ""]
    others = [case for case in cases if not any(case.headline)]
    doubtful = [f"- {case.link()}: {case.verdict()}" for case in others if case.verdict() != "holds"]
    lines += [f"{len(others)} more cases are further down. Their limits hold{', except in:' if doubtful else '.'}", ""]
    lines += [*doubtful, ""]
    for group, heading in GROUPS.items():
        if details := [line for case in cases if case.group == group for line in case.details()]:
            lines += [f"## {heading}", "", *details]
    page = ROOT / "docs/validation.md"
    page.write_text("\n".join(lines).rstrip() + "\n", "utf-8")
    return page
