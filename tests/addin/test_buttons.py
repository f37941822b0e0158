"""Import data and Share a copy, from the ribbon's macro through the VBA model to Python."""

import io
import tempfile
from pathlib import Path

import openpyxl
import pytest
from pyopenvba.apps.excel import Application, Workbook
from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.interpreter._values import NOTHING

from tests.support.books import K_10, SAFE_LIFE, Saved, make
from tests.support.excel import Button, fail, to_vba
from xlfatigue.addin import answers, buttons, selftest
from xlfatigue.addin.buttons import import_data, orders
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import Built, Template

CANCEL, YES, NO = 2, 6, 7
K = "=XF_TOL_K(A1,0.99,0.95)"
LIVES = "Specimen,Cycles\nA,120000\nB,150000\nC,185000\nD,230000\nE,310000\n"
MARKS = "S,N,Status\n400,52000,0\n350,140000,0\n300,900000,0\n280,10000000,1\n"
CLOUD = "https://example.sharepoint.com/sites/lab"


class User:
    """Answers Excel's dialogs in turn. Files that Excel makes from a template are in `made`."""

    def __init__(self, excel, folder):
        self.excel, self.folder = excel, folder
        self.files, self.suggested, self.made = [], [], []
        self.file_format = 51
        excel.add_member(Application, "GetOpenFilename", lambda *_: to_vba(self.files.pop(0)))
        excel.add_member(Application, "GetSaveAsFilename", self._name)
        excel.add_member(Workbook, "FileFormat", lambda _: self.file_format)
        excel.add_member(Workbook, "SaveCopyAs", lambda book, to: save_workbook(book, Path(to)))
        excel.add_member(Workbook, "Close", self._close)
        excel.add_member(type(excel.application.workbooks_), "Add", self._add)
        excel.add_member(type(excel.application.workbooks_), "Open", self._open)

    def _name(self, _, suggested, *__):
        self.suggested.append(suggested)
        return self.files.pop(0)

    def _add(self, _, path):
        path = Path(path.replace("\\", "/"))
        self.made.append((path.name, path.read_bytes()))
        self.excel.book = self.excel.model.open_workbook(path)
        return self.excel.book

    def _open(self, _, path):
        self.excel.open(Path(path))
        return self.excel.book

    def _close(self, book, save):
        assert save is False
        self.excel.application.workbooks_.remove(book)
        self.excel.book = self.excel.application.workbooks_.books[-1]

    def click(self, macro, tag="", files=(), answers=()):
        """Gives the text of each message and input box."""
        self.files += files
        self.excel.model.interpreter.answers += answers
        self.excel.model.run(macro, Button(tag))
        assert (self.files, self.excel.model.interpreter.answers) == ([], [])
        assert list((self.folder / "temp").iterdir()) == []
        return [text for _, text, _, _ in self.excel.model.dialogs]

    def imports(self, text, template="tolerance", answers=()):
        (self.folder / "rig [2].csv").write_text(text)
        return self.click("OnImport", template, [[str(self.folder / "rig [2].csv")]], answers)

    def shares(self, *names, answers=()):
        files = [name if not name or "//" in name else str(self.folder / name) for name in names]
        return self.click("OnShare", "", files, answers)


