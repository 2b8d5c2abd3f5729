"""The build backend (PEP 517) of `pip install` from source: a build for this machine, on its own libraries."""

import io
import os
import shlex
import subprocess
import sysconfig
import tarfile
import tempfile
from collections.abc import Mapping
from pathlib import Path

from archive import ROOT, metadata, version, write_wheel


def install(build: Path, prefix: Path) -> None:
    subprocess.run(["cmake", "--install", build, "--prefix", prefix, "--strip"], check=True, stdout=subprocess.DEVNULL)


def compile_programs(build: Path) -> None:
    """By scripts/setup; or by plain CMake if CMAKE_ARGS is set, as for a site's own MPI and PETSc."""
    if "CMAKE_ARGS" not in os.environ:
        subprocess.run(
            [ROOT / "scripts/setup", "--no-tests"], check=True, env={**os.environ, "GUSSET_BUILD": str(build)}
        )
        return
    options = shlex.split(os.environ["CMAKE_ARGS"])
    subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DGUSSET_TESTS=OFF", *options], check=True)
    subprocess.run(["cmake", "--build", build, "--parallel", str(len(os.sched_getaffinity(0)))], check=True)


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """`--config-settings build=FOLDER` packs a finished build instead of making one."""
    with tempfile.TemporaryDirectory() as scratch:
        finished = (config_settings or {}).get("build")
        build, prefix = Path(finished or Path(scratch, "build")), Path(scratch, "prefix")
        if not finished:
            compile_programs(build)
        install(build, prefix)
        return write_wheel(prefix, sysconfig.get_platform().replace("-", "_"), Path(wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: Mapping[str, str] | None = None) -> str:
    stem = f"gusset-{version()}"
    files = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in files.split("\0")[:-1]:
            archive.add(ROOT / name, f"{stem}/{name}")
        text, entry = metadata().encode(), tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(text)
        archive.addfile(entry, io.BytesIO(text))
    return f"{stem}.tar.gz"
