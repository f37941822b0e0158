"""The `xlfatigue` command. Each module adds its commands, and imports its work only when run."""

import argparse
import atexit
import contextlib
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence

from xlfatigue import __version__
from xlfatigue.cli import addin, calculate, functions, new
from xlfatigue.files import CommandError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

# Collecting a calculated workbook as the process ends would take a tenth of the command's time.
atexit.register(gc.freeze)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="xlfatigue", description="Fatigue reliability statistics for Excel workbooks."
    )
    parser.add_argument("--version", action="version", version=f"xlfatigue {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (calculate, new, functions, addin):
        module.register(commands.add_parser)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks some of users' letters
    try:
        try:
            arguments = parser.parse_args(argv)
            status: int = arguments.run(arguments)
        finally:
            sys.stdout.flush()
    except CommandError as error:
        print(f"xlfatigue: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("xlfatigue: there is not enough memory: use less data or allow more", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not (isinstance(error, BrokenPipeError) or error.errno in _NO_ROOM):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit would flush again
        if isinstance(error, BrokenPipeError):
            return 141
        with contextlib.suppress(OSError):
            print(f"xlfatigue: cannot write the output: {error.strerror}", file=sys.stderr)
        return 2
    return status
