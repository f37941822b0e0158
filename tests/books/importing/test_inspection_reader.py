"""`new inspection --data` takes its Paris constants from a `crack_growth` workbook."""

import numpy as np
import pytest

from tests.support.cracks import SIZES, grown, read
from tests.support.pasting import slow
from tests.support.templates import FOLDER, Stored
from xlfatigue.books.importing.readers.inspection import read_inspection
from xlfatigue.books.templates import TEMPLATES, Data
from xlfatigue.cli import main
from xlfatigue.files import CommandError

PANEL = {"geometry": "centre", "width": 120, "thickness": 2, "load": 12_000}
"""A range of 50 MPa."""


def analysed(path, true_width):
    random = np.random.default_rng(0)
    records = read(random, SIZES, grown(random, 6, width=true_width), count=30)
    columns = dict(zip(("specimen", "cycles", "length"), map(np.ravel, records), strict=True))
    data = Data(
        {name: each.tolist() for name, each in columns.items()}, "simulated", {"size": "mm"}
    )
    built = TEMPLATES["crack_growth"].build(data, PANEL | {"method": "life"})
    path.write_bytes(built.content)
    return built.calculation


@slow
def test_a_part_like_the_specimens_has_their_life(tmp_path):
    source, output = tmp_path / "cracks.xlsx", tmp_path / "part.xlsx"
    records = analysed(source, 120)
    part = "--size-unit m --shape centre --width 0.12 --stress-range 50"
    flags = f"{part} --initial 0.009 --critical 0.0498".split()
    assert main(["new", "inspection", "--data", str(source), "-o", str(output), *flags]) == 0
    book = Stored(output.read_bytes())
    assert book["life"] == pytest.approx(records.value("safe_life"), rel=2e-4)
    assert (book["paris_m"], book["specimens"]) == (pytest.approx(3.6, abs=0.001), 6)
    k = [50 * np.sqrt(np.pi * a / np.cos(np.pi * a / 0.12)) for a in (0.009, 0.0498)]
    assert [book["tested_from"], book["tested_to"]] == pytest.approx(k, rel=0.01)
    assert book["cautions"].strip() == ""


@slow
def test_a_law_that_misses_its_records_says_so(tmp_path):
    analysed(tmp_path / "cracks.xlsx", None)
    data = read_inspection([tmp_path / "cracks.xlsx"])
    assert data.source == "cracks.xlsx, whose law fails its check"
    assert "fails its check against the records" in data.notes[0]


@slow
def test_other_files_are_refused(tmp_path):
    with pytest.raises(CommandError, match="enter the geometry, width, thickness and load"):
        read_inspection([FOLDER / "crack_growth.xlsx"])
    (tmp_path / "cracks.csv").write_text("cycles,length\n0,9\n")
    for other in (FOLDER / "weld.xlsx", tmp_path / "cracks.csv"):
        with pytest.raises(CommandError, match="is no crack_growth workbook"):
            read_inspection([other])
