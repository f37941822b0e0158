"""The page as it opens. It is written into the file, so that it shows before Python has started."""

from xml.etree.ElementTree import Element

from xlfatigue import __version__
from xlfatigue.books.importing.options import COLUMN_FLAGS
from xlfatigue.books.importing.workbook import WORKBOOK_READERS
from xlfatigue.books.templates import TEMPLATES, Setting, Template
from xlfatigue.books.templates.spec import HEADER
from xlfatigue.web.markup import Content, html, tag
from xlfatigue.web.views.widgets import (
    capitalised,
    drop_zone,
    field,
    folded,
    only_when,
    select,
    submit,
    switch,
    text_area,
    text_box,
)

LIVES = {
    "either": "The lower of lognormal and Weibull",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
}
STRENGTHS = {
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "nonparametric": "None: by rank",
    "hanson_koopmans": "None: Hanson-Koopmans",
}
_TABS = {
    "report": ("Test data to a report", "From a rig's file"),
    "workbook": ("Recalculate a workbook", "One from a colleague"),
    "quick": ("Quick calculation", "A limit, or the factor k"),
}
_SETTINGS_IN_VIEW = 4


def body(licences: str) -> str:
    tabs = (
        tag("button", tag("strong", title), tag("small", hint), **_tab(job))
        for job, (title, hint) in _TABS.items()
    )
    return html(
        tag(
            "header",
            tag("div", tag("h1", "xlfatigue"), tag("p", "Design values from fatigue tests")),
            tag("p.private", "Your data stays on this computer. This page sends nothing."),
        ),
        tag("div", tabs, role="tablist", aria_label="Jobs"),
        tag("noscript", tag("p.notice.refusal", "This page needs JavaScript to calculate.")),
        tag("main", _report(), _workbook(), _quick()),
        tag(
            "footer",
            tag(
                "details",
                tag("summary", f"xlfatigue {__version__}: licences"),
                tag("pre", licences),
            ),
        ),
        tag(
            "div",
            tag("progress", aria_label="Working"),
            tag("span", "Starting. You can fill in the form meanwhile.", id="doing", role="status"),
            tag("span", id="elapsed", aria_hidden="true"),
            tag("button", "Cancel", type="button", id="cancel", hidden=True),
            id="status",
            data_state="starting",
        ),
    )


def _tab(job: str) -> dict[str, str]:
    return {"type": "button", "role": "tab", "id": f"{job}-tab", "aria_controls": f"{job}-panel"}


def _panel(job: str, controls: Content, welcome: Content) -> Element:
    calculate = tag("div.go", submit("Calculate", "button.primary"))
    output = tag(
        "div",
        tag("div.welcome", welcome),
        data_region="output",
        tabindex=-1,
        role="region",
        aria_label="Result",
    )
    return tag(
        "section",
        tag("form", controls, calculate, id=job, autocomplete="off"),
        tag("div.output", output, tag("div", data_region="reading")),
        id=f"{job}-panel",
        role="tabpanel",
        aria_labelledby=f"{job}-tab",
        hidden=job != "report",
    )


def _step(heading: str, *content: Content) -> Element:
    return tag("div.step", tag("h2", heading), content)


def _report() -> Element:
    templates = TEMPLATES.values()
    titles = {each.name: each.title for each in templates}
    question = _step(
        "Question",
        select("template", titles, aria_label="Question", data_resets=True),
        (only_when("template", [each.name], tag("small", _needs(each))) for each in templates),
    )
    sources = {"file": "A file", "pasted": "Paste", "example": "The example"}
    data = _step(
        "Data",
        switch("source", "Where the data is", sources),
        only_when("source", ["file"], drop_zone("data", *_DROP_DATA, multiple=True)),
        only_when("source", ["pasted"], field("Rows with their headings", text_area(*_PASTE))),
        (_loads(each) for each in templates if "block-stress" in COLUMN_FLAGS.get(each.name, ())),
    )
    data.set("data-resets", "")
    names = (field(each.help, _control(each)) for each in HEADER)
    heading = tag("details", tag("summary", "Heading of the report"), tag("div.fields", names))
    examples = (
        submit(
            [tag("strong", each.title), tag("small", _needs(each))], form="report", **_shows(each)
        )
        for each in templates
    )
    return _panel(
        "report",
        [
            question,
            only_when("template", (each.name for each in templates if _reads_files(each)), data),
            _step("Settings", map(_settings, templates), heading),
        ],
        [
            tag("h2", "Give your data, or open an example"),
            tag("p", "You get the answer, its cautions and chart, and a workbook to sign."),
            tag("div.examples", examples),
        ],
    )


