"""The xlfatigue tab."""

from collections.abc import Callable
from xml.sax.saxutils import quoteattr

from xlfatigue.addin.companions import HELP, SELFTEST, template_path
from xlfatigue.books.templates import TEMPLATES

_TAB = """\
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon><tabs><tab id="xlfatigue" label="xlfatigue">
    <group id="workbooks" label="Workbooks">
      <menu id="templates" label="New from template" size="large" imageMso="FileNew"
        supertip="A template with its example.">
        {templates}
      </menu>
      <menu id="empty" label="New, empty" size="large" imageMso="TableInsert"
        supertip="A template with no example, to type or paste your own tests into.">
        {empties}
      </menu>
      <menu id="import" label="Import data" size="large" imageMso="ImportTextFile"
        supertip="Fill a template from a test rig's CSV, text or Excel file.">
        {imports}
      </menu>
      <button id="share" label="Share a copy" size="large" imageMso="FileSaveAs"
        supertip="Save a copy with fixed results, for a reader who has no add-in."
        onAction="Buttons.OnShare"/>
      <button id="recalculate" label="Recalculate" size="large" imageMso="CalculateNow"
        supertip="Link this workbook's XF_ formulas to the add-in, start Python and calculate."
        onAction="Buttons.OnRecalculate"/>
    </group>
    <group id="support" label="Support">
      <button id="selftest" label="Self-test" size="large" imageMso="AcceptInvitation"
        supertip="Check every function against stored answers, and try the buttons."
        onAction="Buttons.OnSelfTest" tag={selftest}/>
      <button id="help" label="Help" size="large" imageMso="Help"
        supertip="Every function, with its arguments and an example."
        onAction="Buttons.OnHelp" tag={help}/>
    </group>
  </tab></tabs></ribbon>
</customUI>
"""


def ribbon() -> str:
    return _TAB.format(
        templates=_menu("new", "OnNewWorkbook", template_path),
        empties=_menu("empty", "OnNewEmpty", str),
        imports=_menu("import", "OnImport", str),
        selftest=_tag(SELFTEST),
        help=_tag(HELP),
    )


def _menu(prefix: str, macro: str, tag: Callable[[str], str]) -> str:
    """A button for each template."""
    return "".join(
        f'<button id="{prefix}_{name}" label={quoteattr(template.title)} '
        f'onAction="Buttons.{macro}" tag={_tag(tag(name))}/>'
        for name, template in TEMPLATES.items()
    )


def _tag(path: str) -> str:
    return quoteattr(path.replace("/", "\\"))
