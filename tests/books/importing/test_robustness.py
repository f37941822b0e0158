"""Limits, and seeded fuzzing of the table reader."""

import math
import random
import re

import pytest

from tests.support.rig_files import TESTS, rig_csv
from xlfatigue.books.importing.files import grid
from xlfatigue.books.importing.options import COLUMN_FLAGS
from xlfatigue.books.importing.problems import ImportRefusal
from xlfatigue.books.importing.workbook import read_files
from xlfatigue.books.templates import TEMPLATES

FLAG = re.compile(r"--[a-z]")
READ = list(COLUMN_FLAGS)
CELLS = [
    *("stress", "cycles", "runout", "status", "specimen", "length", "depth", "strength", "group"),
    *("log N", "kcycles", "400 MPa", "count", "blocks", "prior cycles", "cycle limit", "Mean", "n"),
    *("", "", "0", "1", "2", "RO", "F", "x", "A", "-", "#", "#N/A", "n/a", '"', "=1+1", "\x1b[2J"),
    *("400", "52000", "1,5", "1.500", ">1e7", "1e300", "1e-300", "-3", "1e7+", "２", "(", "\0"),
]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"1" * (grid.MAX_BYTES + 1), "over 20 MB"),
        (lambda: "400,52000\n" * (grid.MAX_ROWS + 1), "100,000 rows"),
        (lambda: "1;" * (grid.MAX_COLUMNS + 1), "1,000 columns"),
        (lambda: "1;" * 999 + "\n1;2" * 1100, "1,000,000 cells"),
        (lambda: "1" * 200_000, "characters in a line"),
    ],
)
def test_limits(rig, make, cause):
    assert cause in rig("psn", make()).refusal


def test_empty_rows_count_towards_no_limit(rig):
    assert rig("psn", rig_csv() + ",,\n" * (2 * grid.MAX_ROWS)).columns == TESTS


def test_control_characters_reach_neither_terminal_nor_workbook(rig):
    result = rig("tolerance", "life \x1b[2Ja,life b\x07c\n100,210\n150,290\n")
    assert (result.out + "".join(result.data.settings.values())).replace("\n", "").isprintable()


def random_table(rng):
    width = rng.randint(1, 5)
    columns = [rng.choices(CELLS[-22:] + ["300", "7e4", "9.5"] * 30, k=3) for _ in range(width)]
    rows = [rng.choices(CELLS[:18], k=width) for _ in range(rng.choice([0, 1, 1, 1, 2]))]
    rows += [[rng.choice(column) for column in columns] for _ in range(rng.randint(0, 7))]
    for _ in range(rng.randint(0, 1)):
        rows.insert(rng.randint(0, len(rows)), rng.choices(CELLS, k=rng.randint(1, 6)))
    return "\n".join(map(rng.choice(",;\t ").join, rows)).encode()


def edited_table(rng):
    """Some columns of a sound table, with a few cells replaced."""
    sound = {
        "stress": ["400", "400", "350", "350"],
        "cycles": ["52000", "81000", "140000", "230000"],
        "life B": ["7e4", "9e4", "1e5", ""],
        "runout": ["0", "0", "0", "0"],
        "specimen": ["A", "A", "B", "B"],
        "length": ["9", "9.5", "9", "11"],
        "strength": ["", "960", "", "710"],
        "block stress": ["320", "380", "", ""],
        "strain": ["0.008", "0.008", "0.005", "0.005"],
        "count": ["4000", "200", "", ""],
    }
    names = [name for at, name in enumerate(sound) if rng.random() < (0.9 if at < 2 else 0.3)]
    rows = [names, *map(list, zip(*(sound[name] for name in names), strict=True))]
    for _ in range(rng.randint(0, 3) * bool(names)):
        rng.choice(rows)[rng.randrange(len(names))] = rng.choice(CELLS)
    return "\n".join(map(";".join, rows)).encode()


