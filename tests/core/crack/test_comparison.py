"""A fitted law against its records, and the bounds that this comparison lets through."""

from itertools import combinations

import numpy as np
import pytest
from scipy import integrate, stats

from tests.support import cracks
from tests.support.cracks import SIZES, attempt, between, grown, read, true_life
from xlfatigue import udfs
from xlfatigue.core import crack
from xlfatigue.core.errors import Refusal


@pytest.fixture(scope="module")
def virkler(shared):
    return cracks.virkler(shared)


@pytest.fixture(scope="module")
def records(virkler):
    return read(np.random.default_rng(0), *virkler)


def median(lives):
    return np.exp(np.log(lives).mean())


def test_the_law_is_set_against_virklers_cycles(virkler, records, evidence):
    rows, fit = udfs.XF_CRACK_COMPARE(*records)[1:], udfs.XF_CRACK_FIT(*records)
    theirs = [
        [median(between(*virkler, a, b)), udfs.XF_CRACK_LIFE(fit, a, b, 0.5)] for a, b, *_ in rows
    ]
    reference = "Virkler's cycles, read by straight lines"
    evidence.agrees("XF_CRACK_COMPARE", reference, [row[3:5] for row in rows], theirs, rtol=3e-3)
    found = dict(fit)
    assert [found["worst_from"], found["worst_to"]] == rows[-1][:2]
    assert found["worst_miss"] == pytest.approx(theirs[-1][1] / theirs[-1][0] - 1, abs=5e-3)
    assert found["check_passed"] == "no"
    assert "from 45.72 to 49.8 it gives 1.56 times" in found["note"]


def test_the_panels_width_mends_the_last_stretch(virkler, records):
    measured = median(between(*virkler, 40.2, 49.8))
    plain, centre, by_life = (
        crack.crack_life(crack.fit_crack(*records, *how), 40.2, 49.8, 0.5) / measured - 1
        for how in (["secant"], ["secant", "centre", 152.4], ["life", "centre", 152.4])
    )
    assert plain > 0.25
    assert 0 < by_life < centre < 0.045


def test_the_law_with_a_width_is_numpys(virkler, records, evidence):
    def drive(size):
        return size / np.cos(np.pi * size / 152.4)

    (sizes, cycles), last = virkler, np.linspace(40.2, 49.8, 2001)
    x, y = np.log(drive((sizes[1:] + sizes[:-1]) / 2)), np.log(np.diff(sizes) / np.diff(cycles))
    exponent, log_d = np.polyfit(x, y.mean(axis=0), 1)
    theirs = integrate.simpson(drive(last) ** -exponent, x=last) / np.exp(log_d)
    ours = crack.crack_life(crack.fit_crack(*records, "secant", "centre", 152.4), 40.2, 49.8, 0.5)
    evidence.agrees("XF_CRACK_FIT", "numpy's line, Virkler's panels", ours, theirs, rtol=1e-7)


@pytest.mark.parametrize("how", [["secant"], ["life"], ["polynomial", "centre", 152.4]], ids=str)
def test_no_bound_is_one_that_virklers_records_contradict(virkler, records, how):
    (sizes, cycles), fit = virkler, crack.fit_crack(*records, *how)
    shorter = [
        (cycles[:, j] - cycles[:, i] < bound).sum()
        for i, j in combinations([*range(0, 160, 8), 163], 2)
        if (bound := attempt(crack.crack_life, fit, sizes[i], sizes[j], 0.99, 0.95)) > 0
    ]
    assert len(shorter) > 30
    assert max(shorter) <= 2


