"""The basis that always allows for a batch effect."""

import numpy as np
import pytest
from scipy import stats

from xlfatigue import udfs
from xlfatigue.core import basis, tolerance_limit
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample.groups import Groups
from xlfatigue.core.tolerance.allowables.random_batches import random_batches_limit


def draw(rng, sizes, share, within=None):
    batch = np.repeat(np.arange(len(sizes)), sizes)
    noise = rng.standard_normal(batch.size) if within is None else within(batch.size)
    effects = rng.standard_normal(len(sizes))[batch]
    return 100 + 5 * (np.sqrt(share) * effects + np.sqrt(1 - share) * noise), batch


def simulated(values, batch, reliability, rng, draws=400_000):
    """The paper's own algorithm."""
    groups = [values[batch == each] for each in np.unique(batch)]
    means, r = np.array([each.mean() for each in groups]), len(groups)
    between = ((means - means.mean()) ** 2).sum() / rng.chisquare(r - 1, draws)
    squares = sum(((each - each.mean()) ** 2).sum() for each in groups)
    within = squares / rng.chisquare(values.size - r, draws)
    sd = np.sqrt(between + (1 - np.mean([1 / each.size for each in groups])) * within)
    mean = means.mean() + rng.standard_normal(draws) * np.sqrt(between / r)
    return np.quantile(mean - stats.norm.ppf(reliability) * sd, 0.05)


def test_the_papers_simulation(evidence):
    rng, ours, theirs = np.random.default_rng(2), [], []
    for sizes, share, reliability in [
        ([6] * 3, 0.5, 0.9),
        ([2, 9, 4, 1, 7], 0, 0.99),
        ([40] * 8, 0.1, 0.9),
    ]:
        values, batch = draw(rng, sizes, share)
        ours.append(
            dict(udfs.XF_BASIS(values, batch, reliability, 0.95, "random_batches"))["basis"]
        )
        theirs.append(simulated(values, batch, reliability, rng))
    reference = "Krishnamoorthy and Mathew's simulation of `random_batches`"
    evidence.agrees("XF_BASIS", reference, ours, theirs, rtol=2e-3)


def test_batches_of_one_are_a_normal_sample():
    values = [512, 498, 530, 505, 471, 489]
    found = basis(values, range(6), 0.9, 0.95, "random_batches")
    assert found.basis == pytest.approx(tolerance_limit(values, 0.9, 0.95, "normal").value)


def test_equal_batch_means_leave_the_scatter_within():
    found = basis([99, 101, 98, 102, 97, 103], "aabbcc", 0.9, 0.95, "random_batches")
    sd = np.sqrt(28 / 2 / stats.chi2.ppf(0.05, 3))
    assert found.basis == pytest.approx(100 - stats.norm.ppf(0.9) * sd, rel=1e-5)


def test_one_batch_is_refused_and_has_no_row():
    with pytest.raises(Refusal, match="2 batches"):
        basis([99, 101, 98], "aaa", 0.9, 0.95, "random_batches")
    assert basis([99, 101, 98], "aaa", 0.9, 0.95).basis_random_batches is None


@pytest.mark.parametrize("seed", range(4))
def test_order_units_and_a_small_change(seed):
    rng = np.random.default_rng(seed)
    values, batch = draw(rng, rng.integers(2, 8, 3 + seed), 0.4)

    def limit(values, batch):
        return basis(values, batch, 0.9, 0.95).basis_random_batches

    found, order = limit(values, batch), rng.permutation(batch.size)
    assert limit(values[order], batch[order]) == pytest.approx(found, rel=1e-9)
    assert limit(values * 6.895, batch) == pytest.approx(found * 6.895, rel=1e-9)
    assert limit(values + 1e-6 * rng.random(batch.size), batch) == pytest.approx(found, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("sizes", [[6] * 3, [2, 5, 11], [4] * 8])
@pytest.mark.parametrize("share", [0, 0.5, 0.95])
def test_coverage(evidence, sizes, share):
    rng, trials, covered = np.random.default_rng(8), 1500, 0
    for _ in range(trials):
        values, batch = draw(rng, sizes, share)
        limit = random_batches_limit(values, Groups(tuple(map(str, sizes)), batch), 0.9, 0.95)
        covered += limit <= stats.norm.ppf(0.1, 100, 5)
    bound = f"XF_BASIS, random_batches, {len(sizes)} batches that make {share:.0%} of the variance"
    evidence.covers(bound, sum(sizes), 0, covered, trials, low=0.93, high=1)
