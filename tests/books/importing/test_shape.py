"""Shape before words, and a ledger that misses nothing: properties, for any labels at all."""

import csv
import hashlib
import io
import random

import pytest

from xlfatigue.books.importing.problems import ImportRefusal
from xlfatigue.books.importing.workbook import read_files

LABELS = [
    *("Elevated temp", "Room temperature", "Frequency", "Width", "Date", "Operator", "Ratio", "R"),
    *("Mean", "max", "Min", "Total", "SD", "n", "N", "s", "Ø", "Std. dev.", "Median life", "CV"),
    *("#9", "#10", "# 3", "#", "#A1", "//", "% wet", "! hot", "Checked by:", "Note:", "End"),
    *("Stress", "Cycles", "Strength", "Life", "Specimen", "Batch", "Condition", "MPa", "(dry)"),
    *("RO", "failed", "intact", "stopped", "x", "yes", "-", "n/a", "NA", "#N/A", "inf", "invalid"),
    *("1", "2", "0", "23", "1.5", "1e5", "400 MPa", "23 °C", ">1e7", "a, b", "a;b", 'say "x"', ""),
]
TEMPLATES = {
    "psn": ("Series", ("Stress range (MPa)", "Cycles"), ("life",)),
    "weld": ("Series", ("Stress range (MPa)", "Cycles"), ("life",)),
    "residual_strength": ("Material", ("Stress (MPa)", "Cycles"), ("life",)),
    "tolerance": ("Group", ("Cycles",), ("life", "life_b")),
    "tolerance_standalone": ("Group", ("Strength (MPa)",), ("value",)),
    "allowables": ("Batch", ("Strength (MPa)",), ("strength",)),
}


def any_label(rng):
    letters = "#%/!:=-.,; abMNRs019äσ"
    return (
        rng.choice(LABELS)
        if rng.random() < 0.85
        else "".join(rng.choices(letters, k=rng.randint(1, 5)))
    )


