"""The page's modules compiled beforehand, which halves the time that it takes to start.

Only the page's own Python can make its bytecode, so Node.js runs this same file in Pyodide.
"""

import importlib.util
import marshal
import subprocess
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

_IN_NODE = """
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/assets", process.cwd());
pyodide.runPython("import runpy; runpy.run_path('/assets/compile.py', run_name='__main__')");
"""
_NO_SOURCE = bytes(12)
"""The rest of a .pyc's header, which says what source it was made from."""


def compiled(assets: Mapping[str, bytes], node: str) -> dict[str, bytes]:
    """Pyodide's files and ours, with each module in a zip archive replaced by its bytecode."""
    scripts = {"start.mjs": _IN_NODE.encode(), "compile.py": Path(__file__).read_bytes()}
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in {**assets, **scripts}.items():
            Path(scratch, name).write_bytes(content)
        subprocess.run([node, "start.mjs"], cwd=scratch, check=True)
        return {name: Path(scratch, name).read_bytes() for name in assets}


def _compile(archive: Path) -> None:
    with zipfile.ZipFile(archive) as source:
        files = {name: source.read(name) for name in source.namelist()}
    # Stored without compression, since the browser inflates the whole faster than Python can.
    with zipfile.ZipFile(archive, "w") as target:
        for name, content in files.items():
            if name.endswith(".py"):
                code = marshal.dumps(compile(content, name, "exec", dont_inherit=True))
                name, content = f"{name}c", importlib.util.MAGIC_NUMBER + _NO_SOURCE + code
            target.writestr(zipfile.ZipInfo(name), content)


if __name__ == "__main__":
    for each in Path(__file__).parent.glob("*.zip"):
        _compile(each)
