from dataclasses import fields

import pytest

from xlfatigue import udfs
from xlfatigue.core.sn.models import CURVES

_GIVEN = {"stress_factor", "hardening", "correlation", "stress_from", "stress_to"}
_GIVEN |= {"knee_stress", "knee_cycles", "below_knee", "cutoff_stress"}


@pytest.mark.parametrize("curve", CURVES, ids=lambda curve: curve.kind)
def test_what_a_curve_declares_agrees_with_its_rows(curve):
    rows = {item.name for item in fields(curve)}
    traits = dict(udfs.XF_SN_MODEL(curve.kind))
    assert traits["parameters"] == ("n/a" if curve.kind == "grouped" else len(rows - _GIVEN))
    assert (traits["distribution"] == "weibull") == bool(rows & {"shape", "shape_from"})
    assert traits["needs_hardening"] == ("hardening" in rows)
    assert traits["has_limit"] == any("limit" in row or "threshold" in row for row in rows)
    assert traits["bends"] == (traits["family"] != "basquin")
