"""The `psn` template, as shipped and with other data pasted in."""

import numpy as np
import pytest

from tests.core.sn.standards.test_series import GROUP, LIVES, STRESS
from tests.support.pasting import slow, sn_tests, visible
from tests.support.sn import published
from tests.support.templates import example, pasted
from xlfatigue.core import sn_design, sn_design_strength, sn_series, sn_walker
from xlfatigue.core.sample.earlier_scatter import EarlierScatter

THREE = {"stress": STRESS.tolist(), "life": LIVES.tolist(), "runout": [], "group": GROUP.tolist()}


def rounded_down(value):
    return pytest.approx(value * (1 - 5e-4), rel=5.1e-4)


def test_table_1_of_psn_gives_the_lives_beside_it():
    book = example("psn")
    slope, *coefficients = book.row("A")
    lives = book.row("Life at 950 MPa")[-4:]
    assert [each * 950**slope for each in coefficients] == pytest.approx(lives)
    assert book["design_life"] < lives[2]


def test_the_ladder_and_the_design_table_hold_the_functions_values():
    book = example("psn")
    tests = book["stress"], book["life"]
    for row, model in zip(book.ladder, ("basquin", "auto", "auto+weibull"), strict=True):
        assert row[0].startswith("►") == (model == "auto")
        assert row[1] == rounded_down(sn_design(*tests, 950, 0.99, 0.95, 1e9, model).value)
        assert row[2] == rounded_down(sn_design_strength(*tests, 1e6, 0.99, 0.95, 1e9, model).value)
    named = [book[name] for name in ("straight_line_life", "design_life", "design_strength")]
    assert [book.ladder[0][1], *book.ladder[1][1:3]] == list(map(rounded_down, named))
    expected = sn_design_strength(*tests, 1e7, 0.9, 0.95, 1e9, "auto").value
    assert book.row("90% survive, 95% confidence")[-1] == rounded_down(expected)


@slow
@pytest.mark.parametrize(("count", "model"), [(4, "basquin"), (500, "auto")])
def test_psn_of_any_size(count, model):
    tests = sn_tests(count)
    book, refusals = pasted("psn", **tests, runout=[], at_stress=600)
    expected = sn_design(*tests.values(), 600, 0.99, 0.95, None, model).value
    assert book["design_life"] == pytest.approx(expected)
    assert ("under 5 failures" in book["cautions"]) == (model == "basquin")
    assert len(book.ladder) == (1 if count == 4 else 3)
    assert (refusals, book.errors) == ([], [])
    assert book["design_strength_remark"].startswith("None: at this confidence") == (count == 4)
    # The failures, their transferred lives and their residuals.
    assert sum(len(visible(each)) == count for each in book.plotted()) >= 3


@slow
def test_the_line_has_the_regressions_sd_and_suns_table_his_own():
    tests = sn_tests(10)
    log_stress, log_life = np.log10([tests["stress"], tests["life"]])
    residuals = log_life - np.polyval(np.polyfit(log_stress, log_life, 1), log_stress)
    stress, life = [*tests["stress"], 50], [*tests["life"], ">1e6"]
    book, _ = pasted("psn", stress=stress, life=life, runout=[], at_stress=900, at_cycles=1e3)
    assert f"with an SD of {round(residuals.std(ddof=2), 3)} in log10 N" in book["straight_line"]
    assert f"with n − 1, for an SD of {round(residuals.std(ddof=1), 3)}." in book.text
    assert "Both design values are extrapolated" in book["cautions"]
    assert "No test failed at 900 MPa" in book["ladder_reason"]


@slow
def test_the_report_says_why_its_life_lies_under_every_test(shared):
    stress, life, runout = np.loadtxt(
        shared / "woehler_c.csv", delimiter=",", skiprows=1
    ).T.tolist()
    required = {"required_stress": 200, "required_life": 1e6}
    book, _ = pasted("psn", stress=stress, life=life, runout=runout, at_stress=None, **required)
    assert "outlast 10,680 cycles" in book.answer
    assert "far under the shortest test (146,000 cycles)" in book["finding_1"]
    assert [row[-1] for row in book.ladder] == ["Yes: a fatigue limit", "No", "No"]
    assert "4.3 times as wide at low stress" in book["ladder_reason"]
    assert "run for longer" in book["ladder_reason"]
    assert "at 200 MPa is shown" in book.page


@slow
@pytest.mark.parametrize("model", ["auto", "basquin", "quadratic+changing"])
def test_psn_says_when_the_tests_bend_widen_or_have_a_long_tail(shared, model):
    stress, life, runout = (each.tolist() for each in published(shared, "superalloy"))
    book, _ = pasted("psn", stress=stress, life=life, runout=runout, at_stress=100, model=model)
    assert book.ladder[0][-1] == "Yes: scatter widens"
    assert "flatten" in book["ladder_reason"]
    assert ("contradict the curve chosen" in book["cautions"]) == (model == "basquin")
    assert "favour a Weibull tail" in book["cautions"]
    assert book["curve_model"] == ("quadratic+changing" if model == "auto" else model)
    assert "do not use it" in book["straight_line_life_remark"]
    (used,) = [row for row in book.ladder if row[0].startswith("►")]
    assert used[1] == rounded_down(book["design_life"])
    assert "Weibull" in book.ladder[-1][0]


