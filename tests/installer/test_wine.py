"""The real setup program, with the pins that it ships, from install to uninstall under wine.

The tests share one install and each leaves it working, except the last.
"""

import json
import re
import shutil
import time
from pathlib import PureWindowsPath

import openpyxl
import pytest

from installer import build
from tests.support.wine import embeddable_python, on_x86_linux, windows_10
from xlfatigue import __version__, udfs
from xlfatigue.addin import selftest
from xlfatigue.addin.build import read_launch
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import TEMPLATES

pytestmark = [pytest.mark.slow, on_x86_linux]

# Spaces, a shell's special characters, and letters both inside and outside the ANSI code page.
FOLDER = r"C:\Prüfstand Łódź & 試験 (1)\xlfatigue"
ADDIN_ENTRY = rf'"{FOLDER}\xlfatigue.xlam"'
OPTIONS = r"HKCU\Software\Microsoft\Office\16.0\Excel\Options"
APP_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\xlfatigue"
SOLVER, LATER = r'/R "C:\Office\SOLVER.XLAM"', r'"C:\Tools\later.xlam"'
LIVES = [[120e3], [185e3], [240e3], [310e3], [455e3]]
SELF_TEST_LIVES = [120e3, 150e3, 185e3, 230e3, 310e3]

CALL = """
import json, sys
from xlfatigue.addin.launch import Launch
from xlfatigue.addin.probe import connect
call = connect(Launch(**json.loads(sys.argv[1])))
print(json.dumps([call(*each) for each in json.loads(sys.argv[2])]))
"""
# Stands for Orders.bas: each order is printed, and answered from a list or by copying a file.
PRESS_BUTTONS = """
import json, shutil, sys
from xlfatigue.addin.launch import Launch
from xlfatigue.addin.probe import connect
call = connect(Launch(**json.loads(sys.argv[1])), "xlfatigue.addin.buttons")
book, heard = "C:/new workbook.xlsx", []
for button, tag, replies in json.loads(sys.argv[2]):
    order = call("begin", button, tag).split(chr(31))
    while order[0] != "done":
        heard.append(order)
        if order[0] in ("new", "copy"):
            shutil.copy(*((order[1], book) if order[0] == "new" else (book, order[1])))
        replies["books"] = "new workbook1\\t\\t51\\t0\\t-1\\n"
        reply = replies.get(order[0], "")
        reply = reply.pop(0) if isinstance(reply, list) else reply
        order = call("resume", reply, "").split(chr(31))
print(json.dumps(heard))
"""
PRETEND_TO_BE_EXCEL = """
import sys, win32gui
kind = win32gui.WNDCLASS()
kind.lpszClassName = "XLMAIN"
win32gui.CreateWindow(win32gui.RegisterClass(kind), "Excel", 0, 0, 0, 9, 9, 0, 0, 0, None)
print("ready", flush=True)
sys.stdin.read()
"""


class Pc:
    """A wine prefix, and what a user does in it."""

    def __init__(self, wine, setup):
        self.wine, self.setup, self.folder = wine, setup, wine.path(FOLDER)

    @property
    def launch(self):
        return read_launch((self.folder / "xlfatigue.xlam").read_bytes())

    def install(self, *options, setup=None):
        return self.wine.run(setup or self.setup, "/S", *options).returncode

    def log(self):
        return next(self.wine.drive.rglob("xlfatigue-setup.log")).read_text("utf-16")

    def command(self, *arguments):
        return self.wine.run(self.launch.interpreter, "-X", "utf8", "-m", "xlfatigue", *arguments)

    def call(self, *calls, script=CALL):
        """Through the DLL and the COM server, started with what the installed add-in holds."""
        launch = self.launch
        done = self.wine.run(
            launch.interpreter, "-c", script, json.dumps(vars(launch)), json.dumps(calls)
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout.splitlines()[-1])

    def files(self):
        paths = (path for path in self.folder.rglob("*") if path.is_file())
        return {p.relative_to(self.folder).as_posix() for p in paths if p.suffix != ".pyc"}


def unquoted(option):
    """NSIS wants a path with no quotes, and wine would quote an argument that holds spaces."""
    return option.split(" ")


@pytest.fixture(scope="module")
def scratch(need, tmp_path_factory):
    for program in ("wine", "wineserver", "makensis", "ld"):
        need(program)
    folder = tmp_path_factory.mktemp("wine")
    yield folder
    shutil.rmtree(folder)  # over a gigabyte


