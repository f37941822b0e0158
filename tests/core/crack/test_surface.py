"""K of a surface crack, and its growth in depth and length."""

import numpy as np
import pytest

from tests.support.spills import by_label
from xlfatigue import udfs
from xlfatigue.core import Refusal, surface_intensity, surface_life
from xlfatigue.core.crack.surface import Plate

# Depth, length, thickness, width, tension and bending; then K at the deepest point and the surface,
# from SemiEllipticalSurfaceCrack of bluemira, commit 3017a71.
INTENSITIES = [
    ((2, 10, 10, 100, 100, 0), 246.7996712, 173.8840566),
    ((2, 10, 10, 100, 0, 100), 185.601049, 160.529761),
    ((7.5, 70, 10, 150, 60, 40), 640.0227202, 498.9237064),
    ((1, 2, 25, 300, 30, 120), 168.6410255, 191.1299238),
    ((6, 8, 10, 40, 100, 0), 231.1257822, 335.1550179),
    ((4, 4.5, 12, 60, 20, 90), 99.93063557, 246.2486297),
    ((1, 20, 8, 200, 100, 50), 288.4635013, 104.5260524),
]
# The cycles and the final length from that K, stepped in depth by scipy's DOP853 at 1e-12.
LIVES = [
    ((2e-13, 3, 1, 4, 8, 10, 100, 150, 0), 658969.499, 20.5678584),
    ((2e-13, 3, 1, 4, 6, 10, 200, 0, 200), 761431.014, 33.1262512),
    ((5e-15, 3.6, 2, 2.5, 15, 20, 150, 80, 60), 1540681.93, 55.4179549),
    ((1e-10, 2, 0.5, 5, 9, 12, 300, 100, 20), 944367.927, 23.9889221),
]
PLAIN = LIVES[0][0]


def test_k_against_bluemira(evidence):
    tables = [by_label(udfs.XF_CRACK_SURFACE_K(*given)) for given, *_ in INTENSITIES]
    ours = [(table["deepest"], table["surface"]) for table in tables]
    reference = "bluemira's Newman and Raju, in tension and bending"
    evidence.agrees("XF_CRACK_SURFACE_K", reference, ours, [k for _, *k in INTENSITIES], rtol=1e-9)


def test_a_very_long_shallow_crack_is_an_edge_crack_in_a_half_space(evidence):
    ours = surface_intensity(1, 1e5, 1e6, 1e9, 1).deepest / np.sqrt(np.pi)
    evidence.agrees("XF_CRACK_SURFACE_K", "the edge crack's 1.1215", ours, 1.1215, rtol=0.008)


def test_lives_against_bluemiras_k(evidence):
    tables = [by_label(udfs.XF_CRACK_SURFACE_LIFE(*given)) for given, *_ in LIVES]
    ours = [(table["cycles"], table["length"]) for table in tables]
    reference = "bluemira's K, integrated in depth by scipy"
    evidence.agrees("XF_CRACK_SURFACE_LIFE", reference, ours, [r for _, *r in LIVES], rtol=1e-7)


@pytest.mark.parametrize(
    ("attachment", "depth", "tension", "bending"),
    [  # worked by hand from the JCSS Model Code's table, for a plate of 20 mm
        (20, 0.2, 2.1260, 1.8759),
        (20, 2.0, 1.1724, 1.0532),
        (10, 0.2, 1.7631, 1.6218),
        (60, 0.2, 2.5637, 1.8759),
        (60, 4.0, 1.1452, 1.0),
        (60, 12.0, 1.0, 1.0),
    ],
)
def test_the_weld_toe_factor(attachment, depth, tension, bending):
    found = Plate(20, 400, attachment).magnification(depth)
    assert found == pytest.approx((tension, bending), abs=1e-4)


def test_a_weld_toe_raises_each_point_by_its_own_factor_and_says_that_it_is_unchecked():
    plain, toe = (surface_intensity(2, 10, 20, 400, 100, 0, each) for each in (None, 20))
    assert toe.deepest / plain.deepest == pytest.approx(0.83 * 0.1**-0.15)
    assert toe.surface / plain.surface == pytest.approx(0.51 * (0.15 / 20) ** -0.31)
    assert (set(plain.findings), set(toe.findings)) == (set(), {"weld_toe_unchecked"})


