"""Other curves through the same tests, beside the straight line."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.page import Content, Page
from xlfatigue.books.templates.kit.paper import StressLife
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, GREY, ORANGE, PURPLE
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.chart import NEAR_TESTS, curve
from xlfatigue.books.templates.psn.selection import SHOWN
from xlfatigue.core.sn.models import MODELS

_MODELS = {
    "basquin": ("Straight line", BLUE),
    "quadratic": ("Parabola", GREY),
    "stromeyer": ("One limit (Stromeyer)", GREEN),
    "random_limit": ("Scattered limit", PURPLE),
}
_LEVELS_DRAWN = 20


@dataclass(frozen=True)
class Rivals:
    tests: StressLife
    fits: dict[str, Spill]

    def curves(self, levels: Spill, when: str) -> list[Series]:
        """Each at the user's reliability, and the same read level by level."""
        tests, series = self.tests, []
        for name, (label, colour) in _MODELS.items():
            call = f"XF_SN_LIFE({self.fits[name].cells},{tests.levels},reliability)"
            series.append(curve(tests, label, call, when, "line", colour, NEAR_TESTS))
        mean, sd, stress = (levels.columns[each] for each in ("log10_mean", "log10_sd", "stress"))
        tests.sheet.caption("Level by level")
        life = tests.sheet.column(
            "life",
            _LEVELS_DRAWN,
            lambda at: f"IF({when},10^({mean[at]}-NORMSINV(reliability)*{sd[at]}),{NONE})",
        )
        life = tests.sheet.up_to(NEAR_TESTS, life)
        at_stress = tests.sheet.column("stress", life.rows, lambda at: f"{stress[at]}+0*{life[at]}")
        name = quoted("Level by level")
        return [*series, Series(name, life, at_stress, "stars", ORANGE, optional=True)]

    def show(self, page: Page) -> None:
        rows: list[list[Content]] = []
        for name, (label, _) in _MODELS.items():
            fit, parameters = self.fits[name], MODELS[name].shape.parameter_count or 0
            height = fit["log_likelihood"]
            lives = [f"XF_SN_LIFE({fit.cells},stress_quoted,{p})" for p in ("0.5", "reliability")]
            rows.append([quoted(label), parameters, height, f"2*{parameters}-2*{height}", *lives])
        headings = ["Parameters", "Log-likelihood", "AIC", "Median life", "{reliability:%} life"]
        page.table(
            ["Lives at {stress_quoted:#} {unit}", *headings],
            rows,
            ["label", "count", "fixed", "fixed", "number", "number"],
        )
        page.note(quoted("The lowest AIC fits best; a difference under about 2 means little."))
        for name, (label, _) in list(_MODELS.items())[1:]:
            fit = self.fits[name]
            remark = sentence(
                label + ": {remark}",
                remark=f'IF({fit.refused},"not fitted, since "&{fit.reason}&".",{fit.notes})',
            )
            page.note(first_of((f"OR({fit.refused},{fit.notes}<>{BLANK})", remark)), 2)


def fit_rivals(analysis: Analysis) -> Rivals:
    sheet = analysis.tests.sheet
    fits = {
        name: sheet.model(label, SHOWN.call("XF_SN_FIT", quoted(name)), "is_read")
        for name, (label, _) in list(_MODELS.items())[1:]
    }
    return Rivals(analysis.tests, {"basquin": analysis.line, **fits})