@slow
def test_an_earlier_scatter_is_shown_beside_the_answer_without_it():
    tests = sn_tests(8)
    earlier = {"earlier_sd": 0.18, "earlier_df": 20, "earlier_source": "Report 12"}
    book, _ = pasted("psn", **tests, runout=[], at_stress=560, **earlier)
    for row, sd in zip(book.ladder[1:4], (0.18, 0.225, None), strict=True):
        scatter = sd and EarlierScatter(sd, 20)
        bound = sn_design(*tests.values(), 560, 0.99, 0.95, model="auto", scatter=scatter)
        assert row[1] == rounded_down(bound.value)
    assert book.ladder[1][:2] == [
        "► Any smooth curve, and the earlier SD of 0.18",
        rounded_down(book["design_life"]),
    ]
    assert "from Report 12" in book.page
    book, _ = pasted("psn", **tests, runout=[], earlier_sd=0.02)
    assert book.answer.startswith("No result: these tests scatter more")


@slow
def test_each_series_has_its_own_design_values_and_gain():
    settings = {"at_stress": 380, "required_stress": 380, "series_shown": "Peened"}
    own = {
        name: (STRESS[name == GROUP], LIVES[name == GROUP])
        for name in dict.fromkeys(THREE["group"])
    }
    lives = [sn_design(*each, 380, 0.99, 0.95, model="auto").value for each in own.values()]
    book, refusals = pasted("psn", **THREE, **settings, required_life=1.01 * min(lives))
    assert (refusals, book.errors) == ([], [])
    for at, (name, tests) in enumerate(own.items()):
        assert book[f"series_{at + 1}_design_life"] == pytest.approx(lives[at])
        assert f"cycles ({name})" in book.answer
        strength = sn_design_strength(*tests, 1e5, 0.99, 0.95, model="auto").value
        assert book.row(f"{name}: 99% survive, 95% confidence")[0] == rounded_down(strength)
    assert book.ladder[1][1] == rounded_down(lives[2])
    gain = 100 * (sn_series(STRESS, LIVES, GROUP).strength_ratio[2] - 1)
    assert f"+{round(gain, 1):g}% (" in book.page
    assert f"is not shown for {list(own)[np.argmin(lives)]}." in book.page
    pooled = sn_design(STRESS, LIVES, 380, 0.99, 0.95, model="auto").value
    assert book["design_life"] == pytest.approx(pooled)
    assert "Not the answer" in book["design_life_remark"]


@slow
def test_series_are_pooled_only_on_request_and_with_a_caution():
    book, _ = pasted("psn", **THREE, at_stress=380, pool="yes")
    assert f"outlast {book.ladder[1][1]:,} cycles." in book.answer
    assert "holds for none of them" in book["cautions"]
    book, _ = pasted("psn", **THREE | {"group": list("abcdefg") * 2})
    assert "over 6 series" in book.answer


@slow
def test_a_series_too_small_or_unnamed_does_not_stop_the_others():
    group = [*GROUP[:12], *[None] * 4, "lone", "lone"]
    left_out = [*[None] * 17, "Broke in the grip"]
    book, refusals = pasted("psn", **THREE | {"group": group}, at_stress=380, left_out=left_out)
    assert (refusals, book["series_count"]) == ([], 4)
    assert "cycles (unnamed)" in book.answer
    assert "do not suit the settings (lone)" in book["cautions"]
    assert "only if the line is straight (unnamed)" in book["cautions"]


@slow
@pytest.mark.parametrize("kind", ["maximum", "amplitude", "not stated"])
def test_stress_ratios_make_series_with_walkers_line(shared, kind):
    top, life, runout, ratio = np.loadtxt(shared / "hcf_ratios.csv", delimiter=",", skiprows=1).T
    stress = top * (1 - ratio) / 2 if kind == "amplitude" else top
    columns = {"stress": stress, "life": life, "runout": runout, "ratio": ratio}
    columns = {name: each.tolist() for name, each in columns.items()}
    book, refusals = pasted("psn", **columns, at_stress=None, stress_kind=kind)
    assert (refusals, book.errors) == ([], [])
    assert book.answer.count("(R = ") == 3
    rows = ratio == 0.5
    own = sn_design_strength(stress[rows], life[rows], 1e6, 0.99, 0.95, runout[rows], "auto")
    assert book["series_3_design_strength"] == pytest.approx(own.value)
    if kind == "not stated":
        assert "no line through all the stress ratios" in book["cautions"]
    else:
        fitted = sn_walker(top, ratio, life, runout)
        assert book["walker_exponent"] == pytest.approx(fitted.details["exponent"])
        assert book["last_chart_title"].startswith("Strength against mean stress")


@slow
def test_a_strain_is_called_a_strain():
    tests = sn_tests(10)
    strain = [each / 1e5 for each in tests["stress"]]
    labels = {"measure": "Strain amplitude", "stress_unit": "stress units"}
    book, _ = pasted("psn", stress=strain, life=tests["life"], runout=[], at_stress=None, **labels)
    assert book.answer.startswith("At 0.0056 strain ")
    assert "the design strain is" in book.answer
    assert book.text.count("stress units") == 1  # the cell that holds the label
