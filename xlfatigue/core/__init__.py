"""The statistics: arrays in, frozen results out. The names here are the public Python API."""

from xlfatigue.core.crack import (
    CrackGrowth,
    TabulatedGrowth,
    compare_crack,
    crack_aspect,
    crack_block,
    crack_design,
    crack_life,
    crack_life_cdf,
    crack_lives,
    crack_rates,
    crack_size,
    crack_size_cdf,
    critical_size,
    fit_crack,
    from_paris,
    limit_radius,
    specimen_constants,
    stress_intensity,
    surface_cdf,
    surface_intensity,
    surface_life,
)
from xlfatigue.core.curves import (
    Basquin,
    Grouped,
    RandomLimit,
    Stromeyer,
    Threshold,
    ThresholdFamily,
    sn_cdf,
    sn_life,
    sn_strength,
)
from xlfatigue.core.curves.regression import (
    BasquinChanging,
    BasquinWeibull,
    BasquinWeibullChanging,
    Quadratic,
    QuadraticChanging,
    QuadraticWeibull,
    QuadraticWeibullChanging,
)
from xlfatigue.core.design.life import sn_design, sn_design_strength, val_design
from xlfatigue.core.design.plan.score import sn_plan
from xlfatigue.core.errors import Refusal
from xlfatigue.core.loads.block_life import (
    val_cdf,
    val_damage,
    val_equivalent,
    val_life,
    val_simulate,
)
from xlfatigue.core.loads.history_block import history_block
from xlfatigue.core.loads.history_points import history_points
from xlfatigue.core.loads.matrix import rainflow_matrix
from xlfatigue.core.loads.mean_stress import equivalent_stress, reversed_amplitude
from xlfatigue.core.loads.rainflow import count_cycles
from xlfatigue.core.residual import (
    ResidualCurve,
    fit_residual,
    residual_curve,
    residual_series,
    residual_strength,
)
from xlfatigue.core.results import Bound, Fit
from xlfatigue.core.sample.comparison import compare
from xlfatigue.core.sample.counted import tally
from xlfatigue.core.sample.distributions import Lognormal, Weibull, cdf, quantile
from xlfatigue.core.sample.earlier_scatter import EarlierScatter
from xlfatigue.core.sample.fits import fit_lognormal, fit_weibull
from xlfatigue.core.sample.goodness import goodness_of_fit
from xlfatigue.core.sample.inspections import fit_inspections
from xlfatigue.core.sample.outliers import find_outliers
from xlfatigue.core.sample.probability_paper import probability_plot
from xlfatigue.core.sn import sn_check, sn_fit, sn_levels, sn_points, sn_sets, sn_transfer
from xlfatigue.core.sn.staircase import dixon_mood, staircase
from xlfatigue.core.sn.staircase.limit import fatigue_limit
from xlfatigue.core.sn.standards.band import sn_band
from xlfatigue.core.sn.standards.characteristic import sn_characteristic
from xlfatigue.core.sn.standards.classes import sn_standard
from xlfatigue.core.sn.standards.comparison import sn_compare
from xlfatigue.core.sn.standards.series import sn_series
from xlfatigue.core.sn.standards.walker import sn_walker
from xlfatigue.core.sn.standards.woehler import sn_woehler
from xlfatigue.core.strain.curve import StrainLife, strain_life
from xlfatigue.core.strain.fit import strain_fit
from xlfatigue.core.strain.notch import strain_neuber
from xlfatigue.core.tolerance.allowables.acceptance import accept_lot
from xlfatigue.core.tolerance.allowables.points import basis_points
from xlfatigue.core.tolerance.allowables.pooled import pooled_basis
from xlfatigue.core.tolerance.allowables.single import basis
from xlfatigue.core.tolerance.factors import (
    factor_confidence,
    specimens_needed,
    tolerance_factor,
    two_sided_factor,
    unbiasing_factor,
)
from xlfatigue.core.tolerance.few_failures import success_run, weibayes
from xlfatigue.core.tolerance.limits import demonstrated_reliability, safe_life, tolerance_limit

__all__ = [
    "Basquin",
    "BasquinChanging",
    "BasquinWeibull",
    "BasquinWeibullChanging",
    "Bound",
    "CrackGrowth",
    "EarlierScatter",
    "Fit",
    "Grouped",
    "Lognormal",
    "Quadratic",
    "QuadraticChanging",
    "QuadraticWeibull",
    "QuadraticWeibullChanging",
    "RandomLimit",
    "Refusal",
    "ResidualCurve",
    "StrainLife",
    "Stromeyer",
    "TabulatedGrowth",
    "Threshold",
    "ThresholdFamily",
    "Weibull",
    "accept_lot",
    "basis",
    "basis_points",
    "cdf",
    "compare",
    "compare_crack",
    "count_cycles",
    "crack_aspect",
    "crack_block",
    "crack_design",
    "crack_life",
    "crack_life_cdf",
    "crack_lives",
    "crack_rates",
    "crack_size",
    "crack_size_cdf",
    "critical_size",
    "demonstrated_reliability",
    "dixon_mood",
    "equivalent_stress",
    "factor_confidence",
    "fatigue_limit",
    "find_outliers",
    "fit_crack",
    "fit_inspections",
    "fit_lognormal",
    "fit_residual",
    "fit_weibull",
    "from_paris",
    "goodness_of_fit",
    "history_block",
    "history_points",
    "limit_radius",
    "pooled_basis",
    "probability_plot",
    "quantile",
    "rainflow_matrix",
    "residual_curve",
    "residual_series",
    "residual_strength",
    "reversed_amplitude",
    "safe_life",
    "sn_band",
    "sn_cdf",
    "sn_characteristic",
    "sn_check",
    "sn_compare",
    "sn_design",
    "sn_design_strength",
    "sn_fit",
    "sn_levels",
    "sn_life",
    "sn_plan",
    "sn_points",
    "sn_series",
    "sn_sets",
    "sn_standard",
    "sn_strength",
    "sn_transfer",
    "sn_walker",
    "sn_woehler",
    "specimen_constants",
    "specimens_needed",
    "staircase",
    "strain_fit",
    "strain_life",
    "strain_neuber",
    "stress_intensity",
    "success_run",
    "surface_cdf",
    "surface_intensity",
    "surface_life",
    "tally",
    "tolerance_factor",
    "tolerance_limit",
    "two_sided_factor",
    "unbiasing_factor",
    "val_cdf",
    "val_damage",
    "val_design",
    "val_equivalent",
    "val_life",
    "val_simulate",
    "weibayes",
]
