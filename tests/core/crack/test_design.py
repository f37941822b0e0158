"""The bound on measured cycles: what it bounds, how it bridges gaps, and how often it covers."""

import numpy as np
import pytest

from tests.support import cracks
from tests.support.cracks import SIZES, as_columns, attempt, between, grown, read, true_life
from tests.support.pasting import safe_life
from xlfatigue import udfs
from xlfatigue.core import crack
from xlfatigue.core.errors import Refusal

STRETCHES = [(9, 49.8), (9, 13), (13, 21), (20, 35), (29, 35), (30, 45), (40.2, 49.8), (25, 26)]
PANEL = {"width": 120}


@pytest.fixture(scope="module")
def virkler(shared):
    return cracks.virkler(shared)


@pytest.fixture
def random():
    return np.random.default_rng(1)


def test_virklers_measured_cycles_are_bounded(virkler, random, evidence):
    records, stretches = read(random, *virkler), [*STRETCHES, (10.05, 44.7), (41.1, 49.3)]
    measured = [between(*virkler, *each) for each in stretches]
    ours = udfs.XF_CRACK_DESIGN(*records, *np.transpose(stretches), 0.99, 0.95)
    theirs = [[safe_life(each)] for each in measured]
    reference = "scipy's noncentral t on Virkler's cycles, read by straight lines"
    evidence.agrees("XF_CRACK_DESIGN", reference, ours, theirs, rtol=2e-3)
    assert all((lives < bound).sum() <= 1 for lives, bound in zip(measured, ours, strict=True))
    ours = [row[1] for row in udfs.XF_CRACK_LIVES(*records, 40.2, 49.8)[1:]]
    evidence.agrees("XF_CRACK_LIVES", "Virkler's cycles", ours, measured[6], rtol=1e-12)


def test_records_stopped_at_one_count_are_runouts(virkler):
    sizes, cycles = virkler
    records = as_columns([(row[row <= 2.6e5], sizes[row <= 2.6e5]) for row in cycles])
    stopped, lives = cycles[:, -1] > 2.6e5, (cycles * (cycles <= 2.6e5)).max(axis=1)
    bound = crack.crack_design(*records, 9, 49.8, 0.99, 0.95)
    assert bound.runouts == stopped.sum() > 20
    assert bound.value == pytest.approx(udfs.XF_SAFE_LIFE(lives, 0.99, 0.95, stopped))


@pytest.mark.parametrize("how", [{"start": (10, 12)}, {"end": (42, 42)}, {"count": 5}])
def test_gaps_are_filled_on_the_safe_side_and_not_far_from_it(how, random):
    cycles = grown(random, 8, **PANEL)
    lives = crack.crack_lives(*read(random, SIZES, cycles, **how), 9.5, 48)
    share = lives.cycles / between(SIZES, cycles, 9.5, 48)
    assert 0.9 < share.min() <= share.max() < 1
    assert not lives.runout.any()
    assert lives.bridged.all() == ("count" not in how)


def test_records_that_end_just_short_earn_no_credit(random):
    cycles = grown(random, 30)
    ends = np.resize([None, -3], 30)
    records = as_columns([(row[:end], SIZES[:end]) for row, end in zip(cycles, ends, strict=True)])
    whole = safe_life(cycles[:, -1], 0.9)
    assert udfs.XF_SAFE_LIFE(cycles[:, -1], 0.9, 0.95, ends == -3) > 1.01 * whole
    assert crack.crack_design(*records, 9, 49.8, 0.9, 0.95).value == pytest.approx(whole, rel=1e-4)


def test_two_readings_serve_between_their_own_sizes():
    records = "AABBCC", [0, 1e5, 0, 1.2e5, 500, 1.5e5], [2, 9] * 3
    bound = crack.crack_design(*records, 2, 9, 0.9, 0.95)
    assert bound.value == pytest.approx(safe_life([1e5, 1.2e5, 1.495e5], 0.9))
    with pytest.raises(Refusal, match="no specimen has three readings"):
        crack.crack_design(*records, 3, 9, 0.9, 0.95)


