"""Scatter borrowed from earlier tests, and what a report must show when it rests on that."""

from collections.abc import Callable, Sequence

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Rung


class Earlier:
    """For a template that has the settings of `spec.EARLIER_SCATTER`.

    `argument` and `wider` are for a function's `scatter`, which takes them for none while no SD is
    given. `label` is a formula for "log10_sd", or for "sd" if the values are normal.
    """

    given = "has_earlier"
    argument = "earlier"
    wider = "earlier_wider"
    factor = 1.25
    none = "0"
    settings = (
        (
            "Earlier SD (optional)",
            ["earlier_sd"],
            "From earlier tests of like parts; of log10 life",
        ),
        (
            "Its degrees of freedom",
            ["earlier_df"],
            "Such as its tests less one. If blank, the SD is taken as exact",
        ),
        ("Its source", ["earlier_source"], "The report or campaign that showed that SD"),
    )
    cautions = (
        (
            'AND(answered,has_earlier,TRIM(earlier_source)="")',
            quoted("The answer rests on an earlier scatter whose source is not stated."),
        ),
        (
            'AND(answered,NOT(has_earlier),earlier_df<>"")',
            quoted("No earlier SD is entered, so its degrees of freedom are not used."),
        ),
    )

    def __init__(self, book: Book, label: str = '"log10_sd"') -> None:
        sheet = book.workings
        sheet.let(self.given, "N(earlier_sd)>0", "FALSE")
        for name, factor in ((self.argument, 1), (self.wider, self.factor)):
            sheet.caption(f"Earlier scatter × {factor}")
            labels = (label, '"df"')
            values = (f"{factor}*N(earlier_sd)", 'IF(earlier_df="","infinite",earlier_df)')
            left = sheet.column("label", 2, labels.__getitem__)
            right = sheet.column("value", 2, values.__getitem__)
            sheet.define(name, f"{left.fixed()}:{right.fixed(1).partition('!')[2]}")

    def rungs(self, values: Callable[[str], Sequence[str]], objection: str = '"No"') -> list[Rung]:
        """The rows with the earlier scatter, and with a quarter more. `values` takes a `scatter`.

        The tests do not object where there is an answer, since the functions refuse if they do.
        The template's own row, with `none`, shows the answer without borrowing.
        """
        return [
            Rung(
                "The same, with the earlier SD of {earlier_sd:#}",
                values(self.argument),
                objection,
                used=self.given,
                when=self.given,
            ),
            Rung(
                "The same, if that SD is a quarter wider",
                values(self.wider),
                objection,
                when=self.given,
            ),
        ]

    def finding(self, own_sd: str) -> str:
        """Both SDs in a sentence, while there is an earlier one."""
        words = sentence(
            "The earlier SD is {earlier_sd:#} ({df}{source}); these tests alone {own}.",
            df='IF(earlier_df="","taken as exact",earlier_df&" degrees of freedom")',
            source='IF(earlier_source="","",", from "&earlier_source)',
            own=f'IFERROR({sentence("give {sd:#}", sd=f"1*{own_sd}")},"give none")',
        )
        return first_of((self.given, words), otherwise=BLANK)
