"""One group of lives: its columns, its fits and its safe lives."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import DASH, first_of, quoted, sentence
from xlfatigue.books.templates.kit.workings import Table
from xlfatigue.core.tolerance.either import RULED_OUT

LAWS = {"lognormal": "Lognormal", "weibull": "Weibull"}


@dataclass(frozen=True)
class Group:
    """`suffix` ends each of the group's defined names. `fits` and `tests` are by distribution."""

    suffix: str
    colour: str
    tally: Table
    fits: dict[str, Table]
    tests: dict[str, Table]

    def __getitem__(self, name: str) -> str:
        return f"{name}{self.suffix}"

    def fitted_life(self, confidence: str = "confidence", law: str = "distribution") -> str:
        marks = f'{self["runout"]},{law},"exact",{self["count"]}'
        return f"XF_SAFE_LIFE({self['life']},reliability,{confidence},{marks})"

    def weibayes(self, confidence: str = "confidence", shape: str = "shape") -> str:
        marks = f"{self['runout']},{self['count']}"
        return f"XF_WEIBAYES({self['life']},{shape},reliability,{confidence},{marks})"

    def safe_life(self) -> str:
        """With no failure and no shape: the shortest test, if the passes show the reliability."""
        shortest = f"IF({self['share_shown']}>=reliability,{self.tally['shortest']},{DASH})"
        return first_of(
            (self["by_shape"], self.weibayes()),
            (self["by_passes"], shortest),
            otherwise=self.fitted_life(),
        )

    def quantile(self, reliability: str, law: str) -> str:
        lognormal, weibull = (
            f"XF_QUANTILE({fit.cells},{reliability})" for fit in self.fits.values()
        )
        return f'IF({law}="Weibull",{weibull},{lognormal})'

    def statement(self) -> str:
        runouts, n = self.tally["runouts"], self.tally["n"]
        pattern = (
            "{name}: with {confidence:%} confidence, at least {share:%} of parts outlast "
            "{life:down} {life_unit} ({model}, {n} {specimens}{stopped})."
        )
        model = first_of(
            (self["by_shape"], sentence("Weibull shape {shape} assumed")),
            (self["by_passes"], '"success run"'),
            otherwise=self["law"],
        )
        return sentence(
            pattern,
            name=self["name"],
            share=f"IF({self['by_passes']},{self['share_shown']},reliability)",
            life=f"IF({self['by_passes']},{self.tally['shortest']},{self['safe_life']})",
            model=model,
            n=n,
            specimens=f'IF({n}=1,"specimen","specimens")',
            stopped=f'IF({runouts}>0,", "&{runouts}&" unbroken","")',
        )


def add_group(book: Book, suffix: str, title: str, colour: str) -> Group:
    life, runout, count = (f"{each}{suffix}" for each in ("life", "runout", "count"))
    columns = [
        book.column(life, f"Life ({{life_unit}}), {{name{suffix}}}", "life"),
        book.column(runout, "Run-out", "runout"),
        book.column(count, "Count (optional)", "zero or more"),
    ]
    book.inputs.table(title, columns, paper.ROWS)
    sheet, given = book.workings, book.has(f"has_lives{suffix}", life)
    tally = sheet.model(f"Tally, {life}", f"XF_TALLY({life},{runout},{count})", given)
    calls = {
        "lognormal": f"XF_LOGNORMAL_FIT({life},{runout},{count})",
        "weibull": f'XF_WEIBULL_FIT({life},{runout},"mle",{count})',
    }
    fits = {law: sheet.model(f"{LAWS[law]}, {life}", call, given) for law, call in calls.items()}
    complete = sheet.let(f"complete{suffix}", f"{fits['lognormal']['runouts']}=0", "FALSE")
    one_each = f"AND({complete},MAX({count})<=1,SUM({count})=COUNT({count}))"
    testable = sheet.let(f"testable{suffix}", one_each, "FALSE")
    tests = {
        law: sheet.model(f"Fit test, {law}, {life}", f'XF_FIT_TEST({life},"{law}")', testable)
        for law in LAWS
    }
    group = Group(suffix, colour, tally, fits, tests)
    _name_routes(book, group)
    return group


def _name_routes(book: Book, group: Group) -> None:
    """Which way the safe life is found, and under which distribution."""
    let, failures = book.workings.let, group.tally["failures"]
    let(group["by_shape"], f"AND({failures}<2,has_shape)", "FALSE")
    let(group["by_passes"], f"AND({failures}=0,NOT(has_shape),{group['share_shown']}>0)", "FALSE")
    # To as many figures as tell it from 100%, and rounded down.
    shown = f"(1-confidence)^(1/{group.tally['n']})"
    rounded = f"ROUNDDOWN({shown},2-INT(LOG10(1-{shown})))"
    let(group["share_shown"], f"IF(usable,{rounded},0)", "0")
    fitted = {law: group.fitted_life(law=quoted(law)) for law in LAWS}
    lognormal, weibull = (
        let(group[f"{law}_life"], f"IF({group['has_lives']},{call},{DASH})", DASH)
        for law, call in fitted.items()
    )
    heights = "-".join(fit["log_likelihood"] for fit in group.fits.values())
    odds = let(group["log_odds"], heights)
    ruled_out = first_of(
        (f"1*{odds}>=LN({RULED_OUT})", '"Weibull"'),
        (f"-{odds}>=LN({RULED_OUT})", '"lognormal"'),
        otherwise='"neither"',
    )
    let(group["ruled_out"], ruled_out, DASH)
    out = group["ruled_out"]
    lower = f'OR({out}="lognormal",AND({out}="neither",{weibull}<{lognormal}))'
    by_weibull = f'IF(distribution="either",{lower},distribution="weibull")'
    let(
        group["law"],
        f'IF({group["by_shape"]},"Weibull",IF({by_weibull},"Weibull","lognormal"))',
        '"lognormal"',
    )
