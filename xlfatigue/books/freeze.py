"""A copy of a workbook for someone with no add-in: XF_ results become values.

The copy of a template is a record, in which every formula becomes its value. Were its sentences
left live, they would quote new settings beside the old results.
"""

import datetime as dt
import re
from contextlib import suppress

import formualizer

from xlfatigue.books.calculate import Calculation
from xlfatigue.books.engine.single_pass import Job
from xlfatigue.books.engine.translator import MAX_LENGTH, translate
from xlfatigue.books.saving import formula_edits, record_copy
from xlfatigue.books.saving.cell_values import Worksheet, spell_number
from xlfatigue.books.xlsx.addresses import Area, quote_sheet
from xlfatigue.books.xlsx.model import Formula, Kind, NotCalculable
from xlfatigue.books.xlsx.package import Element, Package
from xlfatigue.books.xlsx.reader import link_parts, linked_file
from xlfatigue.books.xlsx.values import quoted
from xlfatigue.files import CommandError
from xlfatigue.sheet.cells import Cell, CellError

_ADDIN_SUFFIXES = (".xlam", ".xla")
_RULE = re.compile(rb"cfRule|dataValidation")
_RECORD = "The copy is a locked record: it holds all the data, and nothing in it follows an edit."
_ALL_FIXED = "The copy holds all the data, and its XF_ results as values that follow no edit."
_PARTLY_LIVE = (
    "Its other formulas stay live, so after an edit they may show new inputs beside old results."
)