def labelled_table(rng, template):
    """Text, and the result in each of its rows, no two of which are alike."""
    group, measured, _ = TEMPLATES[template]
    count = rng.randint(6, 12)
    columns = {}
    for heading in rng.sample(["Specimen", group, "Condition"], rng.randint(1, 3)):
        if heading == "Specimen":
            plain = rng.choice(["A{}", "{}"])
            places = {0, count - 1, count - 2, rng.randrange(count)}
            columns[heading] = [
                any_label(rng) if at in places and rng.random() < 0.4 else plain.format(at + 1)
                for at in range(count)
            ]
        else:
            kinds, split = [any_label(rng), any_label(rng)], rng.choice([1, count // 2, count - 1])
            columns[heading] = [kinds[at >= split] for at in range(count)]
            if rng.random() < 0.2:
                rng.shuffle(columns[heading])
    stresses = [300 - 40 * (at % 3) for at in range(count)]
    results = [round(1e15 * stress**-4 * rng.lognormvariate(0, 0.3), 1) for stress in stresses]
    if "Strength" in measured[-1]:
        results = [each / 100 for each in rng.sample(range(48_000, 56_000), count)]
    columns |= dict(zip(measured[::-1], (results, stresses), strict=False))
    order = list(columns) if rng.random() < 0.7 else rng.sample(list(columns), len(columns))
    text = io.StringIO()
    csv.writer(text).writerows([order, *zip(*(columns[each] for each in order), strict=True)])
    return text.getvalue(), results


def check_labels(rig, template, seeds):
    read = 0
    for seed in seeds:
        text, results = labelled_table(random.Random(f"{template} {seed}"), template)
        if seed % 4 == 0 and template == "psn":  # with no headings
            text = text.partition("\n")[2]
        try:
            data = read_files(template, [rig.save(text)]).data
        except ImportRefusal as refusal:
            assert refusal.problems[0].choices or refusal.problems[0].advice, (text, str(refusal))
            continue
        read += 1
        found = [value for name in TEMPLATES[template][2] for value in data.column(name)]
        assert sorted(found) == sorted(results), text
    assert read > 0.15 * len(seeds)


@pytest.mark.parametrize("template", TEMPLATES)
def test_for_any_labels_the_same_tests_are_read_or_a_question_is_asked(rig, template):
    check_labels(rig, template, range(25))


@pytest.mark.slow
@pytest.mark.parametrize("template", TEMPLATES)
def test_the_same_for_many_more(rig, template):
    check_labels(rig, template, range(25, 175))


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_row_and_column_is_used_or_in_the_record(rig, template):
    checked = 0
    for seed in range(20):
        rng = random.Random(f"ledger {template} {seed}")
        text, results = labelled_table(rng, template)
        lines = [line + f",{rng.uniform(24, 26):.2f}" for line in text.splitlines()]
        lines[0] = text.splitlines()[0] + ",Width"
        lines = [*rng.sample(["Report 7", "Frequency,30"], rng.randint(0, 2)), *lines]
        first = len(lines) - len(results) + 1
        lines += rng.sample(["# 5 rows", "End of report"], rng.randint(0, 2))
        skipped = rng.randrange(len(results))
        flags = ["--skip", str(first + skipped)]
        try:
            read = read_files(template, [rig.save("\n".join(lines))], flags)
        except ImportRefusal:
            continue
        checked += 1
        (table,), data = read.ledger.tables, read.data
        unused = {each.where.removeprefix("rig.csv, "): each for each in data.record.unused}
        assert [row.name for row in table.rows] == [f"row {at + 1}" for at in range(len(lines))]
        assert all((row.name in unused) == (not row.use) == bool(row.reason) for row in table.rows)
        found = [value for name in TEMPLATES[template][2] for value in data.column(name)]
        assert sum(row.use == "read" for row in table.rows) == len(found) == len(results) - 1
        (left_out,) = (test for tests in data.left_out.values() for test in tests)
        assert results[skipped] in left_out.values.values()
        for at, column in enumerate(table.columns):
            is_filled = any(row.use == "read" and any(row.cells[at : at + 1]) for row in table.rows)
            is_listed = any(where.startswith(f"column {'ABCDEF'[at]}") for where in unused)
            assert is_listed == (is_filled and not column.use)
    assert checked > 5


def test_the_record_names_the_file_and_the_options_and_no_flag_in_its_cautions(rig):
    path = rig.save("ID,S,N\nA,400,52000\nB,350,140000\nC,300,1e7\nD,280,1e7\nE,380,9\n")
    record = read_files("psn", [path], ["--skip", "6", "--reliability=0.9"]).data.record
    assert [(each.name, each.sha256) for each in record.files] == [
        ("rig.csv", hashlib.sha256(path.read_bytes()).hexdigest())
    ]
    assert record.options == ("--reliability 0.9", "--skip 6")
    assert record.cautions == (
        'lives of 10,000,000 in column C "N" have no mark (2 in all), and count as failures',
    )


def test_a_refusal_shows_the_table_as_far_as_it_was_read(rig):
    with pytest.raises(ImportRefusal) as refusal:
        read_files("psn", [rig.save("Title\nS,N,Status\n400,52000,0\n350,140000,1\n")])
    (table,), (problem,) = refusal.value.ledger.tables, refusal.value.problems
    assert [each.use for each in table.columns] == ["stress", "life", ""]
    assert [each.use for each in table.rows] == ["", "heading", "read", "read"]
    assert (problem.code, problem.choices[0].options) == ("unclear_marks", (("runout-value", "1"),))


NAMED = "Specimen,Cycles\nA1,121000\nA2,153000\nA3,187000\nA4,230500\nA5,312000\n"


@pytest.mark.parametrize(
    "last", ["Mean,150000", "Max,400000", "Temperature,90000", "Safe life:,40000", "# A6,90000"]
)
def test_a_label_that_the_numbers_do_not_bear_out_is_asked_about(rig, last):
    assert (
        "--rows 2-6 (it is to be left out) or --rows 2-7" in rig("tolerance", NAMED + last).refusal
    )


@pytest.mark.parametrize(
    "footer",
    [
        "Mean,A,123000\nMean,B,410000",
        "Geometric mean,,224000\nSD of log N,,0.3\nCV %,,62.3\nMedian,,263000",
    ],
)
def test_summaries_of_groups_and_of_logarithms_are_proved(rig, footer):
    text = "ID,Group,Life\nP,A,120000\nQ,A,126000\nR,B,400000\nT,B,420000\n"
    assert rig("tolerance", text + footer).columns["life_b"] == [400000, 420000]


def test_a_skipped_row_still_gives_its_stress_to_the_next(rig):
    text = "S,N\n400,52000\n,81000\n350,9\n,230000\n"
    assert rig("psn", text, "--fill-down --skip 4").columns["stress"] == [400, 400, 350]


def test_with_no_headings_a_test_can_be_commented_out_and_a_label_is_no_heading(rig):
    text = "400,52000\n# 350,81000\n350,140000\n300,900000\n300,700000\n"
    assert rig("psn", text).columns["life"] == [52000, 140000, 900000, 700000]
    text = "Strength,400,52000\n1,350,81000\n1,350,140000\n1,300,900000\n"
    assert rig("psn", text, "--stress B --life C").columns["life"][0] == 52000
