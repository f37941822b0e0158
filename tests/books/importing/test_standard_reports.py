"""Files for the weld, staircase and allowables templates."""

import csv

import pytest

from tests.support.rig_files import TESTS, rig_csv

STEPS = {"stress": [250, 260, 250, 240, 250], "runout": [True, False, False, True, False]}
STRENGTHS = [118.3, 123.6, 115.2, 99.5, 101.4, 97.8]
BATCHES = {"batch": list("111222"), "strength": STRENGTHS}
ROWS = "{0}118.3,99.5\n{0}123.6,101.4\n{0}115.2,97.8\n"


@pytest.mark.parametrize(
    ("heading", "row", "factor"),
    [
        ("Δσ (MPa),N,RO", "{s},{n},{m}", 1),
        ("Stress amplitude,Stress range,N,RO", "{i}0,{s},{n},{m}", 1),
        ("Stress amplitude,N,RO", "{s},{n},{m}", 2),
        ("Stress,N,RO", "±{s},{n},{m}", 2),
        ("Stress range (ksi),N,RO", "{s},{n},{m}", 6.894757),
        ("Stress peak-to-peak,R,N,RO", "{s},0.5,{n},{m}", 1),
        ("2σa (MPa),N,RO", "{s},{n},{m}", 1),
        ("Max (MPa),Min (MPa),N,RO", "{s},-{s},{n},{m}", 2),
        ("Smax,R,N,RO", "{s},0.1,{n},{m}", 0.9),
        ("Smax,Smin,N,RO", "{s},-{s},{n},{m}", 2),
        ("Smax,Mean stress,N,RO", "{s},0,{n},{m}", 2),
    ],
)
def test_welds_get_ranges_in_mpa(rig, heading, row, factor):
    ranges = pytest.approx([factor * each for each in TESTS["stress"]], rel=1e-7)
    assert rig("weld", rig_csv(heading, row=row)).columns == TESTS | {"stress": ranges}


def test_welds_get_single_cycles_and_are_told_when_a_range_is_assumed(rig):
    text = "S (MPa),kcycles\n200,152\n200,181.5\n"
    assert "taken as MPa" in rig("weld", text.replace("MPa", "tonf/in2")).err
    assert rig("weld", text).columns["life"] == [152000, 181500]
    assert "taken as ranges" in rig("weld", text).err
    assert not rig("weld", text, "--stress-is range").err
    assert rig("weld", text, "--stress-is amplitude").columns["stress"] == [400, 400]


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("Smax,N", "minimum stress"),
        ("Strain range (µε),N", "in µε"),
        ("Load range (kN),N", "in kN"),
        ("ΔS,Life (h)", "in hours"),
    ],
)
def test_welds_in_what_has_no_class_are_refused(rig, heading, cause):
    assert cause in rig("weld", rig_csv(heading + ",RO")).refusal


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("S,Result\n250,RO\n260,F\n250,F\n240,RO\n250,F\n", ""),
        ("Nr;F [kN];Bruch\n1;250;nein\n2;260;ja\n3;250;ja\n4;240;nein\n5;250;ja\n", ""),
        ("S,N\n250,>1e7\n260,8e5\n250,2e6\n240,>1e7\n250,3e6\n", ""),
        ("S,N\n250,1e7\n260,8e5\n250,2e6\n240,1e7\n250,3e6\n", "--runout-at 1e7"),
        ("250;1e7\n260;8e5\n250;2e6\n240;1e7\n250;3e6\n", "--runout-at 1e7"),
        ("S,N,runout\n250,,1\n260,8e5,0\n250,2e6,0\n240,,1\n250,3e6,0\n", ""),
        ("S,N\n250,run-out\n260,8e5\n250,2e6\n240,>1e7\n250,3e6\n", ""),
        ("S,N\n250,\n260,8e5\n250,2e6\n240,\n250,3e6\n", "--runout B --runout-value blank"),
        ("S,Q\n250,o\n260,x\n250,x\n240,o\n250,x\n", "--runout-value o"),
        ("MPa,1,2,3,4,5\n260,,x,,,\n250,o,,x,,x\n240,,,,o,\n", "--runout-value o"),
        ("Stress,250,260,250,240,250\nResult,RO,F,F,RO,F\n", ""),
        ("Test,1,2,3,4,5\nStress,250,260,250,240,250\nResult,RO,F,F,RO,F\n", ""),
    ],
)
def test_staircases_keep_their_order(rig, text, flags):
    assert rig("staircase", text, flags).columns == STEPS


