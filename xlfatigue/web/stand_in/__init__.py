"""A stand-in for the formula engine, formualizer, which has no build for browsers.

It has the part of formualizer's interface that `books` uses, and the Excel functions that the
templates use. The page imports it under that library's name. A formula with any other function is
reported as not calculated.
"""

from types import SimpleNamespace

from xlfatigue.web.stand_in.parser import ASTNode, ParserError, parse
from xlfatigue.web.stand_in.tokens import Tokenizer, TokenizerError, TokenSubType, TokenType
from xlfatigue.web.stand_in.workbook import Workbook

__all__ = [
    "ASTNode",
    "EvaluationConfig",
    "ExcelEvaluationError",
    "ParserError",
    "TokenSubType",
    "TokenType",
    "Tokenizer",
    "TokenizerError",
    "Workbook",
    "WorkbookConfig",
    "WorkbookMode",
    "parse",
    "tokenize",
]

tokenize = Tokenizer
ExcelEvaluationError = RuntimeError
# The stand-in has one way of calculating, which is the one that `engine.binding` asks for.
EvaluationConfig = WorkbookConfig = SimpleNamespace
WorkbookMode = SimpleNamespace(Interactive=None)
