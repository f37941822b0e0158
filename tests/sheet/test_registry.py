import subprocess
import sys
from pathlib import Path

import pytest

from xlfatigue.books.formula import evaluate
from xlfatigue.cli import main
from xlfatigue.sheet import reference
from xlfatigue.sheet.cells import CellError
from xlfatigue.sheet.registry import FUNCTIONS, GROUPS


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=list(FUNCTIONS))
def test_a_declaration_fits_excel_and_its_example_works(function):
    texts = [function.summary, *(argument.help for argument in function.arguments)]
    assert all(0 < len(text) <= 255 for text in texts)
    assert len(",".join(argument.name for argument in function.arguments)) <= 255
    result = evaluate(function.example_formula)
    assert isinstance(result, list) == function.spills
    rows = result if function.spills else [[result]]
    assert not any(cell is None or isinstance(cell, CellError) for row in rows for cell in row)


def test_each_name_is_declared_once():
    assert sum(map(len, GROUPS.values())) == len(FUNCTIONS)


def test_the_reference_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "functions.md"
    assert page.read_text(encoding="utf-8") == reference.markdown() + "\n", (
        "run: xlfatigue functions --markdown > docs/functions.md"
    )


def test_help_on_the_command_line(capsys):
    assert main(["functions"]) == 0
    listing = capsys.readouterr().out
    assert all(name in listing for name in FUNCTIONS)
    assert main(["functions", "tol_k"]) == 0
    assert "XF_TOL_K(n, reliability, confidence, [method], [df])" in capsys.readouterr().out
    assert main(["functions", "XF_SAFELIFE"]) == 2
    assert "try XF_SAFE_LIFE" in capsys.readouterr().err


def test_one_factor_loads_no_slow_library():
    script = (
        "import sys; from xlfatigue.cli import main; main(['eval', '=XF_TOL_K(10,0.99,0.95)']);"
        "slow = {'scipy.stats', 'scipy.optimize', 'pandas', 'openpyxl', 'xlwings'};"
        "print(slow & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["3.981117845", "set()"]
