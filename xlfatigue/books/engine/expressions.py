"""The parts of a formula in the engine's spelling, and how calls and operators combine them."""

from dataclasses import dataclass

from xlfatigue.books.engine import signatures
from xlfatigue.books.engine.corrections import corrected_call, spell_call
from xlfatigue.books.engine.shared_formula import OWN_NUMBER
from xlfatigue.books.xlsx.references import Reference

_COMPARISONS = {"=", "<>", "<", ">", "<=", ">="}


@dataclass(frozen=True)
class Term:
    text: str = ""
    many: bool = False
    """Whether it may be an array."""
    reference: Reference | None = None
    address: str = ""
    """For cells that are known only once calculated, as OFFSET's are: a term for their address."""
    operator: str = ""
    call: int | None = None
    """Which of the formula's XF_ calls it is, if it is one."""

    @property
    def gives_cells(self) -> bool:
        return bool(self.address) or self.reference is not None

    @property
    def bracketed(self) -> str:
        return f"({self.text})" if self.operator else self.text

    @property
    def is_line(self) -> bool:
        edges = self.reference.edges if self.reference and not self.reference.spill else None
        return edges is not None and (edges[0] == edges[2] or edges[1] == edges[3])


def texts(terms: list[Term]) -> list[str]:
    return [term.text for term in terms]


def operation(operator: str, left: Term, right: Term) -> Term:
    many = left.many or right.many
    if operator == "&":
        left, right = _joinable(left), _joinable(right)
    elif operator in _COMPARISONS and not many and not {'""', "0"} & {left.text, right.text}:
        left, right = Term(f"_COMPARABLE({left.text})"), Term(f"_COMPARABLE({right.text})")
    # Brackets count against the engine's limit on nesting, so a long sum must have none.
    chained = operator == left.operator or {operator, left.operator} == {"+", "-"}
    text = (left.text if chained else left.bracketed) + operator + right.bracketed
    return Term(text, many, operator=operator)


def _joinable(term: Term) -> Term:
    is_text = term.operator == "&" or (term.text.startswith('"') and not term.operator)
    return term if is_text else Term(f"_JOINABLE({term.text})")


def moving_range(helper: str, arguments: list[str], *, many: bool) -> Term:
    address = spell_call(helper, [OWN_NUMBER, *arguments])
    return Term(f"IF(_FAILED({address}),{address},INDIRECT({address}))", many, address=address)


def native_call(name: str, terms: list[Term]) -> Term:
    """A call of one of Excel's own functions."""
    kinds = list(zip(terms, signatures.argument_kinds(name, len(terms)), strict=True))
    passed = [term for term, kind in kinds if kind == "p"]
    spread = any(term.many for term, kind in kinds if kind == "v")
    if spread and name not in signatures.SPREAD_BY_ENGINE:
        return Term(spell_call("_EACH", [f'"{name}"', *texts(terms)]), many=True)
    many = spread or name in signatures.GIVE_ARRAYS or any(term.many for term in passed)
    if name == "INDEX" and terms:
        takes_line = len(terms) == 2 and not terms[0].is_line
        many, passed = takes_line or bool({"", "0"} & set(texts(terms[1:3]))), terms[:1]
    elif name == "XLOOKUP" and len(terms) > 2:
        many, passed = many or not terms[2].is_line, []
    call = corrected_call(name, texts(terms))
    if spread or not any(term.gives_cells for term in passed):
        return Term(call, many)
    if name == "IF" and len(terms) == 3:  # asking the whole call would calculate it five times more
        branches = [
            each.address or (_address_of(each.text) if each.gives_cells else "#VALUE!")
            for each in terms[1:]
        ]
        return Term(call, many, address=spell_call("IF", [terms[0].text, *branches]))
    return Term(call, many, address=_address_of(call))


def _address_of(cells: str) -> str:
    place = [f"{each}({cells})" for each in ("SHEET", "ROW", "COLUMN", "ROWS", "COLUMNS")]
    return spell_call("_ADDRESS", place)


def guarded_lookup(name: str, terms: list[Term], label: str) -> Term:
    """A lookup that gives its table's error, if the table was refused."""
    at = signatures.LOOKUP_TABLE[name]
    found = native_call(name, [*terms[:at], Term(label, many=True), *terms[at + 1 :]])
    return Term(
        f"LET({label},{terms[at].text},IF(_FAILED({label}),{label},{found.text}))", found.many
    )