@pytest.fixture(scope="module")
def pc(scratch):
    setup = scratch / "xlfatigue-setup.exe"
    python = embeddable_python(scratch)
    assert build.main(["-o", str(setup), "--python", str(python), "--quick"]) == 0
    with windows_10(scratch / "prefix") as wine:
        wine.set_value(OPTIONS, "OPEN", SOLVER)
        pc = Pc(wine, setup)
        assert pc.install(*unquoted(f"/D={FOLDER}")) == 0, pc.log()
        wine.set_value(OPTIONS, "OPEN2", LATER)
        yield pc


def test_a_silent_install_lays_out_and_registers_everything(pc):
    assert {name for name in pc.files() if not name.startswith("runtime")} == {
        *("xlfatigue.xlam", "selftest.xlsx", "help.html", "xlfatigue-installed.json"),
        *("xlfatigue.cmd", "uninstall-xlfatigue.exe", "LICENCES.txt"),
        *(f"templates/{name}.xlsx" for name in TEMPLATES),
    }
    assert pc.wine.values(OPTIONS) == {"OPEN": SOLVER, "OPEN1": ADDIN_ENTRY, "OPEN2": LATER}
    assert pc.wine.values(APP_KEY)["DisplayVersion"] == __version__
    assert PureWindowsPath(pc.launch.folder).parent == PureWindowsPath(FOLDER)
    assert pc.wine.path(pc.launch.dll32).is_file()
    assert any(pc.wine.drive.rglob("Start Menu/Programs/xlfatigue/xlfatigue doctor.lnk"))


def test_the_dll_and_com_server_return_a_scalar_a_table_and_a_refusal(pc):
    scalar, table, refusal = pc.call(
        ("XF_TOL_K", 10, 0.99, 0.95), ("XF_LOGNORMAL_FIT", LIVES), ("XF_TOL_K", 10, 99, 0.95)
    )
    assert scalar == pytest.approx(3.981, abs=5e-4)  # from the standard tables
    expected = udfs.XF_LOGNORMAL_FIT(LIVES)
    assert table[0] == ["model", "lognormal"]
    assert table == [
        [label, value if isinstance(value, str) else pytest.approx(value, rel=1e-9)]
        for label, value in expected
    ]
    assert refusal.startswith("#NUM! ")
    assert refusal == udfs.XF_TOL_K(10, 99, 0.95)


def test_the_buttons_import_share_and_test_themselves_through_the_com_server(pc):
    desk = pc.wine.path(r"C:\Łódź 試験")
    desk.mkdir()
    rows = ("S,N,Status", "400,52000,0", "350,140000,0", "300,900000,0", "280,10000000,1")
    (desk / "próba.csv").write_text("\n".join(rows))
    (desk / "kopia.xlsx").write_bytes(b"theirs")
    names = [r"C:\Łódź 試験\kopia", r"C:\Łódź 試験\kopia 2"]
    heard = pc.call(
        ("import", "psn", {"pick": r"C:\Łódź 試験\próba.csv", "input": ["A"], "message": "6"}),
        ("share", "", {"name": names, "message": ["7", "1"]}),
        ("selftest", "", {"get": f" {udfs.XF_SAFE_LIFE(SELF_TEST_LIVES, 0.9, 0.95)}"}),
        script=PRESS_BUTTONS,
    )
    verbs = "pick books input message new books copy name message name message"
    assert [order[0] for order in heard[:11]] == verbs.split(), heard
    assert heard[3][1].startswith("Read próba.csv")
    assert (desk / "kopia.xlsx").read_bytes() == b"theirs"
    copy = calculate((desk / "kopia 2.xlsx").read_bytes())
    assert (copy.results, copy.failures) == ({}, [])
    assert copy.answer
    assert copy.answer in heard[3][1]
    assert [order[2] for order in heard[-3:]] == ["ok", "ok", "ok"]
    assert not any(pc.wine.drive.rglob("snapshot.xlsx"))


def test_the_self_test_passes_on_the_windows_libraries(pc):
    done = pc.command("calc", rf"{FOLDER}\selftest.xlsx", "-o", r"C:\selftest.xlsx")
    assert done.returncode in (0, 1), done.stderr  # it holds a refusal on purpose
    book = openpyxl.load_workbook(pc.wine.path(r"C:\selftest.xlsx"), data_only=True)
    sheet = book[selftest.SHEET]
    assert [row[0] for row in sheet.values if row[1] == "wrong"] == []
    assert sheet[selftest.VERDICT_CELL].value == "PASS"


