import pytest

from xlfatigue.books.importing import headings
from xlfatigue.sheet.vocabulary import LIFE_UNITS, SIZE_UNITS, STRESS_UNITS, Role

ROLES = {
    Role.STRESS: "Stress S [Mpa]|pseudo_stress_ksi|σa|Sa (MPa)|S|Δσ|Smax|StressAmplitude|Load (N)"
    "|load_kN|Spannungsamplitude|Oberspannung|Schwingbreite|Last [kN]|MPa|Stress (R = 0.1)|S_MPa"
    "|Stress amplitude, R=-1|Strain amplitude [%]|Stress level|log S|sigma_a in MPa",
    Role.CYCLES: "N|Nf|N_f|N [-]|Life|life_kcycles|Thousands of Cycles|No. of cycles|Load cycles"
    "|Cycles to failure or run-out|log N|lg(N)|Lastwechsel|Schwingspielzahl|Bruchlastspielzahl"
    "|Zyklen bis Bruch|Lebensdauer|cycles_specimen_01|Life at high temperature|Specimen life"
    "|Cycles (> = run-out)|Cycle count|Cycles before failure|Time to failure (h)|N x 1000",
    Role.SPECIMEN: "Specimen|Specimen No.|ID|No.|#|Nr.|Probe|Probennummer|S/N|Serial number|Test",
    Role.MARK: "runout|RunOut|Status|Censoring Indicator|Failed|Bruch|Durchläufer|Result|RO"
    "|broken?",
    Role.REMARK: "Comment|Bemerkung|Failure location|Bruchort",
    Role.GROUP: "Group|Treatment|Werkstoff|Batch|Batch no.|Series",
    Role.LENGTH: "crack_length_mm|a|a (mm)|2c|Risslänge|Crack size|a_mm",
    Role.DEPTH: "Crack depth (mm)|Risstiefe",
    Role.STRENGTH: "strength_kgf_mm2|Restfestigkeit|UTS",
    Role.PRIOR_CYCLES: "cycles_before_test|Prior cycles",
    Role.CONDITION: "R|Stress ratio|Min stress|Mean stress|Mittelspannung|Temperature [°C]|Kt",
    Role.OTHER: "Frequency (Hz)|Cycles per second|da/dN|Gauge length|Predicted life|Date",
    Role.UNKNOWN: "Untreated|Peened||x|400 MPa|Elongation (%)",
}


@pytest.mark.parametrize(
    ("heading", "role"), [(each, role) for role, text in ROLES.items() for each in text.split("|")]
)
def test_roles(heading, role):
    assert headings.meaning(heading).role is role


@pytest.mark.parametrize(
    ("scale", "spellings"),
    [
        (1e3, "kcycles|Thousands of Cycles|N (10³)|N × 10^-3|N/1000|Cycles (x1,000)|Life ('000s)"),
        (1e3, "Lastwechsel in Tsd.|kLW|Life [1e3 cycles]|kilocycles|Cycles (1000s)|cycles_k"),
        (1e3, "Nf (k)|Nf (×103)|Cycles (E3)"),
        (1e2, "Cycles x 100|Life (×100)|Hundreds of cycles"),
        (1e4, "Life (10^4 cycles)|Cycles (x10,000)|Life in tens of thousands"),
        (1e5, "N × 100 000|Cycles (hundred thousands)"),
        (1, "Life 100|Cycles (100)|Life 10000"),
        (1e6, "life_million_rev|Mcycles|Zyklen [Mio.]|N·10⁶|Cycles (M)"),
        (1, "Cycles|Life (1000 MPa)|Cycles (run-out at 10 million)|Cycles (max 10^6)|Life K"),
    ],
)
def test_multiples_of_a_cycle(scale, spellings):
    assert {each: headings.scale(each) for each in spellings.split("|")} == dict.fromkeys(
        spellings.split("|"), scale
    )


@pytest.mark.parametrize(
    ("heading", "measure"),
    [
        ("Stress range", "range"),
        ("Δσ [MPa]", "range"),
        ("Spannungsschwingbreite", "range"),
        ("Doppelamplitude", "range"),
        ("Stress pk-pk", "range"),
        ("Constant amplitude stress", ""),
        ("Δσ/2", "amplitude"),
        ("Sa", "amplitude"),
        ("Spannungsausschlag", "amplitude"),
        ("S_max", "maximum"),
        ("Stress", ""),
        ("Stress R=0.1", ""),
        ("S (R = -1)", ""),
    ],
)
def test_measures_of_stress(heading, measure):
    assert headings.measure(heading) == measure


@pytest.mark.parametrize(
    ("heading", "known", "unit"),
    [
        ("Stress S [Mpa]", STRESS_UNITS, "MPa"),
        ("σ in N/mm²", STRESS_UNITS, "N/mm²"),
        ("Force (N)", STRESS_UNITS, "N"),
        ("Stress", STRESS_UNITS, ""),
        ("a [µm]", SIZE_UNITS, "µm"),
        ("Length in mm", SIZE_UNITS, "mm"),
        ("length_m", SIZE_UNITS, "m"),
        ("a (in)", SIZE_UNITS, "in"),
        ("Life (h)", LIFE_UNITS, "hours"),
    ],
)
def test_units(heading, known, unit):
    assert headings.unit(heading, known) == unit
