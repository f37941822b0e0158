from dataclasses import replace

import pytest

from tests.support.curves import EXAMPLES, table
from xlfatigue import udfs
from xlfatigue.core.sn.standards.classes import sn_standard

LINE = [["model", "basquin"], ["log10_a", 12.01], ["slope", -3]]


@pytest.mark.parametrize("curve", EXAMPLES.values(), ids=EXAMPLES)
def test_every_reading_of_every_curve_honours_the_factor(curve):
    plain, factored = table(curve), [*table(curve), ["Stress factor", 1.25]]
    life = udfs.XF_SN_LIFE(plain, 600, 0.9)
    assert udfs.XF_SN_LIFE(factored, 480, 0.9) == pytest.approx(life)
    assert udfs.XF_SN_STRENGTH(factored, life, 0.9) == pytest.approx(480)
    assert udfs.XF_SN_CDF(factored, 480, life) == pytest.approx(0.1)
    blocks = udfs.XF_VAL_LIFE(plain, [600, 500], [1, 10], 0.9)
    assert udfs.XF_VAL_LIFE(factored, [480, 400], [1, 10], 0.9) == pytest.approx(blocks)
    assert udfs.XF_VAL_DAMAGE(factored, 480, 1, 0.9)[1][2] == pytest.approx(life)
    assert replace(curve, stress_factor=1.25).sample(480, 3) == pytest.approx(curve.sample(600, 3))


def test_a_factor_from_an_empty_cell_is_none_and_a_negative_one_is_refused():
    assert udfs.XF_SN_LIFE([*LINE, ["stress_factor", 0]], 100, 0.5) == pytest.approx(10**6.01)
    assert "stress_factor is -1" in udfs.XF_SN_LIFE([*LINE, ["stress_factor", -1]], 100, 0.5)


@pytest.mark.parametrize(
    ("rows", "way"),
    [
        ([["stress_facter", 1.2]], 'if that is "stress_factor"'),
        ([["stress_factor", 1.2], ["stress_factor", 1.2]], "their product"),
        ([["thickness", 60], ["thickness exponent", 0.2]], "XF_SN_STANDARD the thickness"),
        ([["safety factor", 1.35]], '"stress_factor"'),
        ([["γMf", 1.35]], '"stress_factor"'),
        ([["SCF", 1.35]], '"stress_factor"'),
        ([["Miner sum", 0.5]], "as damage"),
    ],
)
def test_a_refused_row_is_told_the_way_that_works(rows, way):
    refusal = udfs.XF_SN_LIFE(LINE + rows, 100, 0.5)
    assert way in refusal
    assert len(refusal) < 255


def test_a_knee_stands_for_the_intercept():
    rows = [["model", "basquin"], ["slope", -6], ["below_knee", "haibach"]]
    knee = [*rows, ["knee_stress", 250], ["knee_cycles", 2e6]]
    assert udfs.XF_SN_LIFE(knee, 300, 0.5) == pytest.approx(2e6 * 1.2**-6)
    assert udfs.XF_SN_LIFE(knee, 200, 0.5) == pytest.approx(2e6 * 0.8**-11)
    swapped = [*rows, ["knee_stress", 2e6], ["knee_cycles", 250]]
    assert "looks like a stress" in udfs.XF_SN_LIFE(swapped, 300, 0.5)
    assert 'no value for "log10_a"' in udfs.XF_SN_LIFE(knee[:-1], 300, 0.5)


def test_thickness_raises_the_stress_on_a_class(evidence):
    thick = udfs.XF_SN_STANDARD("dnv_air", "D", 60, 0.2)
    by_hand = [10**12.164 / (100 * 2.4**0.2) ** 3, 10**15.606 / (40 * 2.4**0.2) ** 5]
    ours = [udfs.XF_SN_LIFE(thick, stress, 0.5) for stress in (100, 40)]
    reference = "DNVGL-RP-C203's two lines for class D at 60 mm, by hand"
    evidence.agrees("XF_SN_STANDARD", reference, ours, by_hand, rtol=2e-3)


def test_a_thin_plate_earns_no_credit():
    assert sn_standard("iiw", 90, 10, 0.3).strength == sn_standard("iiw", 90).strength


@pytest.mark.parametrize(
    ("thickness", "exponent", "message"),
    [
        (60, None, "needs its exponent"),
        (0.06, 0.2, "in mm"),
        (None, 0.2, "no thickness"),
        (60, 20, "such as 0.2"),
    ],
)
def test_thickness_and_exponent_are_checked(thickness, exponent, message):
    assert message in udfs.XF_SN_STANDARD("iiw", 90, thickness, exponent)
