"""The templates that take more than one table."""

import pytest

from tests.support.rig_files import rig_csv

LIVES = "stress (MPa),life\n300,170000\n300,198000\n350,116000\n350,125000\n"
TESTS = {"stress": [300, 300, 350, 350], "life": [170000, 198000, 116000, 125000]}
RESIDUAL = TESTS | {
    "strength": [960, 710, 640],
    "cycles": [0, 150000, 110000],
    "cycled_at": [None, 300, 350],
}
BLOCK = TESTS | {"runout": [False] * 4, "block_stress": [320, 380], "block_cycles": [40000, 2000]}


@pytest.mark.parametrize(
    ("strengths", "flags"),
    [
        ("stress,cycles,residual strength\n,0,960\n300,150000,710\n350,110000,640\n", ""),
        ("Restfestigkeit,kcycles,stress\n960,virgin,\n710,150,300\n640,110,350\n", ""),
        (
            "cycles before test,strength\n0,960\n150000,710\n110000,640\n",
            "--cycled-at 150000=300 --cycled-at 1.1e5=350",
        ),
        (
            "P,Q,W\n0,960,0\n150000,710,300\n110000,640,350\n",
            "--cycles P --strength Q --cycled-at W",
        ),
    ],
)
def test_lives_and_strengths_in_two_files(rig, strengths, flags):
    rig.save(strengths, "pulled.csv")
    assert rig("residual_strength", LIVES, f"--data pulled.csv {flags}").columns == RESIDUAL


@pytest.mark.parametrize(
    "text",
    [
        LIVES.replace("life", "cycles,strength") + ",0,960\n300,150000,710\n350,110000,640\n",
        "stress,life,,prior cycles,cycled at,strength\n300,170000,,0,,960\n"
        "300,198000,,150000,300,710\n350,116000,,110000,350,640\n350,125000\n",
    ],
)
def test_lives_and_strengths_in_one_table(rig, text):
    assert rig("residual_strength", text).columns == RESIDUAL


def test_the_stress_of_cycling_is_not_guessed_among_two(rig):
    rig.save("cycles,strength\n0,960\n150000,710\n", "pulled.csv")
    assert "--cycled-at 150000=" in rig("residual_strength", LIVES, "--data pulled.csv").refusal
    one = rig("residual_strength", LIVES, "--data pulled.csv --only stress=300")
    assert one.columns["cycled_at"] == [None, 300]


def test_a_missing_table_is_named(rig):
    assert (
        "no fatigue lives" in rig("residual_strength", "cycles,strength\n0,960\n9e4,710\n").refusal
    )
    assert "no residual strengths" in rig("residual_strength", LIVES).err
    assert "no load block" in rig("variable_amplitude", LIVES).out


def test_strengths_in_another_unit_are_refused(rig):
    rig.save("cycles,strength (ksi)\n0,139\n", "pulled.csv")
    assert "mixes MPa and ksi" in rig("residual_strength", LIVES, "--data pulled.csv").refusal


@pytest.mark.parametrize(
    ("name", "block", "flag"),
    [
        ("loads.csv", "stress,cycles\n320,40000\n380,2000\n", "--block"),
        ("loads.csv", "320,40000\n380,2000\n", "--block-stress A --block-cycles B --block"),
        ("loads.csv", "stress,count\n320,40000\n380,2000\n", "--data"),
        ("spectrum.csv", "stress,kcycles\n320,40\n380,2\n", "--data"),
    ],
)
def test_a_load_block_in_its_own_file(rig, name, block, flag):
    rig.save(block, name)
    assert rig("variable_amplitude", LIVES, f"{flag} {name}").columns == BLOCK


def test_a_block_and_its_test_lives_beside_the_tests(rig):
    text = (
        "stress,life,block stress,cycles per block,life in blocks\n300,170000,320,40000,7.5\n"
        "300,198000,380,2000,6\n350,116000,,,9\n350,125000\n"
    )
    assert rig("variable_amplitude", text).columns == BLOCK | {"blocks": [7.5, 6, 9]}


