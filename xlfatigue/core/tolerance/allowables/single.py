"""The basis of one condition, by the method that the checks on its specimens lead to."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary
from xlfatigue.core.sample.goodness import observed_significance
from xlfatigue.core.sample.groups import Groups, k_sample_anderson_darling, levene_p, means_p
from xlfatigue.core.tolerance import ranks
from xlfatigue.core.tolerance.allowables import rules
from xlfatigue.core.tolerance.allowables.random_batches import random_batches_limit
from xlfatigue.core.tolerance.factors import tolerance_factor
from xlfatigue.core.tolerance.limits import tolerance_limit

_FITTED = {"normal": "normal", "lognormal": "lognormal", "weibull": "Weibull"}
_OFFERED = (*_FITTED, "nonparametric", "anova", "random_batches")
METHODS = ("auto", *_OFFERED, "hanson_koopmans")
_MOST_LISTED = 8


@dataclass(frozen=True)
class Basis(Summary):
    """`status` is `value` or `estimate`. The `basis_` rows are every method's, passed or not."""

    basis: float
    method: str
    status: str
    advised_method: str
    n: int
    batches: int
    mean: float
    sd: float
    cv: float
    outliers: int
    outlier_values: str
    adk: float | None
    adk_critical: float | None
    batch_means_p: float | None
    levene_p: float | None
    osl_normal: float | None
    osl_lognormal: float | None
    osl_weibull: float | None
    basis_normal: float | None
    basis_lognormal: float | None
    basis_weibull: float | None
    basis_nonparametric: float | None
    basis_anova: float | None
    basis_random_batches: float | None
    note: Note

    def __float__(self) -> float:
        return self.basis


def basis(
    data: ArrayLike,
    batch: Iterable[object],
    reliability: float,
    confidence: float,
    method: str = "auto",
    condition: Iterable[object] | None = None,
    at_condition: object = None,
) -> Basis:
    """The strength that the share `reliability` exceeds, at `confidence`, with the checks made.

    `data` holds strengths in any one unit, and `batch` the name of each one's batch. `method` is
    `auto` for the handbook's flow, or one of `METHODS`. With `condition`, only the rows of
    `at_condition` are used. Outliers are never left out.
    """
    checks.bounding_reliability(reliability)
    checks.probability("confidence", confidence)
    asked = checks.option("method", method, METHODS).replace("hanson_koopmans", "nonparametric")
    specimens = _Specimens(*_select(data, batch, condition, at_condition))
    values, batches = specimens.values, specimens.batches
    advised, reason = specimens.flow()
    used = advised if asked == "auto" else asked
    limits = {used: specimens.limit(used, reliability, confidence)}
    for other in set(_OFFERED) - {used}:
        with suppress(Refusal):
            limits[other] = specimens.limit(other, reliability, confidence)

    flaws = specimens.failed_checks(used) + rules.too_low(limits[used])
    flaws += rules.unsupported(values.size, len(batches), reliability, confidence)
    flagged = rules.flag_outliers(values, batches)
    notes = [] if used == advised else [Finding("forced", f"Method {used} was asked for.")]
    notes += [Finding("flow", reason), *rules.verdict(flaws)]
    if flagged:
        notes.append(Finding("outliers", f"Outliers flagged and kept: {len(flagged)}."))
    notes += specimens.batch_doubt(used, limits) + specimens.lower_fit(used, limits)
    by_rank = ranks.suffice(values.size, reliability, confidence)
    named = {} if by_rank else {"nonparametric": "hanson_koopmans"}
    adk, adk_critical = specimens.adk or (None, None)
    return Basis(
        basis=limits[used],
        method=named.get(used, used),
        advised_method=named.get(advised, advised),
        status=rules.status(flaws),
        n=values.size,
        batches=len(batches),
        mean=float(values.mean()),
        sd=float(values.std(ddof=1)),
        cv=float(values.std(ddof=1) / values.mean()),
        outliers=len(flagged),
        outlier_values=_listed([f"{values[at]:.6g} in {where}" for at, where in flagged.items()]),
        adk=adk,
        adk_critical=adk_critical,
        batch_means_p=specimens.means_p,
        levene_p=specimens.levene_p,
        **{f"osl_{name}": osl for name, osl in specimens.osl.items()},
        **{f"basis_{name}": limits.get(name) for name in _OFFERED},
        note=Note(notes),
    )


def anova_limit(values: Floats, batches: Groups, reliability: float, confidence: float) -> float:
    """Vangel's mean − T·S for r batches that differ at random, with equal scatter within each.

    n′ = (n − Σnᵢ²/n)/(r − 1) and S² = (MSB + (n′ − 1)·MSE)/n′. T moves from the factor of n
    specimens to that of r batches as the batches make up more of the scatter.
    """
    n, r = values.size, len(batches)
    if not 1 < r < n:
        raise Refusal(
            "method anova needs 2 batches or more, and a batch with 2 specimens or more: "
            "check the batch names, or leave method out",
            code="too_few",
        )
    between, within = batches.mean_squares(values)
    size = float(n - batches.sizes @ batches.sizes / n) / (r - 1)
    variance = (between + (size - 1) * within) / size
    k_specimens, k_batches = (tolerance_factor(each, reliability, confidence) for each in (n, r))
    w = math.sqrt(max(between / variance, 1) / size)
    factor = k_specimens - k_batches / math.sqrt(size) + (k_batches - k_specimens) * w
    return float(values.mean()) - factor / (1 - 1 / math.sqrt(size)) * math.sqrt(variance)


