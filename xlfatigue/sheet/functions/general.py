"""Functions that serve the others."""

from xlfatigue import __version__
from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.sheet.arguments import Cells, Number, Option, Scalar
from xlfatigue.sheet.cells import MAX_CELLS, SHEET_ROWS, Cell, CellError, Grid, describe
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.output import NOT_APPLICABLE, is_finding

NO_REFUSAL = "no refusal"


def why(cell: Cell) -> str:
    """Hosts drop an error's reason, so each keeps reasons by cell and puts them back for this."""
    if not isinstance(cell, CellError):
        return NO_REFUSAL
    return cell.reason or f"this {cell.code} is not from xlfatigue: check the cell's formula"


def pad(table: Grid, rows: float, columns: float, filler: str = "n/a") -> Grid | CellError:
    height = checks.whole("rows", rows, 1, SHEET_ROWS)
    width = checks.whole("columns", columns, 1, min(16_384, MAX_CELLS // height))
    if len(table) == 1 == len(table[0]) and isinstance(table[0][0], CellError):
        return table[0][0]
    if len(table) > height:  # these rows repeat the note, so an array sized without them is whole
        table = [row for row in table if not is_finding(row)] or table
    if len(table) > height or len(table[0]) > width:
        raise Refusal(
            f"the table is {len(table):,} rows by {len(table[0])} columns: "
            "enlarge the array formula, and rows and columns with it"
        )
    spare = " " if filler == "blank" else NOT_APPLICABLE
    padded: Grid = [[spare] * width for _ in range(height)]
    for line, row in zip(padded, table, strict=False):
        line[: len(row)] = [NOT_APPLICABLE if cell is None else cell for cell in row]
    return padded


def keep(values: Grid, reasons: Grid, rows: float | None = None) -> Grid:
    """Spare cells hold a space, since Excel turns a blank in an array into 0."""
    if values == [[None]]:
        raise Refusal("values is missing: select the columns of data")
    if len(reasons) != len(values) or len(reasons[0]) != 1:
        raise Refusal("reasons must be one column, with the same rows as values")
    height = checks.whole("rows", rows, 1, MAX_CELLS // len(values[0])) if rows else len(values)
    blank: list[Cell] = [" "] * len(values[0])
    kept = [
        list(map(_copied, row)) if not at or reason is None else blank
        for at, (row, (reason,)) in enumerate(zip(values, reasons, strict=True))
    ]
    if any(row != blank for row in kept[height:]):
        raise Refusal(f"values has data below its first {height:,} rows: raise rows")
    return kept[:height] + [blank] * (height - len(kept))


def _copied(cell: Cell) -> Cell:
    """A date would come back as a plain number. As words, it is refused as the original is."""
    if cell is None:
        return " "
    return cell if isinstance(cell, float | str | bool) else describe(cell)


FUNCTIONS = (
    Function(
        name="XF_KEEP",
        summary="A table with a blank in place of each row that has a reason for leaving it out. "
        "Every function skips such rows.",
        arguments=(
            Cells("values", "Columns of data, with their headings in the first row."),
            Cells("reasons", "One column with the same rows: a heading, then a reason or a blank."),
            Number("rows", "The rows to give, for an array formula of fixed size.", optional=True),
        ),
        example='{"Life";120000;3100;185000},{"Left out because";"";"Broke in the grip";""}',
        routine=keep,
        spills=True,
    ),
    Function(
        name="XF_PAD",
        summary="A table filled out with n/a to a fixed size, for array formulas in Excel 2016 and "
        "2019. A table that would be cut off is refused.",
        arguments=(
            Cells("table", "The result of a function that spills."),
            Number("rows", "The number of rows that the array formula covers."),
            Number("columns", "The number of columns that it covers."),
            Option(
                "filler",
                "n/a (default), or blank for a table that another function is to read as data.",
                (NOT_APPLICABLE, "blank"),
                optional=True,
            ),
        ),
        example='{"a",1;"b",2},3,2',
        routine=pad,
        spills=True,
    ),
    Function(
        name="XF_WHY",
        summary="The reason why an XF_ function refused, and what to change.",
        arguments=(Scalar("cell", "The cell that shows an error."),),
        example="XF_TOL_K(10,99,0.95)",
        routine=why,
        remarks=f'For a cell that holds no error it gives "{NO_REFUSAL}".',
    ),
    Function(
        name="XF_VERSION",
        summary="The version of xlfatigue that calculated this cell.",
        arguments=(),
        example="",
        routine=lambda: __version__,
    ),
)
