"""Checks of Excel's edition and of the policies that can stop the add-in. They only read."""

import re
from collections.abc import Iterator
from pathlib import Path

from xlfatigue.addin.findings import Finding
from xlfatigue.addin.launch import FILE_NAME
from xlfatigue.addin.registration import EXCEL
from xlfatigue.addin.windows import Windows

_USER = r"HKEY_CURRENT_USER\Software"
_MACHINE = r"HKEY_LOCAL_MACHINE\Software"
_OFFICE = r"Microsoft\Office\16.0"
_CLOUD_POLICY = rf"{_USER}\Policies\Microsoft\Cloud\Office\16.0"  # it prevails over group policy
_DEFENDER = r"Microsoft\Windows Defender"
_WITHOUT_ADDIN = "Until then, the page xlfatigue.html or `xlfatigue calc` calculates workbooks."
APP_CONTROL_FIX = (
    "Smart App Control and App Control for Business block unsigned code, which numpy, scipy and "
    "xlwings are. Open the page xlfatigue.html instead: it needs nothing installed. "
    "On a managed PC, IT can allow xlfatigue's folder."
)
_CODE_INTEGRITY = r"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Control\CI\Policy"
_SMART_APP_CONTROL = {"1": "is on", "2": "is being evaluated, and Windows may turn it on"}

_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child "
    "processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_BLOCKING = {"1", "6"}  # block, and block until the user lifts it

_TRUST_SETTINGS = (
    (r"Excel\Security", "disablealladdins", "Disable all Application Add-ins"),
    (r"Excel\Security", "requireaddinsig", "Require Application Add-ins to be signed"),
    (r"Common\Security", "requirealwaysonmacrosig", "Require trusted publisher signatures"),
    ("Common", "vbaoff", "Disable VBA for Office applications"),
)


def check_edition(windows: Windows) -> Iterator[Finding]:
    local = windows.environment.get("LOCALAPPDATA", "")
    found = windows.values(rf"{_MACHINE}\Microsoft\Windows\CurrentVersion\App Paths\excel.exe")
    program = str(found[""].data) if "" in found else ""
    store_package = rf"{local}\Packages\Microsoft.Office.Desktop.Excel_8wekyb3d8bbwe"
    if "\\windowsapps\\" in program.lower() or (not program and windows.exists(store_package)):
        yield Finding(
            "FAIL",
            "Excel comes from the Microsoft Store, and that edition cannot reach Python",
            "Uninstall Office and install its Click-to-Run edition from your Microsoft account.",
        )
    elif not program:
        yield Finding(
            "warn", "Excel was not found", f"Install Excel 2016 or later. {_WITHOUT_ADDIN}"
        )
    elif "office16" not in program.lower():
        yield Finding("warn", f"{program} looks older than Excel 2016", "Use Excel 2016 or later.")
    else:
        yield Finding("ok", f"Excel is {program}")


def check_defender(windows: Windows) -> Iterator[Finding]:
    states = _defender_states(windows)
    blocking = [rule for rule in _DEFENDER_RULES if states.get(rule) in _BLOCKING]
    for rule in blocking:
        # Only a warning, since an exclusion may exist that this user cannot see.
        yield Finding(
            "warn",
            f'Microsoft Defender has the rule "{_DEFENDER_RULES[rule]}" on',
            f"If the self-test fails, ask IT to exclude xlfatigue's folder from attack surface "
            f"reduction rule {rule}. {_WITHOUT_ADDIN}",
        )
    if not blocking:
        yield Finding("ok", "No Defender rule that this user can see stops Excel starting Python")


def check_app_control(windows: Windows) -> Iterator[Finding]:
    """Only a warning, since it lets through the unsigned files that Microsoft knows well."""
    state = _settings(windows, _CODE_INTEGRITY).get("verifiedandreputablepolicystate", "0")
    if state in _SMART_APP_CONTROL:
        yield Finding("warn", f"Smart App Control {_SMART_APP_CONTROL[state]}", APP_CONTROL_FIX)
    else:
        yield Finding("ok", "Smart App Control is off")


def check_trust_center(windows: Windows) -> Iterator[Finding]:
    findings = [*_forbidding_settings(windows), *_disabled_after_crash(windows)]
    yield from findings or [Finding("ok", "Excel's Trust Center allows the add-in")]


def check_download_mark(addin: Path) -> Iterator[Finding]:
    """Windows notes a file's origin in a stream beside its content. Zones 3 and 4 are blocked."""
    try:
        mark = Path(f"{addin}:Zone.Identifier").read_bytes().replace(b"\0", b"")
    except OSError:
        return
    if re.search(rb"(?i)ZoneId *= *[34]", mark):
        yield Finding(
            "FAIL",
            f"{addin} is marked as downloaded, so Excel blocks it outside a Trusted Location",
            "Close Excel, right-click the file, choose Properties and tick Unblock.",
        )


def _defender_states(windows: Windows) -> dict[str, str]:
    """Each rule's state as set locally, then by Intune, then by group policy, which prevails."""
    rules = rf"{_DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
    intune = _settings(windows, rf"{_MACHINE}\Policies\{_DEFENDER}\Policy Manager")
    pairs = (each.partition("=") for each in intune.get("asrrules", "").lower().split("|"))
    return {
        **_settings(windows, rf"{_MACHINE}\{rules}"),
        **{rule: state for rule, _, state in pairs},
        **_settings(windows, rf"{_MACHINE}\Policies\{rules}"),
    }


def _forbidding_settings(windows: Windows) -> Iterator[Finding]:
    for key, name, title in _TRUST_SETTINGS:
        own = _settings(windows, rf"{_USER}\{_OFFICE}\{key}")
        policy = {
            **_settings(windows, rf"{_USER}\Policies\{_OFFICE}\{key}"),
            **_settings(windows, rf"{_MACHINE}\Policies\{_OFFICE}\{key}"),
            **_settings(windows, rf"{_CLOUD_POLICY}\{key}"),
        }
        if {**own, **policy}.get(name) == "1":
            yield Finding(
                "FAIL",
                f'The setting "{title}" keeps Excel from loading the add-in, which is not signed',
                f"It is a company policy: ask IT. {_WITHOUT_ADDIN}"
                if name in policy
                else "Untick it in File > Options > Trust Center > Settings > Add-ins.",
            )


def _disabled_after_crash(windows: Windows) -> Iterator[Finding]:
    items = windows.values(rf"{EXCEL}\Resiliency\DisabledItems").values()
    name = FILE_NAME.encode("utf-16-le")
    if any(isinstance(item.data, bytes) and name in item.data.lower() for item in items):
        yield Finding(
            "FAIL",
            "Excel has disabled the add-in after a crash",
            "Enable it in File > Options > Add-ins > Manage: Disabled Items > Go.",
        )


def _settings(windows: Windows, key: str) -> dict[str, str]:
    return {name.lower(): str(value.data) for name, value in windows.values(key).items()}
