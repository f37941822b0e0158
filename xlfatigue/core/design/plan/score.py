"""What a plan of tests can be expected to give, and to cost."""

import math
from dataclasses import dataclass
from functools import partial

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves import Curve
from xlfatigue.core.design.auto.bound import LEAST_FAILURES
from xlfatigue.core.design.auto.laws import LAWS, WEIBULL
from xlfatigue.core.design.models import bound_from, check_takes_scatter
from xlfatigue.core.design.plan.campaign import Campaign
from xlfatigue.core.design.plan.exact import ExactOutcomes, exact_sigma
from xlfatigue.core.design.plan.simulation import SimulatedOutcomes, simulated
from xlfatigue.core.errors import Code, Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary
from xlfatigue.core.sample.earlier_scatter import EarlierScatter, Scatter
from xlfatigue.core.sn.data import LN10, SAME_LEVEL, Specimens
from xlfatigue.core.sn.models import BOUNDED, MODELS
from xlfatigue.core.tolerance.limits import safe_life

_ONE_SAMPLE = ("lognormal", "weibull", "either")
PLAN_MODELS = (*BOUNDED, *LAWS, *_ONE_SAMPLE)
MOST_SIMULATED = 60
"""Specimens. With `auto`, so many take about twice as long as 15."""
HIGHEST_SIMULATED = 0.99
"""The confidence that integrals worth `_EFFECTIVE` curves can reach."""
_EFFECTIVE = 500
"""The noise that so few add to one bound averages out over the campaigns."""
_OFTEN = 0.1
"""Twice the share of sound campaigns in which an earlier scatter is refused."""
_REASONS: dict[Code | None, str] = {
    "contradicted": "the tests scatter more than the earlier scatter allows",
    "too_few": "too few tests fail, or at too few levels",
}
_OTHER_REASON = "the tests do not fix the curve, so spread the levels or add specimens"


@dataclass(frozen=True)
class PlanScore(Summary):
    """Lives are in the curve's cycles. Ratios and design lives are among the campaigns not refused.

    `error` is the standard error of `design_ratio`, as a share of it.
    """

    design_ratio: float | None
    design_ratio_low: float | None
    runouts: float
    rig_cycles: float
    refused: float
    chance: float | None
    true_life: float
    design_life: float | None
    design_life_low: float | None
    n: int
    levels: int
    model: str
    method: str
    series: int | None
    error: float | None
    note: Note


@dataclass(frozen=True, eq=False)
class Plan:
    """A plan analysed once, to be set against any required life."""

    campaign: Campaign
    model: str
    at_stress: float
    confidence: float
    true_life: float
    outcomes: ExactOutcomes | SimulatedOutcomes

    def score(self, required: float | None = None) -> PlanScore:
        campaign, outcomes = self.campaign, self.outcomes
        answered = 1 - outcomes.refused if math.isfinite(outcomes.error) else 0.0
        median, low = (
            checks.power10("design_ratio", outcomes.quantile(share) / LN10) if answered else None
            for share in (0.5, 0.1)
        )
        chance = None
        if required is not None:
            needed = math.log(checks.positive("required", required)) - math.log(self.true_life)
            chance = answered and answered * outcomes.share_above(needed)
        return PlanScore(
            design_ratio=median,
            design_ratio_low=low,
            runouts=campaign.runouts,
            rig_cycles=campaign.rig_cycles,
            refused=outcomes.refused,
            chance=chance,
            true_life=self.true_life,
            design_life=median and median * self.true_life,
            design_life_low=low and low * self.true_life,
            n=campaign.n,
            levels=campaign.stress.size,
            model=self.model,
            method="simulation" if outcomes.series else "exact",
            series=outcomes.series,
            error=outcomes.error if answered else None,
            note=Note(self._findings()),
        )

    def _is_overconfident(self) -> bool:
        """Whether the bound misses by 2 points too often, and by over 3 standard errors."""
        outcomes, allowed = self.outcomes, 1 - self.confidence
        if not math.isfinite(outcomes.error):
            return False
        bounds = (outcomes.series or math.inf) * max(1 - outcomes.refused, 1e-9)
        noise = math.sqrt(allowed * self.confidence / bounds)
        return outcomes.share_above(0) > allowed + max(0.02, 3 * noise)

    def _findings(self) -> list[Finding]:
        campaign, outcomes, found = self.campaign, self.outcomes, []
        if outcomes.refused > _OFTEN:
            reason = _REASONS.get(outcomes.reason, _OTHER_REASON)
            sentence = f"{outcomes.refused:.0%} of such campaigns give no bound: {reason}."
            found.append(Finding("often_refused", sentence))
        if self._is_overconfident():
            sentence = (
                f"The bound would be above the true life in {outcomes.share_above(0):.0%} of "
                "campaigns, since this curve is not what it assumes: this plan is flattered."
            )
            found.append(Finding("overconfident", sentence))
        if campaign.stress.size == 2:
            sentence = "Two levels cannot show a bend in the curve: add one between them."
            found.append(Finding("two_levels", sentence))
        if (stopped := campaign.runout_shares > 0.5).any():
            level, share = campaign.stress[stopped][-1], campaign.runout_shares[stopped][-1]
            sentence = (
                f"At the stress {level:g}, {share:.0%} of the tests run out, and they say little "
                "about life: raise that level, or stop later."
            )
            found.append(Finding("mostly_runouts", sentence, stress=level, share=share))
        if _outside(campaign, self.at_stress):
            sentence = (
                "The design stress is outside the planned levels, where no test checks the curve."
            )
            found.append(Finding("extrapolated", sentence))
        if outcomes.series and math.isfinite(outcomes.error):
            sentence = (
                f"From {outcomes.series} simulated campaigns: the design life is good to about "
                f"{max(2 * outcomes.error, 0.05):.0%}, its low point to twice that, and the chance "
                "to about 5 points."
            )
            found.append(Finding("simulated", sentence))
        return found