class Frozen(Calculation):
    """A calculation whose `content` needs no add-in. Charts stay."""

    @property
    def is_record(self) -> bool:
        """Whether it is a template. In other workbooks Excel's own formulas stay live."""
        return record_copy.is_template(self.solution.book)

    @property
    def meaning(self) -> str:
        """What the reader of the copy can rely on."""
        if self.is_record:
            return _RECORD
        is_live = any(not job.translation.calls for job in self.solution.jobs)
        return f"{_ALL_FIXED} {_PARTLY_LIVE}" if is_live else _ALL_FIXED

    def _write(self, package: Package) -> None:
        super()._write(package)
        lost_names = self._freeze_names(package)
        jobs = self.solution.jobs
        frozen = [job for job in jobs if formula_edits.needs_addin(job.formula.text, lost_names)]
        if stale := next((job for job in frozen if job.failure), None):
            raise CommandError(
                f"{stale.area.cell()} cannot be frozen, as it was not calculated: {stale.failure}"
            )
        self._refuse_calling_rules(package)
        if self.is_record:
            frozen = list(jobs)
        self._freeze_cells(package, frozen)
        self._drop_column_formulas(package, lost_names)
        self._reword(package, frozen, self._drop_addin_links(package))
        for chain in package.related(package.workbook, "calcChain") if frozen else []:
            package.remove(chain)  # it would list cells that are no longer formulas
        if self.is_record and not self.is_frozen:
            record_copy.make_record(package, self.solution, dt.date.today())

    def _freeze_names(self, package: Package) -> set[str]:
        """Put values in place of XF_ calls in defined names. Gives the names where that fails."""
        root = package.xml(package.workbook)
        tabs = [tab.get("name") for tab in root.iterfind("{*}sheets/{*}sheet")]
        names = root.findall("{*}definedNames/{*}definedName")
        calling = [name for name in names if formula_edits.needs_addin(name.text or "", ())]
        lost = set()
        for name in calling:
            sheet = tabs[int(name.get("localSheetId"))] if name.get("localSheetId") else None
            text = self._without_calls(name.text, sheet)
            name.text = text or "#N/A"
            if text is None:
                lost.add(name.get("name").lower())
            if text is None and not self.is_record:
                self.notes.append(
                    f"the name {name.get('name')} has no one value that a name can hold, so it is "
                    "now #N/A; the cells that used it hold values"
                )
        while users := _users(names, lost):
            lost |= users
        if calling:
            package.replace(package.workbook, root)
        return lost

    def _without_calls(self, formula: str, sheet: str | None) -> str | None:
        def constant(call: str) -> str:
            job = self.solution.evaluate(call, sheet)
            if any(reference.moves for reference, _ in job.translation.gaps):
                raise NotCalculable("its value depends on the cell that uses it")
            rows = ";".join(",".join(map(_literal, row)) for row in job.result)
            return rows if len(job.result) == 1 == len(job.result[0]) else f"{{{rows}}}"

        with suppress(NotCalculable, formualizer.TokenizerError):
            text = formula_edits.replace_xf_calls(formula, constant)
            if len(text) <= MAX_LENGTH:
                return text
        return None

    def _refuse_calling_rules(self, package: Package) -> None:
        """A rule holds no value to keep, and would be left calling through a link that is gone."""
        for sheet in self.solution.book.sheets.values():
            if not sheet.part or not _RULE.search(package.parts[sheet.part]):
                continue
            for rule in package.xml(sheet.part).iter("{*}cfRule", "{*}dataValidation"):
                if any(formula_edits.needs_addin(text, ()) for text in rule.itertext()):
                    raise CommandError(
                        f"a conditional format or data validation on {sheet.name} calls an XF_ "
                        "function: put the call in a cell, and refer to that cell in the rule"
                    )

    def _freeze_cells(self, package: Package, frozen: list[Job]) -> None:
        for name in dict.fromkeys(job.area.sheet for job in frozen):
            part = self.solution.book.sheet(name).part
            worksheet = Worksheet(package.xml(part))
            # A formula that could not be calculated keeps its saved value, and is reported.
            values = self.solution.book.sheet(name).values | self.solution.changes.get(name, {})
            areas = (job.area for job in frozen if job.area.sheet == name)
            for at in sorted(at for area in areas for at in area.positions()):
                worksheet.set_value(at, values.get(at), constant=True)
            package.replace(part, worksheet.root)

    def _drop_column_formulas(self, package: Package, lost_names: set[str]) -> None:
        """A table would otherwise fill its new rows with the XF_ formula again."""
        sheets = (sheet for sheet in self.solution.book.sheets.values() if sheet.part)
        for part in (part for sheet in sheets for part in package.related(sheet.part, "table")):
            root = package.xml(part)
            for formula in list(root.iter("{*}calculatedColumnFormula", "{*}totalsRowFormula")):
                if formula_edits.needs_addin(formula.text or "", lost_names):
                    if formula.tag.endswith("totalsRowFormula"):
                        formula.getparent().attrib.pop("totalsRowFunction", None)
                    formula.getparent().remove(formula)
                    package.replace(part, root)

    def _drop_addin_links(self, package: Package) -> dict[int, int]:
        """Gives the new number of each link that moves up the list."""
        book, root = self.solution.book, package.xml(package.workbook)
        parts = link_parts(package, root)
        texts = [*book.names.values(), *(formula.text for formula in book.formulas)]
        called = set().union(*map(formula_edits.addin_links, texts)) if parts else set()
        links = root.findall("{*}externalReferences/{*}externalReference")
        kept = []
        for number, (link, part) in enumerate(zip(links, parts, strict=True), 1):
            file = linked_file(package, part).lower()
            if file.endswith(_ADDIN_SUFFIXES) and (number in called or "xlfatigue" in file):
                link.getparent().remove(link)
                package.remove(part)
            else:
                kept.append(number)
        if len(kept) < len(links):
            if not kept:
                root.remove(root.find("{*}externalReferences"))
            package.replace(package.workbook, root)
        return {old: new for new, old in enumerate(kept, 1) if new != old}

    def _reword(self, package: Package, frozen: list[Job], links: dict[int, int]) -> None:
        """Mend the references to links that have moved, and to spills that are now plain cells."""
        spills = {job.area.cell(): job for job in frozen if job.formula.kind is not Kind.PLAIN}
        sheets = {sheet.part: sheet.name for sheet in self.solution.book.sheets.values()}
        if spills:
            self._unshare_spill_readers(package, set(frozen))
        for part in [each for each in package.parts if each.endswith(".xml") and (spills or links)]:
            home = Area(sheets.get(part) or next(iter(sheets.values())), 1, 1, 1, 1)

            def reword(formula: str, home: Area = home) -> str:
                formula = formula_edits.replace_spills(
                    formula, lambda at: self._range(at, home, spills)
                )
                return formula_edits.renumber_links(formula, links)

            if re.search(rb"(?i)ANCHORARRAY|\w#|\[\d+\]", package.parts[part]):
                formula_edits.reword_part(package, part, reword)

    def _unshare_spill_readers(self, package: Package, frozen: set[Job]) -> None:
        """Copies of one formula may each read a spill of another size."""
        for sheet in self.solution.book.sheets.values():
            readers = [
                job.formula
                for job in self.solution.jobs
                if job.area.sheet == sheet.name
                and job not in frozen
                and job.formula.kind is Kind.PLAIN
                and formula_edits.has_spill(job.formula.text)
            ]
            if readers:
                worksheet = Worksheet(package.xml(sheet.part))
                for formula in readers:
                    worksheet.unshare(formula)
                package.replace(sheet.part, worksheet.root)

    def _range(self, anchor: str, home: Area, spills: dict[Area, Job]) -> str | None:
        try:
            translation = translate(self.solution.book, Formula(anchor, home, Kind.SPILL))
        except NotCalculable:
            return None
        cell = translation.sole_area(home, self.solution.layout)
        if cell not in spills:
            return None
        if spills[cell].blocked:
            return "#REF!"
        address = spills[cell].area.fixed_address
        is_local = anchor.replace("$", "").upper() == cell.address
        return address if is_local else f"{quote_sheet(cell.sheet)}!{address}"


def _users(names: list[Element], used: set[str]) -> set[str]:
    using = (name for name in names if formula_edits.needs_addin(name.text or "", used))
    return {name.get("name").lower() for name in using} - used


def _literal(cell: Cell) -> str:
    if isinstance(cell, CellError):
        return cell.code
    if isinstance(cell, float):
        return spell_number(cell)
    return str(cell).upper() if isinstance(cell, bool) else quoted(str(cell))
