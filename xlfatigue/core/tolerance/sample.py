"""One sample under one distribution, and its tolerance limits."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL
from xlfatigue.core.results import Bound
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.earlier_scatter import EarlierScatter, Scatter
from xlfatigue.core.sample.fits import FAMILIES
from xlfatigue.core.sample.pooled_fit import as_spread, check_scatter
from xlfatigue.core.tolerance import factors, hanson_koopmans, ranks
from xlfatigue.core.tolerance.integrated_bound import QuantilePosterior

INVERTIBLE = ("normal", "lognormal", "weibull", "nonparametric")
"""The distributions whose limits can be turned into a reliability."""
DISTRIBUTIONS = (*INVERTIBLE, "hanson_koopmans")
SIDES = ("lower", "upper")


class Sample:
    """Independent values from one population, ready to be bounded many times.

    Complete normal and lognormal samples use the factor k. Weibull samples, and any with run-outs,
    use the integrated likelihood. An earlier `scatter` is refused if the values contradict it,
    unless it `is_checked` already.
    """

    def __init__(
        self,
        data: ArrayLike,
        distribution: str = "normal",
        runout: ArrayLike | None = None,
        count: ArrayLike | None = None,
        scatter: Scatter | None = None,
        *,
        is_checked: bool = False,
    ) -> None:
        self._distribution = checks.option("distribution", distribution, DISTRIBUTIONS)
        self._by_rank = self._distribution == "nonparametric"
        self._in_logs = self._distribution not in ("normal", "nonparametric")
        self._family = FAMILIES.get(self._distribution, NORMAL)
        least = 1 if self._by_rank or scatter is not None else 2
        self._rows = rows = Counted.read(
            "data", data, runout, count, least=least, above_zero=self._in_logs
        )
        self._by_factor = (
            self._distribution in ("normal", "lognormal")
            and not rows.runouts
            and rows.n <= factors.MAX_N
        )
        # Normal data are scaled by a power of two, which is exact, so that squares stay in range.
        self._unit = 2.0 ** (math.frexp(np.abs(rows.values).max())[1] - 1)
        self._y = np.log10(rows.values) if self._in_logs else rows.values / self._unit
        self._earlier = None if scatter is None else self._borrow(scatter, is_checked)

    @classmethod
    def of(
        cls,
        rows: Counted,
        distribution: str,
        scatter: Scatter | None = None,
        *,
        is_checked: bool = False,
    ) -> "Sample":
        return cls(
            rows.values, distribution, rows.runout, rows.count, scatter, is_checked=is_checked
        )

    def limit(
        self, reliability: float, confidence: float, side: str = "lower", method: str = "exact"
    ) -> Bound:
        checks.bounding_reliability(reliability)
        checks.probability("confidence", confidence)
        side = checks.option("side", side, SIDES)
        method = checks.option("method", method, factors.METHODS)
        if method != "exact" and (self._earlier or not self._by_factor):
            raise Refusal(
                f"method {method} is for normal or lognormal data with no run-outs and no earlier "
                "scatter: leave it out",
                code="unsupported",
            )
        n, by_two_ranks = self._rows.n, self._distribution == "hanson_koopmans"
        if by_two_ranks and not ranks.suffice(n, reliability, confidence):
            rank, z = hanson_koopmans.rank_and_factor(n, reliability, confidence)
            end, inner = (math.log10(self._ranked(each, side)) for each in (1, rank))
            value = self._from_y(hanson_koopmans.extrapolate(end, inner, z))
            method = f"ranks 1 and {rank}"
        elif self._by_rank and side == "lower":
            value, rank = ranks.lower_limit(self._rows, reliability, confidence)
            method = f"rank {rank}"
        elif by_two_ranks or self._by_rank:
            rank = ranks.limit_rank(n, reliability, confidence)
            value, method = self._ranked(rank, side), f"rank {rank}"
        elif self._by_factor:
            mean, sd, df = self._moments
            pooled_df = df if self._earlier else None
            k = factors.tolerance_factor(n, reliability, confidence, method, pooled_df)
            value = self._from_y(mean - k * sd if side == "lower" else mean + k * sd)
        else:
            self._check_side(side)
            bound = self._posterior.lower if side == "lower" else self._posterior.upper
            value = self._from_y(bound(reliability, confidence))
            method = "conditional"
        runouts = self._rows.runouts
        return Bound(value, reliability, confidence, side, self._distribution, method, n, runouts)

    def reliability_at(self, limit: float, confidence: float, side: str = "lower") -> float:
        checks.option("distribution", self._distribution, INVERTIBLE)
        (checks.positive if self._in_logs else checks.finite)("limit", limit)
        checks.probability("confidence", confidence)
        side = checks.option("side", side, SIDES)
        lower = side == "lower"
        if self._by_rank:
            if lower:
                return ranks.demonstrated_reliability(*ranks.tally(self._rows, limit), confidence)
            self._check_ranks_known(limit, side)
            beyond = self._rows.count @ (self._rows.values > limit)
            return ranks.demonstrated_reliability(self._rows.n, int(beyond), confidence)
        y = math.log10(limit) if self._in_logs else limit / self._unit
        if self._by_factor:
            mean, sd, df = self._moments
            k = (mean - y if lower else y - mean) / sd
            return factors.factor_reliability(k, self._rows.n, df, confidence)
        self._check_side(side)
        above = self._posterior.share_above(y, confidence if lower else 1 - confidence)
        return min(above if lower else 1 - above, factors.MAX_RELIABILITY)

    def _borrow(self, scatter: Scatter, is_checked: bool) -> EarlierScatter:
        """The earlier scatter in the unit of y."""
        if self._distribution in ("nonparametric", "hanson_koopmans"):
            raise Refusal(
                "a limit by rank has no use for an earlier scatter: leave it out, or choose "
                "lognormal or weibull",
                code="unsupported",
            )
        earlier = EarlierScatter.of(scatter, in_logs=self._in_logs)
        unit, rows = 1.0 if self._in_logs else self._unit, self._rows
        if not is_checked and self._by_factor:
            earlier.check(rows.moments(self._y)[1] * unit, rows.n - 1)
        elif not is_checked and rows.failures:
            check_scatter(rows, self._y, self._family, earlier, unit)
        return earlier.scaled(1 / unit)

    @cached_property
    def _moments(self) -> tuple[float, float, float]:
        """The mean, the SD and its degrees of freedom."""
        (mean, sd), df = self._rows.moments(self._y), self._rows.n - 1
        if self._earlier:
            pooled = self._earlier.pooled(sd, df)
            return mean, pooled.sd, pooled.df
        if sd <= 1e-14 * max(abs(mean), 1):
            raise Refusal(
                "the values are all equal, so they show no scatter: give measured values",
                code="no_scatter",
            )
        return mean, sd, df

    @cached_property
    def _posterior(self) -> QuantilePosterior:
        rows = self._rows
        # XF_WEIBAYES, to which that refusal points, takes only values above 0.
        if rows.values[0] > 0 and not self._earlier:
            rows.need_failure()
        spread = self._earlier and as_spread(self._earlier, self._family)
        return QuantilePosterior(self._y, rows.runout, self._family, rows.count, spread)

    def _check_side(self, side: str) -> None:
        if side == "upper" and self._earlier and self._rows.runouts:
            raise Refusal(
                "with run-outs, an earlier scatter gives a lower limit only: leave scatter out",
                code="unsupported",
            )

    def _ranked(self, rank: int, side: str) -> float:
        """The value of this rank, counted from the end on that side."""
        place = rank if side == "lower" else self._rows.n + 1 - rank
        value = float(self._rows.values[np.cumsum(self._rows.count).searchsorted(place)])
        self._check_ranks_known(value, side)
        return value

    def _from_y(self, y: float) -> float:
        if self._in_logs:
            return checks.power10("limit", y)
        return checks.finite("the limit", y * self._unit)

    def _check_ranks_known(self, limit: float, side: str) -> None:
        stopped = self._rows.values[self._rows.runout]
        if stopped.size and (side == "upper" or stopped[0] < limit):
            raise Refusal(
                "a run-out may have ended on either side of the limit, so its rank is not known: "
                "choose lognormal or weibull",
                code="unsupported",
            )
