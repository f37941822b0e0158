"""How often `basquin` and `auto` bounds hold when the curve bends, widens or has a knee."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.wrong_models import COUNTS, Truth, drawn_designs
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.auto.bound import AutoBound
from xlfatigue.core.design.life import design_curve
from xlfatigue.core.design.models import bound_from
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.fixed_shape_space import FixedShapeSpace

pytestmark = pytest.mark.slow

FEWER_POINTS = 400
SERIES = 30
TRUTHS = {
    "A straight line": Truth(),
    "Scatter doubles": Truth(widening=2),
    "Scatter triples": Truth(widening=3),
    "Bent": Truth(bent=True),
    "Bent, and scatter triples": Truth(widening=3, bent=True),
    "Knee scattered by 4%, then Haibach's slope": Truth(knee="haibach"),
    "Knee scattered by 4%, then no failures": Truth(knee="endless"),
}
CASES = [
    (name, n, stopped)
    for name, truth in TRUTHS.items()
    for stopped in {None: (0, 0.15), "haibach": (0,), "endless": (0.1,)}[truth.knee]
    for n in (15, 30)
]


def bounds_over_truth(truth, design, n, stopped, rng):
    """For `basquin` and for `auto`, a row for each series and a column for each place."""
    stop, block = truth.stop(design, n, stopped), Block.of(design.places, COUNTS)
    found = []
    for _ in range(SERIES):
        tests = truth.draw(design, n, stop, rng)
        try:
            auto = AutoBound(without_certain_runouts(Specimens.of(*tests)), FEWER_POINTS)
            straight = design_curve(*tests).log_bound
        except Refusal:
            continue
        found.append(
            [
                [
                    *(each(at, 0.99, 0.95) for at in np.log(block.stress)),
                    each.under(block, 0.99, 0.95),
                ]
                for each in (straight, auto)
            ]
        )
    return np.exp(found).swapaxes(0, 1) / truth.lives(design, 0.99)


@pytest.mark.parametrize(("name", "n", "stopped"), CASES)
def test_auto_keeps_its_confidence_and_is_of_use(evidence, monkeypatch, name, n, stopped):
    monkeypatch.setattr(FixedShapeSpace, "effective", FEWER_POINTS)
    truth, rng = TRUTHS[name], np.random.default_rng([n, *name.encode(), bool(stopped)])
    each = [bounds_over_truth(truth, design, n, stopped, rng) for design in drawn_designs(20, rng)]
    straight, auto = np.concatenate(each, axis=1)
    assert len(auto) >= 0.97 * len(each) * SERIES
    evidence.withstands(name, n, stopped, straight, auto, low=0.92)
    price = np.median(auto, axis=0) / np.median(straight, axis=0)
    if n == 30 and truth == Truth():
        assert (price[:2] >= [0.6, 0.85]).all()
    if n == 30 and truth.knee == "endless":
        assert price[:3].min() >= 1


@pytest.mark.parametrize(
    ("name", "n", "stopped"),
    [
        *(
            (name, n, 0)
            for name in ("A straight line", "Bent, and scatter triples")
            for n in (12, 30)
        ),
        ("Scatter triples", 20, 0),
        ("Scatter doubles", 20, 0.15),
    ],
)
def test_auto_with_a_weibull_tail_keeps_its_confidence(evidence, name, n, stopped):
    truth, rng = replace(TRUTHS[name], weibull=True), np.random.default_rng([n, *name.encode()])
    ratios = []
    for design in drawn_designs(20, rng):
        stop, lives = truth.stop(design, n, stopped), truth.percentiles(design, 0.99)
        for _ in range(SERIES):
            tests = Specimens.of(*truth.draw(design, n, stop, rng))
            bound, _ = bound_from(tests, "auto+weibull", effective=FEWER_POINTS)
            ratios.append(np.exp([bound(at, 0.99, 0.95) for at in np.log(design.places)]) / lives)
    label = f"XF_SN_DESIGN, auto+weibull, Weibull 99% life at the worst of 3 stresses. {name}"
    covered = (np.array(ratios) <= 1).sum(axis=0).min()
    evidence.covers(label, n, stopped, covered, len(ratios), low=0.92, high=1)
