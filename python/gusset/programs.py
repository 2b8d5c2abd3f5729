"""Runs the solver as the command line does."""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import IO, Any

from gusset.errors import Diverged, GussetError, InputError, Stopped
from gusset.results import Result


@dataclass(frozen=True)
class Progress:
    """A line that the solver has printed. The figures are None unless it is a row of its table."""

    text: str
    iteration: int | None = None
    residual: float | None = None

    @classmethod
    def of(cls, text: str) -> "Progress":
        words = text.split()
        try:
            return cls(text, int(words[0]), float(words[2]))
        except (ValueError, IndexError):
            return cls(text)


def own_folders() -> list[Path]:
    """Where the programs that belong with this copy of the package are: as pip installed them, or in its checkout."""
    site = Path(__file__).resolve().parents[1]
    files = [file for wheel in metadata.distributions(name="gusset", path=[str(site)]) for file in wheel.files or []]
    installed = [Path(file.locate()).resolve().parent for file in files if file.name == "gusset-grid"]
    # `pip install --target` moves the programs after it has listed them.
    return [*installed, site / "bin", site.parent / "build/bin"]


def find_solver() -> Path:
    """In GUSSET_BIN if that is set; else the package's own, or the one on the PATH."""
    search = os.environ.get("GUSSET_BIN") or os.pathsep.join([*map(str, own_folders()), os.environ.get("PATH", "")])
    if found := shutil.which("gusset", path=search):
        return Path(found).absolute()
    raise GussetError("the program `gusset` was not found. Put its folder on the PATH, or name it in GUSSET_BIN.")


def launcher(solver: Path, ranks: int) -> list[str]:
    if ranks < 1:
        raise InputError(f"ranks must be 1 or more, not {ranks}.")
    own = [path for path in (solver.with_name("gusset-mpirun"), solver.with_name("mpirun")) if path.exists()]
    return [str(own[0]) if own else "mpirun", "-n", str(ranks)] if ranks > 1 else []


def as_yaml(value: object, indent: int | None = None) -> str:
    """JSON is YAML, and keeps every string a string."""

    def plain(item: Any) -> object:
        if isinstance(item, Mapping):
            return dict(item)
        return item.tolist() if hasattr(item, "tolist") else os.fspath(item)

    return json.dumps(value, default=plain, ensure_ascii=False, indent=indent)


def follow(command: list[str], errors: IO[str], progress: Callable[[Progress], None] | None) -> int:
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, encoding="utf-8", errors="replace"
    ) as process:
        assert process.stdout
        try:
            for line in process.stdout:
                if progress:
                    progress(Progress.of(line.rstrip("\n")))
        except BaseException:
            process.terminate()  # It then writes a checkpoint.
            process.communicate()
            raise
    return process.returncode


def run(
    case: str | os.PathLike[str] | Mapping[str, Any],
    *,
    set: Mapping[str, object] | None = None,
    ranks: int = 1,
    output: str | os.PathLike[str] | None = None,
    restart: bool = False,
    progress: bool | Callable[[Progress], None] = False,
) -> Result:
    """Solves a case file, or a case given as a dict, whose paths then start from the working folder.

    `set` changes keys, as --set does. The results go to `output`: by default CASE.out, or a new folder for a dict.
    `progress` prints the solver's lines, or is called with each. A run that ends without an answer raises.
    """
    solver = find_solver()
    with ExitStack() as stack:
        if isinstance(case, Mapping):
            file = stack.enter_context(tempfile.NamedTemporaryFile("w", -1, "utf-8", None, ".yaml", "case-", "."))
            file.write(as_yaml(case, indent=1))
            file.flush()
            path = Path(file.name).absolute()
        else:
            path = Path(case).absolute()
        folder = Path(path.stem + ".out" if output is None else output).absolute()
        command = [*launcher(solver, ranks), str(solver), "run", str(path), "-o", str(folder)]
        command += [f"--set={key}={as_yaml(value)}" for key, value in (set or {}).items()] + ["--restart"] * restart
        errors = stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace"))
        show = (lambda line: print(line.text, flush=True)) if progress is True else progress or None
        status = follow(command, errors, show)
        errors.seek(0)
        message = errors.read().strip()
    if status == 0:
        return Result(folder)
    if status in (3, 4):
        result = Result(folder)
        raise (Diverged if status == 3 else Stopped)(result.summary.get("message", message), result)
    raise (InputError if status == 2 else GussetError)(message or f"gusset ended with status {status}.")