def test_dense_noisy_readings_are_no_mistake_but_a_slip_is(random):
    names, cycles, size = read(random, SIZES, grown(random, 5), noise=0.25)
    assert 0 < crack.crack_design(names, cycles, size, 10, 45, 0.99, 0.95).value < cycles.max()
    size[200] += 8
    with pytest.raises(Refusal, match="specimen 0 shrinks"):
        crack.crack_design(names, cycles, size, 10, 45, 0.99, 0.95)


@pytest.mark.parametrize(
    ("count", "how", "asked", "message"),
    [
        (1, {}, (9, 40, 0.9), "one specimen shows no scatter"),
        (4, {}, (0.009, 0.04, 0.9), "give sizes from 9 to 49.8"),
        (4, {}, (2, 40, 0.9), "bridge half at most"),
        (4, {}, (48, 90, 0.9), "bridge half at most"),
        (4, {}, (40, 9, 0.9), "critical size above"),
        (4, {}, (9, 40, 0.1), "probability of failure"),
        (4, {"count": 4}, (25, 25.5, 0.9), "too far apart"),
        (9, {"start": (9, 14)}, (9, 12, 0.9), "add its earlier readings"),
    ],
)
def test_refusals(count, how, asked, message, random):
    with pytest.raises(Refusal, match=message):
        crack.crack_design(*read(random, SIZES, grown(random, count), **how), *asked, 0.95)


def coverage(draw, truths, stretches, trials, random, how):
    """For each stretch, how many bounds covered, and how many were given; and the share of
    run-outs on the first."""
    bounds, stopped = np.empty((trials, len(stretches))), 0
    for row in bounds:
        records = crack.Records(*read(random, *draw(), **how))
        row[:] = [attempt(records.bound, *each, 0.99, 0.95) for each in stretches]
        stopped += records.lives(*stretches[0]).runout.mean() / trials
    return (bounds <= truths).sum(axis=0), np.isfinite(bounds).sum(axis=0), round(stopped, 1)


def record_worst(evidence, label, n, covered, given, stopped, trials):
    at = np.argmin(covered / given)
    assert given.min() >= 0.75 * trials
    label = f"XF_CRACK_DESIGN, {label}, worst of {given.size} stretches"
    evidence.covers(
        label, n, stopped, covered[at], given[at], refused=trials - given[at], low=0.93, high=1
    )


READINGS = {
    "as read": (5, {}),
    "0.25 mm of noise": (10, {"count": 30, "noise": 0.25}),
    "6 readings": (5, {"count": 6}),
    "read every 25,000 cycles": (10, {"every": 25_000}),
    "late starts": (5, {"start": (9, 11.5), "count": 30}),
    "early ends": (5, {"end": (42, 56), "count": 30}),
    "stopped at 260,000 cycles": (10, {"stop": 260_000, "count": 30}),
}
FEW = [STRETCHES[at] for at in (0, 1, 3, 6)]


@pytest.mark.slow
@pytest.mark.parametrize("name", READINGS)
def test_coverage_on_virklers_records(name, virkler, random, evidence):
    (n, how), (sizes, cycles), trials = READINGS[name], virkler, 300
    stretches = FEW if how else STRETCHES
    truths = [np.quantile(between(sizes, cycles, *each), 0.01) for each in stretches]
    draw = lambda: (sizes, cycles[random.integers(68, size=n)])  # noqa: E731
    found = coverage(draw, truths, stretches, trials, random, how)
    record_worst(evidence, f"Virkler's records, {name}", n, *found, trials)


SIMULATED = {
    "noisy and sparse": (5, PANEL, {"count": 10, "noise": 0.25}),
    "4 readings": (12, {"width": 105}, {"count": 4}),
    "wandering D, noisy, with gaps": (
        8,
        {"width": 130, "sd": 0.08, "rough": 0.1},
        {"count": 18, "noise": 0.1, "start": (9, 10.5), "end": (45, 58)},
    ),
    "stopped at 230,000 cycles": (15, PANEL, {"count": 20, "stop": 230_000}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SIMULATED)
def test_coverage_where_the_power_law_is_wrong(name, random, evidence):
    (n, truth, how), trials = SIMULATED[name], 1200 if name == "4 readings" else 400
    truths = [true_life(*each, 0.99, **truth) for each in FEW]
    found = coverage(lambda: (SIZES, grown(random, n, **truth)), truths, FEW, trials, random, how)
    record_worst(evidence, f"panel of finite width, {name}", n, *found, trials)
