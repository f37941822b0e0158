"""What the report of every template must be."""

import re
import subprocess
from collections import defaultdict
from functools import cache

import pytest

from tests.support.pasting import slow
from tests.support.templates import Stored, example, formulas, shipped, typed_into
from xlfatigue.books.calculate import calculate
from xlfatigue.books.summary import Summary
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.templates.spec import HEADER
from xlfatigue.sheet.arguments import Data

every_template = pytest.mark.parametrize("name", TEMPLATES)

SHEETS = ["Result", "Data", "Details", "Method", "Record", "Workings", "Plots"]
TEXT = re.compile(r'"(?:[^"]|"")*"')
LABELS_THAT_COUNT = {
    "variable_amplitude": {"life_unit", "detail_class", "below_knee"},
    "allowables": {"leave_out", "lot_condition"},
    "psn": {"series_shown"},
}
"""By template: text that is read for its meaning, such as a unit of life that scales a count."""


def reason_columns(name):
    names = example(name).book.defined_names
    return [each for each in names if re.fullmatch(r"left_out(_\d+)?", each)]


def columns_of_tests(name):
    names = example(name).book.defined_names
    return [each for each in names if f"kept_{each}" in names and "Data!" in names[each].value]


@cache
def with_a_test_left_out(name):
    """The example, and under it a row that no function could read, with a reason beside it."""
    book, entries = example(name).book, {}
    filled = {}
    for column in columns_of_tests(name):
        ((_, address),) = book.defined_names[column].destinations
        cells = book["Data"][address.partition(":")[0].replace("$", "").rstrip("1")]
        filled[column] = [cell.value for cell in cells[1:1000]]
    row = max((at for v in filled.values() for at, x in enumerate(v) if x is not None), default=0)
    for column, values in filled.items():
        entries[column] = [*(values + [None] * row)[: row + 1], "junk"]
    entries |= {each: [None] * (row + 1) + ["Rig fault"] for each in reason_columns(name)}
    return calculate(typed_into(name, **entries))


@cache
def empty(name):
    return TEMPLATES[name].build(TEMPLATES[name].empty())


@every_template
def test_result_is_one_page_with_all_that_a_signer_needs(name):
    stored = example(name)
    assert stored.book.sheetnames == SHEETS
    assert [stored.book[each].sheet_state for each in SHEETS[-2:]] == ["hidden"] * 2
    result = stored.book["Result"]
    assert result.sheet_properties.pageSetUpPr.fitToPage
    assert {result.page_setup.fitToWidth, result.page_setup.fitToHeight} <= {None, 1}
    # Letter leaves 695 points, and type shrunk under two thirds is hard to read.
    assert sum(each.height or 15 for each in result.row_dimensions.values()) < 695 * 3 / 2
    assert len(result._charts) == 1
    assert all(each.help in stored.page for each in HEADER)
    assert sum(row[0].startswith("►") for row in stored.ladder) == 1 < len(stored.ladder)
    assert stored["ladder_reason"].strip().endswith(".")
    assert "\n–\n–\n–\n" not in stored.page


@every_template
def test_result_has_no_code_word_and_no_long_number(name):
    page = example(name).page
    assert not re.findall(r"\w+_\w+|--\w+|\w\+\w+|\bauto\b|\bn/a\b", page)
    for setting in TEMPLATES[name].settings:
        assert setting.words or not [each for each in setting.choices if re.search("[_+]", each)]
        if setting.words and setting.default:
            assert example(name)[setting.name] in setting.words
    sentences = (line for line in page.splitlines() if " " in line)
    assert not [
        n for line in sentences for n in re.findall(r"[1-9]\d*\.\d{6,}|0\.0*[1-9]\d{6,}", line)
    ]


@every_template
def test_no_formula_searches_a_sentence(name):
    searched = re.compile(r"(?:FIND|SEARCH)\(\"\",[^()]*(?:VLOOKUP|Workings!|\$)")
    for formula in formulas(name):
        assert not searched.search(TEXT.sub('""', formula.text)), formula.text


