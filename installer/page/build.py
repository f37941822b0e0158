"""Build xlfatigue.html: one file that opens from disk and calculates in the browser."""

import argparse
import base64
import gzip
import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from installer import sources
from installer.build import default_cache
from installer.page import bytecode, parts
from installer.runtime import CHECKOUT
from xlfatigue.files import CommandError, check_target, write_atomic
from xlfatigue.web.views import shell

STATIC = CHECKOUT / "xlfatigue" / "web" / "static"
MOST_BYTES = 45_000_000
POLICY = (
    "default-src data: blob: 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval'; "
    "form-action 'none'; base-uri 'none'"
)
"""It names no network source, so the browser itself refuses any request."""

_FOR_DEVELOPERS = ("*/tests/*", "*.pyi", "*.pxd", "*.pxi", "*.pyx", "*.h", "*.a")
_FOR_EXCEL = ("xlfatigue/addin/*", "xlfatigue/cli/*", "xlfatigue/udfs.py")
_NOTICE = re.compile(r"[^/]+\.dist-info/(licenses/.*[^/]|LICEN[CS]E[^/]*)")
_PYODIDE_NOTICE = (
    f"Pyodide {parts.PYODIDE} is included, under the Mozilla Public License 2.0 "
    "(https://mozilla.org/MPL/2.0/). Its source is at https://github.com/pyodide/pyodide. It holds "
    "CPython, Copyright (c) 2001 Python Software Foundation, all rights reserved, under the PSF "
    "License (https://docs.python.org/3/license.html)."
)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m installer.page", description=__doc__)
    add = parser.add_argument
    add("-o", "--output", type=Path, default=Path("xlfatigue.html"), metavar="FILE")
    add("--force", action="store_true", help="replace the output file if it exists")
    add(
        "--cache",
        type=Path,
        default=default_cache() / "page",
        metavar="FOLDER",
        help="where downloads are kept (default: %(default)s)",
    )
    arguments = parser.parse_args(argv)
    try:
        check_target(arguments.output, overwrite=arguments.force)
        write_atomic(arguments.output, build_page(arguments.cache), overwrite=arguments.force)
    except (CommandError, OSError, subprocess.CalledProcessError) as error:
        print(f"installer.page: {error}", file=sys.stderr)
        return 2
    print(f"{arguments.output}\nSHA-256 {sources.sha256(arguments.output)}")
    return 0


def build_page(cache: Path) -> bytes:
    assets = parts.runtime(cache)
    wheels = parts.wheels(assets[parts.LOCK], cache)
    assets = bytecode.compiled(assets | {"packages.zip": _packages(wheels)}, parts.program("node"))
    style, script, worker = (
        (STATIC / name).read_text("utf-8") for name in ("page.css", "page.js", "worker.js")
    )
    lines = (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<title>xlfatigue</title><link rel="icon" href="data:,"><style>{style}</style></head>',
        f"<body>{shell.body(_licences(wheels))}",
        f'<script>"use strict";\n{script}</script>',
        f'<script type="text/plain" id="worker">{worker}</script>',
        *(_embedded(name, content) for name, content in assets.items()),
        "</body></html>\n",
    )
    page = "\n".join(lines).encode()
    if len(page) > MOST_BYTES:
        raise CommandError(f"the page has {len(page):,} bytes, and may have {MOST_BYTES:,}")
    return page


def _embedded(name: str, content: bytes) -> str:
    text = base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()
    return f'<script type="text/plain" data-asset="{name}">{text}</script>'


def _packages(wheels: Sequence[zipfile.ZipFile]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in _files(wheels):
            if not any(fnmatchcase(name, each) for each in (*_FOR_DEVELOPERS, *_FOR_EXCEL)):
                archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


def _files(wheels: Sequence[zipfile.ZipFile]) -> Iterator[tuple[str, bytes]]:
    for wheel in wheels:
        yield from ((name, wheel.read(name)) for name in wheel.namelist())
    for path in sorted((CHECKOUT / "xlfatigue").rglob("*.py")):
        yield path.relative_to(CHECKOUT).as_posix(), path.read_bytes()


def _licences(wheels: Sequence[zipfile.ZipFile]) -> str:
    notices = {"xlfatigue": (CHECKOUT / "LICENSE").read_text("utf-8"), "Pyodide": _PYODIDE_NOTICE}
    for wheel in wheels:
        for name in filter(_NOTICE.fullmatch, wheel.namelist()):
            notices[name] = wheel.read(name).decode(errors="replace")
    return "\n\n".join(f"{name}\n{'=' * len(name)}\n\n{text}" for name, text in notices.items())
