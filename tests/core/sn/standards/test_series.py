"""Several series at once."""

import subprocess

import numpy as np
import pytest

from xlfatigue import udfs
from xlfatigue.core import sn_compare, sn_fit, sn_series
from xlfatigue.core.errors import Refusal

STRESS = np.tile([420.0, 380, 340], 6)
GROUP = np.repeat(["ground", "polished", "peened"], 6)
GAIN = np.repeat([1, 1.07, 1.15], 6)
MEDIAN = 7e4 * (STRESS / 420 / GAIN) ** -8
LIVES = MEDIAN * 10 ** np.random.default_rng(1).normal(0, 0.12, 18)

# Fieller's interval is found here by searching for the ratios that the t test just passes.
IN_R = """
suppressMessages(library(survival))
d <- read.csv(file("stdin")); d$g <- factor(d$g, unique(d$g)); r <- sum(d$failed)
complete <- r == nrow(d)
fit <- function(right, rows = TRUE) {
  if (complete) return(lm(as.formula(paste("y ~", right)), d[rows, ]))
  survreg(as.formula(paste("Surv(y, failed) ~", right)), d[rows, ], dist = "gaussian",
          control = survreg.control(rel.tolerance = 1e-13))
}
own <- lapply(levels(d$g), function(name) fit("x", d$g == name))
parallel <- fit("x + g"); b <- coef(parallel)
v <- vcov(parallel) * if (complete) 1 else r / (r - 4)
out <- sapply(own, function(m) c(coef(m), if (complete) sigma(m) else m$scale))
for (i in 3:4) {
  t <- function(g) abs(b[i] + g * b[2]) / sqrt(v[i, i] + 2 * g * v[i, 2] + g^2 * v[2, 2])
  end <- function(side) uniroot(function(g) t(g) - qt(0.975, r - 4),
                                sort(-b[i] / b[2] + c(0, side)), tol = 1e-14)$root
  out <- c(out, 10^c(-b[i] / b[2], end(-1), end(1), b[i]))
}
if (complete) out <- c(out, anova(parallel, fit("x * g"))$Pr[2], bartlett.test(own)$p.value)
cat(sprintf("%.15g", out))
"""


@pytest.mark.parametrize("stopped", [False, True], ids=["complete", "with run-outs"])
def test_the_table_agrees_with_r(evidence, need, shared, stopped):
    tests = np.loadtxt(shared / "hcf_ratios.csv", delimiter=",", skiprows=1)
    stress, cycles, runout, ratio = tests[(tests[:, 2] == 0) | stopped].T
    rows = zip(np.log10(stress), np.log10(cycles), 1 - runout, ratio, strict=True)
    done = subprocess.run(
        [need("Rscript"), "--vanilla", "-e", IN_R],
        input="\n".join(["x,y,failed,g", *(",".join(map(str, row)) for row in rows), ""]),
        capture_output=True,
        text=True,
        check=True,
    )
    _, *table = udfs.XF_SN_SERIES(stress, cycles, ratio, runout)
    ours = [cell for row in table for cell in row[3:6]] + table[1][6:10] + table[2][6:10]
    ours += [] if stopped else table[0][10:12]
    reference = "R's survreg, with run-outs" if stopped else "R's lm, anova and bartlett.test"
    evidence.agrees("XF_SN_SERIES", reference, ours, done.stdout.split(), rtol=1e-6)


def test_two_series_have_the_ratios_and_lines_of_the_other_functions():
    found = sn_series(STRESS[:12], LIVES[:12], GROUP[:12])
    compared = sn_compare(STRESS[:12], LIVES[:12], GROUP[:12])
    assert found.strength_ratio == pytest.approx((1, 1 / compared.strength_ratio))
    assert found.parallel_p[0] == pytest.approx(compared.slope_p)
    own = sn_fit(STRESS[6:12], LIVES[6:12]).model
    assert (found.log10_a[1], found.log10_sd[1]) == pytest.approx((own.log10_a, own.log10_sd))


def test_the_tests_of_one_series_can_be_picked():
    _, *rows = udfs.XF_SN_POINTS(STRESS, LIVES, 9e5, GROUP, "Peened")
    assert rows == [[s, n, n >= 9e5] for s, n in zip(STRESS[12:], LIVES[12:], strict=True)]
    assert "no test is of series" in udfs.XF_SN_POINTS(STRESS, LIVES, None, GROUP, "rolled")
    assert "go together" in udfs.XF_SN_POINTS(STRESS, LIVES, None, GROUP)


def test_the_ratios_do_not_move_with_order_units_or_a_certain_run_out():
    given = sn_series(STRESS, LIVES, GROUP).strength_ratio_low
    order = np.r_[0, 6, 12, np.random.default_rng(0).permutation(np.r_[1:6, 7:12, 13:18])]
    other = sn_series(STRESS[order] * 1e6, LIVES[order] / 1e3, GROUP[order])
    assert other.strength_ratio_low == pytest.approx(given)
    more = sn_series([*STRESS, 100], [*LIVES, 1e4], [*GROUP, "PEENED "], [0] * 18 + [1])
    assert (more.n, more.strength_ratio_low) == ((6, 6, 7), pytest.approx(given))


def test_a_series_with_few_failures_or_none_keeps_its_row():
    runout = np.r_[[0] * 6, [1] * 6, 0, [1] * 5]
    found = sn_series(STRESS, LIVES, GROUP, runout)
    assert (found.failures, found.slope[1:]) == ((6, 0, 1), (None, None))
    assert (found.strength_ratio[1], found.parallel_p[0]) == (None, None)
    assert 1 < found.strength_ratio_low[2] < 1.15 < found.strength_ratio_high[2]
    first_unbroken = sn_series(STRESS, LIVES, GROUP, [1] * 6 + [0] * 12)
    assert first_unbroken.strength_ratio == (None,) * 3
    assert "name another first" in first_unbroken.note[1]


@pytest.mark.parametrize(
    ("tests", "code"),
    [
        ((STRESS, LIVES, STRESS), "too_few"),
        ((STRESS, LIVES, GROUP, [1] * 18), "too_few"),
        ((STRESS, 1e12 / LIVES, GROUP), "no_fit"),
        ((STRESS, MEDIAN, GROUP), "no_scatter"),
        ((np.tile(STRESS, 3), np.tile(LIVES, 3), range(54)), "too_large"),
    ],
)
def test_refusals(tests, code):
    with pytest.raises(Refusal) as refused:
        sn_series(*tests)
    assert refused.value.code == code


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "share"), [(np.inf, 0), (7e5, 0.15)])
def test_the_interval_keeps_its_confidence(evidence, stop, share):
    random, held = np.random.default_rng(2), []
    for lives in MEDIAN * 10 ** random.normal(0, 0.12, (1000, 18)):
        found = sn_series(STRESS, np.minimum(lives, stop), GROUP, lives > stop)
        held.append(found.strength_ratio_low[2] < 1.15 < found.strength_ratio_high[2])
    name = "XF_SN_SERIES, two-sided interval of strength_ratio"
    evidence.covers(name, 18, share, sum(held), len(held), low=0.935, high=0.975)
