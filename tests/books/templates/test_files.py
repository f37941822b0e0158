"""What every file in workbooks/ must be."""

import re

import pytest
from lxml import etree
from openxml_audit import OpenXmlValidator

from tests.support.libreoffice import recalculate
from tests.support.templates import FOLDER, REGENERATE, example, formulas, parts, shipped
from xlfatigue import __version__
from xlfatigue.books.templates import TEMPLATES

pytestmark = pytest.mark.parametrize("name", TEMPLATES)

VALUE = re.compile(r"(?<=<v>)[^<]*|(?<=<c:v>)[^<]*")


def same(ours, theirs):
    """Equal but for the last digits, in which machines and optimisers differ."""
    try:
        return float(ours) == pytest.approx(float(theirs), rel=1e-4, abs=1e-6)
    except ValueError:
        return ours == theirs


@pytest.mark.slow
def test_file_is_what_the_generator_writes(name):
    built = TEMPLATES[name].build()
    assert built.refusals == ()
    assert built.headlines[0] == example(name).answer
    fresh, kept = parts(built.content), parts(shipped(name))
    assert list(fresh) == list(kept), f"run {REGENERATE}"
    for part in fresh:
        same_layout = VALUE.sub("", fresh[part]) == VALUE.sub("", kept[part])
        assert same_layout, f"{part} has changed: run {REGENERATE}"
        pairs = zip(VALUE.findall(fresh[part]), VALUE.findall(kept[part]), strict=True)
        changed = [pair for pair in pairs if pair[0] != pair[1] and not same(*pair)]
        assert not changed[:5], f"values in {part} have changed: run {REGENERATE}"


def test_stored_values_read_properly(name):
    stored = example(name)
    assert stored["answered"] is True
    assert re.search(r"Example data: (simulated|published|made up)", stored.text)
    assert f"xlfatigue {__version__}" in " ".join(stored.values("Method").values())
    assert stored.errors == []
    assert all(formula.getnext().text for formula in formulas(name))


def test_charts_store_a_number_for_every_point(name):
    charts = [text for part, text in parts(shipped(name)).items() if "charts/chart" in part]
    assert charts
    for text in charts:
        chart = etree.fromstring(text.encode())
        for series in chart.iter("{*}ser"):
            x, y = (series.findall(f"{{*}}{axis}Val/{{*}}numRef//{{*}}v") for axis in "xy")
            assert (
                len([float(each.text) for each in x]) == len([float(each.text) for each in y]) > 0
            )
        assert all(each.find(".//{*}v").text for each in chart.iter("{*}strRef"))


def test_formulas_keep_to_excels_limits(name):
    for formula in formulas(name):
        # The add-in cannot re-enter a longer array formula.
        assert len(formula.text) <= (254 if formula.get("t") == "array" else 8191), formula.text
        assert all(len(text) <= 255 for text in re.findall(r'"((?:[^"]|"")*)"', formula.text))
        assert "_xl" not in formula.text


def test_every_name_is_a_plain_range(name):
    for each in example(name).book.defined_names.values():
        is_long_table = each.name.startswith("kept_") and "XF_KEEP" in each.value
        assert is_long_table or re.fullmatch(r"\w+![$A-Z0-9:]+", each.value), each.name


def test_no_name_is_a_row_or_a_column_in_another_language(name):
    """German Excel reads Z and S as R and C. No language claims N."""
    names = set(example(name).book.defined_names) - {"n"}
    assert not [each for each in names if re.fullmatch(r"[a-z]\d*|rc|zs|lc|fc|rk|wk|rs", each)]


def test_no_formula_is_dirty_on_opening(name):
    """Excel would recalculate it and all that reads it, which without the add-in wipes them."""
    dirty = re.compile(r"\):|:[A-Z]+\(|\b(OFFSET|INDIRECT|NOW|TODAY|RAND\w*|CELL|INFO|SUMIF)\(")
    for formula in formulas(name):
        assert not dirty.search(re.sub(r'"[^"]*"', "", formula.text)), formula.text


def test_opens_with_no_macros_links_or_recalculation(name):
    package = parts(shipped(name))
    assert not [part for part in package if re.search("vba|external", part, re.IGNORECASE)]
    assert "fullCalcOnLoad" not in package["xl/workbook.xml"]


@pytest.mark.slow
def test_valid_against_the_schema(name):
    assert [str(each) for each in OpenXmlValidator().validate(FOLDER / f"{name}.xlsx").errors] == []


@pytest.mark.slow
def test_libreoffice_recalculates_the_same_values(name, need):
    recalculated = recalculate(shipped(name), need("soffice"))
    for sheet, values in recalculated.items():
        stored = example(name).values(sheet)
        assert values.keys() == stored.keys()
        different = {
            at: (values[at], stored[at]) for at in stored if not same(values[at], stored[at])
        }
        assert not different, sheet


def test_no_page_break_can_cut_a_chart(name):
    drawing = etree.fromstring(parts(shipped(name))["xl/drawings/drawing1.xml"].encode())
    rows = [[row.text for row in anchor.iter("{*}row")] for anchor in drawing]
    assert rows
    assert all(top == bottom for top, bottom in rows)


def test_a_conditional_formula_has_one_range_to_be_relative_to(name):
    for sheet in ("Result", "Details"):
        for cells in example(name).book[sheet].conditional_formatting:
            assert len(cells.sqref.ranges) == 1 or {each.type for each in cells.rules} == {"cellIs"}