def test_a_block_of_ranges_is_brought_to_the_amplitudes_of_the_tests(rig):
    rig.save("stress range,count\n640,40000\n760,2000\n", "loads.csv")
    assert "--stress-is" in rig("variable_amplitude", LIVES, "--block loads.csv").refusal
    result = rig("variable_amplitude", LIVES, "--block loads.csv --stress-is amplitude")
    assert result.columns == BLOCK
    assert "converted from range to amplitude" in result.out
    peaks = rig("variable_amplitude", LIVES, "--block loads.csv --stress-is maximum")
    assert "the stress ratio" in peaks.refusal


def test_a_file_that_no_table_comes_from_is_refused(rig):
    rig.save(LIVES, "more.csv")
    rig.save("temperature\n20\n21\n", "log.csv")
    assert "rig.csv and more.csv" in rig("psn", LIVES, "--data more.csv").refusal
    assert "log.csv holds no further table" in rig("psn", LIVES, "--data log.csv").refusal


def test_a_missing_strength_that_reads_as_a_failure_gets_a_warning(rig):
    text = LIVES.replace("life", "cycles,strength") + "300,150000,710\n300,150000,\n"
    assert "150000 cycles and no strength" in rig("residual_strength", text).err


@pytest.mark.parametrize("flag", ["--history", "--block", "--data"])
@pytest.mark.parametrize(
    "history",
    [
        "time (s),stress (MPa)\n0,10\n0.5,-250\n1,300\n1.5,-40\n",
        "10\n-250\n300\n-40\n",
        "Nr;Spannung\n1;10\n2;-250\n3;300\n4;-40\n",
    ],
)
def test_a_measured_history_stands_in_place_of_the_block(rig, flag, history):
    rig.save(history, "gauge.csv")
    result = rig("variable_amplitude", LIVES, f"{flag} gauge.csv --stress-is range")
    assert result.columns == TESTS | {"runout": [False] * 4, "history": [10, -250, 300, -40]}
    assert result.data.settings["measure"] == "range"


def test_a_history_with_a_gap_or_in_another_unit_is_refused(rig):
    rig.save("t,stress (MPa)\n0,10\n1,\n2,-300\n3,40\n", "gap.csv")
    rig.save("force (kN)\n10\n-250\n300\n", "force.csv")
    assert "row 3" in rig("variable_amplitude", LIVES, "--history gap.csv").refusal
    assert "mixes MPa and kN" in rig("variable_amplitude", LIVES, "--history force.csv").refusal


@pytest.mark.parametrize("order", [1, -1])
def test_a_running_total_of_cycles_is_shared_out(rig, order):
    rows = ["400,10", "350,110", "300,1110"][::order]
    block = rig.save("\n".join(["Stress,Cumulative cycles", *rows]), "loads.csv")
    result = rig("variable_amplitude", rig_csv(), f"--block {block.name}")
    assert result.columns["block_cycles"] == [10, 100, 1000][::order]


@pytest.mark.parametrize(("peak", "warns"), [(1, True), (400, False), (4e4, True)])
def test_loads_far_from_the_tests_are_doubted_and_half_cycles_are_not(rig, peak, warns):
    block = rig.save(f"Stress,Count\n{peak},0.5\n{peak / 2},20\n", "loads.csv")
    warning = rig("variable_amplitude", rig_csv(), f"--block {block.name}").err
    assert "shares of a peak" in warning if warns else not warning


RANGES = LIVES.replace("stress", "stress range")


@pytest.mark.parametrize("flag", ["--history", "--block"])
@pytest.mark.parametrize(
    "heading", ["Cycle,Max stress,Min stress", "No.,Peak (MPa),Valley (MPa)", "t,Max,Min"]
)
def test_maxima_beside_minima_are_counted_in_turn(rig, flag, heading):
    rig.save(f"{heading}\n1,220,-50\n2,160,30\n3,310,-90\n", "log.csv")
    result = rig("variable_amplitude", RANGES, f"{flag} log.csv")
    assert result.columns["history"] == [220, -50, 160, 30, 310, -90]


