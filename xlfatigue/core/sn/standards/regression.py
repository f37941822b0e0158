"""Log life as a linear function of several columns, and the test of one such fit within another."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL
from xlfatigue.core.numerics.regression import Regression
from xlfatigue.core.sn import line

SIGNIFICANT = 0.05


@dataclass(frozen=True, eq=False)
class LinearFit:
    """ln N = coefficients @ columns + sigma*e, with e standard normal.

    With run-outs it is by maximum likelihood; otherwise by least squares.
    """

    coefficients: Floats
    covariance: Floats
    sigma: float
    log_likelihood: float
    failures: int
    censored: bool

    @property
    def method(self) -> str:
        return "mle" if self.censored else "least_squares"

    @property
    def freedom(self) -> int:
        return self.failures - self.coefficients.size

    @property
    def widening(self) -> float:
        """What a variance by maximum likelihood lacks of one by least squares."""
        return self.failures / self.freedom if self.censored else 1.0

    def half_width(self, index: int) -> float:
        """Of the two-sided 95% interval of one coefficient."""
        t = float(special.stdtrit(self.freedom, 1 - SIGNIFICANT / 2))
        return t * math.sqrt(self.covariance[index, index] * self.widening)


def regress(log_life: Floats, runout: Flags, *columns: Floats) -> LinearFit:
    """The first coefficient is a constant's. The failures alone must fix every coefficient."""
    order = runout.argsort(kind="stable")
    failures = int(np.count_nonzero(~runout))
    design, y = np.column_stack([np.ones(runout.size), *columns])[order], log_life[order]
    inverse = np.linalg.pinv(design[:failures])
    coefficients = inverse @ y[:failures]
    residual = y - design @ coefficients
    squares = line.sum_of_squares(residual[:failures])
    if not squares:
        raise Refusal(
            "the failures lie exactly on their lines, so show no scatter: add failures",
            code="no_scatter",
        )
    if failures == y.size:
        variance = squares / (failures - coefficients.size)
        height = -failures / 2 * (math.log(2 * math.pi * squares / failures) + 1)
        covariance = variance * inverse @ inverse.T
        return LinearFit(coefficients, covariance, math.sqrt(variance), height, failures, False)

    # Columns that are orthonormal over the failures keep Newton's method well conditioned.
    spread = squares / failures + float(np.mean(np.maximum(residual[failures:], 0) ** 2))
    to_columns = np.linalg.inv(np.linalg.qr(design[:failures], mode="r"))
    censored = Regression(residual, failures, NORMAL, (design @ to_columns).T, np.ones((1, y.size)))
    found = censored.maximum(np.append(np.zeros(coefficients.size), math.log(spread) / 2))
    return LinearFit(
        coefficients + to_columns @ found.point[:-1],
        to_columns @ found.covariance[:-1, :-1] @ to_columns.T,
        math.exp(found.point[-1]),
        found.log_likelihood,
        failures,
        True,
    )


def nested_p(narrow: LinearFit, wide: LinearFit) -> float:
    """Whether the wider fit's further columns matter: by F, or with run-outs a likelihood ratio."""
    if not wide.censored:
        return f_test_p(narrow, wide)
    return ratio_p(wide.log_likelihood - narrow.log_likelihood, narrow.freedom - wide.freedom)


def f_test_p(narrow: LinearFit, wide: LinearFit) -> float:
    """The likelihood ratio as an F on the failures' freedom: exact if there are no run-outs."""
    extra, gain = narrow.freedom - wide.freedom, wide.log_likelihood - narrow.log_likelihood
    f = math.expm1(2 * max(gain, 0) / wide.failures) * wide.freedom / extra
    return float(special.fdtrc(extra, wide.freedom, f))


def ratio_p(gain: float, parameters: int) -> float:
    """The chance of this gain in log-likelihood from so many needless parameters."""
    return float(special.chdtrc(parameters, 2 * max(gain, 0)))
