"""The built file, opened from disk and used as a person would use it."""

import importlib.util
import os
from pathlib import Path

import pytest

from installer.page import build
from tests.support import books
from tests.support.page import Visitor, chromium
from tests.support.stand_in import differences, stored
from tests.support.templates import shipped
from xlfatigue.books import display
from xlfatigue.books.formula import evaluate
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.sheet.registry import FUNCTIONS
from xlfatigue.web.views.result import MOST_ROWS

pytestmark = pytest.mark.slow
RELEASED = Path(__file__).parents[1] / "release"
TOLERANCE = 1e-7


@pytest.fixture(scope="module")
def file(need, tmp_path_factory):
    need("chromium"), need("npm")
    if importlib.util.find_spec("playwright") is None:
        stop = pytest.fail if os.environ.get("XLFATIGUE_REQUIRE_TOOLS") else pytest.skip
        stop('playwright is not installed: pip install -e ".[page]"')
    path = tmp_path_factory.mktemp("page") / "xlfatigue.html"
    assert build.main(["-o", str(path)]) == 0
    return path


@pytest.fixture(scope="module")
def opened(need, file):
    with chromium(need("chromium")) as browser:
        yield Visitor(browser, file)


@pytest.fixture
def visitor(opened):
    """One page serves every test, so each also shows that the one before left it usable."""
    yield opened
    faults, opened.faults[:] = list(opened.faults), []
    assert faults == []


def test_the_form_works_before_python_has_started(visitor, file):
    assert file.stat().st_size < 45e6
    visitor.open_tab("Quick calculation")
    assert visitor.page.get_by_text("Your data stays on this computer").is_visible()
    visitor.field("Factor k").check()
    visitor.field("Number of specimens").fill("10")
    visitor.press("Calculate")
    assert visitor.answer == "k = 3.982"
    assert visitor.texts(".formula") == ["=XF_TOL_K(10,0.99,0.95)"]


def test_a_quick_calculation_by_keyboard_alone(visitor):
    visitor.open_tab("Test data")
    visitor.page.keyboard.press("End")
    visitor.field("Safe life").check()
    visitor.page.get_by_role("tab", selected=True).focus()
    lives = "\n".join(map(str, books.LIVES))
    for text, key in (("", "Tab"), ("", "Tab"), (lives, "Tab"), ("Log", "Tab"), ("", "Enter")):
        visitor.page.keyboard.type(text)
        visitor.page.keyboard.press(key)
    visitor.wait()
    assert visitor.answer.endswith("outlast 22,690.")
    assert visitor.page.evaluate("document.activeElement.ariaLabel") == "Result"


def test_a_dropped_file_becomes_a_report(visitor):
    rows = "Cycles,Status,<img src=x>\n120000,1,a\n150000,1,b\n185000,0,c\n230000,1,d\n"
    visitor.open_tab("Test data")
    visitor.field("Question").select_option("tolerance")
    dragged = visitor.page.evaluate_handle(
        "r => { const d = new DataTransfer(); d.items.add(new File([r], 'rig.csv')); return d }",
        rows,
    )
    visitor.page.dispatch_event("header", "drop", {"dataTransfer": dragged})
    visitor.press("Calculate")
    assert not visitor.texts(".answer")
    assert "<img src=x>" in visitor.texts("td")
    visitor.panel.locator(".refusal button", has_text="0").first.click()
    visitor.wait()
    assert "99%" in visitor.answer

    visitor.field("Reliability").fill("90%")
    assert visitor.panel.get_by_text("The form has changed").is_visible()
    visitor.press("Calculate")
    assert "90%" in visitor.answer
    assert visitor.panel.locator("figure").is_visible()
    for button, ending in (("the workbook", ".xlsx"), ("a shared copy", " shared.xlsx")):
        name, content = visitor.download(f"Download {button}")
        assert name == f"rig tolerance{ending}"
        assert visitor.answer in stored(content).values()
    visitor.field("Reliability").fill("")


def test_a_workbook_of_the_first_release_is_calculated_with_another_setting(visitor, tmp_path):
    path, original = tmp_path / "theirs.xlsx", (RELEASED / "8d90d1d/tolerance.xlsx").read_bytes()
    visitor.open_tab("Recalculate")
    for content in (b"no workbook", original):
        path.write_bytes(content)
        with visitor.page.expect_file_chooser() as choosing:
            visitor.field("Drop the workbook").click()
        choosing.value.set_files(path)
        visitor.wait()
        assert bool(visitor.texts(".refusal")) == (content != original)
    visitor.field("Reliability").fill("90%")
    visitor.press("Calculate")
    assert "90%" in visitor.answer
    name, content = visitor.download("Download the workbook")
    assert name == "theirs calculated.xlsx"
    assert visitor.answer in stored(content).values()
    assert path.read_bytes() == original


def test_a_long_job_shows_its_progress_and_can_be_cancelled(visitor):
    visitor.open_tab("Test data")
    visitor.field("Question").select_option("weld")
    visitor.panel.get_by_role("button", name=TEMPLATES["crack_growth"].title).click()
    visitor.page.get_by_role("status").get_by_text("Calculating the workbook").wait_for()
    visitor.page.get_by_role("button", name="Cancel").click()
    assert visitor.page.inner_text("#doing").startswith("Cancelled")
    visitor.wait()
    assert not visitor.texts(".answer")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_agrees_with_cpython(visitor, name):
    formula = FUNCTIONS[name].example_formula
    visitor.open_tab("Quick calculation")
    visitor.field("Formula").check()
    visitor.field("Any XF_ formula").fill(formula)
    visitor.press("Calculate")
    shown = visitor.panel.locator(".answer, td").evaluate_all(
        "cells => cells.map(cell => [cell.firstElementChild?.value, cell.textContent])"
    )
    result = evaluate(formula)
    grid = display.without_filler(result)[:MOST_ROWS] if isinstance(result, list) else [[result]]
    expected = [c if isinstance(c, float) else display.show(c) for row in grid for c in row]
    found = [float(number) if number else text for number, text in shown]
    assert differences(dict(enumerate(found)), dict(enumerate(expected)), TOLERANCE) == []


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_agrees_with_cpython(visitor, name):
    """CPython built the shipped workbooks, and another test holds them up to date."""
    visitor.open_tab("Test data")
    visitor.field("Question").select_option(name)
    visitor.press(TEMPLATES[name].title)
    expected = stored(shipped(name))
    assert visitor.answer in expected.values()
    assert visitor.panel.locator("figure").is_visible()
    _, content = visitor.download("Download the workbook")
    assert differences(stored(content), expected, TOLERANCE) == []