def analyse_plan(
    curve: Curve,
    stress: ArrayLike,
    specimens: ArrayLike,
    at_stress: float,
    reliability: float,
    confidence: float,
    stop: float | None = None,
    model: str = "basquin",
    scatter: Scatter | None = None,
) -> Plan:
    """All of `sn_plan` that does not depend on the required life."""
    campaign = Campaign.of(curve, stress, specimens, stop)
    at_stress = checks.positive("at_stress", at_stress)
    asked = checks.bounding_reliability(reliability), checks.probability("confidence", confidence)
    earlier = None if scatter is None else EarlierScatter.of(scatter)
    model = _bounding_model(
        campaign, at_stress, checks.option("model", model, PLAN_MODELS), earlier
    )
    true_life = curve.life(at_stress, reliability)
    if true_life == math.inf:
        raise Refusal(
            f"on this curve that share of parts never fails at {at_stress:g}, so there is no "
            "life to bound: design for a higher stress",
            code="out_of_scope",
        )
    outcomes: ExactOutcomes | SimulatedOutcomes
    if model in ("basquin", "lognormal") and (sigma := exact_sigma(campaign, at_stress)):
        outcomes = ExactOutcomes(campaign, sigma, at_stress, asked, earlier)
    else:
        _check_quick(campaign, model, confidence)
        ratio = partial(_log_ratio, campaign, model, earlier, at_stress, asked, true_life)
        outcomes = simulated(campaign, at_stress, asked, ratio, is_local=model in LAWS)
    return Plan(campaign, model, at_stress, confidence, true_life, outcomes)


def sn_plan(
    curve: Curve,
    stress: ArrayLike,
    specimens: ArrayLike,
    at_stress: float,
    reliability: float,
    confidence: float,
    stop: float | None = None,
    model: str = "basquin",
    required: float | None = None,
    scatter: Scatter | None = None,
) -> PlanScore:
    """The design life at `at_stress` to expect from a plan of tests, if `curve` is true.

    The plan tests `specimens` at each `stress`, in the curve's unit and measure, and stops any that
    reach `stop` cycles. They are then bounded by `sn_design` with `model` and `scatter`, or by
    `safe_life` if there is one level. `chance` is that of a design life of `required` or more.
    """
    asked = at_stress, reliability, confidence
    return analyse_plan(curve, stress, specimens, *asked, stop, model, scatter).score(required)


def _outside(campaign: Campaign, at_stress: float) -> bool:
    lowest, highest = campaign.stress[[0, -1]]
    return not lowest * (1 - SAME_LEVEL) <= at_stress <= highest * (1 + SAME_LEVEL)


def _bounding_model(
    campaign: Campaign, at_stress: float, model: str, earlier: EarlierScatter | None
) -> str:
    """The model, or for one level its distribution. A plan that it could never bound is refused."""
    if campaign.stress.size > 1:
        if model in _ONE_SAMPLE:
            raise Refusal(
                f"{model} is for one stress level: use basquin or auto", code="unsupported"
            )
        check_takes_scatter(model, earlier)
        least = LEAST_FAILURES if model in LAWS else 2 if earlier else 3
    else:
        if _outside(campaign, at_stress):
            raise Refusal(
                f"tests at the one stress {campaign.stress[0]:g} say nothing of {at_stress:g}: "
                "test at the design stress, or add a level",
                code="out_of_scope",
            )
        if model not in _ONE_SAMPLE:
            is_weibull = LAWS[model] is WEIBULL if model in LAWS else MODELS[model].shape.is_weibull
            model = "weibull" if is_weibull else "lognormal"
        least = 1 if earlier else 2
    if campaign.n < least:
        raise Refusal(
            f"this bound needs {least} failures, and the plan has {campaign.n} specimens: add more",
            code="too_few",
        )
    return model


def _check_quick(campaign: Campaign, model: str, confidence: float) -> None:
    if model in MODELS and MODELS[model].shape.has_limit:
        raise Refusal(
            f"{model} is too slow to simulate: use auto, which allows for a limit", code="too_large"
        )
    if campaign.n > MOST_SIMULATED:
        raise Refusal(
            f"this plan must be simulated, which takes {MOST_SIMULATED} specimens at most: give "
            "fewer, or assume a straight line and stop no test",
            code="too_large",
        )
    if not 1 - HIGHEST_SIMULATED <= confidence <= HIGHEST_SIMULATED:
        raise Refusal(
            f"this plan must be simulated, which takes a confidence of {1 - HIGHEST_SIMULATED:g} "
            f"to {HIGHEST_SIMULATED:g}: give one of those",
            code="too_large",
        )


def _log_ratio(
    campaign: Campaign,
    model: str,
    earlier: EarlierScatter | None,
    at_stress: float,
    asked: tuple[float, float],
    true_life: float,
    lives: Floats,
    stopped: Flags,
) -> float:
    """ln(design life / true life) of one simulated campaign."""
    if model in _ONE_SAMPLE:
        return math.log(safe_life(lives, *asked, stopped, model, scatter=earlier).value / true_life)
    tests = Specimens.of(campaign.each_stress, lives, stopped)
    bound, _ = bound_from(tests, model, None, earlier, _EFFECTIVE)
    return bound(math.log(at_stress), *asked) - math.log(true_life)