@pytest.mark.parametrize(
    "text",
    ["S,Failures,Run-outs\n260,3,0\n250,4,3\n240,1,4\n", "S,Result,Count\n260,F,3\n250,RO,4\n"],
)
def test_a_tally_is_no_staircase(rig, text):
    assert "give a row for each test" in rig("staircase", text).refusal


def test_a_test_that_ran_on_does_not_set_the_limit_of_a_staircase(rig):
    text = "S,N\n250,12345678\n260,812345\n250,2012345\n240,1e7\n250,3012345\n"
    assert "--runout-at 10000000 " in rig("staircase", text).refusal


def test_a_staircase_with_no_outcomes_is_refused(rig):
    assert "mark each test" in rig("staircase", "S\n250\n260\n250\n240\n").refusal


@pytest.mark.parametrize(
    "text",
    [
        "Lot,UTS\n" + "".join(f"{b},{s}\n" for b, s in zip(*BATCHES.values(), strict=True)),
        "Batch 1,Batch 2\n" + ROWS.format(""),
        "Strength batch 1 (MPa),Strength batch 2 (MPa)\n" + ROWS.format(""),
        "Specimen,1,2\n" + ROWS.format("P,"),
        "batch_1,batch_2\n" + ROWS.format(""),
    ],
)
def test_batches_long_or_wide(rig, text):
    result = rig("allowables", text)
    assert (result.columns, result.err) == (BATCHES, "")


@pytest.mark.parametrize(
    ("text", "conditions", "batches"),
    [
        ("Condition,Batch A,Batch B\n" + ROWS.format("RTD,"), ["RTD"] * 6, "AAABBB"),
        ("Environment,A,B\n" + ROWS.format("RTD,"), ["RTD"] * 6, "AAABBB"),
        ("Batch,CTD,ETW\n" + ROWS.format("7,"), ["CTD"] * 3 + ["ETW"] * 3, "777777"),
        ("CTD lot 1,ETW lot 2\n" + ROWS.format(""), ["CTD"] * 3 + ["ETW"] * 3, "111222"),
        ("CTD,ETW\nBatch 1,Batch 2\n" + ROWS.format(""), ["CTD"] * 3 + ["ETW"] * 3, "111222"),
    ],
)
def test_conditions_in_a_column_or_in_the_headings(rig, text, conditions, batches):
    expected = {"condition": conditions, "batch": list(batches), "strength": STRENGTHS}
    assert rig("allowables", text).columns == expected


def test_what_may_be_batches_or_conditions_is_not_pooled_unasked(rig):
    text = "Panel,UTS\n" + "".join(f"P{b},{s}\n" for b, s in zip(*BATCHES.values(), strict=True))
    assert "--batch A" in rig("allowables", text).refusal
    assert rig("allowables", text, "--batch A").columns["batch"] == ["P1"] * 3 + ["P2"] * 3
    assert "one batch" in rig("allowables", "UTS\n118.3\n123.6\n115.2\n").err


def test_a_load_is_not_taken_for_the_strength_beside_it(rig):
    text = "Peak load (N),ILSS (MPa)\n3076,118.3\n3210,123.6\n2990,115.2\n"
    assert "--strength A or --strength B" in rig("allowables", text).refusal


def test_strengths_headed_like_lives_can_be_named(rig):
    text = "n18,n61\n" + ROWS.format("")
    assert "--strength A or --strength B" in rig("allowables", text).refusal
    assert rig("allowables", text, "--strength B").columns["strength"] == STRENGTHS[3:]


def test_unlike_measurements_are_not_batches(rig):
    assert "--strength A or" in rig("allowables", "Zug,Druck\n" + ROWS.format("")).refusal


@pytest.mark.parametrize("name", ["cmh17_example1", "cmh17_example2", "carbon_fabric_fc"])
def test_published_allowables(rig, shared, name):
    with (shared / f"{name}.csv").open(newline="") as file:
        _, *rows = csv.reader(file)
    condition, batch, strength = map(list, zip(*rows, strict=True))
    result = rig("allowables", shared / f"{name}.csv")
    assert list(result.columns.items()) == [
        ("batch", batch),
        ("condition", condition),
        ("strength", [*map(float, strength)]),
    ]
    assert not result.err


def test_a_staircase_takes_its_run_out_life_and_calls_a_moment_a_moment(rig):
    text = "Moment,kcycles\n250,>10000\n260,800\n250,2000\n240,>12000\n"
    assert rig("staircase", text).data.settings == {"runout_life": 1e7, "measure": "Moment"}
