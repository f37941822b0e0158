"""A user's lives and strengths, sorted into the seven series of Ling and Li's Table 1."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, repeat

from xlfatigue.books.templates.spec import Data, Entry, LeftOut
from xlfatigue.files import CommandError

SERIES = range(1, 8)
VIRGIN = 1
PROGRAMMES = {1: (2, 3, 4), 2: (5, 6, 7)}
"""For each cyclic stress: its series of lives, and its two series of strengths."""


def as_series(data: Data) -> Data:
    """The columns series_1 to series_7, with each stress and count of cycles as a setting.

    A count of cycles that the settings already give keeps its series, even an empty one.
    """
    columns: defaultdict[str, list[Entry]] = defaultdict(list)
    specimens: defaultdict[str, list[str | None]] = defaultdict(list)
    settings = dict(data.settings)

    def add(series: int, value: Entry, name: str | None) -> None:
        columns[f"series_{series}"].append(value)
        specimens[f"series {series}"].append(name)

    stresses = sorted(set(data.column("stress")), key=_number)
    if len(stresses) > len(PROGRAMMES):
        raise CommandError(
            f"the residual_strength template holds lives at 2 stresses, not {len(stresses)}: "
            "make a workbook for each pair"
        )
    programme = dict(zip(stresses, PROGRAMMES, strict=False))
    settings.update({f"stress_{number}": stress for stress, number in programme.items()})
    lives = zip(data.column("stress"), data.column("life"), strict=True)
    for (stress, life), name in zip(lives, _names(data, "lives"), strict=False):
        add(PROGRAMMES[programme[stress]][0], life, name)

    strengths = data.column("strength")
    cycled_at = data.column("cycled_at") or [None] * len(strengths)
    names = islice(_names(data, "strengths"), len(strengths))
    rows = zip(data.column("cycles"), cycled_at, strengths, names, strict=True)
    for cycles, stress, strength, name in sorted(rows, key=lambda row: _number(row[0])):
        series = VIRGIN if cycles == 0 else _place(cycles, _programme(stress, programme), settings)
        add(series, strength, name)
    return replace(
        data,
        columns=dict(columns),
        settings=settings,
        specimens=dict(specimens),
        left_out=_left_out(data, programme, settings),
    )


def _names(data: Data, table: str) -> Iterator[str | None]:
    return chain(data.specimens.get(table, ()), repeat(None))


def _left_out(
    data: Data, programme: dict[Entry, int], settings: dict[str, Entry]
) -> dict[str, list[LeftOut]]:
    """A test that belongs to no series is listed by its name and reason, under the first."""
    found: defaultdict[str, list[LeftOut]] = defaultdict(list)
    for test in data.left_out.get("lives", ()):
        at = programme.get(test.values.get("stress"))
        series = PROGRAMMES[at or 1][0]
        value = test.values.get("life") if at else None
        found[f"series {series}"].append(replace(test, values={f"series_{series}": value}))
    for test in data.left_out.get("strengths", ()):
        cycles, stress = test.values.get("cycles"), test.values.get("cycled_at")
        cycled = PROGRAMMES[programme.get(stress, 1)][1:]
        matches = (each for each in cycled if cycles and settings.get(f"cycles_{each}") == cycles)
        series = next(matches, VIRGIN)
        value = test.values.get("strength") if series != VIRGIN or cycles == 0 else None
        found[f"series {series}"].append(replace(test, values={f"series_{series}": value}))
    return dict(found)


def _number(entry: Entry) -> float:
    if not isinstance(entry, int | float):
        raise CommandError(
            "every life needs its stress, and every strength its cycles (0 if virgin)"
        )
    return entry


def _programme(stress: Entry, programme: dict[Entry, int]) -> int:
    if stress is None and len(programme) <= 1:
        return 1
    if stress is None:
        raise CommandError(
            "the lives are at two stresses: give each strength the stress it was cycled at"
        )
    if stress not in programme:
        raise CommandError(
            f"there are strengths after cycling at {stress}, but no lives at that stress: add them"
        )
    return programme[stress]


def _place(cycles: Entry, programme: int, settings: dict[str, Entry]) -> int:
    for series in PROGRAMMES[programme][1:]:
        if settings.setdefault(f"cycles_{series}", cycles) == cycles:
            return series
    raise CommandError(
        "the residual_strength template holds strengths after 2 counts of cycles at each stress: "
        "for more, use XF_RESIDUAL_FIT"
    )
