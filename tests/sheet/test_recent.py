"""Recent fits are reused, and a reused fit gives what a fresh one gives."""

import pytest

from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.sheet import recent
from xlfatigue.sheet.arguments import RUNOUT, Data, Number, Option
from xlfatigue.sheet.function import Function

STRESS = [400, 400, 400, 350, 350, 350, 300, 300, 300, 270, 270, 270, 250, 250, 250]
LIVES = [69e3, 45e3, 54e3, 119e3, 88e3, 158e3, 224e3, 598e3, 373e3, 9e5, 24e5, 1e7, 41e5, 1e7, 1e7]


@pytest.fixture
def fits():
    return []


@pytest.fixture
def scaled(fits):
    def total(lives, runout, way="sum"):
        fits.append(way)
        if lives.size < 2:
            raise Refusal("give two lives")
        return float(lives[~runout].sum())

    return Function(
        name="XF_SCALED",
        summary="",
        arguments=(
            Data("lives", "", lives=True),
            Number("factor", ""),
            RUNOUT,
            Option("way", "", ("sum", "other"), optional=True),
        ),
        example="",
        prepare=total,
        routine=lambda total, factor: total * factor,
    )


def test_a_fit_is_repeated_only_when_what_it_was_given_changes(scaled, fits):
    assert [scaled([1, 2, 3], factor) for factor in (1, 2)] == [6, 12]
    assert len(fits) == 1
    assert scaled([1, 2, 4], 1) == 7
    assert scaled([1, 2, 3], 1, [0, 0, 1]) == 3
    assert scaled([1, 2, 3], 1, None, "other") == 6
    assert len(fits) == 4


def test_a_refusal_is_given_again(scaled, fits):
    assert scaled([1, None], 1).reason == scaled([1, None], 2).reason == "give two lives"
    assert len(fits) == 1


def test_old_fits_and_long_data_are_not_kept(scaled, fits):
    for last in (*range(recent.MOST_FITS + 1), 0):
        scaled([1, last + 1], 1)
    assert len(fits) == recent.MOST_FITS + 2
    fits.clear()
    for _ in range(2):
        scaled([1.0] * (recent.MOST_VALUES + 1), 1)
    assert len(fits) == 2


@pytest.mark.parametrize("model", ["basquin", "auto", "stromeyer", "random_limit"])
def test_a_bound_does_not_depend_on_what_was_asked_before(model):
    def bounds(reliability, confidence):
        return (
            udfs.XF_SN_DESIGN(STRESS, LIVES, 380, reliability, confidence, 1e7, model),
            udfs.XF_SN_DESIGN_STRENGTH(STRESS, LIVES, 1e5, reliability, confidence, 1e7, model),
            udfs.XF_SAFE_LIFE(LIVES, reliability, confidence, 1e7, "either"),
        )

    fresh = bounds(0.9, 0.9)
    assert all(isinstance(each, float) for each in fresh)
    recent.forget()
    bounds(0.99, 0.95)
    assert bounds(0.9, 0.9) == fresh
