"""The phrases that the workbooks of 351e004 search for in notes and refusals.

Later workbooks look findings up by code. These saved ones would lose a caution, or pick another
estimator, if one of the phrases were reworded.
"""

import re
from pathlib import Path

import pytest

from xlfatigue import udfs
from xlfatigue.books.xlsx.package import Package
from xlfatigue.books.xlsx.reader import read_book

RANGES = [200, 200, 160, 160, 125, 125, 100, 100]
LIVES = [210e3, 290e3, 380e3, 560e3, 830e3, 1200e3, 1500e3, 2400e3]
BENT = [2.0e4, 2.2e4, 3.0e4, 3.3e4, 2.0e5, 2.2e5, 3.0e7, 3.3e7]


def note(table):
    return " ".join(value for label, value in table if re.fullmatch(r"note(_\d)?", label))


def weld(ranges=RANGES, runout=None):
    return note(udfs.XF_SN_CHARACTERISTIC(ranges, LIVES, 3, "iiw", runout))


def crack_fit():
    """Growth that stalls half way, which no power law follows."""
    sizes, cycles = [1, 2, 3, 4, 5, 6, 7], [0, 1000, 1500, 9000, 9300, 9500, 9600]
    rows = [
        (name, each * factor, size)
        for name, factor in zip("abcde", (0.9, 0.95, 1, 1.05, 1.1), strict=True)
        for each, size in zip(cycles, sizes, strict=True)
    ]
    return note(udfs.XF_CRACK_FIT(*map(list, zip(*rows, strict=True))))


SAID = {
    "is repeated": lambda: note(udfs.XF_WEIBULL_FIT([1e5, 2e5, 3e5, 1e6, 1e6])),
    "does not hold": lambda: note(
        udfs.XF_STAIRCASE([300] * 4 + [310] * 4 + [320] * 4, [1, 1, 1, 1, 1, 1, 1, 0, 1, 0, 0, 0])
    ),
    "Do not rely": lambda: note(udfs.XF_SN_FIT(RANGES, BENT)),
    "names 1 series": lambda: udfs.XF_SN_COMPARE(RANGES, LIVES, ["a"] * 8),
    "XF_CRACK_DESIGN bounds": crack_fit,
    "Classes ": lambda: weld([each / 20 for each in RANGES]),
    "Stress ranges, by the formula of rule iiw.": weld,
    "Run-outs (1 here) are left out.": lambda: weld(runout=2e6),
}


@pytest.mark.parametrize("phrase", SAID)
def test_the_phrase_is_still_said(phrase):
    assert phrase in SAID[phrase]()


def test_sound_data_draws_none_of_the_cautions():
    staircase = udfs.XF_STAIRCASE([300, 310, 320, 310, 300, 310, 300], [1, 1, 0, 0, 1, 0, 1])
    notes = note(udfs.XF_WEIBULL_FIT(LIVES)) + note(staircase) + weld()
    assert [each for each in ("is repeated", "does not hold", "Classes ") if each in notes] == []


def test_a_note_on_the_class_comes_last():
    """The weld workbook cuts the note off there, where it shows no class."""
    after = weld([each / 20 for each in RANGES]).partition("Classes ")[2]
    assert after.count(". ") == after.count(". Classes ")


def test_these_are_all_the_phrases_that_they_search_a_note_for():
    found = set()
    for path in Path(__file__).parent.glob("351e004/*.xlsx"):
        for formula in read_book(Package(path.read_bytes())).formulas:
            searches = r'(?:FIND|SEARCH)\("([^"]+)",(?!unit_words|stress_unit|curve_model)'
            found |= set(re.findall(searches, formula.text))
    assert len(found) == 5
    assert found <= set(SAID)
