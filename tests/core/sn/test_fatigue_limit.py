from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from scipy import special, stats

from tests.core.sn.test_staircase import STOPPED, STRESS, climb
from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.staircase import dixon_mood, fatigue_limit
from xlfatigue.core.sn.staircase.span import log_span
from xlfatigue.core.tolerance.factors import exact_factor


def test_the_bound_agrees_with_integration_in_r(evidence, shared):
    # R's integrate() over the mean inside integrate() over the SD, and uniroot(), to 1e-7.
    load, runout = np.loadtxt(shared / "staircase.csv", delimiter=",", skiprows=1).T
    ours = [udfs.XF_FATIGUE_LIMIT(load, runout, share, 0.95) for share in (0.5, 0.9, 0.99)]
    ours.append(udfs.XF_FATIGUE_LIMIT(load, runout, 0.9, 0.95, 1.5))
    theirs = [34.12601382, 28.52078107, 24.42899925, 33.6830368]
    reference = "The same integrals by R's adaptive quadrature, on Gorla's gear teeth"
    evidence.agrees("XF_FATIGUE_LIMIT", reference, ours, theirs, rtol=2e-4)


def test_very_many_tests_close_in_on_the_true_strength():
    stress = np.resize([280.0, 290, 300, 310, 320], 100_000)
    stopped = 300 * np.exp(0.04 * np.random.default_rng(0).normal(size=stress.size)) > stress
    true = 300 * np.exp(-0.04 * special.ndtri(0.99))
    assert true - 1 < fatigue_limit(stress, stopped, 0.99, 0.999).value < true


def test_the_bound_falls_as_more_is_asked_and_rises_with_a_known_sd():
    asked = [(0.5, 0.5), (0.5, 0.9), (0.9, 0.9), (0.9, 0.95), (0.999, 0.95), (0.999, 0.9999)]
    bounds = [fatigue_limit(STRESS, STOPPED, *each).value for each in asked]
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[0] == pytest.approx(dixon_mood(STRESS, STOPPED).mean, abs=3)
    assert bounds[3] < fatigue_limit(STRESS, STOPPED, 0.9, 0.95, sd=14).value < 300


def campaigns(count, seed):
    """Staircases, some in measured stresses or after a coarse search, and tests at any levels."""
    random = np.random.default_rng(seed)
    for kind in np.resize(["even", "measured", "search", "any"], count):
        step, search = random.uniform(9, 25), random.integers(1, 4) * (kind == "search")
        stress, stopped = [START + 3 * step * search], []
        for at in range(16):
            stopped.append(random.normal(START, SD) > stress[-1])
            stress.append(stress[-1] + step * (3 if at < search else 1) * (2 * stopped[-1] - 1))
        stress = np.array(stress[:-1]) * (1 + random.normal(0, 0.002, 16) * (kind == "measured"))
        if kind == "any":
            stress = random.uniform(START - 2 * SD, START + 2 * SD, 16)
            stopped = random.normal(START, SD, 16) > stress
        yield random, stress, np.array(stopped)


@pytest.mark.parametrize("sd", [None, 25])
def test_the_bound_does_not_move_with_what_cannot_matter(sd):
    def value(stress, stopped, unit=1.0):
        return fatigue_limit(stress * unit, stopped, 0.9, 0.95, sd and sd * unit).value / unit

    for random, stress, stopped in campaigns(12, seed=3):
        given, order = value(stress, stopped), random.permutation(stress.size)
        unit = random.choice([1e-6, 0.145, 1e6])
        assert value(stress[order], stopped[order], unit) == pytest.approx(given, rel=1e-6)
        nudged = stress * (1 + random.normal(0, 1e-5, stress.size))
        assert value(nudged, stopped) == pytest.approx(given, rel=1e-3)
        certain = np.append(stress, [3000, 3000]), np.append(stopped, [False, False])
        assert value(*certain) == pytest.approx(given, rel=0.01)


