"""What a model must provide for its likelihood to be integrated into a design bound."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats

WIDEST_LIMIT_SD = 0.5
"""Of ln(limit). Real limits scatter by a tenth of this."""


class CurveSpace(ABC):
    """All curves of one model, with coordinates to integrate in and a prior in them.

    A prior carries no knowledge of materials and does not depend on units. It is one under which
    the bound keeps its confidence in simulation. Arrays hold one point, or one curve, a row.
    """

    start: Floats
    widths: Floats
    effective: int
    """How many equally weighted curves the integral should be worth."""
    terms: int
    """The terms in the likelihood of one curve."""
    outlast_cost = 1
    """The work of `outlast` on one curve, in such terms."""

    @abstractmethod
    def allows(self, points: Floats) -> Flags:
        """Where the prior is not 0. The other methods take only such points."""

    @abstractmethod
    def log_density(self, points: Floats) -> Floats:
        """Likelihood times prior, up to a constant."""

    @abstractmethod
    def curves(self, points: Floats) -> Floats:
        """The parameters that `outlast` takes."""

    @abstractmethod
    def outlast(self, curves: Floats, log_stress: float, log_life: float, failing: float) -> Flags:
        """The curves on which under the share `failing` has failed by this life."""

    @abstractmethod
    def log_lives(self, curves: Floats, log_stress: Floats, failing: float) -> Floats:
        """ln N by which the share `failing` has failed: a row a curve, and a column a stress."""

    def block_lives(
        self, curves: Floats, log_stress: Floats, counts: Floats, failing: float
    ) -> Floats:
        """Each curve's log life in blocks, if a specimen keeps its percentile at every level."""
        return miner(self.log_lives(curves, log_stress, failing), counts)


def miner(log_lives: Floats, counts: Floats) -> Floats:
    """Log life in blocks, from log lives at its levels along the last axis."""
    return np.asarray(-special.logsumexp(np.log(counts) - log_lives, axis=-1))