def test_a_life_at_a_weld_toe_is_that_of_counting_cycles():
    plate, depth, length, cycles = Plate(20, 400, 30), 0.15, 1.5, 0
    while depth < 10:
        deepest, surface = plate.intensity(depth, length, 150, 50)
        depth, length = depth + 10 * 2e-13 * deepest**3, length + 20 * 2e-13 * surface**3
        cycles += 10
    life = surface_life(2e-13, 3, 0.15, 1.5, 10, 20, 400, 150, 50, 30)
    assert (life.cycles, life.length) == pytest.approx((cycles, length), rel=5e-4)
    assert set(life.findings) == {"weld_toe_unchecked"}


@pytest.mark.parametrize(
    ("given", "codes"),
    [
        ((8, 50, 10, 100, 100), set()),
        ((0.15, 1.5, 10, 100, 100), set()),
        ((8.1, 40, 10, 100, 100), {"too_deep"}),
        ((1, 10.1, 10, 100, 100), {"too_long"}),
        ((4, 3.9, 10, 100, 100), {"too_short"}),
        ((6, 51, 10, 100, 100), {"too_wide"}),
        ((7.9, 16, 10, 100, 0, 100), {"closed"}),
    ],
)
def test_k_says_when_it_is_outside_its_range(given, codes):
    assert set(surface_intensity(*given).findings) == codes


def test_a_life_says_where_the_range_was_left():
    inside = surface_life(*PLAIN)
    assert (inside.note, inside.cycles_in_range) == ("none", inside.cycles)
    table = by_label(udfs.XF_CRACK_SURFACE_LIFE(2e-13, 3, 1, 4, 10, 10, 100, 150))
    assert table["finding_too_deep.depth"] == pytest.approx(8)
    assert table["cycles_in_range"] == pytest.approx(LIVES[0][1], rel=1e-7)
    assert table["cycles"] > table["cycles_in_range"]
    flat = surface_life(2e-13, 3, 0.2, 4, 8, 10, 100, 150)
    assert (flat.cycles_in_range, flat.findings["too_long"].figures["depth"]) == (0, 0.2)


def test_units_change_nothing_and_stages_add_up():
    whole = surface_life(*PLAIN)
    metres = surface_life(2e-13 * 1000**0.5, 3, 0.001, 0.004, 0.008, 0.01, 0.1, 150)
    assert (metres.cycles, 1000 * metres.length) == pytest.approx((whole.cycles, whole.length))
    first = surface_life(2e-13, 3, 1, 4, 3, 10, 100, 150)
    second = surface_life(2e-13, 3, 3, first.length, 8, 10, 100, 150)
    assert first.cycles + second.cycles == pytest.approx(whole.cycles)


@pytest.mark.parametrize(("peak", "stresses"), [(250, (200, 50)), (75, (50, 25))])
def test_growth_ends_where_k_reaches_the_toughness(peak, stresses):
    toughness = 3 * peak
    life = surface_life(2e-13, 3, 1, 4, 8, 10, 100, 100, 50, None, toughness, peak)
    k = surface_intensity(life.depth, life.length, 10, 100, *stresses)
    assert max(k.deepest, k.surface) == pytest.approx(toughness)
    assert set(life.findings) == {"fracture"}
    assert life.cycles == pytest.approx(
        surface_life(2e-13, 3, 1, 4, life.depth, 10, 100, 100, 50).cycles
    )
    assert surface_life(*PLAIN, None, 1e5, peak).depth == 8


@pytest.mark.parametrize(
    ("given", "code", "message"),
    [
        ((1, 4, 10, 10, 100, 0, 150), "out_of_scope", "spans the plate's width when it is"),
        ((0.001, 0.004, 0.008, 0.01, 0.1, 150, 0, 0.03), "out_of_scope", "every size in mm"),
        ((1, 4, 8, 10, 100, 150, 0, None, 35, 200), "out_of_scope", "at the initial size"),
        ((1, 4, 8, 10, 100, 150, 0, None, 1100), "invalid", "go together"),
        ((1, 4, 11, 10, 100, 150), "invalid", "no more than the thickness"),
        ((1, 4, 1, 10, 100, 150), "invalid", "above the initial"),
        ((10, 40, 11, 10, 100, 150), "invalid", "through the plate"),
        ((1, 100, 8, 10, 100, 150), "invalid", "spans the plate"),
        ((1, 4, 8, 10, 100, 0), "invalid", "both 0"),
        ((1, 4, 8, 10, 100, 100, -20), "invalid", "bending is -20"),
    ],
)
def test_refusals(given, code, message):
    with pytest.raises(Refusal, match=message) as refusal:
        surface_life(2e-13, 3, *given)
    assert refusal.value.code == code