@pytest.fixture
def user(excel, tmp_path, monkeypatch):
    (tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    return User(excel, tmp_path)


@pytest.fixture
def filled(monkeypatch):
    """The data of each template that is built. A small workbook stands for the template."""
    given = []

    def build(_, data, settings=None):
        given.append(data)
        return Built(make({"A1": 10, "B1": K}), ("The answer.",), ())

    monkeypatch.setattr(Template, "build", build)
    return given


def test_import_shows_what_was_read_and_opens_a_calculated_workbook(user, filled):
    (text,) = user.imports(LIVES, answers=[YES])
    assert text.startswith("Read rig [2].csv:\n- ")
    assert "Cycles" in text
    assert "The answer." in text
    assert list(filled[0].columns["life"]) == [120000, 150000, 185000, 230000, 310000]
    assert [name for name, _ in user.made] == ["rig _2_ tolerance.xlsx"]
    assert user.excel.get("B1") == pytest.approx(K_10)


def test_import_asks_about_an_ambiguous_file_until_it_has_a_valid_answer(user, filled):
    question, again, _ = user.imports(MARKS, "psn", ["1", "a", CANCEL])
    assert question == again
    assert "run-out" in question
    assert "\nA)  1\n" in question
    assert list(filled[0].columns["runout"]) == [False, False, False, True]
    assert user.made == []


@pytest.mark.parametrize(
    ("labels", "key"), [(["yes", "no"], "2"), (["0", "1"], "b"), (["column B", "row 1"], "#2")]
)
def test_what_is_typed_for_a_choice_is_never_a_word_of_another(labels, key):
    work = orders.choose("Which?", labels)
    next(work)
    with pytest.raises(StopIteration) as stop:
        work.send(key)
    assert stop.value.value == 1


def test_import_reads_the_file_again_as_the_user_says(user, filled):
    user.imports(LIVES, answers=[NO, "--skip 2", YES])
    assert [len(data.columns["life"]) for data in filled] == [5, 4]
    assert len(user.made) == 1


def test_import_stops_when_a_question_or_the_file_dialog_is_cancelled(user, filled):
    assert user.click("OnImport", "psn", [False]) == []
    assert len(user.imports(MARKS, "psn", [""])) == 1
    assert (filled, user.made) == ([], [])


def test_import_takes_the_flags_that_a_refusal_names_and_lets_them_be_corrected(user, monkeypatch):
    seen = []

    def refuse(template, paths, flags):
        seen.append(flags)
        raise import_data.ImportRefusal.of(import_data.CommandError("choose one with --sheet"))

    monkeypatch.setattr(import_data, "import_workbook", refuse)
    user.imports(LIVES, answers=["--shet 1", r'--sheet "Rig 2" --block C:\b.csv', ""])
    assert seen == [[], ["--shet", "1"], ["--sheet", "Rig 2", "--block", r"C:\b.csv"]]


@pytest.mark.parametrize(
    ("name", "told"), [(f"{CLOUD}/rig.csv", "outside OneDrive"), ("gone.csv", "cannot read")]
)
def test_import_of_a_file_that_python_cannot_reach(user, name, told):
    (text,) = user.click("OnImport", "psn", [[name]])
    assert told in text


@pytest.mark.parametrize(("answers", "count"), [([NO], 0), ([YES, YES], 1)])
def test_import_warns_of_unsaved_changes_to_the_data(user, filled, answers, count):
    book = user.excel.book
    book.name, book.path, book.saved = "RIG [2].csv", CLOUD, False
    assert "not saved" in user.imports(LIVES, answers=answers)[0]
    assert len(user.made) == count


def test_no_part_of_a_long_text_is_cut_off():
    text = "\n".join(f"Warning {number}: " + "word " * 9 * number for number in range(30))
    pages = [order.first for order in orders.say(text)]
    assert max(map(len, pages)) < 1024
    assert " ".join(pages).replace("...", "").split() == text.split()


@pytest.mark.parametrize(
    ("code_page", "shown"),
    [
        ("cp1252", "Delta sigma (N/mm²) >= 2·10^6, N × 10^-3, Wöhler"),
        ("cp1253", "Δσ(N/mm²) >= 2·10^6, N × 10^-3, Wöhler"),
    ],
)
def test_signs_that_a_dialog_cannot_show_are_spelt_out(monkeypatch, code_page, shown):
    monkeypatch.setattr("locale.getencoding", lambda: code_page)
    assert next(orders.ask("Δσ(N/mm²) ≥ 2·10⁶, N × 10⁻³, Wöhler")).first == shown


@pytest.fixture
def mine(user):
    """An open workbook, changed since it was saved."""
    path = user.folder / "mine.xlsx"
    path.write_bytes(make({"A1": 5, "B1": K, "C1": "=B1*2"}))
    user.excel.open(path)
    user.excel.set("A1", 10)
    before = path.read_bytes()
    yield user.excel.book
    assert path.read_bytes() == before


def test_share_freezes_unsaved_changes_and_leaves_the_workbook_as_it_is(user, mine):
    (text,) = user.shares("out")
    sheet = openpyxl.load_workbook(user.folder / "out.xlsx")["S"]
    assert [cell.value for cell in sheet[1]] == [10, pytest.approx(K_10), "=B1*2"]
    assert text.startswith(f"Saved {user.folder / 'out.xlsx'}")
    assert user.suggested == [str(user.folder / "mine (shared).xlsx")]
    assert (mine.name, mine.saved, user.excel.get("B1", "Formula")) == ("mine.xlsx", False, K)


def test_share_replaces_a_file_only_after_a_yes_that_is_not_the_default(user, mine):
    out = user.folder / "out.xlsx"
    out.write_bytes(b"theirs")
    user.shares("out", False, answers=[NO])
    assert user.excel.model.dialogs[0][3] & 256  # vbDefaultButton2
    assert out.read_bytes() == b"theirs"
    user.shares("out.xlsx", answers=[YES])
    assert calculate(out.read_bytes()).value("S!B1") == pytest.approx(K_10)


def test_share_from_the_cloud_never_takes_the_workbooks_own_name(user, mine):
    mine.path = CLOUD
    texts = user.shares(f"{CLOUD}/out.xlsx", "MINE.xlsx", "gone/out.xlsx", "out.xlsx")
    told = ["on the web", "an open workbook", "does not exist", "Saved"]
    assert [each in text for each, text in zip(told, texts, strict=True)] == [True] * 4
    assert user.suggested[0] == "mine (shared).xlsx"


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        ({"A1": 10, "B1": Saved(K, 5.741)}, "S!B1 will be 3.981117845, not 5.741"),
        ({"A1": 1, "B1": Saved(K, "#NUM!")}, "will show errors:\nS!B1: n is 1"),
        ({"B1": "=XF_TOL_K(CUBEVALUE(1),0.99,0.95)"}, "cannot be shared: S!B1 cannot be frozen"),
    ],
)
def test_share_does_not_pass_on_a_doubtful_copy_unasked(user, cells, told):
    user.excel.add_member(Workbook, "SaveCopyAs", lambda _, to: Path(to).write_bytes(make(cells)))
    (text,) = user.shares(answers=[NO])
    assert told in text


