"""`new`: a calculated template, empty, or with its example or the data in a rig's file."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from xlfatigue.books.importing.flags import add_flags, given_options
from xlfatigue.books.importing.options import Options
from xlfatigue.books.templates import TEMPLATES, Built
from xlfatigue.files import CommandError, check_target, printable, write_atomic


def register(add_command: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "write a calculated template, filled from your file if you give one"
    command = add_command(
        "new",
        help=summary,
        description=summary,
        usage="%(prog)s TEMPLATE [--data FILE | --empty] -o OUT.xlsx [options]",
    )
    command.add_argument("template", metavar="TEMPLATE", help=", ".join(TEMPLATES))
    command.add_argument(
        "--data",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="CSV, TSV, xlsx, xls or ods; again for a template's second table",
    )
    command.add_argument(
        "--empty", action="store_true", help="no example: type or paste your tests"
    )
    command.add_argument(
        "-o", "--output", metavar="OUT.xlsx", type=Path, required=True, help="the workbook to write"
    )
    command.add_argument("--force", action="store_true", help="replace OUT.xlsx if it exists")
    command.add_argument("--json", action="store_true", help="print one JSON object, for scripts")
    add_flags(command)
    command.set_defaults(run=_new)


def _new(arguments: argparse.Namespace) -> int:
    from xlfatigue.books.importing.flag_values import read_request
    from xlfatigue.books.importing.workbook import read_files

    template, options = read_request(arguments.template, arguments)
    has_files = arguments.data or options.block or options.history
    if not has_files and options != Options():
        raise CommandError("these flags say how to read a file: give the file with --data")
    if has_files and arguments.empty:
        raise CommandError("--empty gives a workbook with no data: leave out it or the file")
    _check_output(arguments)
    data, read = template.empty() if arguments.empty else None, None
    if has_files:
        read = read_files(template.name, arguments.data, given_options(arguments).flags)
        data = read.data
        if not arguments.json:
            print(f"Read {data.source}", *read.ledger.lines, sep="\n  ", end="\n\n", flush=True)
    built = template.build(data, options.settings)
    write_atomic(arguments.output, built.content, overwrite=arguments.force)
    warnings = data.notes if data else ()
    if arguments.json:
        _print_json(
            built,
            template=template.name,
            output=str(arguments.output),
            read=read.ledger.lines if read else [],
            warnings=warnings,
            ledger=read and read.ledger.as_json(),
        )
    else:
        print(
            *map(printable, [*built.headlines, f"Wrote {arguments.output}"]), sep="\n", flush=True
        )
        for line in (*(f"warning: {note}" for note in warnings), *built.refusals):
            print(printable(line), file=sys.stderr)
    return 1 if built.refusals else 0


def _print_json(built: Built, **more: object) -> None:
    """What `calc --json` prints for the workbook that was written, and `more`."""
    import json

    from xlfatigue.books.calculate import calculate
    from xlfatigue.books.summary import Summary
    from xlfatigue.cli.brief import as_json

    summary = Summary(built.calculation or calculate(built.content))
    print(json.dumps(as_json(summary) | more, indent=2))


def _check_output(arguments: argparse.Namespace) -> None:
    output: Path = arguments.output
    if output.exists():
        for source in filter(None, [*arguments.data, arguments.block, arguments.history]):
            if source.exists() and output.samefile(source):
                raise CommandError(f"{output} is the data file: choose another name after -o")
    check_target(output, overwrite=arguments.force)
    if output.suffix.lower() != ".xlsx":
        raise CommandError(f"Excel would not open {output}: end the name with .xlsx")
