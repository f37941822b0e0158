"""Follows the chain from Excel's list of add-ins to an answer from Python, and names each fix."""

import json
import math
import platform
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path, PureWindowsPath

from xlfatigue import __version__
from xlfatigue.addin import office_checks, placement, registration
from xlfatigue.addin.findings import Finding
from xlfatigue.addin.launch import FILE_NAME, Launch
from xlfatigue.addin.windows import Windows
from xlfatigue.files import CommandError

_REINSTALL = "Close Excel, then run the setup program again, or `xlfatigue addin install`."
_RESTORE = (
    "If an antivirus took it, restore it (Windows Security > Protection history) and have its "
    "folder allowed. Otherwise run the setup program again, or reinstall xlfatigue with pip."
)
_TABLE_FACTOR = 3.981  # the tabulated one-sided k for n = 10, 99% reliability, 95% confidence
_SLOW_CALL = 0.1  # seconds; a few milliseconds is usual
_PATIENCE = 180  # seconds; the DLL gives up after two minutes, and then says why

SHARING = (
    "A colleague without the add-in sees the saved values, and #NAME? once Excel recalculates: "
    "use Share a copy on the xlfatigue tab, or `xlfatigue freeze`."
)
OFF_WINDOWS = (
    "The add-in needs Excel for Windows. On this system `xlfatigue new` makes a calculated "
    "workbook, `xlfatigue calc` recalculates one, and `xlfatigue freeze` turns XF_ results into "
    "values. The page xlfatigue.html does all three in a browser, with nothing installed. The "
    "tolerance_standalone template works in any Excel, on a Mac and on the web too."
)


def diagnose(windows: Windows | None) -> Iterator[Finding]:
    """The findings, as each is made. Off Windows there is only the calculation to check."""
    calculation = _check_calculation()
    yield calculation
    if windows is None:
        return
    yield from office_checks.check_edition(windows)
    yield from office_checks.check_trust_center(windows)
    yield from office_checks.check_defender(windows)
    yield from office_checks.check_app_control(windows)
    if calculation.level == "ok":
        yield from _check_addin(windows)


def _check_calculation() -> Finding:
    name = f"xlfatigue {__version__} on Python {platform.python_version()}"
    try:
        from xlfatigue.books.formula import evaluate

        factor = evaluate("=XF_TOL_K(10,0.99,0.95)")
    except (ImportError, OSError) as error:
        cause = str(error).strip().rpartition("\n")[2]  # numpy's comes after a page of advice
        return Finding("FAIL", f"{name} lacks a library: {cause}", _unless_blocked(error, _RESTORE))
    if not _is_right(factor):
        return Finding("FAIL", f"{name} gives {factor}, not {_TABLE_FACTOR}", _REINSTALL)
    return Finding("ok", f"{name} calculates")


def _unless_blocked(error: Exception, fix: str) -> str:
    """A failed import passes on Windows' message alone, and not its number, 4551."""
    is_blocked = "application control policy" in str(error).lower() or "WinError 4551" in str(error)
    return office_checks.APP_CONTROL_FIX if is_blocked else fix


def _check_addin(windows: Windows) -> Iterator[Finding]:
    addin = registration.ticked(windows, FILE_NAME)
    if addin is None:
        yield _not_loaded(windows)
        return
    try:
        from xlfatigue.addin.build import read_launch

        launch = read_launch(addin.read_bytes())
    except (OSError, ImportError, CommandError) as error:
        yield Finding("FAIL", f"Excel loads {addin}, which cannot be read: {error}", _REINSTALL)
        return
    yield Finding("ok", f"Excel loads {addin}")
    yield from office_checks.check_download_mark(addin)
    yield from _check_companions(addin.parent)
    yield _check_location(windows, str(addin), launch.folder)
    yield _check_settings(windows)
    links = [_check_version(windows, addin, launch), *_check_programs(windows, launch)]
    yield from links
    if all(link.level != "FAIL" for link in links):
        yield from _check_start(windows, launch)


def _not_loaded(windows: Windows) -> Finding:
    if registration.is_unticked(windows, FILE_NAME):
        fix = "Tick xlfatigue in File > Options > Add-ins > Go."
        return Finding("FAIL", "The add-in is switched off in Excel", fix)
    return Finding("FAIL", "The add-in is not installed for this user", _REINSTALL)


