import numpy as np
import pandas as pd
import pytest
import rainflow as peer

from xlfatigue import core, udfs


def test_the_sea_record_against_another_counter(shared, evidence):
    history = pd.read_csv(shared / "sea.csv").iloc[:, 1].tolist()
    size, mean, count = np.array([cycle[:3] for cycle in peer.extract_cycles(history)]).T
    limits = [(0, size.max()), (mean.min(), mean.max())]
    counts, *edges = np.histogram2d(size, mean, 17, limits, weights=count)
    (_, *means), *rows = udfs.XF_RAINFLOW_MATRIX(history, 17)
    reference = "the `rainflow` package on a sea record"
    evidence.agrees("XF_RAINFLOW_MATRIX", reference, np.array(rows)[:, 1:], counts, atol=0)
    for middles, edge in zip((np.array(rows)[:, 0], means), edges, strict=True):
        assert middles == pytest.approx((edge[1:] + edge[:-1]) / 2)
    gated = sum(row[2] for row in udfs.XF_RAINFLOW(history, None, 1.005)[1:])
    evidence.agrees("XF_RAINFLOW", f"{reference}, gated", gated, count[size > 1.005].sum(), atol=0)


def test_the_example_of_astm_e1049(evidence):
    found = core.rainflow_matrix([-2, 1, -3, 5, -1, 3, -4, 4, -2], 3).to_frame()
    assert (list(found.index), list(found.columns)) == (
        [1.5, 4.5, 7.5],
        pytest.approx([-2 / 3, 0, 2 / 3]),
    )
    by_hand = [[0, 0, 0], [1, 0, 1], [0, 0.5, 1.5]]
    evidence.agrees(
        "XF_RAINFLOW_MATRIX", "ASTM E1049's example, binned by hand", found, by_hand, atol=0
    )


def test_one_mean_gives_one_column():
    assert udfs.XF_RAINFLOW_MATRIX([1, 5, 1, 5], 2, "repeat")[1:] == [[1, 0], [3, 2]]
    assert udfs.XF_RAINFLOW_MATRIX([2, 2], 4) == [["range / mean", 2], [0, 0]]


def test_a_range_equal_to_the_gate_stays_and_a_gate_above_all_is_refused():
    history = [0, 1, 0.1, 0.3, 0.1, 0.2, 0]
    assert sorted(core.count_cycles(history, "repeat", 0.2).range) == pytest.approx([0.2, 1])
    assert "no cycle is left" in udfs.XF_RAINFLOW(history, None, 5)


def test_a_thinned_history_keeps_the_extremes_of_each_stretch(evidence):
    history = np.random.default_rng(1).normal(size=1000)
    reading, load = np.array(udfs.XF_HISTORY_POINTS(history.tolist(), 20)[1:]).T
    assert (history[reading.astype(int) - 1] == load).all()
    stretches = history.reshape(10, 100)
    ours, theirs = np.sort(load.reshape(10, 2)).T, [stretches.min(axis=1), stretches.max(axis=1)]
    evidence.agrees("XF_HISTORY_POINTS", "numpy's extremes of each stretch", ours, theirs, atol=0)
    assert udfs.XF_HISTORY_POINTS([3, 1])[1:] == [[1, 3], [2, 1]]
