"""The two laws of scatter about a curve of `auto`.

Each is of e, log life with mean 0 and SD 1, so one prior and one earlier scatter serve both.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats

LOG_ROOT_2PI = math.log(2 * math.pi) / 2
_EXTREME_SD = math.pi / math.sqrt(6)
"""Of the smallest extreme value, which is the logarithm of a Weibull life of shape 1."""


@dataclass(frozen=True)
class Law:
    log_density: Callable[[Floats], Floats]
    below: Callable[[Floats], Floats]
    above: Callable[[Floats], Floats]
    log_above: Callable[[Floats], Floats]
    quantile: Callable[[float], float]
    kurtosis: float


def _extreme(e: Floats) -> Floats:
    """The smallest extreme value that e stands for, capped so that its exponential is finite."""
    return np.minimum(_EXTREME_SD * e - np.euler_gamma, 300)


def _extreme_log_density(e: Floats) -> Floats:
    w = _extreme(e)
    return np.asarray(w - np.exp(w) + math.log(_EXTREME_SD))


LOGNORMAL = Law(
    log_density=lambda e: -(e**2) / 2 - LOG_ROOT_2PI,
    below=special.ndtr,
    above=lambda e: special.ndtr(-e),
    log_above=lambda e: special.log_ndtr(-e),
    quantile=lambda share: float(special.ndtri(share)),
    kurtosis=3.0,
)
WEIBULL = Law(
    log_density=_extreme_log_density,
    below=lambda e: -np.expm1(-np.exp(_extreme(e))),
    above=lambda e: np.exp(-np.exp(_extreme(e))),
    log_above=lambda e: -np.exp(_extreme(e)),
    quantile=lambda share: (math.log(-math.log1p(-share)) + np.euler_gamma) / _EXTREME_SD,
    kurtosis=5.4,
)
LAWS = {"auto": LOGNORMAL, "auto+weibull": WEIBULL}
"""By the name of the model."""
