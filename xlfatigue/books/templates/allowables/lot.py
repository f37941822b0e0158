"""A later lot against the qualified specimens of one condition."""

from xlfatigue.books.templates.allowables.analysis import Analysis
from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.workings import Spill

_METHODS = {"vangel": "the handbook's limits", "two_sample": "the two-sample limits"}


class Lot:
    def __init__(self, book: Book, analysis: Analysis) -> None:
        self._book, sheet, points = book, book.workings, analysis.points.columns
        book.has("has_lot", "lot_strength")
        sheet.let("lot_size", book.inputs.count("lot_strength"), "0")
        only = f'IF(conditions=1,{points["condition"].fixed()},"")'
        sheet.let("lot_against", f'IF(TRIM(lot_condition)="",{only},TRIM(lot_condition))&{BLANK}')
        sheet.caption("Qualification of the lot")
        qualified = sheet.column(
            "strength",
            paper.ROWS,
            lambda at: (
                f"IF({points['condition'][at]}&{BLANK}=lot_against,{points['value'][at]},{BLANK})"
            ),
        )
        sheet.let("lot_is_placed", f"COUNT({qualified})>0", "FALSE")
        # A single value would be taken for the size of a lot.
        sheet.let("can_judge_lot", "AND(has_lot,lot_size>1,lot_is_placed)", "FALSE")
        self._tests = {
            method: sheet.model(
                f"The lot by {words}",
                f'XF_ACCEPT({qualified},lot_strength,lot_alpha,"{method}"'
                '&IF(is_modified,"+modified",""))',
                "can_judge_lot",
            )
            for method, words in _METHODS.items()
        }
        self._handbook = self._tests["vangel"]

    @property
    def finding(self) -> str:
        verdict = f'IF({self._handbook["passed"]},"passes.","FAILS.")'
        return first_of((self._handbook.found, f'"The later lot "&{verdict}'))

    def show_limits(self, page: Page) -> None:
        first, second = (_verdict(test, _METHODS[name]) for name, test in self._tests.items())
        words = sentence(
            "The later lot of {lot_size}{where} {first}. It {second}.",
            where='IF(has_conditions," at "&TRIM(lot_against),"")',
            first=first,
            second=second,
        )
        page.line(first_of((self._handbook.found, words)), "finding", 40, "lot_verdict")

    @property
    def cautions(self) -> list[Case]:
        test = self._handbook
        unplaced = "The later lot is not judged: give its condition, spelt as on the Data sheet."
        cases = [
            ("lot_size=1", quoted("The later lot is not judged: it needs two values or more.")),
            ("NOT(lot_is_placed)", quoted(unplaced)),
            (test.refused, sentence("The later lot is not judged: {why}.", why=test.reason)),
            *map(test.caution, ("low_value", "low_mean", "not_normal", "no_limit", "far_above")),
        ]
        return [(f"AND(answered,has_lot,{when})", words) for when, words in cases]

    def show_details(self) -> None:
        page, handbook = self._book.details, self._handbook
        with page.only_if(handbook.found):
            page.section("The later lot ({strength_unit})")
            rows = [
                [
                    quoted(_METHODS[name].removeprefix("the ").capitalize()),
                    *(test[row] for row in ("least_value", "least_mean", "k1", "k2")),
                    test["good_lots_rejected"],
                    f'IF({test["passed"]},"Passes","Fails")',
                ]
                for name, test in self._tests.items()
            ]
            own = [
                quoted("The lot"),
                handbook["lot_least"],
                handbook["lot_mean"],
                *[quoted("")] * 4,
            ]
            page.table(
                ["Against", "Least value", "Mean", "k1", "k2", "Good lots rejected", "Verdict"],
                [own, *rows],
                {
                    at: ["label", *[each] * 2, "fixed", "fixed", "share", "plain"]
                    for at, each in enumerate(("number", "upper", "upper"))
                },
                tall=True,
            )
            page.note(quoted("Passing is only a failure to reject: it does not prove a lot good."))
        sheet = self._book.workings
        for name, test in zip(
            ("lot_passes", "lot_passes_two_sample"), self._tests.values(), strict=True
        ):
            sheet.let(name, test["passed"])


def _verdict(test: Spill, limits: str) -> str:
    return sentence(
        f"{{verdict}} {limits} (no value under {{value:up}} and a mean of {{mean:up}} "
        "{strength_unit}), which reject {share}% of good lots",
        verdict=f'IF({test["passed"]},"passes","FAILS")',
        value=test["least_value"],
        mean=test["least_mean"],
        share=f"ROUND(100*{test['good_lots_rejected']},1)",
    )
