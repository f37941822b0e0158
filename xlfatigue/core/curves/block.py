"""One block of a load spectrum, reduced to the levels that can do damage."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal

# Inside these limits no sum of counts overflows and no level's damage is lost beside another's.
_FEWEST_CYCLES, _MOST_CYCLES = 1e-100, 1e100


@dataclass(frozen=True, eq=False)
class Block:
    """Distinct stresses above 0 in rising order, each with a count above 0. It may be empty."""

    stress: Floats
    counts: Floats

    @classmethod
    def of(cls, stress: ArrayLike, counts: ArrayLike) -> Self:
        stress, counts = checked_levels(stress, counts)
        loaded = (stress > 0) & (counts > 0)
        return cls(*merged(stress[loaded], counts[loaded]))

    @classmethod
    def one_cycle(cls, stress: float) -> Self:
        """Constant amplitude: a life in these blocks is a life in cycles."""
        return cls(np.array([checks.positive("stress", stress)]), np.ones(1))

    def times(self, factor: float) -> "Block":
        """The same block with every stress multiplied."""
        return self if factor == 1 else Block(self.stress * factor, self.counts)


def checked_levels(stress: ArrayLike, counts: ArrayLike) -> tuple[Floats, Floats]:
    stress, counts = checks.values("stress", stress), checks.values("counts", counts)
    checks.same_length(stress=stress, counts=counts)
    _refuse_any("stress", stress, stress < 0, "give a range or an amplitude, 0 or more")
    _refuse_any("counts", counts, counts < 0, "give the cycles in one block, 0 or more")
    extreme = (counts > _MOST_CYCLES) | ((counts > 0) & (counts < _FEWEST_CYCLES))
    _refuse_any("counts", counts, extreme, f"give 0, or {_FEWEST_CYCLES:g} to {_MOST_CYCLES:g}")
    return stress, counts


def merged(levels: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The distinct levels in rising order, and the total count of each."""
    distinct, position = np.unique(levels, return_inverse=True)
    return distinct, np.bincount(position, counts).astype(np.float64)


def _refuse_any(name: str, column: Floats, wrong: checks.Flags, advice: str) -> None:
    if wrong.any():
        at = int(wrong.argmax())
        raise Refusal(f"value {at + 1} of {name} is {column[at]:g}: {advice}")
