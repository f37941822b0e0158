"""Record this checkout as a release, which test_releases.py then holds every later one to."""

import argparse
import json
import shutil
from pathlib import Path

from tests.release import surface

HERE = Path(__file__).parent

parser = argparse.ArgumentParser(prog="python -m tests.release", description=__doc__)
parser.add_argument("name", help="the release's commit, such as 8d90d1d")
folder = HERE / parser.parse_args().name
if folder.exists():
    parser.error(f"{folder} exists, and a recorded release is never changed")

record = {
    part.__name__: part()
    for part in (
        surface.functions,
        surface.results,
        surface.python,
        surface.commands,
        surface.templates,
        surface.names,
    )
}
folder.mkdir()
for name, part in record.items():
    lines = (f"{json.dumps(key)}:\n  {json.dumps(value)}" for key, value in part.items())
    (folder / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
for workbook in sorted((HERE.parents[1] / "workbooks").glob("*.xlsx")):
    shutil.copy(workbook, folder)
    (folder / f"{workbook.stem}.txt").write_text(surface.run("calc", workbook)[1], encoding="utf-8")
print(f"Recorded {folder}")
