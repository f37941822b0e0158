"""The first group's safe life under each assumption, and why the figures differ."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Rung
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.tolerance.group import BETWEEN, BY_RANK_WORDS, Group

_TOO_FEW = quoted("Too few failures to tell")
_FAR_UNDER = 5
"""A gap of this factor between the two laws needs its own explanation."""
_TO_TELL = 40
"""About as many failures as it takes, on average, to rule out the wrong distribution."""


def show_ladder(book: Book, group: Group) -> None:
    let, failures, borrowed = book.workings.let, group.tally["failures"], Earlier.given
    let("n_by_rank", "ROUNDUP(ROUND(LN(1-confidence)/LN(reliability),9),0)")
    let("by_own_scatter", f"AND(NOT({borrowed}),NOT(by_shape),basis<>{BETWEEN})", "FALSE")
    let("by_earlier", f"AND({borrowed},basis<>{BY_RANK_WORDS})", "FALSE")
    shape = sentence("Weibull lives with a shape of {shape}")
    passes = sentence("No distribution: every test passed ({share_shown:%} survive)")
    by_earlier = sentence(
        "{law}, with the earlier SD of {earlier_sd:#}",
        law=first_of(
            ('basis="lognormal"', '"Lognormal lives"'),
            ('basis="Weibull"', '"Weibull lives"'),
            otherwise='"Between two models"',
        ),
    )
    between = quoted("Part of the way from one of these to another")
    let("rank_words", f'IF(by_passes,{passes},"No distribution: by rank")')
    let(
        "answer_words", first_of(("by_earlier", by_earlier), ("by_shape", shape), otherwise=between)
    )
    let("other_words", f'IF(by_earlier,"The same, if that SD is a quarter wider",{shape})')
    unchecked = f'IF({group.tally["n"]}=1,"One test cannot tell",IF({failures}<2,{_TOO_FEW},"No"))'
    rungs = [
        Rung(
            "Lognormal lives, scatter of these tests (the usual method)",
            ["lognormal_life"],
            _objection(group, "lognormal", "Weibull"),
            used='AND(by_own_scatter,basis="lognormal")',
            when=f"OR({failures}>1,{borrowed})",
        ),
        Rung(
            "Weibull lives, which have more early failures",
            ["weibull_life"],
            _objection(group, "weibull", "lognormal"),
            used='AND(by_own_scatter,basis="Weibull")',
            when=f"{failures}>1",
        ),
        Rung(
            "{rank_words}",
            [f"IF(by_passes,{group.tally['shortest']},rank_life)"],
            f'IF(OR(by_passes,ISNUMBER(rank_life)),"No",{sentence("Needs {n_by_rank:#} tests")})',
            used=f"basis={BY_RANK_WORDS}",
        ),
        Rung(
            "{answer_words}",
            ["safe_life"],
            f'IF(OR(by_earlier,by_shape),{unchecked},"Not firmly")',
            used="TRUE",
            when=f"OR(by_earlier,by_shape,basis={BETWEEN})",
        ),
        Rung(
            "{other_words}",
            ["IF(by_earlier,wider_life,shape_life)"],
            f"IF(by_earlier,{unchecked},{_shape_objection(group)})",
            when="OR(by_earlier,AND(has_shape,NOT(by_shape)))",
        ),
    ]
    book.report.ladder(["Safe life of {name}"], rungs, _why(group))


def _objection(group: Group, law: str, other: str) -> str:
    return first_of(
        (f"{group.tally['failures']}<3", _TOO_FEW),
        (group.misfit(law), quoted("Yes: they do not fit it")),
        (f"ruled_out={quoted(law)}", quoted(f"Yes: {other} fits far better")),
        otherwise='"No"',
    )


def _shape_objection(group: Group) -> str:
    theirs = sentence("Yes: theirs is {shape}", shape=f"ROUND({group.fits['weibull']['shape']},2)")
    return first_of(
        (f"{group.tally['failures']}<2", _TOO_FEW), ("other_shape", theirs), otherwise='"No"'
    )


def _why(group: Group) -> str:
    gap = "The distributions differ in the early failures, which these tests do not reach. "
    cases = (
        (
            "by_earlier",
            "The answer holds only if these parts scatter as the earlier ones did, which a few "
            "tests can hardly check. More failures would make it rest less on that.{if_lognormal}",
        ),
        (
            "by_shape",
            "With fewer than two failures, the answer is only as good as the shape. Run the tests "
            "longer, until several have failed, to check it.",
        ),
        (
            "AND(by_passes,share_shown<reliability)",
            "With no failure, that is all that the tests show alone. For the life at "
            "{reliability:%}, test {n_by_rank:#} in all, or enter an earlier SD or a Weibull shape "
            "under Settings.",
        ),
        (
            f"AND(basis={BY_RANK_WORDS},neither_fits)",
            "Neither distribution fits, so the answer only counts the early failures. Find their "
            "cause: more tests like these will not raise it much.",
        ),
        (
            f"basis={BY_RANK_WORDS}",
            "The answer only counts the early failures, and assumes nothing of their distribution. "
            "It cannot exceed the lives tested.",
        ),
        (
            f"basis={BETWEEN}",
            "The tests speak against one row, but not firmly, so the answer goes part of the way "
            "to another. A few more failures should settle it.",
        ),
        (
            "neither_fits",
            "Neither distribution fits well, so both figures are in doubt. {n_by_rank:#} tests "
            "would give a bound that needs neither.",
        ),
        (
            'distribution_code<>"either"',
            gap + "The answer takes the lives to be {basis}, as chosen under Settings.",
        ),
        (
            f'AND(basis="Weibull",ruled_out="neither",weibull_life<lognormal_life/{_FAR_UNDER})',
            "The Weibull reads long lives as wide scatter, and so expects early failures that "
            "these tests do not show. They are too few to rule it out (it must be 20 times less "
            "likely), so the answer allows for it. More failures, or an earlier SD, would narrow "
            "the gap.",
        ),
        (
            'ruled_out<>"neither"',
            "The lives are over 20 times as likely under one distribution, so the {ruled_out} is "
            "set aside. More tests would raise the answer by narrowing its confidence margin.",
        ),
        (
            f"{group.tally['failures']}<{_TO_TELL}",
            gap + "They rule out neither, so the answer is the lower. It takes some "
            f"{_TO_TELL} failures to tell them apart; an earlier SD may also raise the answer.",
        ),
        (
            "TRUE",
            gap + "They rule out neither, so the answer is the lower. More failures may settle it.",
        ),
    )
    usual = sentence(" Lognormal lives with that SD would give {lognormal_life_borrowed:down}.")
    if_lognormal = f'IF(AND(basis<>"lognormal",ISNUMBER(lognormal_life_borrowed)),{usual},"")'
    return first_of(
        *((when, sentence(words, if_lognormal=if_lognormal)) for when, words in cases),
        otherwise=BLANK,
    )
