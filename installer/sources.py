"""Fetching what the setup program ships: Python and the wheels, each checked by its hash."""

import hashlib
import http.client
import re
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Sequence
from pathlib import Path

from xlfatigue.files import CommandError, write_atomic

PYTHON_VERSION = "3.12"
PYTHON_URL = "https://www.python.org/ftp/python/3.12.10/python-3.12.10-embed-amd64.zip"
PYTHON_SHA256 = "4acbed6dd1c744b0376e3b1cf57ce906f9dc9e95e68824584c8099a63025a3c3"
PINS = Path(__file__).with_name("pins.txt")
WINDOWS_WHEELS = (
    "--only-binary=:all:",
    "--platform=win_amd64",
    f"--python-version={PYTHON_VERSION}",
)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def fetch_python(url: str, expected: str, cache: Path) -> Path:
    """The archive at `url`, from the cache if it is intact there. A wrong one is never kept."""
    archive = cache / url.rpartition("/")[2]
    if archive.is_file() and sha256(archive) == expected:
        return archive
    try:
        with urllib.request.urlopen(url, timeout=60) as response:
            content = response.read()
    except (OSError, http.client.HTTPException) as error:
        raise CommandError(
            f"cannot download {url} ({error}): fetch it another way and name it with --python"
        ) from error
    found = hashlib.sha256(content).hexdigest()
    if found != expected:
        raise CommandError(f"{url} has the SHA-256 {found}, not {expected}: do not use it")
    cache.mkdir(parents=True, exist_ok=True)
    write_atomic(archive, content, overwrite=True)
    return archive


def fetch_wheels(pins: Path, cache: Path, options: Sequence[str] = WINDOWS_WHEELS) -> list[Path]:
    """The pinned wheels. pip is asked only if the cache lacks one, so a rebuild is offline."""
    hashes = re.findall(r"^[^#\s]+ --hash=sha256:(\w+)", pins.read_text("utf-8"), re.MULTILINE)
    if not _wheels_by_hash(cache).keys() >= set(hashes):
        pip_download(pins, cache, *options)
    wheels = _wheels_by_hash(cache)
    return [wheels[digest] for digest in hashes]


def pip_download(pins: Path, cache: Path, *options: str) -> None:
    """Only whole, checked files reach the cache, which another build may be reading."""
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as draft:
        command = [
            *(sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--require-hashes"),
            *(f"--dest={draft}", f"--requirement={pins}", *options),
        ]
        if subprocess.run(command, check=False).returncode:
            raise CommandError(f"pip could not fetch the files in {pins}: see its message above")
        for file in Path(draft).iterdir():
            file.replace(cache / file.name)


def _wheels_by_hash(cache: Path) -> dict[str, Path]:
    return {sha256(wheel): wheel for wheel in cache.glob("*.whl")}
