"""A summary of the crack records that travels in the `check_` rows of a fitted table.

XF_CRACK_LIFE is given the table and not the records. A power law can fit whole records well and
still promise a quarter too many cycles over a part of them, so the table carries enough of the
records to refuse such a bound:

1. The range of sizes is divided in equal ratios into stretches. For each, the table keeps the
   law's cycles over the measured ones, and the SD of the measured log cycles.
2. Between any two sizes, `estimate` adds up those stretches to the records' median and SD.
3. That smooths over short spurts. So the fit compares the estimate with the records themselves
   (summary_error.py), and the table keeps its worst errors, which `check_bound` adds back.

The method is this project's own. Released tables hold these rows, so their format is fixed.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core.checks import Floats, option
from xlfatigue.core.crack.law import LN10, Law
from xlfatigue.core.errors import Refusal, Unreadable

MOST_STRETCHES, LENGTH_CLASSES = 20, 12
"""As many as fit, written out, in the 255 characters of a cell."""
SHORT_STRETCH = 0.25
"""Scatter is taken to grow as this power of how much shorter a stretch is than the one measured.
Independent increments would give 0.5, and one D for each crack 0. Virkler's records give 0.2."""
_LEAST_SHARE_OF_SD = 0.8
"""The law's SD may stand for the records' down to this share of it: about the standard error of an
SD from a dozen specimens."""
_TOLERANCE = math.log10(1.02)
"""A bound may be this much too high, so that rounding in the table refuses no sound one."""


