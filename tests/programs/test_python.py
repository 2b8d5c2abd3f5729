"""The package in python/."""

import sys
from pathlib import Path

import numpy as np
import pytest
from flows import changed, columns, wedge, write_profile
from programs import BIN, ROOT, solve, write_yaml


@pytest.fixture
def gusset(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "python")
    monkeypatch.setenv("GUSSET_BIN", str(BIN))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return __import__("gusset")


def test_a_file_and_a_dict_give_the_command_lines_results(gusset):
    case = changed(wedge(), output={"lines": {"rake": {"from": [0.9, 0.3], "to": [0.9, 0.9]}}})
    expected = solve(changed(case, states=wedge(mach=4)["states"]), "command")
    seen = []
    from_file = gusset.run(
        write_yaml("-odd name.yaml", case), set={"states.air.mach": np.float64(4)}, progress=seen.append
    )
    from_dict = gusset.run(case, set={"states.air.mach": 4})
    for result in (from_file, from_dict, gusset.load("-odd name.out")):
        assert result.summary["boundaries"] == expected["boundaries"]
        assert np.array_equal(result.surface("ramp")["pressure"], columns("command/surfaces/ramp.csv")["pressure"])
        assert np.array_equal(result.line("rake")["mach"], columns("command/lines/rake.csv")["mach"])
        assert len(result.history()["iteration"]) == expected["iterations"]
    assert [line.iteration for line in seen if line.iteration][-1] == expected["iterations"]
    assert not list(Path().glob("case-*.yaml"))
    with pytest.raises(KeyError, match="It has: ramp"):
        from_file.surface("floor")


def test_a_dicts_paths_start_from_the_working_folder_on_two_ranks(gusset):
    case = wedge()
    case["initial"] = {"state": "air", "profile": Path(write_profile("start é.csv", x=[0, 1], mach=[3, 3]))}
    assert gusset.run(case, ranks=2, output="there").summary["ranks"] == 2


def test_errors_carry_the_programs_message(gusset):
    with pytest.raises(gusset.InputError, match='unknown flux "ldfs"; did you mean "ldfss"'):
        gusset.run(wedge(), set={"scheme.flux": "ldfs"})
    with pytest.raises(gusset.InputError, match=r"\$\(touch y\), \[1\]"):
        gusset.run(wedge(), set={"scheme.flux": "$(touch y), [1]"})
    with pytest.raises(gusset.Stopped, match="max-iterations") as stopped:
        gusset.run(wedge(), set={"solver.max-iterations": 2}, output="short")
    assert stopped.value.result.summary["iterations"] == 2
    assert gusset.run(wedge(), output="short", restart=True).summary["status"] == "converged"
