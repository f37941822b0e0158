"""Chart axes that follow the data.

Excel starts an automatic log axis at 1 and ends it on a power of ten, and has no probability axis.
So lives are plotted in units of a power of ten that a formula picks, the axes for stress and
probability are ruled by formulas, and each tick of the three is a small series named by a cell.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from xlfatigue.books.templates.kit.formulas import BLANK, first_of, sentence, with_separators
from xlfatigue.books.templates.kit.workings import Workings

_FAILED = (0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999)
PAPER_EDGES = (0.0004, 0.9996)
_STRESS_TICKS = 11
_LIFE_TICKS = 9
_FINE = (1, 1.5, 2, 3, 4, 5, 7)
BARE = {
    "min": 0,
    "max": 1,
    "label_position": "none",
    "major_tick_mark": "none",
    "major_gridlines": {"visible": False},
}
"""The options of an axis that formulas label."""


@dataclass(frozen=True)
class Axis:
    """A scale, worked out for one chart's data."""

    title: str
    options: dict[str, Any]
    place: Callable[[str], str]
    """From a value to where it is plotted."""
    outside: str
    """Where a series with no points goes, which for one axis of each chart is out of sight."""
    ends: tuple[str, str] = ("", "")
    ticks: Sequence[tuple[str, str]] = field(default=())
    """The cells that hold each tick's label and position."""
    is_ruled: bool = False
    """It runs from 0 to 1, and its ticks take the place of gridlines."""
    is_log: bool = False
    is_probability: bool = False

    def along(self, share: float) -> str:
        """The place that lies this share of the way along an axis that has `ends`."""
        low, high = self.ends
        return f"{high}^{share}" if self.is_log else f"{low}+{share}*({high}-{low})"


Scale = Callable[[Workings, str], Axis]
"""Takes the sheet for its formulas, and the ranges that will be plotted on it."""


def free(title: str) -> Scale:
    """An automatic axis, which cannot hide an empty series: the other axis must."""
    return lambda sheet, values: Axis(sentence(title), {}, str, f"MIN({values})")


def from_zero(title: str) -> Scale:
    def scale(sheet: Workings, values: str) -> Axis:
        below = f"IF(MAX({values})>0,-MAX({values})/20,-1)"
        return Axis(sentence(title), {"min": 0}, str, below)

    return scale


def bounded(title: str, low: float, high: float, number_format: str) -> Scale:
    options = {"min": low, "max": high, "num_format": number_format}
    return lambda sheet, values: Axis(sentence(title), options, str, str(2 * low - high))


def decades(title: str) -> Scale:
    """A horizontal log axis, for a chart whose other axis is ruled."""

    def scale(sheet: Workings, values: str) -> Axis:
        first = sheet.value("first power of ten", f"IFERROR(INT(LOG10(MIN({values}))),0)")
        unit = sheet.value("unit of axis", f"10^{first}")
        span = sheet.value("decades", f"IFERROR(MAX(1,ROUNDUP(LOG10(MAX({values}))-{first},0)),1)")
        # Just short of its power of ten, so that the axis is not extended by a decade.
        end = sheet.value("end of axis", f"0.9999*10^{span}")
        sheet.caption("Life axis")
        stride = f"ROUNDUP({span}/{_LIFE_TICKS - 1},0)"
        number = sheet.constants("number", range(_LIFE_TICKS))
        steps = sheet.column("decade", _LIFE_TICKS, lambda at: f"{number[at]}*{stride}")
        powers = sheet.column("power", _LIFE_TICKS, lambda at: f"{first}+{steps[at]}")
        labels = sheet.column(
            "label",
            _LIFE_TICKS,
            lambda at: f"IF({steps[at]}>{span},{BLANK},{_power_of_ten(powers[at])})",
        )
        places = sheet.column("place", _LIFE_TICKS, lambda at: f"MIN(10^{steps[at]},{end})")
        ticks = [(labels.fixed(at), places.fixed(at)) for at in range(_LIFE_TICKS)]
        options = {"log_base": 10, "min": 1, "label_position": "none", "major_tick_mark": "none"}
        return Axis(
            sentence(title),
            options,
            lambda value: f"{value}/{unit}",
            "1",
            ("1", end),
            ticks,
            is_log=True,
        )

    return scale


def _power_of_ten(power: str) -> str:
    """Such as 0.1, 100 or 10⁷."""
    tens, units = (
        f'MID("⁰¹²³⁴⁵⁶⁷⁸⁹",{digit}+1,1)' for digit in (f"INT({power}/10)", f"MOD({power},10)")
    )
    return first_of(
        (f"OR({power}<-4,{power}>99)", f'"1E"&{power}'),
        (f"{power}<3", f"FIXED(10^{power},MAX(0,-{power}))"),
        otherwise=f'"10"&IF({power}>9,{tens},"")&{units}',
    )


