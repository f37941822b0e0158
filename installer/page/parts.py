"""Fetching what the page holds: Pyodide and the wheels, each checked by its hash."""

import hashlib
import io
import json
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from installer import sources
from xlfatigue.files import CommandError, write_atomic

PYODIDE = "314.0.3"
PYODIDE_SHA256 = "d7f7d24f8db486c7eda7280f3b0f7517524c8e43e8b086c6ee6ae8016658b484"
PINS = Path(__file__).with_name("pins.txt")
LOCK = "pyodide-lock.json"
_RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", LOCK)
_COMPILED = ("numpy", "scipy", "lxml")
_ANY_PYTHON = ("--only-binary=:all:", "--ignore-requires-python")


def runtime(cache: Path) -> dict[str, bytes]:
    """The files of Pyodide that a browser needs. npm is asked only if the cache lacks them."""
    archive = cache / f"pyodide-{PYODIDE}.tgz"
    if not (archive.is_file() and sources.sha256(archive) == PYODIDE_SHA256):
        content = _checked(archive.name, _npm_pack(f"pyodide@{PYODIDE}"), PYODIDE_SHA256)
        cache.mkdir(parents=True, exist_ok=True)
        write_atomic(archive, content, overwrite=True)
    with tarfile.open(archive) as package:
        files = {name: package.extractfile(f"package/{name}") for name in _RUNTIME}
        return {name: file.read() for name, file in files.items() if file}


def wheels(lock: bytes, cache: Path) -> list[zipfile.ZipFile]:
    xlsxwriter, carrier = sources.fetch_wheels(PINS, cache, _ANY_PYTHON)
    packages = json.loads(lock)["packages"]
    contents = [*carried(carrier, [packages[name] for name in _COMPILED]), xlsxwriter.read_bytes()]
    return [zipfile.ZipFile(io.BytesIO(content)) for content in contents]


def carried(carrier: Path, wanted: Sequence[Mapping[str, str]]) -> list[bytes]:
    """The files in an archive that these entries of Pyodide's lock file name."""
    with zipfile.ZipFile(carrier) as archive:
        members = {name.rpartition("/")[2]: name for name in archive.namelist()}
        found = []
        for name, digest in ((each["file_name"], each["sha256"]) for each in wanted):
            if name not in members:
                raise CommandError(f"{carrier.name} has no {name}: move both pins together")
            found.append(_checked(name, archive.read(members[name]), digest))
        return found


def _checked(name: str, content: bytes, expected: str) -> bytes:
    found = hashlib.sha256(content).hexdigest()
    if found != expected:
        raise CommandError(f"{name} has the SHA-256 {found}, not {expected}: do not use it")
    return content


def program(name: str) -> str:
    if (found := shutil.which(name)) is None:
        raise CommandError(f"{name} was not found: install Node.js, with npm")
    return found


def _npm_pack(package: str) -> bytes:
    with tempfile.TemporaryDirectory() as draft:
        command = [program("npm"), "pack", "--loglevel=error", package]
        if subprocess.run(command, cwd=draft, stdout=subprocess.DEVNULL, check=False).returncode:
            raise CommandError(f"npm could not fetch {package}: see its message above")
        return next(Path(draft).iterdir()).read_bytes()
