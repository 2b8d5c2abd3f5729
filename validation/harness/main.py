"""Runs validation cases, keeps each one's result beside it, and writes docs/validation.md from all the results."""

import argparse
import importlib
import json
import sys
from dataclasses import asdict
from pathlib import Path

from validation.harness.page import write_page
from validation.harness.paths import CASES, case_names


def run_case(name: str, data: Path | None, reuse: bool, large: bool) -> bool:
    """Returns whether nothing was missed."""
    from validation.harness.study import RunFailed, Skipped, Study

    print(name, flush=True)
    study = Study(name, data, reuse, large)
    try:
        importlib.import_module(f"validation.{name}.check").check(study)
    except Skipped as reason:
        study.skip("Further comparisons" if study.rows else "All comparisons", str(reason))
    except RunFailed as failure:
        study.verdict("Every run finishes", "no", "yes", holds=False, cause=str(failure))
    result = {"rows": [asdict(row) for row in study.rows], "plots": study.plots, "cpu_seconds": study.cpu_seconds()}
    (CASES / name / "result.json").write_text(json.dumps(result, indent=1, ensure_ascii=False) + "\n", "utf-8")
    return all(row.verdict != "missed" for row in study.rows)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="validation/run", description=__doc__, epilog=f"Cases: {', '.join(case_names())}"
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", help="default: all")
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help="outside files; comparisons that need one are skipped without it"
    )
    parser.add_argument(
        "--reuse", action="store_true", help="do not repeat a run whose case file and options are unchanged"
    )
    parser.add_argument(
        "--large", action="store_true", help="also solve rest_inlet's finest grids, which take two cores and 12 GB"
    )
    parser.add_argument("--no-page", action="store_true", help="leave docs/validation.md as it is")
    parser.add_argument("--page-only", action="store_true", help="run nothing; write the page from the kept results")
    options = parser.parse_args()
    names = [Path(case).name.replace("-", "_") for case in options.cases] or case_names()
    if unknown := [name for name in names if name not in case_names()]:
        parser.error(f"no case {unknown[0]}; the cases are {', '.join(case_names())}")
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    try:
        wanted = [] if options.page_only else names
        missed = [name for name in wanted if not run_case(name, options.data, options.reuse, options.large)]
    except ModuleNotFoundError as error:
        parser.error(f"{error}; run scripts/setup --validation")
    if not options.no_page:
        print(f"Wrote {write_page()}")
    if missed:
        print(f"A limit is missed in: {', '.join(missed)}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