def ruled_log(title: str) -> Scale:
    """A log axis with round ticks: in even steps, or over a wide range by 1, 2, 5 or finer."""

    def scale(sheet: Workings, values: str) -> Axis:
        low = sheet.value("lowest", f"IF(MIN({values})>0,0.99*MIN({values}),1)")
        high = sheet.value("highest", f"IF(MIN({values})>0,1.01*MAX({values}),10)")
        eighth = sheet.value("an eighth of the range", f"({high}-{low})/8")
        step = sheet.value("step", _one_two_five(sheet.value("its rung", f"{_rung(eighth)}+1")))
        rung = sheet.value("first rung", _rung(low))
        stride = sheet.value("stride", f"ROUNDUP(({_rung(high)}+1-{rung})/{_STRESS_TICKS - 1},0)")
        fine = sheet.value("first fine rung", _fine_rung(low))
        is_fine = sheet.value("fine rungs suffice", f"{_fine_rung(high)}+1-{fine}<{_STRESS_TICKS}")
        sheet.caption("Log axis")
        number = sheet.constants("number", range(_STRESS_TICKS))
        own = sheet.upcoming(_STRESS_TICKS)

        def tick(at: int) -> str:
            even = f"(INT({low}/{step})+{number[at]})*{step}"
            finer = _fine(f"({fine}+{number[at]})")
            wide = _one_two_five(f"({rung}+{number[at]}*{stride})")
            formula = f"IF({high}<3.5*{low},{even},IF({is_fine},{finer},{wide}))"
            return f"IF({own[at - 1]}>={high},{own[at - 1]},{formula})" if at else formula

        def label(at: int) -> str:
            words = sentence("{tick:#}", tick=ticks[at]) + '&""'
            return f"IF({ticks[at]}={ticks[at - 1]},{BLANK},{words})" if at else words

        def place(value: str) -> str:
            return (
                f"LN({value}/{ticks.fixed()})/LN({ticks.fixed(_STRESS_TICKS - 1)}/{ticks.fixed()})"
            )

        ticks = sheet.column("tick", _STRESS_TICKS, tick)
        return _ruled(sheet, title, _STRESS_TICKS, label, lambda at: ticks[at], place)

    return scale


def linear(title: str, *, from_zero: bool = False) -> Scale:
    """A linear axis with round ticks that hugs its values, as one of strengths should."""

    def scale(sheet: Workings, values: str) -> Axis:
        least = f"MIN(0,{values})" if from_zero else f"MIN({values})"
        spread = f"MAX({values})-{least}"
        margin = sheet.value("margin", f"IF({spread}>0,{spread},MAX(1,ABS({least})))/50")
        low = sheet.value("lowest", f"IF({least}<0,{least}-{margin},MAX(0,{least}-{margin}))")
        high = sheet.value("highest", f"MAX({values})+{margin}")
        rung = sheet.value("its rung", f"{_rung(f'(({high}-{low})/{_STRESS_TICKS - 2})')}+1")
        step = sheet.value("step", _one_two_five(rung))
        sheet.caption("Linear axis")
        number = sheet.constants("number", range(_STRESS_TICKS))
        own = sheet.upcoming(_STRESS_TICKS)

        def tick(at: int) -> str:
            formula = f"(INT({low}/{step})+{number[at]})*{step}"
            return f"IF({own[at - 1]}>={high},{own[at - 1]},{formula})" if at else formula

        def label(at: int) -> str:
            words = with_separators(f"ROUND({ticks[at]},1-INT(LOG10({step})))") + '&""'
            return f"IF({ticks[at]}={ticks[at - 1]},{BLANK},{words})" if at else words

        def place(value: str) -> str:
            return f"({value}-{ticks.fixed()})/({ticks.fixed(_STRESS_TICKS - 1)}-{ticks.fixed()})"

        ticks = sheet.column("tick", _STRESS_TICKS, tick)
        return _ruled(sheet, title, _STRESS_TICKS, label, lambda at: ticks[at], place)

    return scale


def probability(weibull: str = "FALSE") -> Scale:
    """Normal probability paper, or Weibull paper while the condition `weibull` holds."""

    def score(share: object) -> str:
        normal = f"NORMSINV({share})"
        return normal if weibull == "FALSE" else f"IF({weibull},LN(-LN(1-{share})),{normal})"

    def scale(sheet: Workings, values: str) -> Axis:
        bottom = sheet.value("bottom of paper", score(PAPER_EDGES[0]))
        height = sheet.value("height of paper", f"{score(PAPER_EDGES[1])}-{bottom}")
        sheet.caption("Probability axis")
        axis = _ruled(
            sheet,
            "Probability of failure",
            len(_FAILED),
            lambda at: sentence("{share:%}", share=str(_FAILED[at])),
            lambda at: str(_FAILED[at]),
            lambda share: f"({score(share)}-{bottom})/{height}",
        )
        return replace(axis, is_probability=True)

    return scale


def _ruled(
    sheet: Workings,
    title: str,
    count: int,
    label: Callable[[int], str],
    value: Callable[[int], str],
    place: Callable[[str], str],
) -> Axis:
    labels = sheet.column("label", count, label)
    heights = sheet.column("height", count, lambda at: place(value(at)))
    ticks = [(labels.fixed(at), heights.fixed(at)) for at in range(count)]
    return Axis(sentence(title), BARE, place, "-1", ("0", "1"), ticks, is_ruled=True)


def _rung(value: str) -> str:
    """The place in 1, 2, 5, 10, 20 ... of the last number that is not above `value`."""
    power = f"INT(LOG10({value}))"
    return f"3*{power}+({value}>=2*10^{power})+({value}>=5*10^{power})"


def _fine_rung(value: str) -> str:
    """As `_rung`, along 1, 1.5, 2, 3, 4, 5, 7, 10 ..."""
    power = f"INT(LOG10({value}))"
    above = "+".join(f"({value}>={each}*10^{power})" for each in _FINE[1:])
    return f"{len(_FINE)}*{power}+{above}"


def _fine(rung: str) -> str:
    steps = len(_FINE)
    return f"CHOOSE(MOD({rung},{steps})+1,{','.join(map(str, _FINE))})*10^INT({rung}/{steps})"


def _one_two_five(rung: str) -> str:
    return f"CHOOSE(MOD({rung},3)+1,1,2,5)*10^INT({rung}/3)"
