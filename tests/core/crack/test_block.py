"""Growth under a block with a threshold, and the critical size."""

import math

import numpy as np
import pytest

from tests.support.spills import by_label
from xlfatigue import udfs
from xlfatigue.core import Refusal, crack_block, crack_life, critical_size, from_paris

RANGES, COUNTS = [120, 80, 40], [10, 100, 1000]
DIPPING = [[0.001, 2.0], [0.01, 0.5], [0.03, 1.5]]
"""K rises to a peak inside the first segment, falls, and rises again."""


def test_blocks_against_damocles(evidence):
    cases = [
        (1.12, 0.001, 0.02, None, None),
        (1.12, 0.001, 0.02, 4, None),
        ("centre", 0.001, 0.0353486472, None, 0.1),
        ("centre", 0.001, 0.0353486472, 4, 0.1),
    ]
    tables = [by_label(udfs.XF_CRACK_BLOCK(1e-11, 3, RANGES, COUNTS, *case)) for case in cases]
    ours, theirs = [each["blocks"] for each in tables], [4737.8633, 6860.8233, 6735.6527, 10236.866]
    reference = "damocles 0.2.0, with and without a threshold"
    evidence.agrees("XF_CRACK_BLOCK", reference, ours, theirs, rtol=1e-4)
    assert tables[1]["cycles"] == pytest.approx(1110 * ours[1])


def test_critical_sizes_against_damocles(evidence):
    ours = [udfs.XF_CRACK_CRITICAL(*each, "centre", 0.1) for each in ((35, 200), (60, 120))]
    reference = "damocles 0.2.0, centre crack"
    evidence.agrees("XF_CRACK_CRITICAL", reference, ours, [0.00933227, 0.03534865], rtol=1e-6)
    assert critical_size(35, 200, 1.12) == pytest.approx((35 / 224) ** 2 / math.pi, rel=1e-12)


def test_levels_join_and_drop_out_where_k_rises_and_falls():
    edges = np.linspace(0.001, 0.03, 400_001)
    size = (edges[1:] + edges[:-1]) / 2
    k = np.outer(np.interp(size, *np.transpose(DIPPING)) * np.sqrt(np.pi * size), RANGES)
    theirs = (np.diff(edges) / (1e-11 * (k > 6.1) * k**3 @ COUNTS)).sum()
    assert np.count_nonzero(np.diff(k[:, 2] > 6.1)) == 3
    ours = crack_block(1e-11, 3, RANGES, COUNTS, DIPPING, 0.001, 0.03, 6.1)
    assert ours.blocks == pytest.approx(theirs, rel=1e-4)


def test_the_critical_size_is_the_first_at_which_k_reaches_the_toughness():
    size = np.linspace(0.001, 0.03, 400_001)
    k = 100 * np.interp(size, *np.transpose(DIPPING)) * np.sqrt(np.pi * size)
    for toughness in (12, 16.5, 30):
        first = size[np.argmax(k >= toughness)]
        assert critical_size(toughness, 100, DIPPING) == pytest.approx(first, abs=1e-7)


def test_a_crack_that_stops_says_where():
    table = by_label(udfs.XF_CRACK_BLOCK(1e-11, 3, RANGES, COUNTS, 1.12, 0.001, 0.02, 8))
    assert (table["blocks"], table["cycles"]) == ("infinite", "infinite")
    assert table["finding_stops.size"] == 0.001
    later = crack_block(1e-11, 3, RANGES, COUNTS, DIPPING, 0.001, 0.03, 12)
    size = later.findings["stops"].figures["size"]
    assert 120 * np.interp(size, *np.transpose(DIPPING)) * np.sqrt(np.pi * size) == pytest.approx(
        12
    )


def test_one_level_is_constant_amplitude():
    life = crack_life(from_paris(1e-11, 3.2, 90, "edge", width=0.05), 0.002, 0.03, 0.5)
    block = crack_block(1e-11, 3.2, [90], [1e9], "edge", 0.002, 0.03, 1, 0.05)
    assert (block.cycles, block.note) == (pytest.approx(life, rel=1e-12), "none")


def test_order_split_levels_and_idle_ones_change_nothing():
    asked = "edge", 0.001, 0.02, 4, 0.05
    blocks = crack_block(1e-11, 3, RANGES, COUNTS, *asked).blocks
    other = crack_block(1e-11, 3, [40, 0, 120, 900, 80, 40], [400, 7, 10, 0, 100, 600], *asked)
    assert other.blocks == pytest.approx(blocks, rel=1e-12)


def test_a_life_of_few_blocks_is_flagged():
    found = crack_block(1e-11, 3, RANGES, 1000 * np.array(COUNTS), 1.12, 0.001, 0.02)
    assert set(found.findings) == {"few_blocks"}


@pytest.mark.parametrize(
    ("routine", "given", "code", "message"),
    [
        (critical_size, (1100, 200, "centre", 0.1), "out_of_scope", "stays under"),
        (critical_size, (35, 200, "compact", 50), "out_of_scope", "already at 10"),
        (critical_size, (35, 200, "edge"), "invalid", "needs a width"),
        (crack_block, (1e-11, 3, [100], [0], 1, 0.001, 0.02), "invalid", "no cycles"),
        (crack_block, (1e-11, 3, [-100], [5], 1, 0.001, 0.02), "invalid", "0 or more"),
        (crack_block, (1e-11, 3, [100], [5], 1, 0.02, 0.001), "invalid", "critical size above"),
    ],
)
def test_refusals(routine, given, code, message):
    with pytest.raises(Refusal, match=message) as refusal:
        routine(*given)
    assert refusal.value.code == code
