"""Paris constants and their scatter, from a `crack_growth` workbook."""

from collections.abc import Sequence
from pathlib import Path

from xlfatigue.books.calculate import Calculation, calculate
from xlfatigue.books.importing.files.loading import read_bytes
from xlfatigue.books.templates.spec import Data, Entry
from xlfatigue.core import stress_intensity
from xlfatigue.core.crack.record_summary import RecordSummary
from xlfatigue.files import CommandError
from xlfatigue.sheet.cells import Cell

_TO_METRES = {"mm": 1e-3, "m": 1.0}
"""The units of size for which that workbook takes its load in N, and gives C for MPa*sqrt(m)."""


def read_inspection(paths: Sequence[Path]) -> Data:
    """The workbook is calculated afresh, so the constants are those of its records."""
    if len(paths) > 1:
        raise CommandError("inspection reads one crack_growth workbook: give one file")
    content, file = read_bytes(paths[0])
    try:
        book = calculate(content)
        fit, c = _fit(book), book.value("paris_c")
    except CommandError as error:
        raise CommandError(
            f"{file.name} is no crack_growth workbook with Paris constants: make one from the "
            "records with the crack_growth template, and give that"
        ) from error
    unit = str(book.value("size_unit")).strip().lower()
    if obstacle := _obstacle(book, fit, unit):
        raise CommandError(f"{file.name} gives no Paris constants: {obstacle}")
    assert isinstance(c, float)
    m, sd, count = (_number(fit.get(row)) for row in ("paris_m", "log10_d_sd", "specimens"))
    settings: dict[str, Entry] = {
        "paris_c": _figures(c, 5),
        "paris_m": _figures(m, 6),
        "rate_unit": f"{unit}/cycle",
        "k_unit": "mpa_m",
        "log10_c_sd": _figures(sd, 4),
        "specimens": count,
        **_tested_range(book, fit, _TO_METRES[unit]),
    }
    doubt = _doubt(fit)
    # The doubt is in the source too, since an import's cautions go once a block is pasted in.
    source = file.name + ", whose law fails its check" * bool(doubt)
    notes = (f"In {file.name} {doubt}.",) if doubt else ()
    return Data({}, source, settings=settings, notes=notes)


def _fit(book: Calculation) -> dict[Cell, Cell]:
    table = book.value("growth")
    return {row[0]: row[-1] for row in table} if isinstance(table, list) else {}


def _number(cell: object) -> float | None:
    return cell if isinstance(cell, float) else None


def _figures(value: float | None, count: int) -> float | None:
    """Rounded as a person would type it, which moves a life by under 0.1%. 0 is left blank."""
    return float(f"{value:.{count}g}") if value else None


def _obstacle(book: Calculation, fit: dict[Cell, Cell], unit: str) -> str:
    if book.failures:
        return f"it cannot be calculated ({book.failures[0]})"
    if "paris_m" not in fit:
        return "its records give no growth law. Open it to see why"
    if not _number(book.value("paris_c")):
        return "enter the geometry, width, thickness and load in it"
    if unit not in _TO_METRES:
        return "enter mm or m as its unit of size, with the load in N"
    if str(book.value("life_unit")).strip().lower() != "cycles":
        return "give its readings in single cycles, and cycles as its unit of life"
    if (_number(fit["paris_m"]) or 0) <= 0:
        return "its cracks do not speed up as they grow. Check the columns and the loading"
    if _has_example_rows(book):
        return "rows of the example are among its records. Clear them"
    return ""


def _has_example_rows(book: Calculation) -> bool:
    try:
        return bool(str(book.value("example_left")).strip())
    except CommandError:  # only a workbook that began as the example has that name
        return False


def _tested_range(book: Calculation, fit: dict[Cell, Cell], metres: float) -> dict[str, Entry]:
    """The range of K, in MPa*sqrt(m), over the sizes that the law was fitted to."""
    shortest, longest, start, end, load, width, thickness = (
        _number(book.value(name)) or 0.0
        for name in ("shortest", "longest", "fit_from", "fit_to", "load", "width", "thickness")
    )
    sizes = {"tested_from": max(shortest, start), "tested_to": min(longest, end or longest)}
    specimen = load / 1e6, width * metres, thickness * metres
    return {
        name: _figures(stress_intensity(str(fit["geometry"]), size * metres, *specimen), 3)
        for name, size in sizes.items()
    }


def _doubt(fit: dict[Cell, Cell]) -> str:
    summary = RecordSummary.from_rows({label: fit.get(label) for label in RecordSummary.LABELS})
    if summary is None or summary.passed:
        return ""
    return (
        "the law fails its check against the records, and gives "
        f"{summary.ratios.min():.2f} to {summary.ratios.max():.2f} times their cycles"
    )
