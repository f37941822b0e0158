"""`xlfatigue new` from end to end, with the real templates."""

import io
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path
from unittest import mock

import numpy as np
import openpyxl
import pytest

from tests.support.rig_files import rig_csv
from xlfatigue.books import calculate
from xlfatigue.books.templates import Built, Template
from xlfatigue.cli import main

LIVES = [121000, 153000, 187000, 230500, 312000]
SAMPLE = "life\n" + "".join(f"{life}\n" for life in LIVES)
LEVELS = "stress,life\n" + "".join(
    f"{stress},{life * factor:.0f}\n"
    for stress, factor in ((600, 0.4), (550, 0.9), (500, 2.5), (450, 14))
    for life in LIVES
)
CRACKS = "specimen,cycles,length (mm)\n" + "".join(
    f"{name},{cycles},{1 / (0.1 - rate * cycles):.3f}\n"
    for name, rate in (("A", 1e-6), ("B", 1.2e-6), ("C", 0.9e-6))
    for cycles in range(0, 60000, 10000)
)
RESIDUAL = "stress,cycles,strength\n" + "".join(
    f"300,{life},\n,0,{950 + at * 7}\n300,40000,{700 + at * 20}\n300,80000,{500 + at * 30}\n"
    for at, life in enumerate(LIVES)
)
STEPS = "stress,result\n" + "".join(
    f"{240 + 10 * int(level)},{mark}\n"
    for level, mark in zip("232101210123212", "SFFFSSFFSSSFFSF", strict=True)
)
STRAINS = "strain amplitude (%),stress amplitude (MPa),E (GPa),2Nf\n" + "".join(
    f"{100 * (stress / 2e5 + 0.5 * n**-0.6):.4f},{stress:.0f},200,{n * scatter:.0f}\n"
    for n, scatter in zip((400, 1e3, 3e3, 1e4, 3e4, 1e5, 3e5), (1, 1.2, 0.8) * 3, strict=False)
    for stress in [1000 * n**-0.09]
)
BATCHES = "batch,strength\n" + "".join(f"{'ABC'[at % 3]},{95 + at * 7 % 11}\n" for at in range(18))
FILLED = {
    "tolerance": (SAMPLE, ""),
    "tolerance_standalone": (SAMPLE, ""),
    "psn": (rig_csv(), ""),
    "weld": (LEVELS.replace("stress", "stress (MPa)"), "--stress-is range"),
    "staircase": (STEPS, ""),
    "strain_life": (STRAINS, ""),
    "allowables": (BATCHES, ""),
    "crack_growth": (CRACKS, ""),
    "residual_strength": (RESIDUAL, ""),
    "variable_amplitude": (LEVELS, "--block block.csv --hardening 0.134"),
}


