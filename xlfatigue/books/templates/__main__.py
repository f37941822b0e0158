"""`python -m xlfatigue.books.templates FOLDER` writes every template, with its example, there."""

import argparse
from pathlib import Path

from xlfatigue.books.templates import TEMPLATES
from xlfatigue.files import CommandError, write_atomic

parser = argparse.ArgumentParser(prog="python -m xlfatigue.books.templates", description=__doc__)
parser.add_argument("folder", type=Path, help="where to write them")
parser.add_argument("names", nargs="*", metavar="NAME", help="only these templates")
parser.add_argument("--force", action="store_true", help="replace workbooks that are there")
arguments = parser.parse_args()
if unknown := set(arguments.names) - TEMPLATES.keys():
    parser.error(f"there is no template {min(unknown)}")
try:
    for name in arguments.names or TEMPLATES:
        path = arguments.folder / f"{name}.xlsx"
        write_atomic(path, TEMPLATES[name].build().content, overwrite=arguments.force)
        print(path)
except CommandError as error:
    parser.error(str(error))
