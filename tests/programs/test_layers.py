"""Each folder includes only from the rows above it in docs/architecture.md."""

import re

from programs import ROOT

TABLE = (ROOT / "docs/architecture.md").read_text().split("\n## ")[0]
ROWS = [re.findall(r"`(\w+)/`", line.split("|")[1]) for line in TABLE.splitlines() if line.startswith("| `")]


def test_includes_follow_the_table():
    assert {"solver", "output"} in map(set, ROWS)
    for number, row in enumerate(ROWS[:-1]):
        above = {folder for earlier in ROWS[:number] for folder in earlier}
        for folder in row:
            for file in (ROOT / folder).rglob("*.[ch]pp"):
                assert set(re.findall(r'#include "(\w+)/', file.read_text())) <= above | {folder}, file