@pytest.fixture
def new(tmp_path, monkeypatch, capsys):
    """new("psn --data rig.csv", text) gives the status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    Path("block.csv").write_text("stress,cycles\n500,20000\n600,5000\n")

    def run(command, text=SAMPLE):
        Path("rig.csv").write_text(text, encoding="utf-8")
        status = main(["new", "-o", "out.xlsx", *shlex.split(command)])
        return status, *capsys.readouterr()

    return run


def cells(*, values):
    book = openpyxl.load_workbook(io.BytesIO(Path("out.xlsx").read_bytes()), data_only=values)
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]


@pytest.mark.slow
@pytest.mark.parametrize("template", FILLED)
def test_every_template_takes_data(new, template):
    text, flags = FILLED[template]
    status, out, err = new(f"{template} --data rig.csv {flags}", text)
    assert (status, err) == (0, "")
    assert out.startswith("Read rig.csv")
    headline = out.split("\n\n")[1].splitlines()[0]
    assert re.search(r"\d", headline)
    assert headline in [cell.value for cell in cells(values=True)]


@pytest.mark.slow
def test_the_workbook_holds_the_safe_life_of_the_file(new):
    new("Tolerance --data rig.csv --reliability 90% --confidence 0.95")
    logs = np.log10(LIVES)
    safe_life = 10 ** (
        logs.mean() - 3.4066 * logs.std(ddof=1)
    )  # k for n = 5, as in the standard tables
    assert pytest.approx(safe_life, rel=1e-4) in [cell.value for cell in cells(values=True)]


@pytest.mark.slow
def test_a_refusal_in_the_workbook_is_status_1_and_it_is_still_written(new):
    status, _, err = new("tolerance --data rig.csv", "life\n121000\n")
    assert status == 1
    assert re.match(r".+![A-Z]+\d+: \w", err)
    assert Path("out.xlsx").exists()


@pytest.mark.slow
def test_text_from_the_file_stays_text_and_warnings_travel_with_it(new):
    rows = [f"=1+1,{life}\n" for life in LIVES] + [f"{{=2+2}},{life}\n" for life in (9e5, 2e6, 2e6)]
    _, _, err = new("tolerance --data rig.csv", "group,life\n" + "".join(rows))
    written = cells(values=False)
    for name in ("=1+1", "{=2+2}"):
        assert {cell.data_type for cell in written if cell.value == name} == {"s"}
    assert "--runout-at 2000000" in err
    assert any("lives of 2,000,000" in str(cell.value) for cell in written)
    assert not any("--runout-at" in str(cell.value) for cell in written)


def test_an_existing_workbook_is_replaced_only_with_force(new, monkeypatch):
    monkeypatch.setattr(Template, "build", lambda *_: Built(b"new", (), ()))
    Path("out.xlsx").write_bytes(b"mine")
    status, _, err = new("tolerance")
    assert (status, Path("out.xlsx").read_bytes()) == (2, b"mine")
    assert "--force" in err
    assert new("tolerance --force --data block.csv --life none")[0] == 2
    assert Path("out.xlsx").read_bytes() == b"mine"
    status, out, _ = new("tolerance --force")
    assert (status, out.splitlines()[-1]) == (0, "Wrote out.xlsx")
    assert Path("out.xlsx").read_bytes() == b"new"


@pytest.mark.parametrize(
    "source", ["out.xlsx", "./out.xlsx", "link.xlsx", "rig.csv --block out.xlsx"]
)
def test_the_data_file_is_never_replaced(new, source):
    Path("out.xlsx").write_text(LEVELS)
    Path("link.xlsx").hardlink_to("out.xlsx")
    status, _, err = new(f"variable_amplitude --force --data {source}")
    assert (status, Path("out.xlsx").read_text()) == (2, LEVELS)
    assert "is the data file" in err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("weibull", "use tolerance, psn"),
        ("psn --data missing.csv", "cannot read missing.csv"),
        ("psn --data .", "cannot read ."),
        ("psn -o out.csv", "end the name with .xlsx"),
        ("psn -o nowhere/out.xlsx", "does not exist"),
        ("psn --reliability 95", "give 0.95"),
        ("psn --at-stress high", "not a number"),
        ("psn --at-stress 0", "above 0"),
        ("psn --hardening 0.1", "no setting --hardening"),
        ("psn --model cubic", "is not known: use"),
        ("variable_amplitude --seed 1.5", "whole number"),
        ("psn --empty --data rig.csv", "--empty"),
        ("psn --data rig.csv --scale 2", "variable_amplitude"),
        ("variable_amplitude --block block.csv", "give the tests"),
        ("psn --life B", "give the file with --data"),
        ("psn --data rig.csv --depth B", "takes no --depth"),
        ("psn --data rig.csv --block block.csv", "variable_amplitude"),
        ("crack_growth --data rig.csv --runout-at 1e7", "takes no run-outs"),
        ("psn --data rig.csv --runout-at 120,000", "could be 120 or 120000"),
        ("psn --data rig.csv --rows 9-2", "takes row numbers"),
        ("psn --data rig.csv --only steel", "joined by ="),
        ("psn --data rig.csv --sheet Data", "has no sheets"),
    ],
)
def test_mistakes_get_one_line_and_no_workbook(new, command, cause):
    status, _, err = new(command)
    assert (status, err.count("\n")) == (2, 1)
    assert cause in err
    assert not Path("out.xlsx").exists()


def test_more_rows_than_the_template_holds_are_refused(new):
    status, _, err = new("tolerance --data rig.csv", "life\n" + "121000\n153000\n" * 2000)
    assert status == 2
    assert "4,000" in err


def test_the_manual_names_every_flag_for_reading_and_no_other(capsys):
    with pytest.raises(SystemExit):
        main(["new", "--help"])
    usage = capsys.readouterr().out
    manual = (Path(__file__).parents[2] / "docs" / "importing.md").read_text(encoding="utf-8")
    flags = re.compile(r"--[a-z][a-z-]+")
    assert set(flags.findall(usage.partition("columns, by")[2])) <= set(flags.findall(manual))
    assert set(flags.findall(manual)) <= set(flags.findall(usage))


def test_running_out_of_memory_gives_one_line_and_no_file(tmp_path, monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(Template, "build", exhausted)
    assert main(["new", "psn", "-o", str(tmp_path / "out.xlsx")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "not enough memory" in line
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_json_is_that_of_calc_with_what_was_read(new, capsys):
    with mock.patch.object(calculate, "Calculation", wraps=calculate.Calculation) as calculation:
        status, out, err = new("tolerance --data rig.csv --json", SAMPLE + "2e6\n2e6\n")
    assert calculation.call_count == 1
    assert (status, err) == (0, "")
    printed = json.loads(out)
    assert main(["calc", "out.xlsx", "--json"]) == 0
    calculated = json.loads(capsys.readouterr().out)
    assert {key: printed.pop(key) for key in calculated} == calculated
    assert (printed["template"], printed["output"]) == ("tolerance", "out.xlsx")
    assert 'life: column A "life"' in printed["read"]
    assert "--runout-at 2000000" in printed["warnings"][0]
    (doubt,), (table,) = printed["ledger"]["doubts"], printed["ledger"]["tables"]
    assert (doubt["code"], doubt["choices"][0]["flags"][0]) == ("unmarked_runouts", "--runout-at")
    assert [row["use"] for row in table["rows"]] == ["heading"] + ["read"] * 7
    assert new("tolerance --data rig.csv --json --force", "no numbers")[:2] == (2, "")


@pytest.mark.parametrize(
    ("command", "settings"),
    [
        ("weld --slope -3", {"slope": 3}),
        ("tolerance --allowed-failures 0", {"allowed_failures": None}),
    ],
)
def test_a_negative_slope_and_a_count_of_none(new, monkeypatch, command, settings):
    given = []
    monkeypatch.setattr(Template, "build", lambda *all: given.append(all[2]) or Built(b"", (), ()))
    assert (new(command)[0], given) == (0, [settings])


def test_an_empty_workbook_has_no_data_and_takes_the_head_of_the_report(new, monkeypatch):
    given = []
    monkeypatch.setattr(Template, "build", lambda *all: given.extend(all) or Built(b"", (), ()))
    assert new("psn --empty --part Bracket")[0] == 0
    assert (given[1].columns, given[2]) == ({}, {"part": "Bracket"})


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("command", [["functions"], ["eval", "=1+1"]])
def test_standard_output_on_a_full_disk_gets_one_line(command):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "xlfatigue", *command],
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert done.returncode == 2
    assert done.stderr == "xlfatigue: cannot write the output: No space left on device\n"
