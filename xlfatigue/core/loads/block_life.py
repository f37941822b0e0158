"""Life under variable amplitude: one block repeated until a specimen's Miner sum reaches 1.

`stress` and `counts` are the block, in the curve's own stress measure (range or amplitude). Lives
are in blocks. Each specimen keeps one S-N curve at all levels (Yan, section 4), and the order of
the levels has no effect.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import Curve, logs
from xlfatigue.core.curves.block import Block, checked_levels
from xlfatigue.core.curves.lives import Lives, deviate, specimen_count
from xlfatigue.core.curves.load_scatter import ScatteredLoad
from xlfatigue.core.curves.readings import as_curve, broadcast
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns, Fit


@dataclass(frozen=True, eq=False)
class LevelDamage(Columns):
    """A row for each level as given. `damage` is count over life, for one block."""

    stress: Floats
    count: Floats
    life: Floats
    damage: Floats
    share: Floats


def block_lives(curve: Curve | Fit[Curve], stress: ArrayLike, counts: ArrayLike) -> Lives:
    """The distribution of life, to be read many times with `life`, `cdf` and `simulate`."""
    return as_curve(curve).lives_under(Block.of(stress, counts))


def scattered_load(
    curve: Curve | Fit[Curve], stress: ArrayLike, counts: ArrayLike, load_sd: float = 0.0
) -> ScatteredLoad:
    """The parts under this block, to be read many times with `cdf`."""
    return ScatteredLoad(as_curve(curve), Block.of(stress, counts), load_sd)


def val_life(
    curve: Curve | Fit[Curve],
    stress: ArrayLike,
    counts: ArrayLike,
    reliability: ArrayLike,
    damage: ArrayLike = 1.0,
) -> float | Floats:
    """The blocks that the share `reliability` outlasts, if it fails at the Miner sum `damage`."""
    lives = block_lives(curve, stress, counts)
    return broadcast(lives.life, reliability=reliability, damage=damage)


def val_cdf(
    curve: Curve | Fit[Curve],
    stress: ArrayLike,
    counts: ArrayLike,
    blocks: ArrayLike,
    damage: ArrayLike = 1.0,
    load_sd: float = 0.0,
) -> float | Floats:
    """The probability of failure within `blocks`, at the Miner sum `damage`.

    It stops short of 1 if some never fail. `load_sd` is the SD of log10 of a factor on the whole
    block that differs from part to part.
    """
    loaded = scattered_load(curve, stress, counts, load_sd)
    return broadcast(loaded.cdf, blocks=blocks, damage=damage)


def val_simulate(
    curve: Curve | Fit[Curve],
    stress: ArrayLike,
    counts: ArrayLike,
    specimens: int,
    seed: int = 0,
    method: str = "direct",
) -> Floats:
    """The Monte Carlo lives of `specimens`, in the order drawn: infinite if one never fails.

    One `seed` always gives the same lives. `method` is `direct`, or `pool` for Yan's sampling.
    """
    count = specimen_count(specimens)  # first, since a long block takes time to prepare
    return block_lives(curve, stress, counts).simulate(count, seed, method)


def val_damage(
    curve: Curve | Fit[Curve], stress: ArrayLike, counts: ArrayLike, reliability: float
) -> LevelDamage:
    """Miner's sum level by level, on the P-S-N curve of this reliability.

    The damage adds up to 1/`val_life` if that curve is one specimen's. It is no specimen's for
    `RandomLimit`, or for a `ThresholdFamily` with a correlation under 1.
    """
    model = as_curve(curve)
    stress, counts = checked_levels(stress, counts)
    z = deviate(reliability, model.has_scatter)
    log10_life = np.full(stress.size, math.inf)
    log10_life[stress > 0] = model.log10_lives(stress[stress > 0], z)
    life = logs.antilog_lives(log10_life)
    with np.errstate(divide="ignore"):
        log10_total = logs.log10_sum(np.log10(counts) - log10_life)
    if log10_total > -math.inf:
        checks.power10("damage", log10_total)
    damage = counts / life
    return LevelDamage(stress.copy(), counts.copy(), life, damage, damage / (damage.sum() or 1))


def val_equivalent(stress: ArrayLike, counts: ArrayLike, slope: float, cycles: float) -> float:
    """(sum(counts * stress^k) / cycles)^(1/k), with k = |slope|.

    This constant stress does the block's damage in `cycles`, on a line with no knee.
    """
    k = abs(checks.finite("slope", slope))
    if k < 1:
        raise Refusal(
            f"slope is {slope:g}: give the slope of log life on log stress, such as 3 or -3, "
            "which is 1/b of a data sheet"
        )
    checks.positive("cycles", cycles)
    stress, counts = checked_levels(stress, counts)
    damaging = (stress > 0) & (counts > 0)
    if not damaging.any():
        return 0.0
    log10_sum = logs.log10_sum(np.log10(counts[damaging]) + k * np.log10(stress[damaging]))
    return checks.power10("equivalent stress", (log10_sum - math.log10(cycles)) / k)
