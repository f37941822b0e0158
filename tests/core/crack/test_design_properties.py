"""The bound on measured cycles does not move with what cannot matter."""

import numpy as np
import pytest

from tests.support.cracks import SIZES, as_columns, grown, read
from xlfatigue.core import crack

READINGS = {
    "sparse": {"count": 6},
    "noisy": {"every": 15_000, "noise": 0.1},
    "late starts": {"count": 15, "start": (9, 11), "noise": 0.1},
    "early ends": {"count": 15, "end": (38, 55), "noise": 0.1},
    "stopped": {"every": 8_000, "stop": 255_000},
}


def bound(names, cycles, size, initial, critical, width=150):
    return crack.crack_design(names, cycles, size, initial, critical, 0.99, 0.95, "centre", width)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("how", READINGS)
def test_order_units_a_repeated_reading_and_a_small_change(how, seed):
    random = np.random.default_rng(seed)
    records = read(random, SIZES, grown(random, 6, rough=0.05), **READINGS[how])
    (names, cycles, size), sizes = map(np.array, records), random.uniform([9, 35], [14, 49])
    base = bound(names, cycles, size, *sizes).value

    at, renamed = random.permutation(size.size), random.permutation(6)[names]
    assert bound(renamed[at], cycles[at], size[at], *sizes).value == pytest.approx(base, rel=1e-9)
    inches = bound(names, cycles / 1e3, size / 25.4, *sizes / 25.4, 150 / 25.4)
    assert inches.value == pytest.approx(base / 1e3, rel=1e-6)
    again = np.append(names, names), np.append(cycles, cycles + 1), np.append(size, size + 1e-6)
    for row in size.size + at[:2]:
        kept = [*range(size.size), row]
        assert bound(*(each[kept] for each in again), *sizes).value == pytest.approx(base, rel=1e-6)
    nudged = cycles + random.random(size.size), size * (1 + 1e-6 * random.normal(size=size.size))
    assert bound(names, *nudged, *sizes * (1 + 1e-6)).value == pytest.approx(base, rel=1e-3)


def test_the_bound_passes_smoothly_from_a_failure_to_a_runout():
    random = np.random.default_rng(0)
    names, cycles, size = read(random, SIZES, grown(random, 4), count=6)
    bounds = []
    for short in [0, 1e-6, *np.linspace(0.02, 0.5, 25)]:
        size[-1] = 49.8 - short
        bounds.append(bound(names, cycles, size, 9, 49.8))
    assert (bounds[0].runouts, bounds[-1].runouts) == (0, 1)
    logs = np.log([each.value for each in bounds])
    assert logs[1] == pytest.approx(logs[0], abs=1e-6)
    assert np.abs(np.diff(logs)).max() < 0.1 * np.ptp(logs)


def test_the_bound_passes_smoothly_from_one_stop_to_several():
    cycles = grown(np.random.default_rng(1), 8)
    stop = np.sort(cycles[:, -1])[5] + 1
    logs = []
    for share in np.linspace(0.985, 0.965, 21):
        stops = np.where(cycles[:, -1] == cycles[:, -1].max(), share * stop, stop)
        times = [
            np.linspace(0, min(row[-1], end), 20) for row, end in zip(cycles, stops, strict=True)
        ]
        sizes = [np.interp(when, row, SIZES) for when, row in zip(times, cycles, strict=True)]
        logs.append(np.log(bound(*as_columns([*zip(times, sizes, strict=True)]), 9, 49.8).value))
    assert np.abs(np.diff(logs)).max() < 0.2 * np.ptp(logs)
