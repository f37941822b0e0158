"""A formula as a tree, with the methods of formualizer's."""

from dataclasses import dataclass, field

from xlfatigue.web.stand_in.tokens import Token, Tokenizer, TokenSubType, TokenType

_LOOSEST_FIRST = (
    (",",),
    ("=", "<>", "<", ">", "<=", ">="),
    ("&",),
    ("+", "-"),
    ("*", "/"),
    ("^",),
    (),  # a sign, which in Excel binds more tightly than a power
    ("%",),
    (":",),
    ("#",),
)
_BINDING = {sign: rank for rank, signs in enumerate(_LOOSEST_FIRST, 1) for sign in signs}
_SIGN_BINDING = _BINDING["^"] + 1
_END = Token("", TokenType.Sep)


class ParserError(RuntimeError):
    """Tokens in an order that makes no formula."""


@dataclass(slots=True)
class ASTNode:
    kind: str
    text: str = ""
    """A literal or a reference as it is written, an operator, or a function's name."""
    nodes: list["ASTNode"] = field(default_factory=list)
    """The operands or arguments. An array has one node of the kind "Row" for each row."""

    def node_type(self) -> str:
        return self.kind

    def children(self) -> list["ASTNode"]:
        return self.nodes

    def get_reference_string(self) -> str | None:
        return self.text if self.kind == "Reference" else None

    def get_function_name(self) -> str | None:
        return self.text if self.kind == "Function" else None

    def get_operator(self) -> str | None:
        return self.text if self.kind in ("UnaryOp", "BinaryOp") else None

    def to_formula(self) -> str:
        """The text of a literal or an array, which is all that is asked for."""
        return f"={self.text}"


def parse(formula: str) -> ASTNode:
    parser = _Parser(formula)
    tree = parser.expression()
    parser.expect("")
    return tree


class _Parser:
    def __init__(self, formula: str) -> None:
        tokens = [
            each for each in Tokenizer(formula) if each.token_type is not TokenType.Whitespace
        ]
        self._tokens, self._at = [*tokens, _END], 0

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def expect(self, value: str) -> None:
        if self._next.value != value:
            raise self._unexpected()
        self._at += 1

    def _unexpected(self) -> ParserError:
        return ParserError(f"unexpected {self._next.value or 'end'}")

    def expression(self, binding: int = 0) -> ASTNode:
        """A term with the operators after it that bind more tightly than `binding`."""
        node = self._term()
        while (token := self._next).token_type in (TokenType.OpInfix, TokenType.OpPostfix):
            if token.value not in _BINDING:
                raise self._unexpected()
            if _BINDING[token.value] <= binding:
                break
            self._at += 1
            if token.token_type is TokenType.OpPostfix:
                node = ASTNode("UnaryOp", token.value, [node])
            else:
                right = self.expression(_BINDING[token.value])
                node = ASTNode("BinaryOp", token.value, [node, right])
        return node

    def _term(self) -> ASTNode:
        kind = self._next.token_type
        if kind is TokenType.Operand:
            token = self._take()
            if token.subtype is TokenSubType.Range:
                return ASTNode("Reference", token.value)
            is_text = token.subtype is TokenSubType.Text
            return ASTNode("Literal", token.value if is_text else token.value.upper())
        if kind is TokenType.OpPrefix:
            return ASTNode("UnaryOp", self._take().value, [self.expression(_SIGN_BINDING)])
        if self._next.subtype is not TokenSubType.Open:
            raise self._unexpected()
        if kind is TokenType.Array:
            return self._array()
        opening = self._take().value
        if kind is TokenType.Func:
            node = ASTNode(
                "Function", opening[:-1], [] if self._next.value == ")" else self._list()
            )
        else:
            node = self.expression()
        self.expect(")")
        return node

    def _list(self) -> list[ASTNode]:
        nodes = []
        while True:
            is_empty = self._next.value in (",", ")")
            nodes.append(ASTNode("Omitted") if is_empty else self.expression())
            if self._next.subtype is not TokenSubType.Arg:
                return nodes
            self._at += 1

    def _array(self) -> ASTNode:
        start, rows = self._at, list[ASTNode]()
        while not rows or self._next.value == ";":
            self._at += 1
            rows.append(ASTNode("Row", nodes=self._list()))
        self.expect("}")
        if len({len(row.nodes) for row in rows}) > 1:
            raise ParserError("the rows of an array differ in length")
        return ASTNode(
            "Array", "".join(each.value for each in self._tokens[start : self._at]), rows
        )
