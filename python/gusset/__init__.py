"""Runs Gusset's cases, and reads their results. docs/python.md is the manual."""

from gusset.errors import Diverged, GussetError, InputError, Stopped
from gusset.programs import Progress, run
from gusset.results import Result, Table, load

__all__ = ["Diverged", "GussetError", "InputError", "Progress", "Result", "Stopped", "Table", "load", "run"]