_DROP_DATA = ("Drop the rig's file here", "CSV, text or .xlsx. It is never changed.")
_PASTE = ("pasted", "Stress (MPa)\tCycles\n320\t84000\n280\t215000\n240\t>1e7", 8)


def _shows(template: Template) -> dict[str, str]:
    """The script sets these fields before it sends the form."""
    return {"data_sets": f"template={template.name}&source=example"}


def needs_data(template: Template) -> bool:
    return template.name in COLUMN_FLAGS


def _reads_files(template: Template) -> bool:
    return needs_data(template) or template.name in WORKBOOK_READERS


def _needs(template: Template) -> str:
    if template.name in WORKBOOK_READERS:
        return "Needs its settings; a fitted workbook can supply some"
    if not needs_data(template):
        return "Needs only its settings"
    tables = [table for table in template.tables if table.required] or template.tables[:2]
    names = [each.name for table in tables for each in table.fields if each.required]
    return "Needs " + ", ".join(dict.fromkeys(names)).replace("_", " ")


def _loads(template: Template) -> Element:
    kinds = {"block": "A block of levels", "history": "A measured history"}
    loads = only_when(
        "source",
        ["file", "pasted"],
        field("Loading, if it has a file of its own", select("loads_are", kinds)),
        tag("input", type="file", name="loads", aria_label="The file of loads"),
    )
    return only_when("template", [template.name], loads)


def label_of(setting: Setting) -> str:
    return capitalised(setting.name.replace("_", " "))


def _settings(template: Template) -> Element:
    fields = [field(label_of(each), _control(each), each.help) for each in template.settings]
    in_view = _SETTINGS_IN_VIEW if needs_data(template) else len(fields)
    return only_when("template", [template.name], folded(fields[:in_view], fields[in_view:]))


def _control(setting: Setting) -> Element:
    """A field that is left alone sends nothing, so that what the file says can fill it."""
    name, default = f"setting:{setting.name}", setting.default
    if setting.choices:
        words = dict(zip(setting.choices, setting.words or setting.choices, strict=True))
        usual = f"Default: {words[default]}" if isinstance(default, str) else "Default"
        return select(name, {"": usual} | words)
    if isinstance(default, float | int):
        default = f"{100 * default:g}%" if setting.kind == "probability" else f"{default:g}"
    return text_box(name, placeholder=default)


def _workbook() -> Element:
    zone = drop_zone(
        "workbook",
        "Drop the workbook here",
        "It is never changed: you get a copy.",
        accept=".xlsx,.xlsm",
        data_resets=True,
        data_submits=True,
    )
    return _panel(
        "workbook",
        [_step("Workbook", zone), tag("div", data_region="settings")],
        [
            tag("h2", "Calculate a workbook without the add-in"),
            tag(
                "p",
                "Edit the data of an xlfatigue workbook in any Excel, save it, and drop it here. "
                "Its settings then appear as fields. Workbooks of earlier releases work too.",
            ),
        ],
    )


def _quick() -> Element:
    kinds = {
        "lives": "Safe life",
        "strengths": "Strength",
        "factor": "Factor k",
        "formula": "Formula",
    }
    values = {
        "lives": ("Lives, one to a line", "120000\n150000\n>1e7", "Put > before a run-out.", LIVES),
        "strengths": ("Strengths, one to a line", "512\n498\n530", "", STRENGTHS),
    }
    samples = (
        only_when(
            "kind",
            [kind],
            field(label, text_area("values", example, 8), hint),
            field("Distribution", select("distribution", distributions)),
        )
        for kind, (label, example, hint, distributions) in values.items()
    )
    shares = tag(
        "div.fields",
        field("Reliability", text_box("reliability", "99%"), "The share that must survive"),
        field("Confidence", text_box("confidence", "95%"), "One-sided confidence"),
    )
    formula = text_area("formula", "=XF_SUCCESS_RUN(0.9,0.9)", 4)
    controls = _step(
        "Calculation",
        switch("kind", "What to calculate", kinds),
        samples,
        only_when("kind", ["factor"], field("Number of specimens", text_box("n"))),
        only_when("kind", [*values, "factor"], shares),
        only_when(
            "kind", ["formula"], field("Any XF_ formula", formula, "Write a list as {1;2;3}.")
        ),
    )
    welcome = [
        tag("h2", "One number, and its formula"),
        tag(
            "p",
            "Paste lives or strengths for the limit that nearly all parts exceed, or give the "
            "number of specimens for the tolerance factor k.",
        ),
    ]
    return _panel("quick", controls, welcome)