@every_template
def test_no_function_reads_a_test_that_may_be_left_out(name):
    columns = set(columns_of_tests(name))
    for formula in formulas(name):
        for call in re.findall(r"XF_(?!KEEP)\w+\(([^()]*)", TEXT.sub("", formula.text)):
            assert not columns & set(call.split(",")), formula.text


@slow
@every_template
def test_a_test_with_a_reason_is_listed_and_changes_nothing(name):
    if not reason_columns(name):
        assert not any(each.required for each in TEMPLATES[name].tables) or name == "plan"
        return
    calculation = with_a_test_left_out(name)
    stored, summary = Stored(calculation.content), Summary(calculation)
    assert (calculation.refusals, calculation.failures, stored.errors) == ([], [], [])
    assert (stored.answer, stored.ladder) == (example(name).answer, example(name).ladder)
    assert stored["tests_left_out"].count("Rig fault") == len(reason_columns(name))
    assert "Rig fault" in summary.findings[-1]
    assert any(each.startswith("Example data is still in") for each in summary.cautions)


@slow
@every_template
def test_no_fit_depends_on_a_label(name):
    """Excel recalculates all that reads an edited cell, even if the values stay the same."""
    solution = with_a_test_left_out(name).solution
    labels = [f"{key}_unit" for key in TEMPLATES[name].units]
    labels += ["data_source", *(each.name for each in HEADER)]
    labels += [s.name for s in TEMPLATES[name].settings if s.kind == "text"]
    edited = defaultdict(set)
    for label in set(labels) - LABELS_THAT_COUNT.get(name, set()):
        for area in solution.evaluate(label).precedents(solution.layout):
            edited[area.sheet, area.left].add(area.top)

    def is_edited(area):
        columns = (edited.get((area.sheet, at), ()) for at in range(area.left, area.right + 1))
        return any(area.top <= row <= area.bottom for rows in columns for row in rows)

    clean = {job: job.precedents(solution.layout) for job in solution.jobs}
    reached = []
    while found := [job for job, reads in clean.items() if any(map(is_edited, reads))]:
        for job in found:
            del clean[job]
            for row, column in job.area.positions():
                edited[job.area.sheet, column].add(row)
        reached += found
    assert reached
    # These ask a refused function again for its reason, and otherwise do not call it.
    asking = re.compile(r"(XF_WHY|INDEX)\((CHOOSE\(\w+,)?XF_")
    fits = [
        job.formula.text
        for job in reached
        if any(
            isinstance(a, Data) for call in job.translation.calls for a in call.function.arguments
        )
        and not asking.search(job.formula.text)
    ]
    assert fits == []


@slow
@every_template
def test_an_empty_workbook_asks_for_its_input(name):
    built = empty(name)
    stored = Stored(built.content)
    assert (built.refusals, stored.errors) == ((), [])
    if any(each.required for each in TEMPLATES[name].tables):
        assert built.headlines[0].startswith("Enter your tests on the Data sheet")
        assert (stored.ladder, stored["caution_count"]) == ([], 0)
    assert "Example" not in stored.page
    assert "n/a" not in stored.page


@slow
def test_a_print_of_the_workbook_is_short_and_opens_with_one_page(need, tmp_path):
    files = {f"{name}.xlsx": shipped(name) for name in TEMPLATES}
    files["empty.xlsx"] = empty("psn").content
    for file, content in files.items():
        (tmp_path / file).write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = [need("soffice"), profile, "--headless", "--convert-to", "pdf", *files]
    subprocess.run(convert, cwd=tmp_path, check=True, timeout=900)
    for file in files:
        pdf = (tmp_path / file).with_suffix(".pdf")
        text = subprocess.check_output([need("pdftotext"), "-layout", pdf, "-"], text=True)
        sheets = re.findall(r"(\w+) +Page \d+ of \d+", text)
        assert sheets.count("Result") == 1, file
        assert set(sheets) <= set(SHEETS[:5]), file
        assert len(sheets) <= 16, file