def test_doctor_passes_and_then_notices_a_dll_that_an_antivirus_took(pc):
    done = pc.command("doctor")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "ok    Python starts through the xlwings DLL" in done.stdout
    assert "are of matching versions" in done.stdout

    dll = pc.wine.path(pc.launch.dll64)
    hidden = dll.rename(dll.with_suffix(".quarantine"))
    done = pc.command("doctor", "--problems")
    hidden.rename(dll)
    assert done.returncode == 1
    assert f"FAIL  The DLL for 64-bit Excel is missing: {pc.launch.dll64}" in done.stdout


def test_the_command_file_runs_xlfatigue(pc):
    done = pc.wine.run("cmd", "/c", "xlfatigue.cmd", "--version", cwd=pc.folder)
    assert done.stdout.strip() == f"xlfatigue {__version__}"


def test_nothing_is_changed_while_excel_runs(pc):
    before = pc.files()
    uninstaller = rf"{FOLDER}\uninstall-xlfatigue.exe"
    copy = shutil.copy(pc.wine.path(uninstaller), pc.wine.drive)
    with pc.wine.running(pc.launch.interpreter, "-c", PRETEND_TO_BE_EXCEL):
        assert pc.install() == 3
        assert pc.wine.run(copy, "/S", *unquoted(f"_?={FOLDER}")).returncode == 3
        assert "Excel is running" in pc.command("addin", "uninstall").stderr
    assert pc.files() == before


def test_a_second_folder_or_one_that_cannot_exist_is_refused(pc):
    assert pc.install(r"/D=Q:\no-such-drive") == 2
    assert r"Cannot install in Q:\no-such-drive" in pc.log()
    assert pc.install(r"/D=C:\elsewhere") == 5
    assert not pc.wine.path(r"C:\elsewhere").exists()


def test_a_failed_upgrade_leaves_the_install_working(pc, scratch):
    broken = scratch / "broken-setup.exe"
    broken.write_bytes(build.build_setup(embeddable_python(scratch), wheels=[], quick=True))
    before = pc.files(), sorted(pc.folder.iterdir()), pc.launch
    policy = r"HKLM\SYSTEM\CurrentControlSet\Control\CI\Policy"
    smart_app_control = ("reg", "add", policy, "/v", "VerifiedAndReputablePolicyState", "/f")
    pc.wine.run(*smart_app_control, "/t", "REG_DWORD", "/d", "1")
    assert pc.install(setup=broken) == 2
    pc.wine.run(*smart_app_control, "/t", "REG_DWORD", "/d", "0")
    assert re.match("Smart App Control is on.*xlfatigue.html", pc.log())
    assert re.search("numpy|xlwings", pc.log())
    assert (pc.files(), sorted(pc.folder.iterdir()), pc.launch) == before
    assert pc.call(["XF_VERSION"]) == [__version__]


def test_an_upgrade_leaves_nothing_stale_and_an_uninstall_only_the_users_workbooks(pc):
    old_runtime = pc.wine.path(pc.launch.folder)
    theirs = ["results.xlsx", "templates/psn.xlsx", "templates/mine.xlsx"]
    for name in theirs:
        (pc.folder / name).write_text(f"the user's {name}")

    assert pc.install() == 0, pc.log()
    assert not old_runtime.exists()
    assert pc.call(["XF_VERSION"]) == [__version__]
    assert pc.wine.values(OPTIONS) == {"OPEN": SOLVER, "OPEN1": ADDIN_ENTRY, "OPEN2": LATER}

    theirs.append(f"{PureWindowsPath(pc.launch.folder).name}/Lib/astray.xlsx")
    (pc.folder / theirs[-1]).write_text(f"the user's {theirs[-1]}")
    assert pc.wine.run(rf"{FOLDER}\uninstall-xlfatigue.exe", "/S").returncode == 0
    # The uninstaller hands over to a copy of itself, whose last act is to remove this key.
    deadline = time.monotonic() + 300
    while pc.wine.values(APP_KEY) and time.monotonic() < deadline:
        time.sleep(1)

    assert pc.wine.values(APP_KEY) == {}
    left = {path for path in pc.folder.rglob("*") if path.is_file() or not any(path.iterdir())}
    assert {path: path.read_text() for path in left} == {
        pc.folder / name: f"the user's {name}" for name in theirs
    }
    assert pc.wine.values(OPTIONS) == {"OPEN": SOLVER, "OPEN1": LATER}
    assert not any(pc.wine.drive.rglob("Start Menu/Programs/xlfatigue"))