@pytest.mark.parametrize(("stress", "stopped"), [(500, False), (150, True)])
def test_a_coarse_pre_test_does_not_lower_the_bound_wherever_it_is_listed(stress, stopped):
    for at in (0, 7, STRESS.size):
        tests = np.insert(STRESS, at, stress), np.insert(STOPPED, at, stopped)
        assert fatigue_limit(*tests, 0.9, 0.95).value == pytest.approx(
            fatigue_limit(STRESS, STOPPED, 0.9, 0.95).value, abs=1
        )


def test_the_span_does_not_jump_as_a_failure_moves_away():
    highest = STRESS.max() + np.arange(0, 40, 0.1)
    spans = [log_span(np.append(STRESS, each), np.append(STOPPED, False)) for each in highest]
    assert np.abs(np.diff(spans)).max() < 0.015 * spans[0]
    assert spans[-1] == pytest.approx(np.log(STRESS.max() / STRESS.min()))


@pytest.mark.parametrize(
    ("stress", "stopped"),
    [
        (np.repeat([280, 300, 310, 340], 4), [1] * 4 + [1, 0] * 4 + [0] * 4),
        ([250, 250, *np.linspace(299.5, 300.5, 12), 350, 350], [1, 1, *[1, 0] * 6, 0, 0]),
    ],
    ids=["repeated outer levels", "one measured level between them"],
)
def test_planned_outer_levels_stay_in_the_span(stress, stopped):
    stress = np.array(stress, float)
    assert log_span(stress, np.array(stopped, bool)) == pytest.approx(np.ptp(np.log(stress)))


def test_tests_that_never_overlap_still_leave_room_for_scatter():
    assert 270 < fatigue_limit(*climb("xo" * 8), 0.9, 0.95).value < 310


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((STRESS, ~STOPPED, 0.9, 0.95), "check that 1, TRUE or RO"),
        ((STRESS, STOPPED, 0.1, 0.95), "probability of failure"),
        ((STRESS, STOPPED, 0.9, 0.99999), "to 0.9999"),
        ((STRESS, STOPPED, 0.9, 0.95, 0.05), "not as a share"),
        ((STRESS, STOPPED, 0.9, 0.95, 2), "scatter more than sd = 2"),
        ((STRESS, STOPPED, 0.999, 0.95, 200), "not above 0"),
        ((*climb("xoox"), 0.9, 0.95), "give 6 or more, or give sd"),
        ((*climb("xxxxxx"), 0.9, 0.95), "every test is a failure"),
        ((np.arange(1, 1002), np.arange(1001) < 500, 0.9, 0.95), "nominal levels"),
    ],
)
def test_refusals(arguments, reason):
    with pytest.raises(Refusal, match=reason):
        fatigue_limit(*arguments)


START, SD, TRIALS = 300.0, 18.0, 2000
SHAPES = {"normal": stats.norm(), "Weibull": stats.weibull_min(20), "logistic": stats.logistic()}


def staircases(n, step, shape="normal"):
    """Each test series as sorted (stress, run-out) pairs, with the stress that 90% endure.

    The first level misses the mean by up to 2 SD.
    """
    random, strength = np.random.default_rng([n, round(100 * step)]), SHAPES[shape]
    mean = START + SD * random.uniform(-2, 2, TRIALS)
    level, rows = np.zeros(TRIALS), []
    for draw in (strength.rvs((n, TRIALS), random) - strength.mean()) / strength.std():
        stress = START + step * SD * level
        stopped = mean + SD * draw > stress
        rows.append(zip(stress.tolist(), stopped.tolist(), strict=True))
        level += np.where(stopped, 1, -1)
    true = mean + SD * (strength.ppf(0.1) - strength.mean()) / strength.std()
    return zip((tuple(sorted(each)) for each in zip(*rows, strict=True)), true, strict=True)


@cache
def bound(tests, sd):
    return fatigue_limit(*zip(*tests, strict=True), 0.9, 0.95, sd).value


def usual_figure(tests, sd):
    found = dixon_mood(*zip(*tests, strict=True))
    if (count := found.counted_tests) < 2:
        raise Refusal("no factor")
    return found.mean - exact_factor(count, count - 1, 0.9, 0.95) * found.sd


