"""A formula's text, cut into the tokens that formualizer gives."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from xlfatigue.books.xlsx.addresses import BRACKETED, QUOTED, STRING


class TokenType(StrEnum):
    Operand = "Operand"
    Func = "Func"
    Array = "Array"
    Paren = "Paren"
    Sep = "Sep"
    OpPrefix = "OpPrefix"
    OpInfix = "OpInfix"
    OpPostfix = "OpPostfix"
    Whitespace = "Whitespace"


class TokenSubType(StrEnum):
    Text = "Text"
    Number = "Number"
    Logical = "Logical"
    Error = "Error"
    Range = "Range"
    Open = "Open"
    Close = "Close"
    Arg = "Arg"
    Row = "Row"
    Plain = "None"


class Token(NamedTuple):
    value: str
    token_type: TokenType
    subtype: TokenSubType = TokenSubType.Plain


class TokenizerError(RuntimeError):
    """Text that is no formula."""


NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?"
ERROR = r"#(?i:NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!)"
_WORD = rf"(?:[\w.$\\?!]|{QUOTED}|{BRACKETED}|\[(?:[^\[\]]|{BRACKETED})*\])++"
_TOKEN = re.compile(
    rf"""(?P<Text>{STRING})
    |(?:{_WORD}(?<=!))?(?P<Error>{ERROR.replace("#", "[#]")})
    |(?P<Number>{NUMBER})(?![\w:!.])
    |(?P<call>{_WORD}\()
    |(?P<Logical>(?i:TRUE|FALSE))(?![\w.!\[:])
    |(?P<Range>{_WORD}(?::{_WORD}(?<!!)(?!\())?)
    |(?P<space>\s+)
    |(?P<sign><>|<=|>=|[-+*/^&=<>:%@#(){{}},;])""",
    re.VERBOSE,
)
_CLOSES = {TokenType.Func: ")", TokenType.Paren: ")", TokenType.Array: "}"}


class Tokenizer:
    def __init__(self, formula: str) -> None:
        self._tokens: list[Token] = []
        self._open: list[TokenType] = []
        self._after_value = False
        at = int(formula.startswith("="))
        while at < len(formula):
            match = _TOKEN.match(formula, at)
            if match is None:
                raise TokenizerError(f"unexpected {formula[at]!r}")
            self._add(self._token(match))
            at = match.end()
        if self._open:
            raise TokenizerError("a bracket is not closed")

    def tokens(self) -> list[Token]:
        return self._tokens

    def __iter__(self) -> Iterator[Token]:
        return iter(self._tokens)

    def _add(self, token: Token) -> None:
        self._tokens.append(token)
        if token.subtype is TokenSubType.Open:
            self._open.append(token.token_type)
        if token.token_type is not TokenType.Whitespace:
            self._after_value = token.subtype is TokenSubType.Close or token.token_type in (
                TokenType.Operand,
                TokenType.OpPostfix,
            )

    def _token(self, match: re.Match[str]) -> Token:
        kind = match.lastgroup or ""
        text = match[kind]
        if kind == "sign":
            return self._sign(text)
        if kind == "call":
            return Token(text, TokenType.Func, TokenSubType.Open)
        if kind == "space":
            return Token(text, TokenType.Whitespace)
        return Token(text, TokenType.Operand, TokenSubType[kind])

    def _sign(self, sign: str) -> Token:
        inside = self._open[-1] if self._open else None
        if sign in "({":
            kind = TokenType.Paren if sign == "(" else TokenType.Array
            return Token(sign, kind, TokenSubType.Open)
        if sign in ")}":
            if inside is None or _CLOSES[inside] != sign:
                raise TokenizerError(f"unexpected {sign!r}")
            return Token(sign, self._open.pop(), TokenSubType.Close)
        if sign == ";":
            return Token(sign, TokenType.Sep, TokenSubType.Row)
        if sign == "," and inside in (TokenType.Func, TokenType.Array):
            return Token(sign, TokenType.Sep, TokenSubType.Arg)
        if sign in "%#":
            return Token(sign, TokenType.OpPostfix)
        is_prefix = sign in "+-@" and not self._after_value
        return Token(sign, TokenType.OpPrefix if is_prefix else TokenType.OpInfix)