@pytest.mark.parametrize(
    "specimens", [[3, 17, 40], [0, 9, 21, 33, 48, 60], range(20, 40), range(68)], ids=len
)
def test_no_bound_passes_the_measured_quantile_by_more_than_chance(virkler, specimens):
    """Of all 13,366 stretches, those are tried on which a false bound would be least evident."""
    sizes, cycles = virkler[0], virkler[1][list(specimens)]
    model = crack.fit_crack(*read(np.random.default_rng(0), sizes, cycles), "life").model
    first, last = np.triu_indices(sizes.size, 1)
    logs, n = np.log10(cycles[:, last] - cycles[:, first]), len(cycles)
    mean, sd = logs.mean(axis=0), logs.std(axis=0, ddof=1)
    for reliability in (0.5, 0.9, 0.999):
        z = stats.norm.ppf(reliability)
        k = stats.nct.ppf(0.95, n - 1, z * n**0.5) / n**0.5
        q = 1 - model.exponent
        by_law = np.log10((sizes[last] ** q - sizes[first] ** q) / q) - model.log10_d_mean
        excess = by_law - k * model.log10_d_sd - (mean - z * sd)
        chance = np.minimum(np.log10(1.021), 1.645 * sd * np.sqrt((1 + z * z / 2) / n))
        false = np.flatnonzero(excess > chance)
        assert false.size > 40
        for at in false[np.argsort((by_law - mean)[false])[:40]]:
            with pytest.raises(Refusal, match="XF_CRACK_DESIGN"):
                crack.crack_life(model, sizes[first[at]], sizes[last[at]], reliability, 0.95)


def test_a_spurt_too_short_to_fail_the_check_still_refuses_its_bound():
    random = np.random.default_rng(6)
    steps = np.diff(grown(random, 10, sd=0.02))
    steps[:, 202] *= 0.6
    cycles = np.column_stack([np.zeros(10), steps.cumsum(axis=1)])[:, 100:300]
    fit = crack.fit_crack(*read(random, SIZES[100:300], cycles), "life")
    assert fit.details["check_passed"] == "yes"
    assert crack.crack_life(fit, SIZES[100], SIZES[299], 0.99, 0.95) < np.ptp(cycles, axis=1).min()
    with pytest.raises(Refusal, match="XF_CRACK_DESIGN"):
        crack.crack_life(fit, SIZES[202], SIZES[203], 0.99, 0.95)


def test_the_refusal_travels_in_the_table(records):
    table = udfs.XF_CRACK_FIT(*records)
    assert "use XF_CRACK_DESIGN" in udfs.XF_CRACK_LIFE(table, 40.2, 49.8, 0.99, 0.95)
    typed = table[:5]
    assert udfs.XF_CRACK_LIFE(typed, 40.2, 49.8, 0.99, 0.95) == pytest.approx(12_348, abs=5)
    for asked in ((9, 49.8, 0.99, 0.95), (40.2, 49.8, 0.99)):
        assert udfs.XF_CRACK_LIFE(table, *asked) == udfs.XF_CRACK_LIFE(typed, *asked) > 0
    labels = [label for label, _ in table]
    for altered in (
        table[: labels.index("check_slack")],
        [[k, "x;" if k == "check_sds" else v] for k, v in table],
    ):
        assert "select the whole table" in udfs.XF_CRACK_LIFE(altered, 9, 49.8, 0.99, 0.95)


@pytest.mark.parametrize(("count", "noise"), [(2, 0), (5, 0.02), (30, 0.05)])
def test_a_law_that_holds_is_left_alone(count, noise):
    random = np.random.default_rng(count)
    fit = crack.fit_crack(*read(random, SIZES, grown(random, count), count=40, noise=noise))
    typed = crack.CrackGrowth(*list(fit.model.rows().values())[1:])
    assert fit.details["check_passed"] == "yes"
    assert "XF_CRACK_DESIGN" not in fit.rows()["note"]
    for sizes in ((9, 49.8), (25, 25.1), (1, 500)):
        for shares in ((0.99, 0.95), (0.5, 0.5), (0.9, 0.1)):
            assert crack.crack_life(fit, *sizes, *shares) == crack.crack_life(
                typed, *sizes, *shares
            )


