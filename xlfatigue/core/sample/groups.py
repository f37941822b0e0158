"""Values in named groups, such as batches, and tests of whether the groups are alike."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal, Unreadable

MOST_GROUPS = 1_000


def label_key(label: object) -> str:
    """Names are the same whatever their case and spacing, and 1.0 is 1."""
    return " ".join(_label_text(label).casefold().split())


def _label_text(label: object) -> str:
    return f"{label:.15g}" if isinstance(label, float) else str(label).strip()


@dataclass(frozen=True, eq=False)
class Groups:
    """`names` are in order of first appearance, and `index` gives each value's place in them."""

    names: tuple[str, ...]
    index: NDArray[np.intp]

    @classmethod
    def read(cls, name: str, labels: Iterable[object], data: Floats) -> "Groups":
        places: dict[str, int] = {}
        names: list[str] = []
        index = []
        for at, label in enumerate(labels, 1):
            if label is None or label != label or not (key := label_key(label)):
                raise Unreadable(f"value {at} of {name} is missing: give a name or a number")
            if key not in places:
                places[key] = len(names)
                names.append(_label_text(label))
            index.append(places[key])
        groups = cls(tuple(names), np.array(index, dtype=np.intp))
        checks.same_length(data=data, **{name: groups.index})
        if len(names) > MOST_GROUPS:
            raise Refusal(
                f"{name} has {len(names):,} names: give {MOST_GROUPS:,} at most", code="too_large"
            )
        return groups

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def sizes(self) -> NDArray[np.intp]:
        return np.bincount(self.index)

    @cached_property
    def members(self) -> list[NDArray[np.intp]]:
        """The rows of each group."""
        return np.split(self.index.argsort(kind="stable"), np.cumsum(self.sizes)[:-1])

    def find(self, argument: str, label: object) -> int:
        keys = [label_key(name) for name in self.names]
        if label_key(label) not in keys:
            raise Unreadable(
                f'{argument} "{_label_text(label)[:30]}" is not in the data, which has '
                f"{', '.join(self.names)}"
            )
        return keys.index(label_key(label))

    def within(self, rows: NDArray[np.intp]) -> "Groups":
        """The groups of these rows alone."""
        present, index = np.unique(self.index[rows], return_inverse=True)
        return Groups(tuple(self.names[at] for at in present), index)

    def means(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.index, values) / self.sizes)

    def residuals(self, values: Floats) -> Floats:
        return values - self.means(values)[self.index]

    def sds(self, values: Floats) -> Floats:
        """With n − 1, and 0 for a group of one."""
        squares = np.bincount(self.index, self.residuals(values) ** 2)
        return np.asarray(np.sqrt(squares / np.maximum(self.sizes - 1, 1)))

    def mean_squares(self, values: Floats) -> tuple[float, float]:
        """Between and within two groups or more, of which one has two values or more."""
        between = self.sizes @ (self.means(values) - values.mean()) ** 2
        within = (self.residuals(values) ** 2).sum()
        return float(between / (len(self) - 1)), float(within / (values.size - len(self)))


def means_p(values: Floats, groups: Groups) -> float | None:
    """The one-way F test of equal means. None where the groups cannot be compared."""
    return _one_way_p(values, groups, float(np.abs(values).max()))


def levene_p(values: Floats, groups: Groups) -> float | None:
    """The same test on |x − group median|, which compares the scatter."""
    medians = np.array([np.median(values[rows]) for rows in groups.members])
    return _one_way_p(np.abs(values - medians[groups.index]), groups, float(np.abs(values).max()))


def _one_way_p(values: Floats, groups: Groups, size: float) -> float | None:
    """`size` is that of the data, which sets what is only rounding error."""
    if not 1 < len(groups) < values.size:
        return None
    between, within = groups.mean_squares(values)
    if within <= 1e-24 * size**2:
        return None
    return float(special.fdtrc(len(groups) - 1, values.size - len(groups), between / within))


def k_sample_anderson_darling(values: Floats, groups: Groups) -> tuple[float, float] | None:
    """CMH-17's ADK and its critical value at 2.5%. None where the groups cannot be compared.

    ADK = (n − 1)/(n²(k − 1))·Σᵢ (1/nᵢ) Σ h·(n·Fᵢ − nᵢ·H)²/(H·(n − H) − n·h/4), where h counts a
    distinct value, H is the number under it plus h/2, and Fᵢ is the same within group i.
    """
    n, k = values.size, len(groups)
    _, which, ties = np.unique(values, return_inverse=True, return_counts=True)
    if not 1 < k < n or n < 4 or ties.size < 2:
        return None
    under = np.cumsum(ties) - ties / 2
    weights = ties / (under * (n - under) - n * ties / 4)
    total = 0.0
    for rows in groups.members:
        own = np.bincount(which[rows], minlength=ties.size)
        gaps = n * (np.cumsum(own) - own / 2) - rows.size * under
        total += float(weights @ gaps**2) / rows.size
    sd = math.sqrt(_null_variance(n, k, float((1 / groups.sizes).sum()))) / (k - 1)
    critical = 1 + sd * (1.96 + 1.149 / math.sqrt(k - 1) - 0.391 / (k - 1))
    return total * (n - 1) / (n**2 * (k - 1)), critical


def _null_variance(n: int, k: int, reciprocals: float) -> float:
    """Scholz and Stephens' variance of (k − 1)·ADK. `reciprocals` is Σ 1/nᵢ."""
    harmonic = np.cumsum(1 / np.arange(1, n))
    h = float(harmonic[-1])
    g = float((h - harmonic[:-1]) @ (1 / (n - np.arange(1, n - 1))))
    a = (4 * g - 6) * (k - 1) + (10 - 6 * g) * reciprocals
    b = (2 * g - 4) * k**2 + 8 * h * k + (2 * g - 14 * h - 4) * reciprocals - 8 * h + 4 * g - 6
    c = (6 * h + 2 * g - 2) * k**2 + (4 * h - 4 * g + 6) * k + (2 * h - 6) * reciprocals + 4 * h
    d = (2 * h + 6) * k**2 - 4 * h * k
    return (a * n**3 + b * n**2 + c * n + d) / ((n - 1) * (n - 2) * (n - 3))
