"""Whether a number under a column is a summary of it, as a spreadsheet's last rows are."""

from collections.abc import Sequence

import numpy as np

_COARSEST = 0.005
"""Trailing zeros excuse no larger relative error than rounding to three figures would."""


def summarises(kind: str, number: float, values: Sequence[float]) -> bool:
    """Whether `number` is, as far as its digits go, a statistic of `values` or of their log10.

    `kind` is "centre" (a mean or the median), "total" (the sum or the count), "least", "most" or
    "spread" (an SD, a variance, or a coefficient of variation as a fraction or in per cent).
    """
    x = np.array(values, dtype=float)
    if len(x) < 2 or not np.isfinite(number):
        return False
    found = _statistics(kind, x)
    if x.min() > 0:
        found += _statistics(kind, np.log10(x))
        found += [10 ** float(np.log10(x).mean())] * (kind == "centre")
    digits, exponent = f"{number:.11e}".split("e")
    half_digit = 0.5 * 10.0 ** (int(exponent) - len(digits.rstrip("0").partition(".")[2]))
    tolerance = max(min(half_digit, max(0.5, _COARSEST * abs(number))), 1e-6 * abs(number))
    return any(abs(number - each) <= tolerance * (1 + 1e-9) for each in found)


def _statistics(kind: str, x: np.ndarray) -> list[float]:
    if kind == "spread":
        sds = [float(x.std(ddof=ddof)) for ddof in (0, 1)]
        mean = float(x.mean()) or np.inf
        return [each for sd in sds for each in (sd, sd**2, sd / mean, 100 * sd / mean)]
    statistics = {
        "centre": (x.mean(), np.median(x)),
        "total": (x.sum(), len(x)),
        "least": (x.min(),),
        "most": (x.max(),),
    }
    return [float(each) for each in statistics[kind]]
