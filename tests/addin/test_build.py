"""The built file, as other readers see it."""

import os
import re
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import pytest
from lxml import etree
from pyvbaanalysis import analyze_module, analyze_office_file

from xlfatigue.addin import server, wrappers
from xlfatigue.addin.build import build_addin, read_launch
from xlfatigue.addin.companions import companion_files
from xlfatigue.addin.help_page import help_page
from xlfatigue.addin.launch import Launch
from xlfatigue.addin.selftest import build_selftest
from xlfatigue.books.templates import TEMPLATES, Template
from xlfatigue.files import CommandError
from xlfatigue.sheet.arguments import Number
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.registry import FUNCTIONS, GROUPS


@pytest.fixture(scope="module")
def modules(addin):
    """Each module's source, as olevba reads it."""
    olevba = pytest.importorskip("oletools.olevba")
    reader = olevba.VBA_Parser(str(addin))
    sources = {name.split(".")[0]: code for _, _, name, code in reader.extract_macros()}
    reader.close()
    return sources


def part(addin, name):
    with zipfile.ZipFile(addin) as package:
        return etree.fromstring(package.read(name))


def test_linter_finds_nothing(addin):
    found = analyze_office_file(addin)
    assert {"Functions", "Calls", "Links"} <= set(found)
    assert [(module, each.message) for module in found for each in found[module]] == []


def test_every_function_has_a_wrapper_with_its_help(modules):
    wrapped = re.findall(r"Public Function (\w+)\((.*)\) As", modules["Functions"])
    assert [name for name, _ in wrapped] == list(FUNCTIONS)
    for name, parameters in wrapped:
        function = FUNCTIONS[name]
        names = re.findall(r"Optional (\w+?)_? As", parameters)
        assert names == [each.name for each in function.arguments]
        assert len(",".join([name, *names])) < 255
        assert len(function.summary) <= 255
        summary = function.summary.replace('"', '""')
        assert f'Attribute {name}.VB_Description = "{summary}"\r\n' in modules["Functions"]


def test_each_function_is_in_the_wizards_category_for_its_group(addin, modules):
    groups = part(addin, "xl/workbook.xml").find("{*}functionGroups")
    titles = dict(enumerate((each.get("name") for each in groups), 20))
    numbers = re.findall(r'(\w+)\.VB_ProcData.VB_Invoke_Func = " \\n(\d+)"', modules["Functions"])
    assert groups.get("builtInGroupCount") == "19"
    assert {name: titles[int(number)] for name, number in numbers} == {
        each.name: f"XF {title}" for title, functions in GROUPS.items() for each in functions
    }
    assert max(map(len, titles.values())) <= 32  # Excel's limit: MS-OI29500, 2.1.575


def test_no_argument_is_assigned_over(modules):
    assert not re.search(r"(?m)^ *args\(\w+\) =", modules["Calls"])


def test_wizard_has_help_for_each_argument(addin):
    book = part(addin, "xl/workbook.xml")
    order = [etree.QName(child).localname for child in book]
    assert order[-3:] == ["sheets", "functionGroups", "extLst"]
    helps = {
        each.get("name"): [text.text for text in each[0]] for each in book.iter("{*}definedName")
    }
    assert set(helps) == {name for name, each in FUNCTIONS.items() if each.arguments}
    for name, texts in helps.items():
        for argument, text in zip(FUNCTIONS[name].arguments, texts, strict=True):
            assert argument.help in text
            assert len(text) <= 255, (name, argument.name)
            choices = getattr(argument, "choices", ())
            assert all(word in text for choice in choices for word in choice.split("+"))


def test_source_suits_the_vba_compiler_in_any_locale(modules):
    for source in modules.values():
        assert source.isascii()
        assert max(map(len, source.split("\r\n"))) < 1023


def test_only_worksheet_functions_are_offered_to_users(modules):
    hidden = {name for name, source in modules.items() if "Option Private Module" in source}
    assert set(modules) - hidden == {"Functions", "ThisWorkbook", "Sheet2"}


def test_xlwings_notice_stays_and_its_settings_do_not(addin, modules):
    assert "Copyright (C) 2014-present, Zoomer Analytics LLC." in modules["Native"]
    assert "POSSIBILITY OF SUCH DAMAGE." in modules["Native"]
    code = "".join(modules.values())
    assert not re.search(r"(?i)GetConfig|\.conf\b|RunPython|PYTHONPATH|Environ|cmd\.exe", code)
    assert not re.search(r"Workbook|Sheet|Range", modules["Server"] + modules["Settings"])
    assert modules["Native"].count("(ByRef reply As DllReply, ByVal commandLine") == 2
    assert len(part(addin, "xl/worksheets/sheet1.xml").find("{*}sheetData")) == 0


