"""Sun's grouped scatter: parts of the stress range, each with its own mean and scatter."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import parameters
from xlfatigue.core.curves.base import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.lives import Lives, RankedLives
from xlfatigue.core.errors import Refusal


@dataclass(frozen=True)
class Grouped(Curve):
    """N = A * S^slope with its own A and scatter in each part (Sun, end of section 2.1).

    A part runs from its lowest to its highest tested stress. Between parts, log A and the scatter
    run straight in log S, so that no percentile jumps. Beyond them the end part's line goes on.
    """

    kind = "grouped"
    description = "a straight line with its own scatter in each part (Sun)"
    family = "basquin"
    parameter_count = None
    scatter_changes = True

    slope: float
    stress_from: tuple[float, ...]
    stress_to: tuple[float, ...]
    log10_a: tuple[float, ...]
    log10_sd: tuple[float, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        parameters.slope("slope", self.slope)
        names = ("stress_from", "stress_to", "log10_a", "log10_sd")
        columns = {name: checks.values(name, getattr(self, name)) for name in names}
        checks.same_length(**columns)
        for name, column in columns.items():
            object.__setattr__(self, name, tuple(column.tolist()))
        for part, (low, high, log10_a, sd) in enumerate(zip(*columns.values(), strict=True), 1):
            if high < checks.positive(f"stress_from_{part}", low):
                raise Refusal(f"stress_to_{part} is {high:g}: give stress_from_{part} or more")
            parameters.logarithm(f"log10_a_{part}", log10_a)
            parameters.scatter(f"log10_sd_{part}", checks.positive(f"log10_sd_{part}", sd))
        for lower, upper in pairwise(np.argsort(self.stress_from)):
            if self.stress_from[upper] <= self.stress_to[lower]:
                raise Refusal(
                    f"parts {lower + 1} and {upper + 1} overlap: "
                    f"give stress_from_{upper + 1} above stress_to_{lower + 1}"
                )

    @property
    def has_scatter(self) -> bool:
        return True

    def _log10_lives(self, stress: Floats, z: float) -> Floats:
        mean, sd = self._mean_and_sd(np.log10(stress))
        return mean + sd * z

    def _stress_at(self, log10_life: float, z: float) -> float:
        """The lowest such stress: where scatter grows fast, a far percentile can fold back."""
        corners, _ = self._corners()
        mean, sd = self._mean_and_sd(corners)
        margin = mean + sd * z - log10_life
        failed = np.flatnonzero(margin <= 0)
        at = failed[0] if failed.size else -1
        slope = self.slope
        if at > 0:
            slope = (margin[at] - margin[at - 1]) / (corners[at] - corners[at - 1])
        return checks.power10("strength", float(corners[at] - margin[at] / slope))

    def _lives_under(self, block: Block) -> Lives:
        mean, sd = self._mean_and_sd(np.log10(block.stress))
        return RankedLives(np.log10(block.counts) - mean, sd)

    def _corners(self) -> tuple[Floats, list[int]]:
        """The log stresses at which parts begin and end, rising, and the part of each."""
        corners, end = np.unique(np.log10(self.stress_from + self.stress_to), return_index=True)
        return corners, (end % len(self.log10_a)).tolist()

    def _mean_and_sd(self, log10_stress: Floats) -> tuple[Floats, Floats]:
        corners, parts = self._corners()
        log10_a = np.interp(log10_stress, corners, np.take(self.log10_a, parts))
        sd = np.interp(log10_stress, corners, np.take(self.log10_sd, parts))
        return log10_a + self.slope * log10_stress, sd
