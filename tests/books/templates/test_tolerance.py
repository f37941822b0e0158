"""The `tolerance` template, as shipped and with other data pasted in."""

import numpy as np
import pytest
from scipy import stats

from tests.support.libreoffice import recalculate
from tests.support.pasting import FIVE, exact_k, lives, safe_life, slow, visible
from tests.support.templates import example, pasted, typed_into
from xlfatigue import udfs


def test_tolerance():
    book = example("tolerance")
    first, second = book["life"], book["life_b"]
    assert book["lognormal_life"] == pytest.approx(safe_life(first))
    assert book["lognormal_life_b"] == pytest.approx(safe_life(second))
    assert book["safe_life"] == pytest.approx(udfs.XF_SAFE_LIFE(first, 0.99, 0.95, None, "weibull"))
    assert "24,090 cycles (Weibull, 8 specimens)" in book.answer
    assert [row[1:] for row in book.ladder] == [
        [44_910, "No"],
        [24_090, "No"],
        ["–", "Needs 299 tests"],
    ]
    assert book.ladder[1][0].startswith("► Weibull")
    assert "They rule out neither, so the answer is the lower" in book["ladder_reason"]
    assert "The tests demonstrate the required 20,000 cycles at 99%." in book["finding_1"]
    b_basis = udfs.XF_SAFE_LIFE(second, 0.9, 0.95, None, "either")
    assert book.row("Treated")[2] == pytest.approx(b_basis, rel=1e-3)
    levels = (0.5, 0.75, 0.9, 0.95, 0.975, 0.99)
    exact = [udfs.XF_SAFE_LIFE(second, 0.99, each, None, "either") for each in levels]
    shown = np.array(book.row("Treated", 4)) / exact
    assert ((shown > 0.999) & (shown <= 1)).all()
    assert book.row("Exact (noncentral t)") == pytest.approx([exact_k(8, 0.99, 0.95), 0.95, 44_910])
    assert "test 299 specimens for 20,000 cycles each, with no failure" in book["success_plan"]
    assert book.row(10)[2] == pytest.approx(3.981117845)
    assert book.row("t test, p")[0] == pytest.approx(
        stats.ttest_ind(np.log(first), np.log(second)).pvalue
    )


def test_specimens_needed_are_the_fewest_that_show_the_required_life():
    book = example("tolerance")
    logs, n = np.log10(book["life"]), int(book["n_required"])
    shown = [
        10 ** (logs.mean() - exact_k(each, 0.99, 0.95) * logs.std(ddof=1)) for each in (n - 1, n)
    ]
    assert shown[0] < book["required_life"] <= shown[1]


@slow
def test_fewer_lives_and_one_group():
    book, refusals = pasted("tolerance", life=FIVE, life_b=[], distribution="lognormal")
    assert book["safe_life"] == pytest.approx(22697.6345753)
    assert (refusals, book.errors) == ([], [])
    assert "Example" not in book.text
    assert [len(visible(each)) for each in book.plotted()][:10] == [2, 8, 5, 0, 0, 0, 0, 0, 0, 0]
    assert "Treated" not in book.text.replace("Names of the groups\nUntreated\nTreated", "")


def test_a_refusal_shows_its_reason_and_names_the_row_of_the_sheet():
    book, refusals = pasted("tolerance", life=[120_000, 150_000, "broke early", 230_000])
    reason = 'row 4 of lives is "broke early"'
    assert reason in book.answer
    assert reason in book["safe_life_remark"]
    assert len(refusals) == len(book.errors) == 1
    assert "Example data is still in the second group" in book.text


@slow
def test_500_lives_with_runouts():
    given = [min(each, 2e5) for each in lives(500)]
    marks = ["RO" if each == 2e5 else None for each in given]
    book, refusals = pasted("tolerance", life=given, runout=marks, distribution="weibull")
    assert book["safe_life"] == pytest.approx(udfs.XF_SAFE_LIFE(given, 0.99, 0.95, 2e5, "weibull"))
    assert (refusals, book.errors) == ([], [])
    assert len(visible(book.plotted()[2])) == marks.count(None)


@slow
def test_a_refusal_reads_the_same_in_libreoffice(need):
    content = typed_into("tolerance", life=[120_000, "broke early", 230_000])
    assert (
        'row 3 of lives is "broke early"' in recalculate(content, need("soffice"))["Result"]["B6"]
    )


@slow
def test_counts_stand_for_rows():
    given, marks, count = [30e3, 55e3, 60e3, 90e3], [None, None, None, "RO"], [1, 2, 4, 1000]
    book, refusals = pasted("tolerance", life=given, runout=marks, count=count, life_b=[])
    expected = udfs.XF_SAFE_LIFE(np.repeat(given, count), 0.99, 0.95, 90e3, "either")
    assert book["safe_life"] == pytest.approx(expected)
    assert "1007 specimens, 1000 unbroken" in book.answer
    assert (refusals, book.errors) == ([], [])
    assert len(visible(book.plotted()[2])) == 3


@slow
def test_no_failures_show_a_reliability_without_a_shape():
    book, refusals = pasted(
        "tolerance", life=[">1e6", ">2e6"], count=[4, 2], life_b=[">1e6"], count_b=[299]
    )
    assert "at least 60.6% of parts outlast 1,000,000 cycles (success run" in book.answer
    assert "a Weibull shape" in book["ladder_reason"]
    assert (book["safe_life"], book["safe_life_b"]) == ("–", 1e6)
    assert (refusals, book.errors) == ([], [])


