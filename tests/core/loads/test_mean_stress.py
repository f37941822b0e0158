import pytest

from xlfatigue import udfs


def test_mean_stress(evidence):
    cases = [
        ((100, 150, "goodman", 600), 400 / 3),
        ((100, -150, "Goodman", 600), 80),
        ((100, 150, "gerber", 600), 320 / 3),
        ((100, 300, "swt"), 200),
        ((100, -150, "swt"), 0),
        ((100, 1500, "walker", 0.75), 200),
        ((100, -150, "walker", 1), 0),
        ((100, 0, "walker", 0.3), 100),
        ((0, 150, "goodman", 600), 0),
        ((300, 300, "goodman", 600), 600),
        ((100, 50, "soderberg", 400), 800 / 7),
        ((0, 150, "fkm", 0.3), 0),
        ((100, 250, "fkm", 0), 100),
    ]
    ours = [udfs.XF_MEAN_STRESS(*arguments) for arguments, _ in cases]
    evidence.agrees(
        "XF_MEAN_STRESS", "cases with round answers", ours, [c[1] for c in cases], rtol=1e-14
    )


def test_fkm_in_every_field_of_the_diagram(evidence):
    # pyLife 2.3.1: meanstress.fkm_goodman(100, means, M=0.3, M2=0.1, R_goal=-1)
    means = [-250, -100, -40, 0, 100, 180, 300, 500]
    theirs = [70, 70, 88, 100, 130, 139.45454545454544, 153.63636363636363, 177.27272727272725]
    ours = [row[0] for row in udfs.XF_MEAN_STRESS(100, means, "fkm", 0.3)]
    evidence.agrees("XF_MEAN_STRESS", "pyLife's `fkm_goodman`", ours, theirs, rtol=1e-14)


def test_morrow(evidence):
    # fatpack 0.7.8: find_morrow_equivalent_stress(200, means, 900) / 2
    ours = [row[0] for row in udfs.XF_MEAN_STRESS(100, [-40, 0, 100, 180], "morrow", 900)]
    theirs = [95.74468085106382, 100, 112.5, 125]
    evidence.agrees("XF_MEAN_STRESS", "fatpack's Morrow correction", ours, theirs, rtol=1e-14)


def test_equivalent_stress_is_smith_watson_topper_at_the_notch(evidence):
    cycles = [(250, -250), (400, 40), (300, 0), (100, -300)]
    ours = [udfs.XF_EQV_STRESS(top - bottom, bottom / top, 2) for top, bottom in cycles]
    theirs = [2 * (top * (top - bottom) / 2) ** 0.5 for top, bottom in cycles]
    evidence.agrees("XF_EQV_STRESS", "Smith-Watson-Topper times kt", ours, theirs, rtol=1e-14)


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (udfs.XF_MEAN_STRESS(100, 600, "goodman", 600), "reaches the tensile strength"),
        (udfs.XF_MEAN_STRESS(100, -700, "gerber", 600), "reaches the tensile strength"),
        (udfs.XF_MEAN_STRESS(300, 450, "goodman", 600), "750, which is above the tensile"),
        (udfs.XF_MEAN_STRESS(700, -50, "gerber", 600), "650, which is above the tensile"),
        (udfs.XF_MEAN_STRESS(300, 150, "soderberg", 400), "above the yield strength"),
        (udfs.XF_MEAN_STRESS(100, 50, "fkm", 600), "sensitivity M"),
        (udfs.XF_MEAN_STRESS(100, 50, "fkm", ""), "sensitivity M"),
        (udfs.XF_MEAN_STRESS(100, 50, "goodman", 0), "needs the tensile strength"),
        (udfs.XF_MEAN_STRESS(100, 50, "goodman"), "needs the tensile strength"),
        (udfs.XF_MEAN_STRESS(100, 50, "walker", 600), "at most 1"),
        (udfs.XF_MEAN_STRESS(-1, 50, "swt"), "0 or more"),
        (udfs.XF_EQV_STRESS(100, 1, 2), "below 1"),
        (udfs.XF_EQV_STRESS(100, 0, 0.5), "kt is 0.5"),
    ],
)
def test_refusals(result, message):
    assert result.startswith("#NUM!")
    assert message in result


@pytest.mark.parametrize(
    ("rule", "parameter"), [("goodman", 600), ("gerber", 600), ("swt", None), ("fkm", 0.3)]
)
def test_tensile_gives_no_credit_for_a_compressive_mean(rule, parameter):
    tensile = f"{rule}+tensile"
    assert udfs.XF_MEAN_STRESS(150, -200, tensile, parameter) == pytest.approx(150)
    plain = udfs.XF_MEAN_STRESS(150, 200, rule, parameter)
    assert udfs.XF_MEAN_STRESS(150, 200, tensile, parameter) == plain
    block = udfs.XF_VAL_BLOCK([-350, -50], "amplitude", tensile, parameter)
    assert block[1] == pytest.approx([150, 1])
