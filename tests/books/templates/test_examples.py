"""The numbers that the shipped workbooks show, against routes that do not pass through them."""

import pytest

from tests.support.pasting import safe_life
from tests.support.templates import example


def test_the_sentence_and_the_ladder_round_to_the_safe_side():
    tolerance, standalone = example("tolerance"), example("tolerance_standalone")
    for exact in (tolerance["lognormal_life"], standalone["limit"]):
        assert exact == pytest.approx(safe_life(tolerance["life"]))
        assert 44_915 < exact < 44_920
    assert tolerance.ladder[0][1] == 44_910
    assert " 44,910 cycles" in standalone.answer