class _Specimens:
    """One condition's values, with the tests that do not depend on the reliability."""

    def __init__(self, values: Floats, batches: Groups) -> None:
        self.values, self.batches = values, batches
        self.adk = k_sample_anderson_darling(values, batches)
        self.means_p, self.levene_p = means_p(values, batches), levene_p(values, batches)
        self.osl = {name: observed_significance(values, name) for name in _FITTED}
        self._differ = self.adk is not None and self.adk[0] > self.adk[1]
        self._fitting = {name: osl for name, osl in self.osl.items() if osl and osl > rules.LEVEL}

    def flow(self) -> tuple[str, str]:
        """The method that the checks lead to, and the steps in words."""
        if self._differ:
            return "anova", "The batches differ, which leads to ANOVA."
        alike = "The batches pass as alike" if self.adk else "The batches cannot be compared"
        if self.osl["normal"] is None:
            return "normal", f"{alike} and the fit cannot be tested, so normal is assumed."
        if "normal" in self._fitting:
            return "normal", f"{alike} and the normal distribution fits."
        if self._fitting:
            best = max(self._fitting, key=self._fitting.__getitem__)
            return best, f"{alike}; the normal distribution is rejected and {_FITTED[best]} fits."
        return "nonparametric", f"{alike} but no distribution fits, which leads to ranks."

    def limit(self, method: str, reliability: float, confidence: float) -> float:
        if method == "anova":
            return anova_limit(self.values, self.batches, reliability, confidence)
        if method == "random_batches":
            return random_batches_limit(self.values, self.batches, reliability, confidence)
        distribution = "hanson_koopmans" if method == "nonparametric" else method
        return tolerance_limit(self.values, reliability, confidence, distribution).value

    def failed_checks(self, method: str) -> list[str]:
        unequal = self.levene_p is not None and self.levene_p <= rules.LEVEL
        if method == "random_batches":
            # Batches that differ are not normal when mixed, and need not be.
            rejected = self.osl["normal"] is not None and "normal" not in self._fitting
            failed = {
                "the batches differ in scatter": unequal,
                "the normal distribution is rejected": rejected and not self._differ,
            }
        elif method == "anova":
            failed = {
                "the batches differ in scatter": unequal,
                f"ANOVA takes {rules.ANOVA_BATCHES} batches, and with fewer comes out very low": (
                    len(self.batches) < rules.ANOVA_BATCHES
                ),
            }
        else:
            rejected = self.osl.get(method) is not None and method not in self._fitting
            failed = {
                "it ignores that the batches differ": self._differ,
                f"the {_FITTED.get(method)} distribution is rejected": rejected,
            }
        return [flaw for flaw, fails in failed.items() if fails]

    def batch_doubt(self, method: str, limits: dict[str, float]) -> list[Finding]:
        """ADK misses many batch effects that leave the basis too high."""
        is_lower = limits.get("anova", math.inf) < limits[method]
        if self._differ or not rules.in_doubt(self.means_p) or not is_lower:
            return []
        sentence = (
            f"The batch means may differ all the same (F test, p = {self.means_p:.2g}): if so "
            "the confidence falls short. ANOVA allows for that, and gives a lower basis."
        )
        return [Finding("batch_means", sentence, p=self.means_p)]

    def lower_fit(self, method: str, limits: dict[str, float]) -> list[Finding]:
        """Passing its test does not prove a distribution, so name a better one that gives less."""
        rivals = {
            name: limits[name]
            for name, osl in self._fitting.items()
            if osl > self._fitting.get(method, 1) and limits.get(name, math.inf) < limits[method]
        }
        if not rivals:
            return []
        lowest = min(rivals, key=rivals.__getitem__)
        sentence = f"The {_FITTED[lowest]} distribution fits better, and gives a lower basis."
        return [Finding("better_fit", sentence, distribution=lowest)]


def _select(
    data: ArrayLike,
    batch: Iterable[object],
    condition: Iterable[object] | None,
    at_condition: object,
) -> tuple[Floats, Groups]:
    values = rules.read_strengths(data)
    batches = Groups.read("batch", batch, values)
    conditions = rules.read_conditions(condition, values)
    if at_condition is None and len(conditions) > 1:
        raise Unreadable(f"at_condition is missing: give one of {', '.join(conditions.names)}")
    at = 0 if at_condition is None else conditions.find("at_condition", at_condition)
    rows = conditions.members[at]
    return rules.one_condition(conditions.names[at], values[rows]), batches.within(rows)


def _listed(outliers: list[str]) -> str:
    more = ["more"] if len(outliers) > _MOST_LISTED else []
    return "; ".join(outliers[:_MOST_LISTED] + more) or "none"
