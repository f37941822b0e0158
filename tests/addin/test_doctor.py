import json
import sys
from pathlib import Path

import pytest

from tests.support.fake_windows import APP_PATH, FakeWindows, small_companions
from xlfatigue.addin import build, companions, launch
from xlfatigue.addin.doctor import diagnose
from xlfatigue.addin.install import addin_path, install, uninstall
from xlfatigue.addin.registration import EXCEL, MANAGER
from xlfatigue.files import CommandError

DEFENDER = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender"
RULES = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
CODE_INTEGRITY = r"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Control\CI\Policy"
SMART_APP_CONTROL = "VerifiedAndReputablePolicyState"
CHILD_PROCESSES = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
POLICY = r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0\Excel\Security"
CLOUD_POLICY = POLICY.replace(r"Microsoft\Office", r"Microsoft\Cloud\Office")


@pytest.fixture
def windows(tmp_path, monkeypatch):
    monkeypatch.setattr(companions, "companion_files", small_companions)
    windows = FakeWindows(tmp_path)
    install(windows)
    return windows


def problems(windows):
    return [finding for finding in diagnose(windows) if finding.level != "ok"]


def assert_only_problem(windows, level, text, fix):
    (finding,) = problems(windows)
    assert finding.level == level
    assert text in finding.text
    assert fix in finding.fix


def test_a_healthy_pc_has_no_problem_even_with_rules_that_only_watch(windows):
    windows.put(RULES, {CHILD_PROCESSES: "2"})
    windows.put(rf"{EXCEL}\Security", {"RequireAddinSig": 1})
    windows.put(POLICY, {"requireaddinsig": 0})
    findings = list(diagnose(windows))
    assert {finding.level for finding in findings} == {"ok"}
    assert "A call takes 4 ms" in findings[-1].text


@pytest.mark.parametrize(
    ("key", "values", "expected"),
    [
        (RULES, {CHILD_PROCESSES: "1"}, ("warn", "child processes", CHILD_PROCESSES.lower())),
        (
            rf"{DEFENDER}\Policy Manager",
            {"ASRRules": f"{CHILD_PROCESSES}=2|92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b=1"},
            ("warn", "Win32 API calls", "ask IT"),
        ),
        (rf"{EXCEL}\Security", {"DisableAllAddins": 1}, ("FAIL", "Disable all", "Trust Center")),
        (POLICY, {"requireaddinsig": 1}, ("FAIL", "signed", "ask IT")),
        (CLOUD_POLICY, {"disablealladdins": 1}, ("FAIL", "Disable all", "ask IT")),
        (
            rf"{EXCEL}\Resiliency\DisabledItems",
            {"1A2B": b"\1\0\0\0" + r"c:\a\XLFatigue.xlam".encode("utf-16-le")},
            ("FAIL", "after a crash", "Disabled Items"),
        ),
        (APP_PATH, {"": r"C:\Program Files\WindowsApps\EXCEL.EXE"}, ("FAIL", "Store", "Click-to")),
        (APP_PATH, {"": r"C:\Office15\EXCEL.EXE"}, ("warn", "older", "2016")),
        (CODE_INTEGRITY, {SMART_APP_CONTROL: 1}, ("warn", "Control is on", "xlfatigue.html")),
        (CODE_INTEGRITY, {SMART_APP_CONTROL: 2}, ("warn", "may turn it on", "xlfatigue.html")),
        (APP_PATH, {"": ""}, ("warn", "not found", "xlfatigue calc")),
    ],
)
def test_a_setting_in_the_way_is_named_with_its_fix(windows, key, values, expected):
    windows.put(key, values)
    assert_only_problem(windows, *expected)


def test_cloud_policy_prevails_over_group_policy(windows):
    windows.put(POLICY, {"requireaddinsig": 1})
    windows.put(CLOUD_POLICY, {"requireaddinsig": 0})
    assert problems(windows) == []