def damaged_file(rng):
    content = bytearray(rig_csv().encode(rng.choice(["utf-8", "utf-16"])))
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content))
        content[at : at + rng.randint(0, 3)] = rng.randbytes(rng.randint(0, 2))
    return bytes(content)


def random_flags(rng, template):
    column = f"--{rng.choice(COLUMN_FLAGS[template])}"
    choices = [
        *("--transpose", "--fill-down", "--only A=300", "--decimal comma", "--life-unit ln"),
        *(f"--rows {rng.randint(0, 4)}-{rng.randint(4, 8)}", f"--skip {rng.randint(1, 5)}"),
        *("--runout-at 7e4", "--runout-value 1", "--skip 2-3"),
        " ".join(
            f"{column} {rng.choice(['A', 'B', 'C', 'none'])}" for _ in range(rng.randint(1, 2))
        ),
    ]
    return " ".join(rng.sample(choices, rng.choice([0, 0, 1, 2]))).split()


@pytest.mark.slow
@pytest.mark.parametrize("template", READ)
def test_any_file_gives_aligned_finite_columns_or_one_line(rig, template):
    rng = random.Random(template)
    read = 0
    for _ in range(600):
        path = rig.save(rng.choice([random_table, edited_table, edited_table, damaged_file])(rng))
        try:
            data = read_files(template, [path], random_flags(rng, template)).data
        except ImportRefusal as error:
            assert str(error).isprintable()
            assert not any(FLAG.search(p.sentence) for p in error.problems if p.code != "flag")
            continue
        assert not FLAG.search(" ".join([*data.record.cautions, *data.record.read]))
        read += 1
        for table in TEMPLATES[template].tables:
            sizes = {
                len(data.columns[each.name]) for each in table.fields if each.name in data.columns
            }
            assert len(sizes) == 1 or not (sizes or table.required)
            assert 0 not in sizes
        cells = [cell for column in data.columns.values() for cell in column]
        assert all(math.isfinite(cell) for cell in cells if isinstance(cell, float))
    assert read


def dressed(rng, rows):
    """The rows as some rig might save them."""
    separator = rng.choice(",;\t")
    point = "." if separator == "," else rng.choice(".,")
    marks = rng.choice([("0", "1"), ("", "x"), ("Bruch", "Durchläufer"), ("no", "yes")])
    table = [["Nr.", rng.choice(["S", "Spannung"]), rng.choice(["N", "Life"]), "Run-out", "Notes"]]
    table += [["", "MPa", "-", "", ""]] * rng.randint(0, 1)
    for at, (stress, life, stopped) in enumerate(rows, 1):
        cells = [f"{stress:.1f}".replace(".", point), rng.choice(["{}", "{:.7e}"]).format(life)]
        table.append([str(at), *cells, marks[stopped], rng.choice(["", "rig 2"])])
        table += [[""] * 5] * (rng.random() < 0.1)
    table += [["Mean", "", "123456", "", ""]] * rng.randint(0, 1)
    order = rng.sample(range(5), 5)
    lines = rng.sample(["Report 12", f"Frequency{separator}30", "", "# rig 2"], rng.randint(0, 4))
    lines += [separator.join(row[at] for at in order) for row in table]
    return (
        rng.choice(["\n", "\r\n"]).join(lines).encode(rng.choice(["utf-8-sig", "utf-16", "cp1252"]))
    )


@pytest.mark.slow
def test_random_tests_in_random_dress_are_read_back_exactly(rig):
    rng = random.Random(7)
    for _ in range(150):
        rows = [
            (rng.randrange(2000, 5000) / 10, rng.randrange(10**4, 10**7), rng.random() < 0.2)
            for _ in range(rng.randint(3, 12))
        ]
        content = dressed(rng, rows)
        data = read_files("psn", [rig.save(content)]).data
        assert list(zip(*data.columns.values(), strict=True)) == rows, content