def test_slow_cracks_that_end_early_are_no_miss():
    random = np.random.default_rng(1)
    found = crack.compare_crack(*read(random, SIZES, grown(random, 12, sd=0.15), stop=2.2e5))
    assert found.specimens[-1] < 9
    assert found.ratio == pytest.approx(1, abs=1e-3)


def test_the_longest_table_fits_the_released_workbooks():
    random = np.random.default_rng(3)
    cycles = grown(random, 30, width=101) * np.resize([1, 1, 1, 1, 3], (30, 1))
    names, *readings = read(random, SIZES, cycles, count=60, noise=0.3)
    table = udfs.XF_CRACK_FIT([f"{'specimen ' * 3}{each}" for each in names], *readings)
    assert "note_3" in dict(table)
    assert {"finding_readings_averaged", "finding_law_misses", "finding_not_normal"} <= {
        *dict(table)
    }
    assert "note_3" in dict(udfs.XF_PAD(table, 38, 2))


def test_method_life_takes_each_d_from_the_measured_life(virkler, records):
    fit, lives = crack.fit_crack(*records, "life"), virkler[1][:, -1]
    assert crack.crack_life(fit, 9, 49.8, 0.5) == pytest.approx(median(lives))
    assert fit.model.log10_d_sd == pytest.approx(np.log10(lives).std(ddof=1))


def test_method_life_is_exact_on_three_readings():
    size = np.array([2.0, 3, 9])
    fit = crack.fit_crack("AAA", (2**-3 - size**-3) / 3e-6, size, "life")
    assert [fit.model.exponent, fit.model.log10_d_mean] == pytest.approx([4, -6])


def test_a_window_limits_the_fit_and_not_the_comparison(records):
    names, cycles, size = map(np.array, records)
    kept = (size >= 15) & (size <= 30)
    for method in ("secant", "life"):
        fit = crack.fit_crack(*records, method, smallest=15, largest=30)
        assert fit.model == crack.fit_crack(names[kept], cycles[kept], size[kept], method).model
        assert fit.details["worst_to"] == 49.8
    with pytest.raises(Refusal, match="too few readings between"):
        crack.fit_crack(*records, smallest=60)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["life", "secant"])
def test_coverage_with_a_quarter_millimetre_of_noise(method, evidence):
    random, trials, bounds = np.random.default_rng(4), 400, []
    for _ in range(trials):
        fit = crack.fit_crack(*read(random, SIZES, grown(random, 10), count=30, noise=0.25), method)
        bounds.append(attempt(crack.crack_life, fit, 9, 49.8, 0.99, 0.95))
    given, wrong = np.isfinite(bounds).sum(), (np.array(bounds) > true_life(9, 49.8, 0.99)).sum()
    if method == "secant":
        assert wrong <= 0.07 * trials
    else:
        label = "XF_CRACK_LIFE, method life, 0.25 mm of noise"
        evidence.covers(
            label, 10, 0, given - wrong, given, refused=trials - given, low=0.94, high=0.99
        )
        assert given >= 0.98 * trials


@pytest.mark.slow
def test_six_of_virklers_specimens_seldom_give_a_false_bound(virkler):
    random, (sizes, cycles) = np.random.default_rng(5), virkler
    stretches = [(9, 49.8), (9, 13), (20, 35), (30, 45), (40.2, 49.8)]
    truths = [np.quantile(between(sizes, cycles, *each), 0.01) for each in stretches]
    bounds = np.empty((300, len(stretches)))
    for row in bounds:
        fit = crack.fit_crack(*read(random, sizes, cycles[random.choice(68, 6, replace=False)]))
        row[:] = [attempt(crack.crack_life, fit, *each, 0.99, 0.95) for each in stretches]
    assert (bounds > truths).mean(axis=0).max() <= 0.07
    assert np.isfinite(bounds[:, 0]).mean() >= 0.9
