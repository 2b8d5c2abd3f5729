"""portable.py BUILD: packs a finished build on Debian's MPICH, with its launcher and every library but the C library's,
as a wheel in that folder."""

import platform
import re
import shutil
import subprocess
import sys
import tempfile
from os.path import relpath
from pathlib import Path

from archive import write_wheel
from backend import install

# These belong to the loader, and must be the machine's own.
C_LIBRARY = re.compile(r"(libc|libm|libmvec|libdl|librt|libpthread|libresolv|libutil)\.so")
HYDRA = {"mpirun": Path("/usr/bin/mpiexec.hydra"), "hydra_pmi_proxy": Path("/usr/bin/hydra_pmi_proxy")}
# With its own folder on the PATH, `gusset` is found in an environment that has not been activated.
LAUNCHER = """#!/bin/sh
here=$(dirname "$(readlink -f "$0")")
PATH=$here:$PATH exec "$here/../libexec/gusset/mpi/mpirun" "$@"
"""


def output(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def is_program(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def libraries(program: Path) -> dict[str, Path]:
    listed = re.findall(r"^\s*(\S+) => (/\S+)", output("ldd", program), re.MULTILINE)
    return {name: Path(path) for name, path in listed if not C_LIBRARY.match(name)}


def package_of(file: Path) -> str:
    """Debian lists some files under /lib and others under /usr/lib, which are one folder."""
    return output("dpkg-query", "--search", "*/" + "/".join(file.resolve().parts[-2:])).split(":")[0]


def bundle(prefix: Path) -> None:
    folder, mpi = prefix / "libexec/gusset/lib", prefix / "libexec/gusset/mpi"
    folder.mkdir(parents=True)
    mpi.mkdir()
    for name, source in HYDRA.items():
        shutil.copy(source, mpi / name)
    (prefix / "bin/gusset-mpirun").write_text(LAUNCHER)

    needed: dict[str, Path] = {}
    for program in [path for path in prefix.rglob("*") if is_program(path)]:
        needed |= libraries(program)
        output("patchelf", "--force-rpath", "--set-rpath", f"$ORIGIN/{relpath(folder, program.parent)}", program)
    for name, source in needed.items():
        shutil.copy(source, folder / name)
        # A library without a path of its own takes the program's.
        output("patchelf", "--remove-rpath", folder / name)

    notices = prefix / "share/doc/gusset/licences"
    packages = sorted({package_of(file) for file in [*needed.values(), *HYDRA.values()]})
    for package in packages:
        shutil.copy(Path("/usr/share/doc", package, "copyright"), notices / package)
    shutil.copytree("/usr/share/common-licenses", notices / "common-licenses")
    sources = output("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}\n", *packages)
    heading = "The libraries are built from these Debian source packages, kept at snapshot.debian.org:"
    (notices / "SOURCES").write_text("\n".join([heading, *sorted(set(sources.splitlines())), ""]))


def main(build: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        install(build, Path(scratch))
        bundle(Path(scratch))
        glibc = platform.libc_ver()[1].replace(".", "_")
        print(write_wheel(Path(scratch), f"manylinux_{glibc}_{platform.machine()}", build))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
