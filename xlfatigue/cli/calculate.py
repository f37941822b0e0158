"""`eval`, `calc` and `freeze`: formulas and workbooks calculated without Excel."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from xlfatigue.files import CommandError, check_target, printable, write_atomic

if TYPE_CHECKING:
    from xlfatigue.books.calculate import Calculation

_MOST_ROWS = 40


def register(add_command: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "print one formula's result"
    command = add_command("eval", help=summary, description=summary)
    command.add_argument("formula", metavar="FORMULA", help='such as "=XF_TOL_K(10,0.99,0.95)"')
    command.set_defaults(run=_evaluate)

    for name, run, summary in (
        ("calc", _calculate, "calculate a workbook without Excel, and print its XF_ results"),
        ("freeze", _freeze, "write a copy that needs no add-in, with XF_ results as values"),
    ):
        command = add_command(name, help=summary, description=summary)
        command.add_argument("workbook", metavar="IN.xlsx", type=Path)
        command.add_argument(
            "-o",
            "--output",
            metavar="OUT.xlsx",
            type=Path,
            required=name == "freeze",
            help="where to write the copy",
        )
        command.add_argument("--force", action="store_true", help="replace OUT.xlsx if it exists")
        command.set_defaults(run=run)
        if name == "calc":
            add = command.add_mutually_exclusive_group().add_argument
            add("--brief", action="store_true", help="print the answer, cautions and named results")
            add("--json", action="store_true", help="print the results as JSON, for a script")


def _evaluate(arguments: argparse.Namespace) -> int:
    from xlfatigue.books import display
    from xlfatigue.books.engine.problems import MOST_LISTED
    from xlfatigue.books.formula import evaluate
    from xlfatigue.sheet.cells import CellError

    result = evaluate(arguments.formula)
    grid = result if isinstance(result, list) else [[result]]
    print(*display.table(grid), sep="\n")
    errors = [cell for row in grid for cell in row if isinstance(cell, CellError)]
    reasons = (error.reason or f"the formula gives {error.code}" for error in errors)
    for reason in list(dict.fromkeys(reasons))[:MOST_LISTED]:
        print(printable(reason), file=sys.stderr)
    return 1 if errors else 0


def _calculate(arguments: argparse.Namespace) -> int:
    from xlfatigue.books.calculate import calculate

    with _workbook(arguments) as content:
        calculation = calculate(content)
        copy = calculation.content if arguments.output else None
    if copy:
        _write(arguments, copy)
    if arguments.brief or arguments.json:
        _print_summary(calculation, as_json=arguments.json)
        return _status(calculation)
    _print_results(calculation)
    return _report(calculation)


def _print_summary(calculation: "Calculation", *, as_json: bool) -> None:
    from xlfatigue.books.summary import Summary
    from xlfatigue.cli import brief

    summary = Summary(calculation)
    if as_json:
        print(json.dumps(brief.as_json(summary), indent=2))
        return
    for stream, lines in zip((sys.stdout, sys.stderr), brief.brief(summary), strict=True):
        for line in lines:
            print(line, file=stream, flush=True)


def _print_results(calculation: "Calculation") -> None:
    """The answer comes last, where a terminal leaves it in view."""
    from xlfatigue.books import display

    results, answer = calculation.results, calculation.answer
    for area, grid in results.items():
        place = f"{printable(str(area))} ="
        if len(grid) == 1 == len(grid[0]) and grid != [[""]]:
            print(place, *display.table(grid))
        elif rows := display.without_filler(grid):
            print(place, *display.table(rows, _MOST_ROWS), sep="\n  ")
    if answer:
        print("\n" * bool(results) + printable(answer))
    elif not (results or calculation.failures):
        print("the workbook has no XF_ formulas")


def _freeze(arguments: argparse.Namespace) -> int:
    from xlfatigue.books.freeze import Frozen

    with _workbook(arguments) as content:
        frozen = Frozen(content)
        copy = frozen.content
    _write(arguments, copy)
    print(f"wrote {arguments.output}\n{frozen.meaning}")
    return _report(frozen)


@contextmanager
def _workbook(arguments: argparse.Namespace) -> Iterator[bytes]:
    """The input's content. What goes wrong with it is reported under the file's name."""
    from xlfatigue.books.xlsx.package import read_file

    if arguments.output:
        check_target(arguments.output, overwrite=arguments.force)
    try:
        yield read_file(arguments.workbook)
    except CommandError as error:
        raise CommandError(printable(f"{arguments.workbook}: {error}")) from error
    except MemoryError as error:
        raise CommandError(
            f"{arguments.workbook}: there is not enough memory: use smaller ranges or allow more"
        ) from error


def _write(arguments: argparse.Namespace, copy: bytes) -> None:
    write_atomic(arguments.output, copy, overwrite=arguments.force)
    suffix = arguments.workbook.suffix.lower()
    if suffix in (".xlsx", ".xlsm") and arguments.output.suffix.lower() != suffix:
        print(f"{arguments.output}: rename it to end in {suffix}, for Excel", file=sys.stderr)


def _report(calculation: "Calculation") -> int:

    sys.stdout.flush()
    for report in (*calculation.notes, *calculation.failures, *calculation.refusals):
        print(printable(str(report)), file=sys.stderr)
    return _status(calculation)


def _status(calculation: "Calculation") -> int:
    return 1 if calculation.refusals or calculation.failures else 0
