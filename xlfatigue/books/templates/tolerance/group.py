"""One group of lives: its columns, its fits and its safe lives."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import DASH, first_of, quoted, sentence
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.core.sample.smooth_test import LEVEL
from xlfatigue.core.tolerance.either import BY_RANK, DROPPED, RULED_OUT

LAWS = {"lognormal": "Lognormal", "weibull": "Weibull"}
BY_RANK_WORDS, BETWEEN = '"by rank"', '"between two models"'


@dataclass(frozen=True)
class Group:
    """`suffix` ends each of the group's defined names. `fits` and `tests` are by distribution."""

    suffix: str
    tally: Spill
    fits: dict[str, Spill]
    tests: dict[str, Spill]

    def __getitem__(self, name: str) -> str:
        return f"{name}{self.suffix}"

    def fitted_life(
        self,
        reliability: str = "reliability",
        confidence: str = "confidence",
        law: str = "distribution_code",
        scatter: str = Earlier.argument,
    ) -> str:
        rest = f'{self["kept_runout"]},{law},"exact",{self["kept_count"]},{scatter}'
        return f"XF_SAFE_LIFE({self['kept_life']},{reliability},{confidence},{rest})"

    def weibayes(
        self, reliability: str = "reliability", confidence: str = "confidence", shape: str = "shape"
    ) -> str:
        marks = f"{self['kept_runout']},{self['kept_count']}"
        return f"XF_WEIBAYES({self['kept_life']},{shape},{reliability},{confidence},{marks})"

    def life_at(self, reliability: str, confidence: str) -> str:
        """By the way in which the answer is found, for any reliability and confidence."""
        fitted = self.fitted_life(reliability, confidence, self["bound_by"])
        return f"IF({self['by_shape']},{self.weibayes(reliability, confidence)},{fitted})"

    def safe_life(self) -> str:
        """With no failure and nothing assumed: the shortest test, if the passes are enough."""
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

    def misfit(self, law: str) -> str:
        return self.fits[law].has("misfit")

    def statement(self) -> str:
        runouts, n = self.tally["runouts"], self.tally["n"]
        pattern = (
            "{name}: with {confidence:%} confidence, at least {share:%} of parts outlast "
            "{life:down} {life_unit} ({model}, {n} {specimens}{stopped})."
        )
        is_borrowed = f"AND({Earlier.given},{self['basis']}<>{BY_RANK_WORDS})"
        model = first_of(
            (self["by_shape"], sentence("Weibull shape {shape} assumed")),
            (self["by_passes"], '"success run"'),
            (is_borrowed, f'{self["basis"]}&" with the scatter of earlier tests"'),
            otherwise=self["basis"],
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


def add_group(book: Book, suffix: str, which: str) -> Group:
    columns = [
        book.column(f"life{suffix}", f"Life, {which} group", "life", "life"),
        book.column(f"runout{suffix}", "Run-out", "runout"),
        book.column(f"count{suffix}", "Count (optional)", "zero or more"),
    ]
    book.inputs.table(f"the {which} group", columns, paper.ROWS)
    sheet, given = book.workings, book.has(f"has_lives{suffix}", f"life{suffix}")
    life, runout, count = (f"kept_{each.name}" for each in columns)
    tally = sheet.model(f"Tally, {which} group", f"XF_TALLY({life},{runout},{count})", given)
    calls = {
        "lognormal": f"XF_LOGNORMAL_FIT({life},{runout},{count})",
        "weibull": f'XF_WEIBULL_FIT({life},{runout},"mle",{count})',
    }
    fits = {
        law: sheet.model(f"{LAWS[law]}, {which} group", call, given) for law, call in calls.items()
    }
    tests = {
        law: sheet.model(
            f"Test of fit, {law}, {which} group",
            f'XF_FIT_TEST({life},"{law}",{runout},{count})',
            given,
        )
        for law in LAWS
    }
    sheet.let(f"complete{suffix}", f"{tally['runouts']}=0", "FALSE")
    group = Group(suffix, tally, fits, tests)
    _name_routes(book, group)
    _name_lives(book, group)
    _name_basis(book, group)
    return group


def _name_routes(book: Book, group: Group) -> None:
    """With under two failures and no earlier scatter, a shape or the passes alone must serve."""
    let, failures = book.workings.let, group.tally["failures"]
    alone = f"NOT({Earlier.given})"
    may_assume = 'has_shape,distribution_code<>"nonparametric"'
    let(group["by_shape"], f"AND({failures}<2,{alone},{may_assume})", "FALSE")
    none_failed = let(
        group["none_failed"], f"AND({failures}=0,{alone},NOT({group['by_shape']}))", "FALSE"
    )
    let(group["by_passes"], f"AND({none_failed},{group['share_shown']}>0)", "FALSE")
    let(group["bound_by"], f'IF({none_failed},"nonparametric",distribution_code)')
    # To as many figures as tell it from 100%, and rounded down.
    shown = f"(1-confidence)^(1/{group.tally['n']})"
    rounded = f"ROUNDDOWN({shown},2-INT(LOG10(1-{shown})))"
    let(group["share_shown"], f"IF(usable,{rounded},0)", "0")


def _name_lives(book: Book, group: Group) -> None:
    """The safe life under each assumption, or a dash."""
    given, borrowing = group["has_lives"], f"AND({group['has_lives']},{Earlier.given})"
    lives = {
        "rank_life": (given, group.fitted_life(law='"nonparametric"', scatter=Earlier.none)),
        "shape_life": (f"AND({given},has_shape)", group.weibayes()),
        "wider_life": (borrowing, group.fitted_life(scatter=Earlier.wider)),
    }
    for law in LAWS:
        lives[f"{law}_life"] = given, group.fitted_life(law=quoted(law), scatter=Earlier.none)
        lives[f"{law}_life_borrowed"] = borrowing, group.fitted_life(law=quoted(law))
    for name, (when, call) in lives.items():
        book.workings.let(group[name], f"IF({when},{call},{DASH})", DASH)


def _name_basis(book: Book, group: Group) -> None:
    """Which distribution the lives rule out, which the answer rests on, and which is drawn."""
    let, answer = book.workings.let, group["safe_life"]
    odds = let(group["log_odds"], "-".join(fit["log_likelihood"] for fit in group.fits.values()))
    ruled_out = first_of(
        (f"1*{odds}>=LN({RULED_OUT})", '"Weibull"'),
        (f"-{odds}>=LN({RULED_OUT})", '"lognormal"'),
        otherwise='"neither"',
    )
    let(group["ruled_out"], ruled_out, DASH)
    best_p = let(group["best_fit_p"], f"MAX({','.join(t['fit_p'] for t in group.tests.values())})")
    let(group["neither_fits"], f"1*{best_p}<{LEVEL}", "FALSE")
    passing = (
        f"OR(AND(ABS({odds})>LN({RULED_OUT}),ABS({odds})<LN({DROPPED})),"
        f"AND({group['neither_fits']},{best_p}>{BY_RANK},ISNUMBER({group['rank_life']})))"
    )
    let(group["in_passage"], passing, "FALSE")
    shape, error = (group.fits["weibull"][label] for label in ("shape", "shape_se"))
    is_far = f"ABS(LN(shape/{shape}))>2*{error}/{shape}"
    let(group["other_shape"], f"AND({group.tally['failures']}>1,{is_far})", "FALSE")

    def gives(law: str) -> str:
        own, borrowed = group[f"{law}_life"], group[f"{law}_life_borrowed"]
        return f"{answer}=IF({Earlier.given},{borrowed},{own})"

    basis = first_of(
        (group["by_shape"], '"Weibull"'),
        (group["by_passes"], BY_RANK_WORDS),
        (gives("lognormal"), '"lognormal"'),
        (gives("weibull"), '"Weibull"'),
        (f"{answer}={group['rank_life']}", BY_RANK_WORDS),
        (group["in_passage"], BETWEEN),
        otherwise='"Weibull"',
    )
    let(group["basis"], basis, DASH)
    is_weibull = f'OR({group["basis"]}="Weibull",distribution_code="weibull")'
    let(group["law"], f'IF({is_weibull},"Weibull","lognormal")', '"lognormal"')
