"""What the `inspection` template takes."""

from collections.abc import Mapping

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    RELIABILITY,
    Built,
    Data,
    Entry,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

_KSI, _INCH = 6.894757293168361, 25.4

Units = Mapping[str, tuple[str, float]]
"""For each code, its words and its size in MPa and mm."""
SIZE_UNITS: Units = {"mm": ("mm", 1), "m": ("m", 1000), "in": ("in", _INCH)}
RATE_UNITS: Units = {
    f"{code}/cycle": (f"{code}/cycle", size) for code, (_, size) in SIZE_UNITS.items()
}
STRESS_UNITS: Units = {"mpa": ("MPa", 1), "ksi": ("ksi", _KSI)}
K_UNITS: Units = {
    "mpa_m": ("MPa·√m", 1000**0.5),
    "mpa_mm": ("MPa·√mm", 1),
    "ksi_in": ("ksi·√in", _KSI * _INCH**0.5),
}
UNITS = {
    "rate_unit": RATE_UNITS,
    "k_unit": K_UNITS,
    "size_unit": SIZE_UNITS,
    "stress_unit": STRESS_UNITS,
    "toughness_unit": K_UNITS,
}
_SHAPES = {
    "surface": "Surface crack in a plate",
    "weld_toe": "Surface crack at a weld toe",
    "centre": "Centre crack (half length)",
    "edge": "Edge crack in tension",
    "bend": "Edge crack in bending",
    "constant": "Constant geometry factor",
}


def _unit(name: str, help: str, default: str | None = None) -> Setting:
    words = tuple(each for each, _ in UNITS[name].values())
    return Setting(name, help, "choice", default, tuple(UNITS[name]), words)


class _Inspection(Template):
    def build(self, data: Data | None = None, settings: Mapping[str, Entry] | None = None) -> Built:
        """Constants or a load of the user's own start from an empty workbook, so that no unit or
        size of the example can pass for theirs."""
        own = any((settings or {}).get(name) for name in ("paris_c", "paris_m", "stress_range"))
        return super().build(self.empty() if data is None and own else data, settings)


TEMPLATE = _Inspection(
    name="inspection",
    title="Crack growth life and inspection interval",
    tables=(
        Table(
            "load block",
            (
                Field("block_stress", "The stress range of each level of the block"),
                Field("block_cycles", "The cycles at that level in one block"),
            ),
            required=False,
        ),
    ),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting("looks", "The inspections wanted between the two sizes", "count", 2),
        Setting("paris_c", "The median Paris coefficient C", "positive"),
        Setting("paris_m", "The Paris exponent m", "positive"),
        _unit("rate_unit", "The unit of growth per cycle that C is for"),
        _unit("k_unit", "The unit of K that C is for; mpa_m is MPa*sqrt(m)"),
        Setting("log10_c_sd", "The SD of log10 C", "positive"),
        Setting("specimens", "The number of specimens behind C and its SD", "count"),
        Setting(
            "tested_from", "The least range of K tested, in the unit that C is for", "positive"
        ),
        Setting("tested_to", "The greatest range of K tested, in that unit", "positive"),
        _unit("size_unit", "The unit of the part's and the crack's sizes"),
        _unit("stress_unit", "The unit of the stresses", "mpa"),
        Setting("shape", "The kind of crack", "choice", None, (*_SHAPES,), (*_SHAPES.values(),)),
        Setting("factor", "The geometry factor Y, for shape constant", "positive"),
        Setting("thickness", "The plate's thickness, for a surface crack", "positive"),
        Setting("width", "The part's whole width", "positive"),
        Setting("attachment", "The attachment's length from toe to toe, for a weld", "positive"),
        Setting(
            "initial", "The size that an inspection can miss; a surface crack's depth", "positive"
        ),
        Setting("initial_length", "The whole length of that surface crack", "positive"),
        Setting("critical", "The size or depth at which the part fails", "positive"),
        Setting("stress_range", "The constant stress range, if there is no block", "positive"),
        Setting(
            "bending_share", "The share of a surface crack's range that is bending", "positive"
        ),
        Setting("max_stress", "The greatest stress, for the toughness", "positive"),
        Setting("toughness", "The critical K", "positive"),
        Setting("threshold", "The range of K under which a cycle does nothing", "positive"),
        _unit("toughness_unit", "The unit of the toughness and the threshold"),
    ),
    units={},
)