def test_an_add_in_from_the_internet_must_be_unblocked(windows):
    mark = Path(f"{addin_path(windows)}:Zone.Identifier")
    mark.write_bytes(b"[ZoneTransfer]\r\nZoneId=2\r\n")  # a trusted site
    assert problems(windows) == []
    mark.write_bytes(b"[ZoneTransfer]\r\nZoneId=3\r\n")
    assert_only_problem(windows, "FAIL", "marked as downloaded", "Unblock")


def test_the_stores_excel_is_known_by_its_package_too(windows):
    windows.put(APP_PATH, {"": ""})
    windows.missing = []
    assert_only_problem(windows, "FAIL", "Microsoft Store", "Click-to-Run")


@pytest.mark.parametrize(
    ("missing", "name"),
    [("python.exe", "Python"), ("xlwings64", "64-bit Excel"), ("xlwings32", "32-bit Excel")],
)
def test_a_missing_program_is_named_and_no_start_is_tried(windows, missing, name):
    windows.missing.append(missing)
    windows.python_answer = AssertionError("no start should be tried")
    assert_only_problem(windows, "FAIL", f"{name} is missing", "antivirus")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (CommandError("no answer after 180 s"), ("FAIL", "no answer after", "administrator")),
        (json.dumps({"factor": 3.9, "start": 1, "call": 0}), ("FAIL", "gives 3.9,", "setup")),
        (json.dumps({"factor": 3.981, "start": 1, "call": 0.4}), ("warn", "400 ms", "whole range")),
    ],
)
def test_a_start_that_hangs_is_wrong_or_is_slow(windows, answer, expected):
    windows.python_answer = answer
    assert_only_problem(windows, *expected)


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"ONEDRIVECOMMERCIAL": r"c:\users\zoë"}, ("warn", "OneDrive", "on this PC only")),
        ({"XLWINGS_ON_SERVER": "true"}, ("FAIL", "XLWINGS_ON_SERVER", "Remove it")),
    ],
)
def test_an_environment_in_the_way(windows, variables, expected):
    windows.environment |= variables
    assert_only_problem(windows, *expected)


def test_xlwings_upgraded_under_the_add_in(windows, monkeypatch):
    monkeypatch.setattr(launch, "version", lambda _: "0.37.99")
    assert_only_problem(windows, "FAIL", "another xlwings version", "addin install")


def test_xlfatigue_upgraded_under_the_add_in(windows, monkeypatch):
    monkeypatch.setattr(build, "__version__", "99.0.0")
    assert_only_problem(windows, "warn", "is not that of xlfatigue", "addin install")


def test_an_add_in_that_uses_another_python(windows):
    windows.interpreter = r"C:\other\python.exe"
    assert_only_problem(windows, "warn", r"uses C:\Users\Zoë\venv", "addin install")


def test_an_add_in_that_is_absent_or_unticked(windows):
    uninstall(windows)
    assert_only_problem(windows, "FAIL", "not installed", "addin install")
    windows.put(MANAGER, {str(addin_path(windows)): ""})
    assert_only_problem(windows, "FAIL", "switched off", "Tick xlfatigue")


def test_an_add_in_that_is_damaged_or_gone(windows):
    addin_path(windows).write_bytes(b"PK")
    assert_only_problem(windows, "FAIL", "cannot be read", "setup program")
    addin_path(windows).unlink()
    assert_only_problem(windows, "FAIL", "cannot be read", "setup program")


def test_a_template_that_is_saved_over_or_gone(windows):
    template = addin_path(windows).parent / "templates/psn.xlsx"
    template.write_text("the user's")
    assert_only_problem(windows, "warn", "saved over", "Move it")
    template.unlink()
    assert_only_problem(windows, "warn", "will not find templates/psn.xlsx", "setup program")


def test_a_library_that_application_control_blocks_leads_to_the_page(windows, monkeypatch):
    def blocked(_):
        raise ImportError("DLL load failed: An Application Control policy has blocked this file.")

    monkeypatch.setattr("xlfatigue.books.formula.evaluate", blocked)
    assert_only_problem(windows, "FAIL", "lacks a library", "xlfatigue.html")


def test_a_library_that_does_not_load(windows, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlfatigue.books.formula", None)
    assert_only_problem(windows, "FAIL", "lacks a library", "antivirus")
