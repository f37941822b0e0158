"""The checks on each condition and on the pool, and every method's basis."""

from dataclasses import replace

from xlfatigue.books.templates.allowables.analysis import (
    CONDITIONS,
    OTHER_METHODS,
    RELIABILITIES,
    Analysis,
    alone_call,
)
from xlfatigue.books.templates.allowables.lot import Lot
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import first_of, quoted, sentence

_CONDITION = {"condition": ("Condition", "label")}


def show_details(book: Book, analysis: Analysis, lot: Lot) -> None:
    _lowest(book, analysis)
    _alone(book, analysis)
    _every_method(book, analysis)
    with book.details.only_if(analysis.pooled["b"].found):
        _pooled(book, analysis)
    lot.show_details()
    _steps(book, analysis)


def _bases(prefix: str) -> dict[str, tuple[str, str]]:
    columns = {}
    for letter in RELIABILITIES:
        columns[f"{prefix}{letter}"] = (f"{letter.upper()}-basis", "key lower")
        columns[f"{prefix}{letter}_status"] = ("Status", "plain")
    return columns


def _lowest(book: Book, analysis: Analysis) -> None:
    page, columns = book.details, analysis.conditions.columns
    refused = f"INDEX({columns['condition']},MATCH(1,{columns['refused']},0))"
    book.workings.let("first_refused", refused)
    lowest = (
        f"IF(SUM({columns['refused']})=0,MIN({columns['b']}),"
        f"INDEX({alone_call('b', 'first_refused')},1,1))"
    )
    page.result(
        "b_basis",
        "Lowest B-basis",
        analysis.points.feeding(lowest),
        f"AND(has_specimens,conditions<={CONDITIONS})",
        "{strength_unit}, of all the conditions",
    )


def _alone(book: Book, analysis: Analysis) -> None:
    page, table = book.details, analysis.conditions
    page.section("Checks on each condition")
    checks = {
        "outliers": ("Outliers", "count"),
        "adk": ("ADK", "fixed"),
        "adk_critical": ("Critical ADK", "fixed"),
        "levene_p": ("Levene, p", "p"),
        "osl_normal": ("OSL normal", "p"),
        "osl_lognormal": ("OSL lognormal", "p"),
        "osl_weibull": ("OSL Weibull", "p"),
    }
    page.note(
        quoted(
            "The batches differ if ADK (the k-sample Anderson-Darling statistic) is above its "
            "critical value, and differ in scatter if Levene's p is 0.05 or less. An OSL (observed "
            "significance level) of 0.05 or less rejects that distribution."
        ),
        2,
    )
    page.excerpt(table, _CONDITION | checks, CONDITIONS)
    page.section("Each condition alone ({strength_unit})")
    shown = {
        "batches": ("Batches", "count"),
        "cv": ("CV", "share"),
        "method_words": ("Method", "plain"),
    }
    page.excerpt(table, _CONDITION | shown | _bases("alone_"), CONDITIONS)


def _pooled(book: Book, analysis: Analysis) -> None:
    page, pool = book.details, analysis.pooled["b"]
    page.section("The conditions pooled: {pooling_words} ({strength_unit})")
    for label, heading, remark in (
        ("OSL normal", "osl_normal", "Of the values over their means. It must be above 0.05"),
        ("Levene, p", "levene_p", "Between the conditions. It must be above 0.05"),
    ):
        page.figure(label, f"1*{pool.columns[heading].fixed()}", remark, "p")
    columns = dict(pool.columns)
    for letter, table in analysis.pooled.items():
        columns |= {letter: table.columns["basis"], f"{letter}_status": table.columns["status"]}
    shown = {
        "pooled_sd": ("Pooled SD", "number"),
        "adk": ("ADK", "fixed"),
        "adk_critical": ("Critical ADK", "fixed"),
    }
    failed = sentence("Checks that the pool fails: {pool_failures}.")
    page.note(failed, 2)
    page.excerpt(replace(pool, columns=columns), _CONDITION | shown | _bases(""), CONDITIONS)


def _every_method(book: Book, analysis: Analysis) -> None:
    page = book.details
    page.section("B-basis by every method, passed or not ({strength_unit})")
    headings = ("Normal", "Lognormal", "Weibull", "By ranks", "ANOVA")
    methods = {
        f"basis_{method}": (heading, "lower")
        for method, heading in zip(OTHER_METHODS, headings, strict=True)
    }
    methods["random_batches_b"] = ("Random batches", "lower")
    page.excerpt(analysis.conditions, _CONDITION | methods, CONDITIONS)


def _steps(book: Book, analysis: Analysis) -> None:
    page, names = book.details, analysis.conditions.columns["condition"]
    page.section("The steps to each condition's B-basis alone", new_page=True)
    for at, table in enumerate(analysis.alone["b"]):
        outliers = (
            f'IF({table["outliers"]}>0," The outliers are "&{table["outlier_values"]}&".","")'
        )
        words = first_of(
            (table.found, f'{names[at]}&": "&{table.notes}&{outliers}'),
            (table.refused, f'{names[at]}&" has no result: "&{table.reason}&"."'),
        )
        page.line(words, "text", 60)