def _check_companions(folder: Path) -> Iterator[Finding]:
    from xlfatigue.addin.companions import HELP, SELFTEST, template_path
    from xlfatigue.books.templates import TEMPLATES

    names = [SELFTEST, HELP, *map(template_path, TEMPLATES)]
    if missing := [name for name in names if not (folder / name).is_file()]:
        yield Finding("warn", f"The ribbon will not find {', '.join(missing)}", _REINSTALL)
    for name in placement.edited(folder):
        yield Finding(
            "warn",
            f"{folder / name} has been saved over, so the ribbon opens that version",
            f"Move it to a folder of your own. {_REINSTALL}",
        )


def _check_location(windows: Windows, *paths: str) -> Finding:
    variables = ("ONEDRIVE", "ONEDRIVECOMMERCIAL", "ONEDRIVECONSUMER")
    synced = list(filter(None, map(windows.environment.get, variables)))
    for path in map(PureWindowsPath, paths):
        if path.drive.startswith("\\\\") or any(map(path.is_relative_to, synced)):
            return Finding(
                "warn",
                f"{path} is in OneDrive or on the network, where Excel may not find it",
                "Uninstall, and install in a folder that is on this PC only.",
            )
    return Finding("ok", "It is on this PC. Workbooks may be anywhere, OneDrive and SharePoint too")


def _check_settings(windows: Windows) -> Finding:
    if windows.environment.get("XLWINGS_ON_SERVER") == "true":
        return Finding(
            "FAIL",
            "The environment variable XLWINGS_ON_SERVER turns off xlwings' link to Excel",
            "Remove it in Windows' settings (search for: environment variables).",
        )
    return Finding("ok", "It reads no xlwings.conf, workbook settings or PYTHONPATH")


def _check_version(windows: Windows, addin: Path, launch: Launch) -> Finding:
    from xlfatigue.addin.build import build_addin

    if PureWindowsPath(launch.folder) != PureWindowsPath(windows.interpreter).parent:
        return Finding(
            "warn",
            f"The add-in uses {launch.interpreter}, not this Python",
            "Run the doctor of that install, or `xlfatigue addin install` to use this one.",
        )
    if launch != Launch.of(launch.interpreter):
        dll = PureWindowsPath(launch.dll64).name
        return Finding("FAIL", f"The add-in is for another xlwings version ({dll})", _REINSTALL)
    if addin.read_bytes() != build_addin(launch.interpreter):
        return Finding("warn", f"The add-in is not that of xlfatigue {__version__}", _REINSTALL)
    return Finding("ok", "The add-in, xlfatigue and the xlwings DLLs are of matching versions")


def _check_programs(windows: Windows, launch: Launch) -> list[Finding]:
    programs = {
        "Python": launch.interpreter,
        "The DLL for 64-bit Excel": launch.dll64,
        "The DLL for 32-bit Excel": launch.dll32,
    }
    missing = [
        Finding("FAIL", f"{name} is missing: {path}", _RESTORE)
        for name, path in programs.items()
        if not windows.exists(path)
    ]
    return missing or [Finding("ok", f"Python and both DLLs are there: {launch.interpreter}")]


def _check_start(windows: Windows, launch: Launch) -> Iterator[Finding]:
    probe = ("-m", "xlfatigue.addin.probe", json.dumps(asdict(launch)))
    try:
        printed = windows.run_python(launch.interpreter, *probe, seconds=_PATIENCE)
    except CommandError as error:
        fix = (
            "Run nothing as administrator, and look in Windows Security > Protection history for "
            f"a block. If there is none: {_REINSTALL}"
        )
        yield Finding(
            "FAIL",
            f"Python does not start through the xlwings DLL: {error}",
            _unless_blocked(error, fix),
        )
        return
    answer = json.loads(printed.splitlines()[-1])
    if not _is_right(answer["factor"]):
        yield Finding("FAIL", f"Python gives {answer['factor']}, not {_TABLE_FACTOR}", _REINSTALL)
        return
    yield Finding("ok", f"Python starts through the xlwings DLL in {answer['start']:.1f} s")
    speed = f"A call takes {1000 * answer['call']:.0f} ms"
    advice = "one formula over a whole range is far quicker than one in every cell"
    if answer["call"] > _SLOW_CALL:
        yield Finding("warn", speed, f"Have the antivirus leave Python's folder out; and {advice}.")
    else:
        yield Finding("ok", f"{speed}; {advice}")


def _is_right(factor: object) -> bool:
    return isinstance(factor, float) and math.isclose(factor, _TABLE_FACTOR, abs_tol=5e-4)
