"""The workbook that finds the exact factor with native formulas."""

import itertools
import subprocess

import numpy as np
import pytest

from tests.support.templates import Stored, example, pasted, shipped, typed_into
from xlfatigue import udfs
from xlfatigue.books.calculate import calculate

NAME = "tolerance_standalone"


def test_calls_no_function_of_the_add_in():
    assert calculate(shipped(NAME)).results == {}


def test_says_that_it_assumes_its_distribution():
    book = example(NAME)
    assert book.answer.startswith("If the values are lognormal")
    assert "does not test it" in book["ladder_reason"]


@pytest.mark.slow
def test_upper_limit_of_negative_values_with_a_gap():
    values = [-512, -498, None, -530, -505, -521]
    book, _ = pasted(NAME, value=values, distribution="normal", side="upper")
    assert book["limit"] == pytest.approx(udfs.XF_TOL_LIMIT(values, 0.99, 0.95, "normal", "upper"))
    assert f"under {np.ceil(10 * book['limit']) / 10:g} cycles" in book.answer


@pytest.mark.slow
@pytest.mark.parametrize(
    ("entries", "advice"),
    [
        ({"value": [5, 6, ">1e7", 8]}, "row 4 of the Data sheet is not a number"),
        ({"value": [5, 0, 8]}, "row 3 of the Data sheet is not a number above zero"),
        ({"value": [5, 5, 5]}, "all equal"),
        ({"earlier_sd": 0.05}, "scatter more than the earlier SD allows (0.1159 against 0.05)"),
        ({"earlier_sd": 15}, "must be that of log10"),
        ({"reliability": 0.4}, "Enter a reliability"),
        ({"distribution": "weibull"}, '"Distribution" needs a choice'),
    ],
)
def test_gives_advice_and_no_limit(entries, advice):
    book, _ = pasted(NAME, **entries)
    assert advice in book.answer
    assert book.row("Tolerance limit")[0] == "–"
    assert book.errors == []


@pytest.mark.slow
def test_values_that_belie_the_limit_are_cautioned():
    book, _ = pasted(NAME, value=[10, 20, 30, *range(1000, 1060), 1100, 1100])
    assert "3 of the 65 values lie beyond it" in book["cautions"]
    assert "The largest value is repeated" in book["cautions"]
    book, _ = pasted(
        NAME,
        value=[*range(1, 61), 900, 950],
        side="upper",
        distribution="normal",
        reliability=0.999,
    )
    assert "2 of the 62 values lie beyond it" in book["cautions"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "df"), [([120e3, 185e3, 310e3], 20), ([2e5], None), ([2e5], 1), ([1e5, 2e5], 1e6)]
)
def test_an_earlier_scatter_gives_what_the_function_gives(values, df):
    def limit(sd, reliability=0.99):
        scatter = [["log10_sd", sd], ["df", df]]
        return udfs.XF_TOL_LIMIT(values, reliability, 0.95, "lognormal", None, None, scatter)

    book, _ = pasted(NAME, value=values, earlier_sd=0.15, earlier_df=df)
    assert book["limit"] == pytest.approx(limit(0.15), rel=1e-6)
    assert book["limit_wider"] == pytest.approx(limit(0.1875), rel=1e-6)
    assert book["limit_at_r90_with_c95"] == pytest.approx(limit(0.15, 0.9), rel=1e-4)
    if len(values) > 1:
        assert book["limit_alone"] == pytest.approx(limit(0), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("n", [2, 1000])
def test_the_design_table_and_the_limit_by_rank(n):
    values = list(np.linspace(400, 600, n).round(1))
    book, _ = pasted(NAME, value=values, distribution="normal")
    pairs = ((0.9, 0.9), (0.9, 0.95), (0.95, 0.75), (0.99, 0.95))
    found = [book[f"k_at_r{100 * r:g}_with_c{100 * c:g}"] for r, c in pairs]
    assert found == pytest.approx([udfs.XF_TOL_K(n, *pair) for pair in pairs], rel=1e-5)
    by_rank = udfs.XF_TOL_LIMIT(values, 0.99, 0.95, "nonparametric") if n > 2 else "–"
    assert book.ladder[-1][1] == by_rank


@pytest.mark.slow
def test_k_as_recalculated_by_plain_libreoffice(need, tmp_path, evidence):
    levels = [(0.5, 0.5), (0.9, 0.95), (0.999999, 0.999)]
    cases = [(n, *level) for n, level in itertools.product((2, 7, 1000), levels)]
    files = [tmp_path / f"{at}.xlsx" for at in range(len(cases))]
    for file, (n, reliability, confidence) in zip(files, cases, strict=True):
        values = list(range(1, n + 1))
        file.write_bytes(
            typed_into(
                NAME,
                value=values,
                reliability=reliability,
                confidence=confidence,
                distribution="normal",
            )
        )
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([need("soffice"), profile, *convert, *files], check=True, timeout=900)
    found = [
        Stored((tmp_path / "out" / file.name).read_bytes()).row("Factor k")[0] for file in files
    ]
    exact = [udfs.XF_TOL_K(*case) for case in cases]
    reference = "quadrature in tolerance_standalone.xlsx, recalculated by LibreOffice"
    evidence.agrees("XF_TOL_K", reference, exact, found, atol=1e-8)