def record(evidence, name, n, step, low, high=1, *, shape="normal", sd=None, method=bound):
    """Gives the median distance under the true strength, in SD."""
    gaps = []
    for tests, true in staircases(n, step, shape):
        try:
            gaps.append((true - method(tests, sd)) / SD)
        except Refusal:
            continue
    covered, refused = np.count_nonzero(np.array(gaps) >= 0), TRIALS - len(gaps)
    assert refused < 0.02 * TRIALS
    label = f"{name}, steps of {step:g} SD"
    evidence.covers(label, n, 0.5, covered, len(gaps), refused=refused, low=low, high=high)
    return np.median(gaps)


@pytest.mark.slow
@pytest.mark.parametrize("n", [15, 25])
@pytest.mark.parametrize("step", [0.5, 1, 1.7])
def test_the_bound_keeps_its_confidence(evidence, n, step):
    assert record(evidence, "XF_FATIGUE_LIMIT", n, step, 0.95) < 5.5


@pytest.mark.slow
@pytest.mark.parametrize("step", [0.5, 1, 1.7])
def test_a_known_sd_keeps_the_confidence_much_closer(evidence, step):
    assert record(evidence, "XF_FATIGUE_LIMIT, SD known", 15, step, 0.945, 0.98, sd=SD) < 0.9


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["Weibull", "logistic"])
@pytest.mark.parametrize("step", [0.5, 1.7])
def test_other_distributions_of_strength(evidence, shape, step):
    record(evidence, f"XF_FATIGUE_LIMIT, {shape} strength", 15, step, 0.93, shape=shape)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "step", "low"), [(8, 1, 0.93), (15, 0.25, 0.85), (15, 3, 0.93)])
def test_fewer_tests_and_other_steps(evidence, n, step, low):
    record(evidence, "XF_FATIGUE_LIMIT", n, step, low)


@pytest.mark.slow
@pytest.mark.parametrize("step", [0.5, 1])
def test_the_usual_figure_does_not_keep_its_confidence(evidence, step):
    name = "For comparison, Dixon and Mood's mean − k·sd"
    record(evidence, name, 15, step, 0.6, 0.92, method=usual_figure)


@pytest.mark.slow
@pytest.mark.parametrize("span", [2, 4])
def test_tests_at_fixed_levels(evidence, span):
    random, held = np.random.default_rng(span), []
    stress = np.repeat(START + SD * span * np.linspace(-0.5, 0.5, 4), 4)
    for mean in START + SD * random.uniform(-1, 1, TRIALS):
        tests = tuple(sorted(zip(stress, random.normal(mean, SD, 16) > stress, strict=True)))
        with suppress(Refusal):
            held.append(bound(tests, None) <= mean - SD * special.ndtri(0.9))
    name, given = f"XF_FATIGUE_LIMIT, 4 fixed levels over {span} SD", len(held)
    evidence.covers(name, 16, 0.5, sum(held), given, refused=TRIALS - given, low=0.95, high=1)


@pytest.mark.slow
@pytest.mark.parametrize("search", ["a coarse search", "random levels"])
def test_tests_that_may_be_set_aside(evidence, search):
    random, held, trials = np.random.default_rng(len(search)), [], TRIALS // 4
    for mean in START + SD * random.uniform(-1, 1, trials):
        strength = random.normal(mean, SD, 16)
        stress = START + SD * random.normal(0, 1.5, 16)
        if search == "a coarse search":
            stress[0], step = START + 7 * SD, 3 * SD
            for at in range(15):
                step = 0.7 * SD if strength[at] > stress[at] else step
                stress[at + 1] = stress[at] + step * np.sign(strength[at] - stress[at])
        with suppress(Refusal):
            value = fatigue_limit(stress, strength > stress, 0.9, 0.95).value
            held.append(value <= mean - SD * special.ndtri(0.9))
    name, given = f"XF_FATIGUE_LIMIT, {search}", len(held)
    evidence.covers(name, 16, 0.5, sum(held), given, refused=trials - given, low=0.95, high=1)
