"""A straight line whose scatter is known, or is pooled with that of earlier tests."""

import math

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.design.exact_line import ExactLine
from xlfatigue.core.design.integrated_bound import IntegratedBound
from xlfatigue.core.design.log_bound import LogBound
from xlfatigue.core.sample.earlier_scatter import MOST_DF, EarlierScatter
from xlfatigue.core.sn.basquin import check_line
from xlfatigue.core.sn.certain_runouts import CERTAIN
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.fixed_shape_space import FixedShapeSpace
from xlfatigue.core.sn.line import NO_SCATTER, Line, maximum_likelihood


def integrable(earlier: EarlierScatter, kurtosis: float = 3.0) -> EarlierScatter:
    """In natural logarithms, on finite degrees of freedom, for its likelihood to be integrated.

    The variance of ln(s^2) is (kurtosis - 1)/df, so an SD of lives that are not lognormal is worth
    that many fewer degrees of freedom.
    """
    df = MOST_DF if earlier.is_known else max(earlier.df * 2 / (kurtosis - 1), 1)
    return EarlierScatter(LN10 * earlier.sd, df)


def own_scatter(tests: Specimens, line: Line) -> tuple[float, int]:
    """The SD of log10 life about the likeliest line, freed of its bias, and its degrees of freedom.

    Two failures show scatter only through run-outs that outlast their line, which count as one.
    """
    df = max(tests.failures - 2, int(line.sigma > 0))
    return line.sigma / LN10 * math.sqrt(tests.failures / max(df, 1)), df


def likeliest_line(tests: Specimens) -> Line:
    """As `basquin_line`, but from two failures, and with no scatter if the tests show none."""
    tests.require("basquin", levels=2, failures=2)
    x, y = tests.log_stress[~tests.runout], tests.log_life[~tests.runout]
    centre, location = float(x.mean()), float(y.mean())
    slope = float((x - centre) @ (y - location) / ((x - centre) @ (x - centre)))
    line = Line(location, slope, centre, 0.0, np.zeros((3, 3)), None)
    above = tests.log_life - line.at(tests.log_stress)
    if np.where(tests.runout, above, np.abs(above)).max() > NO_SCATTER:
        line = maximum_likelihood(tests.log_stress, tests.log_life, tests.runout)
    check_line(line.slope)
    return line


def line_bound(
    tests: Specimens, earlier: EarlierScatter, effective: int | None
) -> tuple[LogBound, Specimens]:
    """The bound, exact for complete tests, and the tests less their certain run-outs.

    It is refused if the tests scatter more than `earlier` allows.
    """
    line = likeliest_line(tests)
    own = own_scatter(tests, line)
    earlier.check(*own)
    pooled = earlier.pooled(*own)
    earliest = line.at(tests.log_stress) - CERTAIN * max(LN10 * pooled.sd, line.sigma)
    tests = tests.subset(~tests.runout | (tests.log_life >= earliest))
    if tests.runouts:
        return IntegratedBound(
            tests, _PooledSpace(tests, earlier, pooled), "basquin", effective
        ), tests
    return ExactLine(tests.log_stress, line, LN10 * pooled.sd, pooled.df), tests


class _PooledSpace(FixedShapeSpace):
    """The straight lines, weighted by the likelihood of the earlier tests as well."""

    def __init__(self, tests: Specimens, earlier: EarlierScatter, pooled: EarlierScatter) -> None:
        super().__init__(tests, pooled.sd)
        self._earlier, pooled = integrable(earlier), integrable(pooled)
        self.start[0] = math.log(pooled.sd / self._sigma(self.start[None])[0])
        self.widths[0] = 1 / math.sqrt(pooled.df)

    def _sigma(self, points: Floats) -> Floats:
        return self.curves(points)[:, 3]

    def log_density(self, points: Floats) -> Floats:
        return super().log_density(points) + self._earlier.log_likelihood(self._sigma(points))
