import copy
import pickle

import pytest

from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Fit
from xlfatigue.core.sample.distributions import Weibull
from xlfatigue.sheet.output import to_cells
from xlfatigue.sheet.registry import FUNCTIONS

BEND = Finding("bend", "The line bends.", p=0.004)
FIT = Fit(Weibull(2.0, 1000.0), "mle", 8, notes=("Fitted to all tests.", BEND))


def test_a_finding_is_found_by_its_code_in_python_and_by_its_label_in_cells():
    assert FIT.findings["bend"].figures == {"p": 0.004}
    assert to_cells(FIT)[-3:] == [
        ["note", "Fitted to all tests. The line bends."],
        ["finding_bend", "The line bends."],
        ["finding_bend.p", 0.004],
    ]


def test_a_table_with_findings_reads_back_as_its_model():
    assert FUNCTIONS["XF_CDF"](to_cells(FIT), 1000.0) == pytest.approx(0.6321205588)


def test_an_array_sized_before_findings_still_holds_the_table():
    table = to_cells(FIT)
    assert FUNCTIONS["XF_PAD"](table, len(table) - 2, 2) == table[:-2]


@pytest.mark.parametrize("again", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_copies_keep_codes_and_figures(again):
    note = again(Note(["Plain.", BEND]))
    assert (note, note.findings["bend"].figures) == ("Plain. The line bends.", {"p": 0.004})
    assert again(Refusal("add a test", code="too_few")).code == "too_few"


def test_a_reworded_refusal_keeps_its_kind_and_code():
    refusal = Unreadable("0 may mean either", code="ambiguous").reworded("in row 3")
    assert (type(refusal), refusal.code, str(refusal)) == (Unreadable, "ambiguous", "in row 3")