@slow
def test_a_shape_gives_a_life_and_a_shorter_plan():
    settings = {"shape": 2, "reliability": 0.9, "confidence": 0.9, "test_lives": 2}
    book, refusals = pasted("tolerance", life=[1e6] * 6, runout=["RO"] * 6, **settings)
    assert book["safe_life"] == pytest.approx(523970.364967)
    assert "523,900 cycles (Weibull shape 2 assumed" in book.answer
    assert "test 6 specimens for 40,000 cycles each" in book["success_plan"]
    assert (refusals, book.errors) == ([], [])


@slow
def test_a_distribution_or_shape_that_the_lives_contradict_is_cautioned():
    given = stats.weibull_min(2, scale=1e5).ppf((np.arange(100) + 0.5) / 100).tolist()
    book, _ = pasted("tolerance", life=given, life_b=[], distribution="lognormal", shape=4)
    assert "rule out the lognormal distribution" in book["cautions"]
    assert "have a Weibull shape of 2.01, and not 4" in book["cautions"]


@slow
@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"life": [3e5, 5e5, 7e5, 1e6], "count": [1, 1, 1, 4]}, "were stopped, mark them"),
        ({"life": [1e6] * 6}, "were stopped, mark them"),
        (
            {
                "life": [900, 1000, *lives(60), ">2e5"],
                "distribution": "weibull",
                "reliability": 0.999,
                "confidence": 0.5,
            },
            "too many of its parts failed sooner",
        ),
        ({"life": [3e5, 5e5, ">1e6"], "count": [1, 1, 20]}, "an earlier SD may show more"),
    ],
)
def test_lives_that_weaken_the_answer_are_cautioned(entries, words):
    book, _ = pasted("tolerance", life_b=[], **entries)
    assert words in book["cautions"]


EARLIER = {"earlier_sd": 0.15, "earlier_df": 20, "earlier_source": "Report 17"}
PEENED = [684e3, 935e3, 1210e3, 1480e3, 1830e3, ">2e6", ">2e6", ">2e6"]
MACHINED = [212e3, 287e3, 341e3, 398e3, 455e3, 612e3, 790e3, ">2e6"]


@slow
def test_an_earlier_scatter_stands_beside_the_answer_without_it():
    given = [120e3, 185e3, 310e3]
    book, refusals = pasted("tolerance", life=given, life_b=[], distribution="lognormal", **EARLIER)
    logs = np.log10(given)
    pooled = np.sqrt((20 * (np.array([1, 1.25]) * 0.15) ** 2 + 2 * logs.var(ddof=1)) / 22)
    borrowed, wider = 10 ** (logs.mean() - 3.6673487 * pooled)  # k from R's qt
    assert book["safe_life"] == pytest.approx(borrowed)
    shown = [book.ladder[at][1] for at in (0, 3, 4)]
    assert shown == pytest.approx([safe_life(given), borrowed, wider], rel=1e-3)
    assert book.ladder[3][0] == "► Lognormal lives, with the earlier SD of 0.15"
    assert "from Report 17); these tests alone give 0.2064" in book.page
    assert (refusals, book.errors) == ([], [])


@slow
def test_one_specimen_is_enough_with_an_earlier_scatter_and_a_contradicted_one_is_refused():
    book, _ = pasted(
        "tolerance", life=[2e5], life_b=FIVE, distribution="Lognormal", earlier_sd=0.04
    )
    assert book["safe_life"] == pytest.approx(2e5 / 10 ** (0.04 * (2.3263479 + 1.6448536)))
    assert "(lognormal with the scatter of earlier tests, 1 specimen)" in book.answer
    assert "Treated has no result: these tests scatter more" in book.page
    assert "source is not stated" in book["cautions"]


@slow
@pytest.mark.parametrize(
    ("treated", "words"),
    [
        (PEENED, "Treated is 3.33 times that of Untreated (95% interval 1.51 to 8.04)"),
        ([">2e6"] * 6, "Treated had no failure. If both scatter alike, the median life of"),
    ],
)
def test_groups_with_runouts_are_compared(treated, words):
    book, refusals = pasted("tolerance", life=MACHINED, life_b=treated)
    assert words in book.page
    assert "a difference that is significant" in book.page
    assert "reads long lives as wide scatter" in book["ladder_reason"]
    assert (refusals, book.errors) == ([], [])


@slow
def test_a_few_weak_parts_are_bounded_by_rank():
    weak = [900, 1500, 2300, 3100, 4400, 6100, 8800, 14000, ">2e6"]
    book, _ = pasted("tolerance", life=weak, count=[1] * 8 + [92], life_b=[], reliability=0.9)
    assert "4,400 cycles (by rank" in book.answer
    assert [row[2] for row in book.ladder] == ["Yes: they do not fit it"] * 2 + ["No"]
    assert "neither lognormal nor Weibull" in book["cautions"]
    assert book.row("Untreated")[-1] == "needs 299 tests"


@slow
def test_an_answer_between_the_two_laws_has_a_row_of_its_own():
    given = stats.lognorm(0.5, scale=1e5).ppf(np.arange(0.5, 30) / 30)
    given[-1] *= 1.4
    book, _ = pasted("tolerance", life=given.tolist(), life_b=[])
    assert book["weibull_life"] < book["safe_life"] < book["lognormal_life"]
    assert book.ladder[-1][0].startswith("► Part of the way")
