"""Blocks of several columns: one sample, or unlike quantities."""

import numpy as np
import pytest

from xlfatigue import udfs
from xlfatigue.core.errors import Unreadable
from xlfatigue.sheet.areas import Area
from xlfatigue.sheet.arguments import Data
from xlfatigue.sheet.ranges import read_table

LIVES = [120_000, 155_000, 272_000, 160_000, 390_000]
KILOCYCLES = [120, 155, 272, 160, 390]
MORE = [210, 480, 330, 900, 510]


def side_by_side(*columns):
    return [list(row) for row in zip(*columns, strict=True)]


def is_pooled(rows):
    try:
        read_table({Data("lives", "", lives=True): Area.of("lives", rows)})
    except Unreadable as refusal:
        assert "would be pooled" in str(refusal)
        return False
    return True


UNLIKE = {
    "quantity": (LIVES, [1, 2, 4, 3, 1]),
    "large quantities": (LIVES, [12, 250, 40, 3, 900]),
    "quantity of short lives": ([30, 55, 60, 72, 90], [1, 2, 14, 3, 1]),
    "marks": ([3.1, 5.5, 6, 7.2, 9], [0, 0, 1, 0, 1]),
    "specimen numbers": ([1, 2, 3, 4, 5], [3.1, 5.5, 6, 7.2, 9]),
    "serial numbers": ([101, 102, 103, 104, 105], KILOCYCLES),
    "months and returns": ([12, 24, 36, 48], [3, 7, 5, 2]),
    "one stress": ([300] * 5, sorted(LIVES)),
    "one stress and kilocycles": ([300] * 5, KILOCYCLES),
    "stresses": ([400, 350, 300, 250, 200], [2e3, 3e4, 2e5, 3e6, 1e7]),
    "stresses and kilocycles": ([400, 400, 350, 350, 300, 300], [52, 81, 140, 230, 480, 900]),
    "intervals": ([100, 200, 300, 400], [200, 300, 400, 500]),
    "intervals by specimen": ([200, 0, 200, 500, 100], [500, 100, 500, 800, 200]),
}


@pytest.mark.parametrize("columns", UNLIKE.values(), ids=UNLIKE)
def test_unlike_numbers_are_refused_however_they_lie(columns):
    assert not is_pooled(side_by_side(*columns))
    assert not is_pooled([["Column1", "Column2"], *side_by_side(*columns)])
    assert not is_pooled([list(column) for column in columns])


@pytest.mark.parametrize(
    "headings",
    [
        ("Stress amplitude (MPa)", "Cycles to failure"),
        ("T", "qty"),
        ("From (h)", "To (h)"),
        ("Specimen no.", "N"),
        ("load_kN", "life"),
        ("S", "N"),
        ("σa [MPa]", "N [10^3]"),
        ("MPa", "kcycles"),
        ("Value (MPa)", "Value (cycles)"),
        ("Hours", "Failures"),
        ("Start time", "End time"),
        ("Last OK", "Found cracked"),
        ("min", "max"),
        (1, 2),
    ],
)
def test_unlike_headings_are_refused_whatever_the_numbers(headings):
    assert not is_pooled([headings, *side_by_side(KILOCYCLES, MORE)])


@pytest.mark.parametrize(
    "rows",
    [
        side_by_side(KILOCYCLES, MORE),
        [KILOCYCLES, MORE],
        [["As welded", "Stress relieved"], *side_by_side(KILOCYCLES, MORE)],
        [["Left", "Right"], *side_by_side(KILOCYCLES, [210, 140, 330, 900, 310])],
        [["Upper", "Lower"], *side_by_side(KILOCYCLES, [210, 140, 330, 900, 310])],
        [["Life (rig 1)", "Cycles"], *side_by_side(KILOCYCLES, MORE)],
        [["Batch A", "Batch B"], *side_by_side(KILOCYCLES, [20 * n for n in MORE])],
        [["Broke", "Stopped"], *side_by_side(KILOCYCLES, [">1e7"] * 5)],
        side_by_side(KILOCYCLES, [5 * n for n in KILOCYCLES]),
        side_by_side([50, 51, 52, 53], [51, 52, 53, 54]),
        side_by_side([1, 2, 3, 4], [5, 6, 7, 8]),
        [[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]],
        side_by_side([10, 20, 30, 40, 50], [15, 12, 38, 44, 29]),
        [["Last batch", "This batch"], *side_by_side(KILOCYCLES, MORE)],
        [["(cycles)", "(cycles)"], *side_by_side(KILOCYCLES, MORE)],
        side_by_side([-0.2, 0.01, 0.02], [0.5, 0.9, 0.7]),
    ],
)
def test_like_columns_are_pooled(rows):
    assert is_pooled(rows)


@pytest.mark.parametrize("headings", [[2023, 2024], [400, 300]])
def test_numbers_that_head_the_columns_are_no_lives(headings):
    assert not is_pooled([headings, *side_by_side(LIVES, [1e3 * n for n in MORE])])


def test_paired_blocks_may_hold_a_level_in_each_column():
    stress, lives = [[400, 200]] * 3, [[1e3, 1e6], [2e3, 3e6], [3e3, 2e6]]
    assert udfs.XF_SN_FIT(stress, lives) == udfs.XF_SN_FIT(np.ravel(stress), np.ravel(lives))


@pytest.mark.parametrize(("log10_sd", "most"), [(0.03, 0), (0.3, 0.002), (0.55, 0.01)])
def test_one_sample_laid_out_as_a_block_is_seldom_refused(log10_sd, most):
    rng, refused = np.random.default_rng(4), []
    for _ in range(500):
        shape = rng.integers(2, 9), rng.integers(2, 5)
        lives = np.round(10 ** rng.normal(5, log10_sd, shape[0] * shape[1]), -2)
        lives = np.sort(lives) if rng.random() < 0.4 else lives
        refused.append(not is_pooled(lives.reshape(shape, order=rng.choice(["C", "F"]))))
    assert np.mean(refused) <= most


def test_places_are_pooled_unless_they_could_be_the_ends_of_intervals():
    high, low = [512, 498, 530, 505], [471, 489, 466, 478]
    assert is_pooled([["Left", "Right"], *side_by_side(high, low)])
    assert is_pooled([["Upper", "Lower"], *side_by_side(low, high)])
    assert is_pooled([["Left", "Centre", "Right"], *side_by_side(high, low[::-1], low)])
    assert is_pooled([["Front", "Left"], *side_by_side(high, low)])
    assert is_pooled([["Left", "Right"], *side_by_side(low, high)])
    assert not is_pooled([["Left", "Right"], *side_by_side([100, 250, 400], [250, 700, 900])])
    assert not is_pooled([["Left", "Right"], *side_by_side([110, 250, 430], [160, 300, 480])])