def test_maxima_alone_and_a_log_with_gaps_get_a_warning(rig):
    rig.save("Max stress\n220\n160\n310\n", "peaks.csv")
    assert "may lack the minima" in rig("variable_amplitude", RANGES, "--history peaks.csv").err
    rig.save("Cycle,Smax,Smin\n1,220,-50\n100,160,30\n200,310,-90\n", "log.csv")
    assert "only some cycles" in rig("variable_amplitude", RANGES, "--history log.csv").err


def test_tests_given_as_maxima_become_ranges_by_their_ratio(rig):
    tests = "R,Smax,N\n0.1,400,34000\n0.1,400,38000\n0.1,330,139000\n"
    rig.save("Stress amplitude,Count\n165,20\n135,300\n", "loads.csv")
    read = rig("variable_amplitude", tests, "--block loads.csv").columns
    assert (read["stress"], read["block_stress"]) == ([360, 360, 297], [330, 270])


def test_microstrain_and_shares_of_a_peak_are_scaled(rig):
    rig.save("Strain (microstrain)\n1000\n-500\n1500\n", "gauge.csv")
    assert "--scale 0.21 (steel" in rig("variable_amplitude", RANGES, "--history gauge.csv").refusal
    result = rig("variable_amplitude", RANGES, "--history gauge.csv --scale 0.21")
    assert (result.columns["history"], result.err) == ([210, -105, 315], "")
    rig.save("Stress range,Count\n1,2\n0.5,900\n", "shares.csv")
    result = rig("variable_amplitude", RANGES, "--block shares.csv --scale 380")
    assert (result.columns["block_stress"], result.err) == ([380, 190], "")


def test_minima_that_cannot_be_read_are_not_passed_over(rig):
    rig.save("Smax,Smin\n220,(50)\n160,(30)\n", "log.csv")
    assert '"(50)"' in rig("variable_amplitude", RANGES, "--history log.csv").refusal


@pytest.mark.parametrize(
    "block",
    [
        "Stress range,Mean stress,Cycles\n240,150,40\n200,-80,300\n",
        "Smax,Smin,Count\n270,30,40\n20,-180,300\n",
    ],
)
def test_a_block_brings_its_means(rig, block):
    rig.save(block, "loads.csv")
    result = rig("variable_amplitude", RANGES, "--block loads.csv --mean-stress swt")
    assert (result.columns["block_stress"], result.columns["block_mean"]) == (
        [240, 200],
        [150, -80],
    )
    assert (result.data.settings, result.err) == ({"measure": "range"}, "")
    assert "--mean-stress" in rig("variable_amplitude", RANGES, "--block loads.csv").err


def test_loads_need_no_tests_beside_a_weld_class_or_a_curve(rig):
    weld = "--standard iiw --detail-class 90"
    data = rig("variable_amplitude", "Stress (GPa)\n0.01\n-0.25\n0.3\n", weld).data
    assert (data.columns, data.units["stress"]) == ({"history": [10, -250, 300]}, "MPa range")
    block = "Stress amplitude,kcycles\n60,4\n40,30\n"
    read = rig("variable_amplitude", block, weld).columns
    assert read == {"block_stress": [120, 80], "block_cycles": [4000, 30000]}
    assert "--stress-is" in rig("variable_amplitude", block, f"{weld} --measure amplitude").refusal
    curve = "--knee-stress 50 --knee-cycles 1e7 --slope 5"
    assert "--measure range or" in rig("variable_amplitude", block, curve).refusal
    read = rig("variable_amplitude", block, f"{curve} --measure amplitude").columns
    assert read["block_stress"] == [60, 40]
    assert "life" in rig("variable_amplitude", RANGES, weld).columns
