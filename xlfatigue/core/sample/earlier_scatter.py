"""Scatter from earlier tests, which spares a small sample the cost of estimating its own."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.results import Summary, Value

LEVEL = 0.05
"""The one-sided level at which new tests contradict an earlier scatter."""
MOST_DF = 1e7
"""On more degrees of freedom an SD is good to 0.02%, and is taken as known."""
WIDEST_LOG10_SD = 2.0
"""A factor of 100 in life. More is a percentage, or an SD in cycles."""
_MEDIAN_PARAMETERS = {"lognormal": 1, "basquin": 2, "threshold": 2, "stromeyer": 3, "quadratic": 3}
"""The fits that have one lognormal scatter, and the degrees of freedom that their median takes."""


@dataclass(frozen=True)
class EarlierScatter:
    """A standard deviation `sd` on `df` degrees of freedom, which are infinite if it is known.

    `in_logs` says whether it is an SD of log10 (True) or of the values themselves (False). With
    None it is whichever the bound works in.
    """

    sd: float
    df: float = math.inf
    in_logs: bool | None = None

    def __post_init__(self) -> None:
        checks.positive("the SD of scatter", self.sd)
        if not self.df >= 1:
            raise Refusal(
                f"the df of scatter is {self.df:g}: give the earlier failures less one (less two "
                "for an S-N line), which must come to 1 or more"
            )
        if self.df > MOST_DF:
            object.__setattr__(self, "df", math.inf)

    @classmethod
    def of(cls, scatter: "Scatter", *, in_logs: bool = True) -> "EarlierScatter":
        """Any form of `scatter`, checked to be of log10 (`in_logs`) or of the values themselves."""
        if isinstance(scatter, Summary):
            scatter = scatter.rows()
        if isinstance(scatter, Mapping):
            scatter = cls.from_rows(scatter)
        given = scatter if isinstance(scatter, EarlierScatter) else cls(float(scatter))
        if in_logs and given.in_logs is False:
            raise Refusal(
                'scatter has the row "sd", but this bound needs the SD of log10: give "log10_sd"',
                code="ambiguous",
            )
        if given.in_logs and not in_logs:
            raise Refusal(
                'scatter is an SD of log10, but normal values need their own: give the row "sd", '
                "or choose lognormal",
                code="ambiguous",
            )
        if in_logs and given.sd > WIDEST_LOG10_SD:
            raise Refusal(
                f"scatter is {given.sd:g}, too wide for an SD of log10: give one such as 0.15, "
                "not a percentage, a ratio of lives or an SD in cycles"
            )
        return replace(given, in_logs=in_logs)

    @classmethod
    def from_rows(cls, rows: Mapping[str, Value]) -> "EarlierScatter":
        """From the rows `log10_sd` or `sd`, and `df`; or from those of a fit.

        A fit has its failures less its parameters as `df`. Methods `mle` and `transfer` divide
        the squares by more than that, so their SD is raised to match.
        """
        model = rows.get("model")
        if (model is not None and model not in _MEDIAN_PARAMETERS) or rows.get("intervals"):
            raise Refusal(
                "scatter is a fit that has no single SD of log10 from exact lives: use one of "
                f"{', '.join(_MEDIAN_PARAMETERS)}",
                code="unsupported",
            )
        labels = [label for label in ("log10_sd", "sd") if rows.get(label) is not None]
        if len(labels) != 1:
            raise Unreadable('scatter needs one row "log10_sd" (or "sd" for normal values)')
        sd, in_logs = _number(rows, labels[0]), labels == ["log10_sd"]
        if rows.get("df") is not None:
            return cls(sd, _number(rows, "df"), in_logs)
        # The rules for welds fix the slope, so their table has no model and one parameter.
        parameters = 1 if model is None and "rule" in rows else _MEDIAN_PARAMETERS.get(str(model))
        if parameters is None or rows.get("n") is None:
            raise Unreadable(
                'scatter has no value for "df": give the earlier failures less one (less two for '
                'an S-N line), or "infinite" if the SD is known'
            )
        failures = _number(rows, "n") - (_number(rows, "runouts") if rows.get("runouts") else 0)
        found = cls(sd, failures - parameters, in_logs)
        divisor = {"mle": failures, "transfer": failures - 1}.get(str(rows.get("method")), found.df)
        return found.scaled(math.sqrt(divisor / found.df))

    @property
    def is_known(self) -> bool:
        return self.df == math.inf

    def scaled(self, factor: float) -> "EarlierScatter":
        """The same evidence in another unit, such as ln(10) times as much for natural logs."""
        return replace(self, sd=self.sd * factor)

    def pooled(self, own_sd: float, own_df: float) -> "EarlierScatter":
        """s² = (ν₀·s₀² + ν₁·s₁²)/(ν₀ + ν₁), with the new tests' SD s₁ on ν₁. A known SD stays."""
        if self.is_known or own_df <= 0:
            return self
        df = self.df + own_df
        sd = math.hypot(self.sd * math.sqrt(self.df / df), own_sd * math.sqrt(own_df / df))
        return replace(self, sd=sd, df=df)

    def log_likelihood(self, sigma: Floats | float) -> Floats:
        """That of the earlier tests for each true SD, less its peak. Not for a known SD.

        Added to the new tests' log-likelihood, it pools the two where there are run-outs.
        """
        ratio = self.sd / sigma
        return np.asarray(self.df * (np.log(ratio) - (ratio**2 - 1) / 2))

    def p_value(self, own_sd: float, own_df: float) -> float:
        """The chance of an SD as wide as the new tests' own: by F, or by χ² if it is known."""
        if own_df <= 0:
            return 1.0
        ratio = min(own_sd / self.sd, 1e100) ** 2
        if self.is_known:
            return float(special.chdtrc(own_df, own_df * ratio))
        return float(special.fdtrc(own_df, self.df, ratio))

    def check(self, own_sd: float, own_df: float, p: float | None = None) -> None:
        """Refuse it if the new tests scatter more than it allows.

        `own_sd` is in the unit of `sd`. With run-outs, give the one-sided `p` of a test that
        allows for them.
        """
        if (self.p_value(own_sd, own_df) if p is None else p) < LEVEL:
            raise Refusal(
                f"these tests scatter more than the earlier scatter allows (SD {own_sd:.3g} "
                f"against {self.sd:.3g}, one-sided at {LEVEL:.0%}): leave scatter out, and look "
                "for what has changed",
                code="contradicted",
            )


Scatter = float | EarlierScatter | Summary | Mapping[str, Value]
"""A known SD; an `EarlierScatter`; an earlier fit; or rows such as {"log10_sd": 0.15, "df": 20}."""


def _number(rows: Mapping[str, Value], label: str) -> float:
    value = rows[label]
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Unreadable(f'row "{label}" of scatter is not a number: give one')
    return float(value)
