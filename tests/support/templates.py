"""The finished templates, read and filled in as a user would."""

import io
import zipfile
from functools import cache
from itertools import dropwhile, islice, takewhile
from pathlib import Path

import openpyxl
from lxml import etree

from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import TEMPLATES, Data

FOLDER = Path(__file__).resolve().parents[2] / "workbooks"
REGENERATE = "python -m xlfatigue.books.templates workbooks --force"


def shipped(name):
    return (FOLDER / f"{name}.xlsx").read_bytes()


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name).decode() for name in package.namelist()}


@cache
def formulas(name):
    sheets = (text for part, text in parts(shipped(name)).items() if "worksheets/sheet" in part)
    return [each for text in sheets for each in etree.fromstring(text.encode()).iter("{*}f")]


class Stored:
    """The values that a file holds, which is what Protected View shows."""

    def __init__(self, content):
        self.book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
        self.answer = self["answer"]

    def __getitem__(self, name):
        """A defined name's value, or the numbers in a column of data."""
        ((sheet, address),) = self.book.defined_names[name].destinations
        cells = self.book[sheet][address]
        if not isinstance(cells, tuple):
            return cells.value
        return [cell.value for (cell,) in cells[1:] if cell.value is not None]

    def values(self, sheet):
        rows = self.book[sheet].iter_rows()
        return {
            cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None
        }

    def _rows(self):
        for sheet in (each for each in self.book if each.title in ("Result", "Details")):
            yield from sheet.iter_rows(min_col=2, max_col=9, values_only=True)

    def row(self, label, occurrence=0):
        """What stands beside a label on Result, or else on Details."""
        rows = [row for row in self._rows() if row[0] == label]
        return [each for each in rows[occurrence][1:] if each is not None]

    @property
    def ladder(self):
        """Its rows as shown: what is assumed, the values, and whether the tests object."""
        rows = dropwhile(lambda row: not str(row[0]).startswith("Assuming ("), self._rows())
        filled = ([each for each in row if each is not None] for row in islice(rows, 1, None))
        return list(takewhile(lambda row: len(row) > 1 and row[0].strip(), filled))

    @property
    def page(self):
        """All that Result prints."""
        cells = self.book["Result"].iter_rows(max_col=9, values_only=True)
        return "\n".join(str(each) for row in cells for each in row if each is not None)

    @property
    def text(self):
        """All that Result and Details print."""
        return "\n".join(str(each) for row in self._rows() for each in row if each is not None)

    @property
    def errors(self):
        cells = (cell for sheet in self.book for row in sheet.iter_rows() for cell in row)
        return [f"{cell.parent.title}!{cell.coordinate}" for cell in cells if cell.data_type == "e"]

    def plotted(self):
        """For each series of points or line, its set of (x, y) as the charts will place them."""
        columns = [(each[3], each[4:]) for each in self.book["Plots"].iter_cols(values_only=True)]
        xs, ys = ([cells for heading, cells in columns if heading == axis] for axis in "xy")
        return [set(zip(x, y, strict=True)) - {(None, None)} for x, y in zip(xs, ys, strict=True)]


@cache
def example(name):
    return Stored(shipped(name))


def typed_into(name, **entries):
    return edited(shipped(name), **entries)


def edited(content, /, **entries):
    """A workbook with these settings and columns replaced, and no stored results."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    for key, entry in entries.items():
        ((title, address),) = book.defined_names[key].destinations
        sheet = book[title]
        if not isinstance(entry, list):
            sheet[address] = entry
            continue
        column = sheet[address][0][0].column
        for row in range(2, max(sheet.max_row, len(entry) + 1) + 1):
            sheet.cell(row, column).value = entry[row - 2] if row - 2 < len(entry) else None
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def pasted(name, **entries):
    """What `xlfatigue calc` makes of that file: its values, and its refusals."""
    calculation = calculate(typed_into(name, **entries))
    assert not calculation.failures
    return Stored(calculation.content), [str(each) for each in calculation.refusals]


class Filled:
    """A template built on its example's data, with some columns, units and settings replaced.

    It takes a fraction of the time of `pasted`, which saves and loads the file.
    """

    def __init__(self, name, **entries):
        data = TEMPLATES[name].example()
        lists = {key: each for key, each in entries.items() if isinstance(each, list)}
        units = {key: entries.get(f"{key}_unit", unit) for key, unit in data.units.items()}
        settings = {key: each for key, each in entries.items() if key not in lists}
        data = Data({**data.columns, **lists}, "a test", units, {**data.settings, **settings})
        built = TEMPLATES[name].build(data)
        self.answer, self.refusals = built.headlines[0], built.refusals
        self._calculation = built.calculation

    def __getitem__(self, name):
        return self._calculation.value(name)