def test_dlls_are_those_of_the_installed_xlwings(modules, interpreter):
    (version,) = re.findall(r"'Version: (\S+)", modules["Native"])
    launch = Launch.of(interpreter)
    for bits, path in ((32, launch.dll32), (64, launch.dll64)):
        assert path == interpreter.replace("python.exe", f"xlwings{bits}-{version}.dll")
        assert f'Lib "xlwings{bits}-{version}.dll"' in modules["Native"]


def test_dlls_of_a_virtual_environment_are_above_its_scripts():
    launch = Launch.of("D:/work/env/Scripts/pythonw.exe")
    assert launch.dll64.startswith(r"D:\work\env\xlwings64-")
    assert launch.interpreter == r"D:\work\env\Scripts\pythonw.exe"


@pytest.mark.parametrize(
    "folder",
    [r"C:\Program Files (x86)\$(x) 100%", r"\\host\share\Żółć 😀 ChrW(65)", "C:" + r"\папка" * 300],
)
def test_any_path_is_read_back_and_stays_out_of_the_command(folder):
    launch = read_launch(build_addin(folder + r"\python.exe"))
    assert launch == Launch.of(folder + r"\python.exe")
    assert launch.folder == folder
    assert launch.command == r'".\python.exe" -I -m xlfatigue.addin.server $(CLSID)'


@pytest.mark.parametrize("path", ["python.exe", "/usr/bin/python3", r"C:\Python", ""])
def test_interpreter_must_be_a_full_windows_path(path):
    with pytest.raises(CommandError, match="full path"):
        build_addin(path)


def test_other_files_are_not_taken_for_the_addin(addin):
    for content in (b"", addin.read_bytes()[:2000], build_selftest()):
        with pytest.raises(CommandError, match="not the xlfatigue add-in"):
            read_launch(content)


def test_build_is_reproducible(addin, interpreter):
    assert build_addin(interpreter) == addin.read_bytes()


def test_reserved_words_make_valid_arguments():
    arguments = tuple(Number(name, "") for name in ("type", "end", "scale", "size"))
    function = Function(name="XF_X", summary="", arguments=arguments, example="", routine=print)
    stub = "Function CallFunction(a, b)\nCallFunction = Array(a, b)\nEnd Function\n"
    assert list(analyze_module(wrappers.wrappers({"All": [function]}) + stub)) == []


def test_each_button_has_its_macro_and_its_file(addin, modules, monkeypatch):
    monkeypatch.setattr(Template, "build", lambda *_: SimpleNamespace(content=b""))
    buttons = list(part(addin, "customUI/customUI.xml").iter("{*}button"))
    for button in buttons:
        module, macro = button.get("onAction").split(".")
        assert f"Public Sub {macro}(ByVal button As Object)" in modules[module]
    tags = {each.get("tag").replace("\\", "/") for each in buttons if each.get("tag")}
    assert tags == {*companion_files(), *TEMPLATES}


def test_the_ribbon_is_declared_as_of_its_own_schema_and_has_no_id_twice(addin):
    office = "http://schemas.microsoft.com/office/"
    kinds = {each.get("Target"): each.get("Type") for each in part(addin, "_rels/.rels")}
    ribbon = part(addin, "customUI/customUI.xml")
    assert kinds["customUI/customUI.xml"] == office + "2006/relationships/ui/extensibility"
    assert etree.QName(ribbon).namespace == office + "2006/01/customui"
    ids = ribbon.xpath("//@id")
    assert len(ids) == len(set(ids))


def test_help_page_has_every_function():
    page = etree.HTML(help_page())
    assert [each.text for each in page.iter("h3")] == [f.signature for f in FUNCTIONS.values()]
    assert [each.get("href") for each in page.iter("a")] == [f"#{name}" for name in FUNCTIONS]
    assert not re.search(r"`|\|---", "".join(page.itertext()))


def test_command_ignores_modules_in_the_current_directory_and_environment(tmp_path):
    for name in ("xlfatigue", "xlwings", "numpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    options = Launch.of(r"C:\python.exe").command.split()[1:-1]
    ended = subprocess.run(
        [sys.executable, *options, "not a class id"],
        cwd=tmp_path,
        env={"PYTHONPATH": str(tmp_path), "SYSTEMROOT": r"C:\Windows"},
        capture_output=True,
        text=True,
    )
    assert "import_xlwings().serve(clsid)" in ended.stderr
    assert not (tmp_path / "ran").exists()


def test_server_leaves_out_what_xlwings_does_not_need_and_can_import_it_later():
    script = (
        "import sys; from xlfatigue.addin.server import import_xlwings; import_xlwings(); "
        "print([name for name in sys.modules if name.startswith(('xlwings.pro', 'pandas'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_garbled_temporary_folder_is_replaced(monkeypatch, tmp_path):
    for given, kept in ((tmp_path, str(tmp_path)), (tmp_path / "?ukasz", sys.prefix)):
        monkeypatch.setenv("TMP", str(given))
        monkeypatch.setenv("TEMP", str(given))
        server.mend_temporary_folder()
        assert os.environ["TMP"] == os.environ["TEMP"] == kept
