"""Packs an installed copy of Gusset as a wheel (the "Binary distribution format" of packaging.python.org).

The wheel's data folder is the prefix as `cmake --install` lays it out, so the programs start without Python.
"""

import base64
import csv
import hashlib
import io
import re
import stat
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def version() -> str:
    found = re.search(r"project\(Gusset VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found
    return found[1]


def metadata() -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {version()}",
        f"Summary: {project['description']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {need}" for need in project["dependencies"]),
    ]
    for extra, needs in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "\n".join([*lines, "Description-Content-Type: text/markdown", "", (ROOT / "README.md").read_text()])


def places(prefix: Path, stem: str) -> Iterator[tuple[str, Path]]:
    """Each file under the prefix, and its name in the wheel."""
    moved = {"share/gusset/python": "", "bin": f"{stem}.data/scripts/", "": f"{stem}.data/data/"}
    for path in sorted(path for path in prefix.rglob("*") if path.is_file()):
        folder = next(folder for folder in moved if path.is_relative_to(prefix / folder))
        yield moved[folder] + path.relative_to(prefix / folder).as_posix(), path


def write_wheel(prefix: Path, platform: str, folder: Path) -> Path:
    stem, tag = f"gusset-{version()}", f"py3-none-{platform}"
    wheel = folder / f"{stem}-{tag}.whl"
    record = io.StringIO()
    rows = csv.writer(record, lineterminator="\n")
    with zipfile.ZipFile(wheel, "w") as archive:

        def add(name: str, data: bytes, mode: int = 0o644) -> None:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | mode) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            rows.writerow([name, f"sha256={digest}", len(data)])

        for name, path in places(prefix, stem):
            add(name, path.read_bytes(), 0o755 if path.stat().st_mode & stat.S_IXUSR else 0o644)
        info = f"{stem}.dist-info"
        add(f"{info}/METADATA", metadata().encode())
        add(f"{info}/LICENSE", (ROOT / "LICENSE").read_bytes())
        add(f"{info}/WHEEL", f"Wheel-Version: 1.0\nGenerator: gusset\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
        rows.writerow([f"{info}/RECORD", "", ""])
        add(f"{info}/RECORD", record.getvalue().encode())
    return wheel