def test_share_needs_a_workbook_in_a_format_that_can_be_frozen(user):
    user.file_format = 50  # .xlsb
    assert "as an Excel Workbook (.xlsx) first" in user.shares()[-1]
    user.excel.add_member(Application, "ActiveWorkbook", lambda _: NOTHING)
    assert "Enable Editing" in user.shares()[-1]


def test_a_failure_of_excel_or_of_python_is_one_message(user, monkeypatch):
    user.excel.add_member(Workbook, "SaveCopyAs", lambda *_: fail(1004))
    assert user.shares()[-1].startswith("Excel reports error 1004")
    monkeypatch.setattr(orders, "open_books", lambda: 1 / 0)
    assert "ZeroDivisionError" in user.shares()[-1]
    user.excel.windows.running, user.excel.windows.start_failure = False, "Access denied"
    assert user.shares()[-1].startswith("Python cannot start")
    assert len(user.excel.model.dialogs) == 3


def test_work_that_excel_broke_off_leaves_no_file(user):
    buttons.begin("share", None)
    assert buttons.resume("Book1\t\t51\t0\t-1\n", None).startswith("copy")
    assert user.click("OnImport", "psn", [False]) == []


@pytest.fixture
def self_test(user, monkeypatch):
    """Clicks Self-test, with one function in it. Gives the verdict and the buttons' results."""
    monkeypatch.setattr(selftest, "CHECKS", answers.CHECKS[:1])
    (Path(user.excel.addin.path) / "one.xlsx").write_bytes(selftest.build_selftest())

    def run():
        assert user.click("OnSelfTest", "one.xlsx") == []
        assert user.excel.book.name == "one.xlsx"
        cells = (selftest.VERDICT_CELL, selftest.IMPORT_CELL, selftest.SHARE_CELL)
        return list(map(user.excel.get, (*cells, selftest.OPEN_CELL)))

    return run


@pytest.mark.slow
def test_the_self_test_imports_shares_opens_and_edits_a_real_template(user, self_test):
    assert self_test() == ["PASS", "ok", "ok", "ok"]
    book = openpyxl.load_workbook(io.BytesIO(user.made[1][1]), data_only=True)
    ((sheet, cell),) = book.defined_names["safe_life"].destinations
    assert book[sheet][cell].value == pytest.approx(SAFE_LIFE)


def test_the_self_test_fails_when_a_button_does(user, self_test, filled):
    user.excel.add_member(Workbook, "SaveCopyAs", lambda *_: fail(1004))
    verdict, imported, shared, _ = self_test()
    assert (verdict, imported, shared[:31]) == ("FAIL", "ok", "wrong: Excel reports error 1004")


def test_the_self_test_fails_when_an_opened_workbook_does_not_follow_an_edit(
    user, self_test, monkeypatch
):
    names = {"reliability": "=S!$A$1", "safe_life": "=S!$B$1"}
    stuck = Built(make({"A1": 0.99, "B1": SAFE_LIFE}, names=names), ("The answer.",), ())
    monkeypatch.setattr(Template, "build", lambda *_: stuck)
    assert self_test() == ["FAIL", "ok", "ok", "wrong: the answer did not follow the edit"]


def test_new_empty_opens_the_template_with_no_tests(user, filled):
    assert user.click("OnNewEmpty", "weld") == []
    assert [name for name, _ in user.made] == ["weld.xlsx"]
    assert filled[0].columns == {}
