"""The circular limit state of a surface crack whose depth is `aspect` times its length."""

import math

import numpy as np
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack.growth import CrackGrowth, CrackModel, as_growth, crack_life_cdf
from xlfatigue.core.errors import Refusal

_SCORES = np.arange(-39.0, 40.0)
"""Standard scores a unit apart, out to where the normal density underflows."""


def limit_radius(length: float, depth: float) -> float:
    """(length^2 + depth^2) / (2 * depth): Zhang's (13).

    Args:
        length: The critical length.
        depth: The critical depth, in the same unit.
    """
    ratio = checks.positive("length", length) / checks.positive("depth", depth)
    return checks.finite("the radius", (length * ratio + depth) / 2)


def surface_cdf(
    model: CrackModel,
    cycles: float,
    initial: float,
    radius: float,
    aspect: float,
    aspect_sd: float = 0.0,
) -> float:
    """The probability that the length reaches 2k * radius / (1 + k^2) within `cycles`: (16), (18).

    With `aspect_sd`, k is normal and independent of D, and a crack that starts past its critical
    length counts as failed.

    Args:
        model: The growth in length, from `fit_crack` or `from_paris`.
        cycles: The cycles since the crack had its initial size.
        initial: The initial length, in the unit of the model.
        radius: From `limit_radius`, in the same unit.
        aspect: The mean k, depth over length.
        aspect_sd: The SD of k.
    """
    checks.not_negative("cycles", cycles)
    checks.positive("aspect", aspect)
    if checks.positive("initial", initial) >= checks.positive("radius", radius):
        raise Refusal(
            f"radius is {radius:g} and initial {initial:g}: give a radius above the initial "
            "length, in the same unit"
        )
    if checks.not_negative("aspect_sd", aspect_sd) == 0:
        critical = float(_critical_length(radius, np.array(aspect)))
        if critical <= initial:
            raise Refusal(
                f"at this aspect the critical length is {critical:g}, so the crack starts past "
                "the limit: check initial, radius and aspect",
                code="out_of_scope",
            )
        return crack_life_cdf(model, cycles, initial, critical)
    growth = as_growth(model)
    growth.law.check(initial=initial, radius=radius)
    if cycles == 0:
        return float(_past_limit(np.array(initial / radius), aspect, aspect_sd))
    return _over_growth_rates(growth, cycles, initial, radius, aspect, aspect_sd)


def _critical_length(radius: float, k: Floats) -> Floats:
    return np.asarray(radius * (2 / (k + 1 / k)))


def _past_limit(share: Floats, aspect: float, aspect_sd: float) -> Floats:
    """The chance that a crack whose length is this share of the radius is past the limit.

    It is inside the circle for k between the two roots of 2k / (1 + k^2) = share.
    """
    flattest = share / (1 + np.sqrt(1 - share**2))
    return np.asarray(
        special.ndtr((flattest - aspect) / aspect_sd)
        + special.ndtr((aspect - 1 / flattest) / aspect_sd)
    )


def _over_growth_rates(
    growth: CrackGrowth,
    cycles: float,
    initial: float,
    radius: float,
    aspect: float,
    aspect_sd: float,
) -> float:
    """Integrate over the score z of log10 D. Above `certain`, the length passes the radius itself.

    Panels break wherever z or k moves by one SD, so each factor of the integrand is gentle on each,
    and they close in on `certain`, where the roots meet.
    """
    certain = float(np.clip(growth.deviate(cycles, initial, radius), _SCORES[0], _SCORES[-1]))
    k = aspect + aspect_sd * _SCORES
    lengths = _critical_length(radius, k[k > 0])
    by_aspect = growth.deviate(cycles, initial, lengths[lengths > initial])
    breaks = np.concatenate([_SCORES, by_aspect, certain - 0.5 ** np.arange(40)])
    breaks = np.unique(np.clip(breaks, _SCORES[0], certain))

    nodes, weights = special.roots_legendre(20)
    half = np.diff(breaks)[:, None] / 2
    z = breaks[:-1, None] + half * (1 + nodes)
    log_growth = growth.log_growth(cycles, initial, growth.log10_d_mean + growth.scatter * z)
    share = np.exp(np.minimum(log_growth + math.log(initial) - math.log(radius), 0))
    density = np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    below = (half * weights * density * _past_limit(share, aspect, aspect_sd)).sum()
    return min(float(below + special.ndtr(-certain)), 1.0)