@dataclass(frozen=True, eq=False)
class RecordSummary:
    """The records from the size `smallest` to `largest`, stretch by stretch.

    Attributes:
        passed: Whether the law follows the records.
        ratios: For each stretch, the law's cycles over the measured ones.
        sds: For each stretch, the SD of log10 of the measured cycles.
        correlation: That of neighbouring stretches. It falls geometrically with distance.
        errors: For each class of length, the most by which `estimate` understates its two
            figures. This is the row `check_slack`.
    """

    LABELS: ClassVar[tuple[str, ...]] = (
        "check_passed",
        "check_sizes",
        "check_ratios",
        "check_sds",
        "check_correlation",
        "check_slack",
    )

    passed: bool
    smallest: float
    largest: float
    ratios: Floats
    sds: Floats
    correlation: float
    errors: Floats = field(default_factory=lambda: np.zeros((LENGTH_CLASSES, 2)))

    def rows(self) -> dict[str, Any]:
        values = (
            "yes" if self.passed else "no",
            _written([self.smallest, self.largest], 10),
            _written(self.ratios, 4),
            _written(self.sds, 4),
            self.correlation,
            _written(self.errors, 4),
        )
        return dict(zip(self.LABELS, values, strict=True))

    @classmethod
    def from_rows(cls, rows: Mapping[str, Any]) -> "RecordSummary | None":
        """None for a table with no check, such as a typed one."""
        values = [rows[label] for label in cls.LABELS]
        if all(value is None for value in values):
            return None
        damaged = Unreadable(
            "the model's check_ rows are cut short or altered: select the whole table as "
            "XF_CRACK_FIT gave it"
        )
        if None in values:
            raise damaged
        passed, sizes, ratios, sds, correlation, errors = values
        try:
            sizes, ratios, sds, errors = map(_read, (sizes, ratios, sds, errors))
            (smallest, largest), errors = sizes.tolist(), errors.reshape(LENGTH_CLASSES, 2)
        except ValueError as error:
            raise damaged from error
        if not (
            0 < smallest < largest
            and abs(correlation) <= 1
            and 0 < ratios.size == sds.size <= MOST_STRETCHES
            and np.isfinite([largest, *ratios, *sds, *errors.flat]).all()
            and ratios.min() > 0 <= min(sds.min(), errors.min())
        ):
            raise damaged
        holds = option("check_passed", passed, ("yes", "no")) == "yes"
        return cls(holds, smallest, largest, ratios, sds, correlation, errors)

    def estimate(self, law: Law, initial: Floats, critical: Floats) -> tuple[Floats, Floats]:
        """Between sizes: log10 of the law's median over the records', and the records' log10 SD.

        Outside the records, the stretch at that end is taken to go on.
        """
        edges = np.geomspace(self.smallest, self.largest, self.ratios.size + 1)
        cut = np.clip([0, *edges[1:-1], math.inf], initial[:, None], critical[:, None])
        used = np.diff(cut) > 0
        logs = np.full(used.shape, -math.inf)
        logs[used] = law.log10_integral(cut[:, :-1][used], cut[:, 1:][used])
        by_law = np.exp(LN10 * (logs - logs.max(axis=1, keepdims=True)))
        cycles = by_law / self.ratios
        total = cycles.sum(axis=1)
        sd = combined_sd(cycles * self.sds, self.correlation) / total
        if not self.passed:
            shorter = self._times_shorter(initial, critical) / self.ratios.size
            sd *= np.maximum(shorter, 1) ** SHORT_STRETCH
        return np.log10(by_law.sum(axis=1) / total), sd

    def length_class(self, initial: Floats, critical: Floats) -> NDArray[np.intp]:
        """From 0 for the longest stretches. Two classes on, they are half as long in log size."""
        halvings = np.log2(self._times_shorter(initial, critical))
        return np.asarray((2 * halvings).clip(0, LENGTH_CLASSES - 1), dtype=np.intp)

    def _times_shorter(self, initial: Floats, critical: Floats) -> Floats:
        """The whole range over this part of it, in log size."""
        return math.log(self.largest / self.smallest) / np.log1p((critical - initial) / initial)

    def check_bound(
        self, law: Law, initial: float, critical: float, law_sd: float, n: int, z: float, k: float
    ) -> None:
        """Refuse the law's bound, k of its SDs under its median, if the n records do not bear it.

        `z` is the normal deviate of the reliability. Every distance below is in log10 cycles, down
        from the median that the records show.
        """
        sizes = np.array([initial], dtype=float), np.array([critical], dtype=float)
        overstated, sd = (float(each[0]) for each in self.estimate(law, *sizes))
        median_error, sd_error = self.errors[self.length_class(*sizes)[0]]
        deviate = min(z, k)
        to_bound = k * law_sd - overstated
        to_quantile = deviate * sd + median_error + max(deviate, 0) * sd_error
        needed = [to_quantile - _TOLERANCE]
        if not self.passed:
            # The confidence of a law that misses its records proves nothing, so theirs must do.
            to_their_bound = k * min(max(law_sd, _LEAST_SHARE_OF_SD * sd), sd)
            quantile_error = sd * math.sqrt((1 + z * z / 2) / n)
            needed += [to_their_bound - _TOLERANCE, to_quantile - quantile_error]
        if to_bound < max(needed):
            tested = initial < self.largest and critical > self.smallest
            contradicted = tested and to_bound < deviate * sd
            raise Refusal(
                f"from {initial:g} to {critical:g} the records "
                f"{'contradict' if contradicted else 'cannot support'} this bound: use "
                f"XF_CRACK_DESIGN, on sizes from {self.smallest:.4g} to {self.largest:.4g}. The "
                f"law gives {10**overstated:.3g} times their cycles, and a log10 SD of "
                f"{law_sd:.2g} for their {sd:.2g}",
                code="contradicted" if contradicted else "out_of_scope",
            )


def combined_sd(parts: Floats, correlation: float) -> Floats:
    """The SD of a sum over consecutive stretches, from each part's SD along the last axis."""
    at = np.arange(parts.shape[-1])
    variance = (parts @ correlation ** np.abs(at[:, None] - at) * parts).sum(axis=-1)
    return np.asarray(np.sqrt(np.maximum(variance, 0)))


def _written(values: ArrayLike, digits: int) -> str:
    return " ".join(f"{each:.{digits}g};" for each in np.ravel(values))


def _read(written: str) -> Floats:
    return np.array(written.split(";")[:-1], dtype=float)
