"""report.html, as `gusset report` writes it and as a browser shows it."""

import base64
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from programs import call, solve

MARKUP = "<img src=x>&\"'"
CHANNEL = {
    "grid": {
        "blocks": [
            {"x": [x, x + 1], "y": [0, 0.5], "z": [0, 0.5], "cells": [8, rows, 8]} for x, rows in ((0, 6), (1, 9))
        ]
    },
    "states": {"air": {"mach": 2, "direction": [1, -0.1, 0.05], "temperature": 256, "pressure": 1e4}},
    "initial": "air",
    "boundaries": {
        "inlet": {"type": "supersonic-inflow", "faces": "block1.imin", "state": "air"},
        "outlet": {"type": "outflow", "faces": "block2.imax"},
        MARKUP: {"type": "slip-wall", "faces": "*"},
    },
    "time": {"end": 4e-4},
    "output": {
        "averages": True,
        "planes": {MARKUP: {"x": 1.9}},
        "probes": {MARKUP: [0.5, 0.01, 0.2]},
        "lines": {MARKUP: {"from": [1.5, 0, 0.2], "to": [1.5, 0.5, 0.2]}},
    },
}


def page(folder):
    return Path(folder, "report.html").read_text()


def test_the_report_is_whole_offline_and_made_from_its_folder_alone():
    solve(CHANNEL)
    written = page("case")
    for part in (
        "Cutting planes",
        "schlieren",
        "Cross-sections",
        "Mean wall pressure",
        "Mean profiles",
        "Pressure at the probes",
        "Close-up of a patch",
    ):
        assert part in written
    assert "<img" not in written and "<script" not in written
    assert all(link.startswith(("#", "data:image/png")) for link in re.findall(r'(?:href|src)="([^"]*)"', written))

    Path("case").rename("moved")
    for needless in ("case.yaml", "moved/report.html", "moved/solution.cgns"):
        Path(needless).unlink()
    call("gusset", "report", "moved")
    assert page("moved") == written
    assert "no summary.json" in call("gusset", "report", ".", exits=(2,)).stderr


def test_the_pictures_do_not_depend_on_the_ranks():
    pictures = []
    for ranks in (1, 2):
        solve(CHANNEL | {"time": {"end": 0}, "output": {}}, ranks=ranks)
        pictures.append([base64.b64decode(text) for text in re.findall(r'base64,([^"]*)', page("case"))])
    assert len(pictures[0]) > 10 and pictures[0] == pictures[1]


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_browser_decodes_every_picture_and_nothing_overflows():
    solve(CHANNEL)
    probe = """<script>addEventListener("load", () => {
        const pictures = [...document.querySelectorAll("image")]
            .map(shown => Object.assign(new Image(), {src: shown.href.baseVal}));
        const wide = document.documentElement.scrollWidth > innerWidth;
        const decoded = () => pictures.filter(picture => picture.naturalWidth > 100).length;
        setTimeout(() => { document.title = `decoded ${decoded()}, wide ${wide}` }, 500);
    })</script>"""
    # The page's own policy forbids scripts, this one included.
    Path("probed.html").write_text(re.sub(r"<meta http-equiv[^>]*>", "", page("case")) + probe)
    flags = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        f"--user-data-dir={Path.cwd()}/browser",
        "--window-size=800,600",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]
    shown = subprocess.run(
        ["chromium", *flags, Path("probed.html").resolve().as_uri()], capture_output=True, text=True, timeout=300
    )
    assert re.search(r"<title>(.*?)</title>", shown.stdout)[1] == f"decoded {page('case').count('<image')}, wide false"
