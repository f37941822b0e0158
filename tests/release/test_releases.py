"""Formulas, scripts, commands and workbooks written against a release keep working.

A later release may add rows, trailing arguments and choices, and may reword a note.
"""

import json
import re
from pathlib import Path

import pytest

from tests.release import surface
from tests.support.templates import Stored

HERE = Path(__file__).parent
RELEASES = sorted(each.parent.name for each in HERE.glob("*/functions.json"))
WORKBOOKS = sorted(f"{each.parent.name}/{each.stem}" for each in HERE.glob("*/*.xlsx"))

CORRECTIONS = {
    ("351e004", "XF_VAL_DESIGN, auto, top levels that do under 1/100,000 of the damage"): (
        "A billionth of a cycle eroded the limit in full; they erode it in proportion"
    ),
    ("351e004", "The design functions, auto, about one campaign in a thousand"): (
        "It was refused as too uncertain; the integral takes more points instead"
    ),
    ("351e004", "The design functions, random_limit, confidence under 0.5"): (
        "Up to 1% too high, from a search that began where the failure share is not accurate"
    ),
    ("351e004", "XF_SAFE_LIFE, either, with odds of 20 to 60 for one law"): (
        "It jumped to the higher bound at 20, and passes there smoothly instead"
    ),
    ("351e004", "XF_SAFE_LIFE, either, where neither law fits"): (
        "A few weak parts left it far too high; it goes by rank, or refuses"
    ),
    ("351e004", "XF_FATIGUE_LIMIT, with tests far outside the rest"): (
        "Whether they widened the greatest SD depended on the order of the rows"
    ),
    ("351e004", "new --data, tests labelled like a setting, a comment or a summary"): (
        "They were dropped; a row filled like a test is read or asked about"
    ),
    ("351e004", "new --history, maxima beside minima"): "Only the maxima were counted",
    ("351e004", "new --block, with means and a rule for them"): "The means were not used",
    ("351e004", "new --history, with no measure of stress"): "It gave no answer, and asks instead",
    ("351e004", "new --skip with --fill-down"): "A skipped row's stress did not reach the next",
    ("8d90d1d/psn", "Result!B114"): "The stromeyer note warns that one limit can overstate life",
    ("351e004", "new crack_growth, paris_c"): "With lives in thousands, C was 1,000 times too high",
    ("351e004", "XF_CRACK_DESIGN, a reading repeated a moment later"): "It cut the bound by 25%",
    ("351e004", "XF_CRACK_DESIGN, records that end just short, or stop 2 to 3% apart"): (
        "The bound jumped by up to 25% there, and passes smoothly instead"
    ),
}
"""Results that were wrong, or cautions that were missing: (release, where) and the reason.

`where` is a cell of a workbook, the start of a line that `calc` prints, or a formula.
"""

every_release = pytest.mark.parametrize("release", RELEASES)


def recorded(release, part):
    return json.loads((HERE / release / f"{part}.json").read_text(encoding="utf-8"))


def same(then, now):
    """Equal but for the last digits, in which machines and optimisers differ."""
    try:
        return float(now) == pytest.approx(float(then), rel=1e-5, abs=1e-9)
    except (TypeError, ValueError):
        return then == now


def lost(then, now):
    """The rows of `then` that `now` does not have, in their order and with their columns."""
    missing, at = [], 0
    for row in then:
        if re.fullmatch(r"note(_\d)?", str(row[0])):
            row = ["note"]
        starts = (
            later
            for later in range(at, len(now))
            if len(now[later]) >= len(row) and all(map(same, row, now[later]))
        )
        if (found := next(starts, None)) is None:
            missing.append(row)
        else:
            at = found + (row != ["note"])
    return missing


def listed(release):
    return {where for (which, where) in CORRECTIONS if which == release}


@every_release
def test_functions_keep_their_arguments(release):
    functions = surface.functions()
    for name, then in recorded(release, "functions").items():
        now = functions[name]
        assert [each[0] for each in now[: len(then)]] == [each[0] for each in then], name
        assert all(optional for _, optional, _ in now[len(then) :]), name
        for (argument, was_optional, _), (_, optional, _) in zip(then, now, strict=False):
            assert optional or not was_optional, (name, argument)


@every_release
def test_formulas_keep_their_labels_columns_and_values(release):
    changed = {}
    for formula, then in recorded(release, "results").items():
        now = surface.result(formula)
        assert len(now[0]) == len(then[0]), formula
        assert len(now) <= max(40, len(then)), f"{formula} outgrows a released workbook's array"
        if missing := lost(then, now):
            changed[formula] = missing
    assert {key: changed[key] for key in changed.keys() - listed(release)} == {}


@every_release
def test_python_names_keep_their_parameters(release):
    python = surface.python()
    for name, then in recorded(release, "python").items():
        assert name in python
        now = {each[0]: each for each in python[name] or []}
        in_order = [each[0] for each in then or [] if not each[1]]
        assert list(now)[: len(in_order)] == in_order, name
        for parameter, keyword_only, default in then or []:
            _, now_keyword_only, now_default = now.pop(parameter)
            assert keyword_only or not now_keyword_only, (name, parameter)
            assert default in (None, now_default), (name, parameter)
        assert all(default is not None for _, _, default in now.values()), name


@every_release
@pytest.mark.parametrize("part", [surface.commands, surface.templates])
def test_commands_and_templates_take_what_they_took(release, part):
    now = part()
    for name, then in recorded(release, part.__name__).items():
        assert set(then) - set(now[name]) == set(), name


@pytest.mark.parametrize("release", [each for each in RELEASES if each != "8d90d1d"])
def test_new_workbooks_give_the_named_results_that_they_gave(release):
    for template, then in recorded(release, "names").items():
        now = surface.named_results(surface.WORKBOOKS / f"{template}.xlsx")
        changed = {name: now.get(name) for name in then if not same(then[name], now.get(name))}
        assert changed == {}, template


@pytest.mark.slow
@pytest.mark.parametrize("name", WORKBOOKS)
def test_workbooks_calculate_whole_to_the_same_results(name, tmp_path, capsys):
    file, copy = HERE / f"{name}.xlsx", tmp_path / "copy.xlsx"
    status, printed = surface.run("calc", file, "-o", copy)
    assert (status, capsys.readouterr().err) == (0, "")
    then, now = Stored(file.read_bytes()), Stored(copy.read_bytes())
    assert now.errors == []
    changed = {}
    for sheet in ("Result", "Plots"):
        before, after = then.values(sheet), now.values(sheet)
        changed |= {
            f"{sheet}!{cell}": (before.get(cell), after.get(cell))
            for cell in before.keys() | after.keys()
            if not same(before.get(cell), after.get(cell))
        }
    text = (HERE / f"{name}.txt").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^Method!.*", "", text)  # the version that calculated it
    lines = ([each.split() for each in whole.splitlines() if each] for whole in (text, printed))
    changed |= {" ".join(row[:3]): row for row in lost(*lines)}
    assert sorted(changed) == sorted(listed(name)), changed


def test_a_changed_or_moved_row_is_noticed():
    table = [["model", "weibull"], ["shape", 2.0], ["scale", 9.0], ["note", "none"]]
    assert lost(table, [*table[:2], ["threshold", 1.0], table[2], ["note", "take care"]]) == []
    assert lost(table, [table[0], ["shape", 2.001], *table[2:]]) == [["shape", 2.0]]
    assert lost(table, [table[0], table[2], table[1], table[3]]) == [["scale", 9.0]]
