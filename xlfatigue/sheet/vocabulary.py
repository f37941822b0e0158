"""The English and German words of headings, marks and labels, for cells and for files alike.

Each is a regular expression over lower-case words with single spaces. Words only suggest: what
they suggest is checked against the cells beside them before it is believed.
"""

import re
import unicodedata
from enum import Enum, auto

# Marks

FLAGS = {
    **dict.fromkeys(("1", "true", "yes", "y", "ja", "j", "wahr", "x", "*", "✓", "✔"), True),
    **dict.fromkeys(("0", "false", "no", "n", "nein", "falsch"), False),
}
LETTERS = {"s": True, "c": True, "d": True, "b": False}  # suspended, censored, Durchläufer, Bruch

STOPPED = (
    r"r[./ ]?o|r[au]n ?outs?|(?:right ?)?censored|susp(?:ended|ensions?)?|survived?|survivors?"
    r"|survival|unbroken|unfailed|intact|dnf|durch ?l(?:(?:ä|ae?)ufer)?|durchgelaufen|dl"
    r"|(?:rechts)?zensiert|überlebt|ungebrochen"
)
BROKE = (
    r"fail(?:ed|ures?|s)?|fractured?|broken?|break|ruptured?|bruch|gebrochen|ausfall|ausgefallen"
    r"|versagen|versagt"
)
NOT = r"(?:did not|didn['’]t|no|not|non|un|without|keine?|nicht|ohne) ?"
ENDED = (
    r"stopped|aborted|terminated|discontinued|no crack|abgebrochen|abbruch|gestoppt"
    r"|still running|ongoing|in progress|interrupted|läuft noch"
)
"""A test that was ended may be a run-out, or may have been spoilt."""
OUTCOME_HEADING = r"status|cens(?:or\w*)?|zensier\w+|outcome|event"
STATUS_HEADING = r"stat(?:us|e)|zustand|outcome|result|ergebnis|event"
"""Headings under which 1 is often a failure, as it is in R."""
UNSETTLING = (
    r"0 ?[=:] ?(?:yes|ja|true)|(?:yes|ja|true) ?[=:] ?0|1 ?[=:] ?(?:no|nein|false)"
    r"|(?:no|nein|false) ?[=:] ?1|(?:left|interval) ?censored|survival status"
    r"|mode|type|code|location|site|origin"
)
"""Beside these, a word for an outcome in a heading does not say what 1 means."""

# Text in place of a number

ENDLESS = r"inf|infinite|infinity|∞"
ESTIMATE = r"(?:ca|circa|approx|about|over|at least|etwa|über|ueber)[. ]*\d"
MISSING = r"[-–—]+|n[./]?a\.?|nan|null|none|k\. ?a\."
VIRGIN = ("virgin", "none", "static", "uncycled", "neu")

# Labels of rows under the tests

SUMMARIES = {
    "centre": r"mean|geomean|average|avg|median|mittel|mittelwert|mw|durchschnitt",
    "total": r"(?:sub)?totals?|sum|count|\w*summe|gesamt\w*|insgesamt|anzahl",
    "least": r"min|minimum",
    "most": r"max|maximum",
    "spread": r"s ?d|std|st ?dev|std ?dev|stdev [sp]|deviation|variance|cov|cv|variation|scatter"
    r"|stabw|\w*abweichung|streuung|varianz|sigma",
}
SUMMARY_SIGNS = {"centre": r"[Øø⌀]|x̄", "total": r"[Σ∑]|[nN] ?[=:]", "spread": r"s ?[=:]"}
SUMMARY_QUALIFIERS = (
    r"standard|geometric|geo|arithmetic|geom|log|log10|lg|grand|overall|sample|coefficient|of|all"
    r"|value|life|lives|cycles|n|stress|strength|specimens|tests|group|series|der|proben|percent"
    r"|lebensdauer|zyklen|\w|\d+"
)

# Headings


class Role(Enum):
    UNKNOWN = auto()
    STRESS = auto()
    CYCLES = auto()
    STRENGTH = auto()
    PRIOR_CYCLES = auto()
    PRIOR_STRESS = auto()
    BLOCK_STRESS = auto()
    BLOCK_CYCLES = auto()
    BLOCKS = auto()
    LENGTH = auto()
    DEPTH = auto()
    SPECIMEN = auto()
    GROUP = auto()
    MARK = auto()
    STOPPING_LIFE = auto()
    REMARK = auto()
    CONDITION = auto()
    """Something that changes life, such as the stress ratio, and that no template takes."""
    OTHER = auto()


_CYCLES = (
    r"[a-z]*cycles|[km]?cycle|kcyc|cyc|life|lives|lifetimes?|endurance|rev(?:olution)?s?"
    r"|reversals|\w*zykl\w+|\w*(?:last|schwing)spiel\w*|\w*lastwechsel\w*|\w*lebensdauer\w*|k?lw"
)
_STRESS = r"stress(?:es)?|\w*spannung\w*|sig(?:ma)?|tau|\w*schwingbreite|\w*schwingweite"
_LOAD = r"loads?|force|\w*kraft\w*|last\w*|belastung|strain|\w*dehnung\w*|torque|\w*moment|pressure"
_AMPLITUDE = (
    r"\w*amplitude|ampl?|alternating|\w*ausschlag\w*|(?:s|sig|sigma|stress|strain|eps|tau|f) ?a"
)
_RANGE = (
    r"range|\w*schwingbreite|\w*schwingweite|delta|ds|(?:s|sigma) ?r|do(?:uble|ppel) ?amplitude"
    r"|p(?:ea)?k? (?:to )?p(?:ea)?k?|peak to valley|^2 ?(?:s|sigma) ?a"
)
_MAXIMUM = r"max(?:imum|imal\w*)?|peak|ober\w+|(?:s|sig|sigma|f) ?(?:max|o)"
_COUNT = (
    r"counts?|\w*haeufigkeit|anzahl|qty|quantity|number (?:in state|of (?:units|parts|specimens))"
)
_LOG = r"(?:(?:log ?10|log|lg|ln) ?)?"


def _both(first: str, second: str) -> str:
    return rf"^(?=.*\b(?:{first})\b)(?=.*\b(?:{second})\b).*"


_RATIOS = r"(?<!aspect )ratio|\w*verhaeltnis|^r(?: value| wert)?$"
_MEANS = r"mittel(?:spannung|last|kraft)|^(?:s|sig|sigma|f) ?m(?:ean)?$|^mean$|"
_MEANS += _both("mean", f"{_STRESS}|{_LOAD}|s")
_MINIMA = r"unter(?:spannung|last|kraft)|[sf]min|^(?:valley|trough)s?|^(?:s|sigma) ?u$|"
_MINIMA += _both("min|minimum", f"{_STRESS}|{_LOAD}|s|f")
CONDITIONS = {"stress ratios": _RATIOS, "mean stresses": _MEANS, "minimum stresses": _MINIMA}

MEASURES = {"range": _RANGE, "amplitude": _AMPLITUDE, "maximum": _MAXIMUM}

ROLES = [  # The first that matches holds. Of two columns in one role, the lower rank is read.
    (Role.OTHER, 0, r"da dn|\w*rate|per (?:cycle|s|sec\w*|min\w*)|mm cycle|\w*frequen\w*|freq|hz"),
    (Role.OTHER, 0, r"predicted|calculated|fitted|expected|target|berechnet\w*|intensity|delta k"),
    (Role.OTHER, 0, r"diameter|durchmesser|width|breite|thickness|dicke|area|querschnitt|modulus"),
    (Role.OTHER, 0, r"(?:gauge|gage|specimen) length|(?:mess|proben)laenge|hardness|haerte|yield"),
    (Role.OTHER, 0, r"date|datum|timestamp|uhrzeit|year|operator|pruefer|rank|rang|probability"),
    (Role.CONDITION, 0, r"ratio|temp|\w*temperature?|k ?t|concentration"),
    (Role.CONDITION, 0, "|".join(CONDITIONS.values())),
    (Role.REMARK, 0, r"remarks?|comments?|notes?|bemerkung\w*|anmerkung\w*|kommentar\w*|notiz\w*"),
    (Role.REMARK, 0, r"location|site|origin|mode|bruch(?:ort|art|lage|stelle)|observations?"),
    (Role.STRENGTH, 0, r"residual strength|rest\w*festigkeit"),
    (Role.STRENGTH, 1, r"strengths?|\w*festigkeit|uts|^r ?m$"),
    (Role.PRIOR_STRESS, 0, r"cycled at|(?:prior|cycling|pre) stress|vorbelastung"),
    (Role.PRIOR_CYCLES, 0, _both("before|prior|pre|vor", _CYCLES) + r"(?<!failure)(?<!bruch)$"),
    (Role.PRIOR_CYCLES, 0, r"precycles|vor(?:last|schwing)spiel\w*"),
    (Role.BLOCK_STRESS, 0, _both("block|spectrum|kollektiv", f"{_STRESS}|amplitude")),
    (Role.BLOCK_CYCLES, 0, _both("block|spectrum|kollektiv", _CYCLES) + f"|^(?:{_COUNT})$"),
    (Role.STOPPING_LIFE, 0, r"max(?:imum)? cycles|cycles? limit|grenz\w*(?:spiel|zykl)\w*"),
    (Role.STOPPING_LIFE, 0, r"^(?:run ?out|durchlaeufer) (?:limit|cycles|life|at)"),
    (Role.CYCLES, 1, _both(r"initiation|\w*anriss\w*|first", f"{_CYCLES}|n") + r"|^n ?i$"),
    (Role.CYCLES, 0, _both("to|bis", _CYCLES)),
    (Role.CYCLES, 0, rf"{_CYCLES}|^{_LOG}2? ?n ?[fb]?(?: ?\d+)?$|^n (?:to|failure|bruch|x)"),
    (Role.CYCLES, 2, r"time to|hours|stunden|laufzeit|standzeit"),
    (Role.DEPTH, 0, r"depths?|\w*tiefe"),
    (Role.LENGTH, 0, r"lengths?|\w*laenge|crack size|rissgroesse"),
    (Role.STRESS, 3, _both(r"level|horizont|step", "no|nr|number|id")),
    (Role.STRESS, 0, _both(_AMPLITUDE, _STRESS) + r"|^s ?a$|spannungs(?:amplitude|ausschlag)"),
    (Role.STRESS, 1, rf"{_STRESS}|^{_LOG}(?:s|ds|delta s|s ?(?:r|o|max|eq))$"),
    (Role.STRESS, 2, rf"{_LOAD}|amplitude|^range$|^f ?(?:a|max)$"),
    (Role.LENGTH, 1, r"^(?:crack|riss|size|2 ?[ac]|a)$|^(?:crack|size|a) ?\d+ mm$"),
    (Role.MARK, 0, r"results?|ergebnis|befund|flag|indicator|^code$"),
    (Role.MARK, 0, r"termination|(?:stop|end) reason|(?:abschalt|abbruch)(?:grund|kriterium)"),
    (Role.GROUP, 0, r"groups?|gruppe|series?|\w*reihe|batch|lot|charge|heat|material|werkstoff"),
    (Role.GROUP, 0, r"alloy|treatment|\w*behandlung|variante?|surface|oberflaeche|finish|process"),
    (Role.GROUP, 1, r"cond(?:ition)?|env(?:ironment)?|\w*bedingung|\w*zustand"),
    (Role.GROUP, 1, r"state|type?|category|class"),
    (Role.SPECIMEN, 0, r"specimens?\d*|spec|samples?|coupon|proben?\w*|pruefling|pruefkoerper"),
    (Role.SPECIMEN, 1, r"id|no|nr|num|\w*number|\w*nummer|serial|s n|index|name|part|bauteil|pos"),
    (Role.SPECIMEN, 1, r"^(?:test|versuch|run|item|unit|row|unnamed \d+)$"),
    (Role.OTHER, 1, r"time|\w*zeit|duration|\w*dauer|machine|maschine|rig|level|lab"),
]
WHOLE_HEADINGS = {
    "life": rf"{_CYCLES}|time|age|nf?|\w*spielzahl|hours|days|weeks|months|years|km|miles|mileage"
    r"|flights",
    "stress": rf"{_STRESS}|{_LOAD}|amplitude|range|δ?[sσ] ?(?:a|max)?|mpa|ksi|kn",
    "events": r"failures|failed|returns|ausfälle",
    "strength": r"strengths?|uts|\w*festigkeit",
    "count": r"q(?:uanti)?ty|counts?|freq(?:uency)?|number|units|weight|anzahl|menge|stück",
    "name": r"id|no|nr|index|rank|serial|specimen|probe|batch|lot|group",
    "start": r"(?:from|start|begin|lower|left|intact|min|von)(?: (?:time|bound|cycles))?"
    r"|last (?:ok|good|check|inspect)\w*",
    "end": r"(?:to|end|until|upper|right|max|bis)(?: (?:time|bound|cycles))?"
    r"|failed by|found ?\w*",
    "condition": r"temp(?:eratur|erature)?|ratio|size|length|thickness",
}
"""A range in cells shows no more than its own columns, so only a whole heading counts there."""

TOPICS = {
    "baseline": r"un(?:treated|peened|coated|behandelt|gestrahlt)|baseline|referen[cz]e?|control"
    r"|before|as (?:received|welded|built|machined)",
    "batch": r"(?:batch(?:es)?|lots?|charge|heat|melt|schmelze|los)(?! treat)",
    "condition": r"cond(?:ition)?s?|env(?:ironment)?|\w*(?:bedingung|zustand)",
    "cumulative": r"\w*(?:[ck]umul|summen|exceed|ueberschreit)\w*|cum",
    "failure": r"\w*(?:fail|fract|bruch)\w*",
    "group": r"group|gruppe|series|batch|treated|[ab]",
    "invalid": r"invalid|not valid|void|excluded?|discard(?:ed)?|ungueltig",
    "level": r"level|niveau|horizont",
    "life": r"\w*(?:life|lives|lebensdauer)\w*|2?n ?f",
    "may count": r"^(?:freq(?:uency)?|number|units|weight|failures|(?:number|no) (?:of|fail).*)$",
    "modulus": r"\w*modul(?:us)?|^e(?: [gm]pa| ksi)?$",
    "numbering": r"(?:no|nr|number|id)$",
    "part of strain": r"(?:in)?(?:el|pl)ast\w*|(?:strain|eps|e) (?:a ?)?(?:e|el|p|pl)",
    "spectrum": r"\w*(?:block|spectrum|kollektiv|spektrum|histogram|rainflow)\w*",
    "strain": r"(?:micro)?strain|\w*dehnung\w*",
    "strain symbol": r"eps(?:ilon)?\w?",
    "stress": r"\w*(?:stress|load|uts|strength)\w*",
    "unit": r"(?:units?|einheit)$",
    "valid": r"^(?:valid|gueltig)$",
    "worked out": r"rank|rang|probability|\w*wahrscheinlichkeit",
}
"""What else a heading or a label may speak of. See `says`."""

STRESS_UNITS = {
    **{"m pa": "MPa", "g pa": "GPa", "k n": "kN"},
    **{unit.casefold(): unit for unit in ("MPa", "GPa", "kPa", "Pa", "ksi", "psi")},
    **{"n mm2": "N/mm²", "n mm 2": "N/mm²", "kgf mm2": "kgf/mm²", "kg mm2": "kgf/mm²"},
    **{unit.casefold(): unit for unit in ("kN", "kip", "lbf", "Nm", "bar", "N")},
    **{"kpsi": "ksi", "percent": "%", "u strain": "µε", "microstrain": "µε", "um m": "µε"},
}
SIZE_UNITS = {
    **{unit: unit for unit in ("mm", "cm", "m")},
    **{"um": "µm", "microns": "µm", "inch": "in", "inches": "in", "in": "in"},
}
LIFE_UNITS = {
    **dict.fromkeys(("cycles", "cycle", "cyc", "zyklen", "lw", "lastwechsel"), "cycles"),
    **dict.fromkeys(("rev", "revs", "revolutions", "umdrehungen"), "revolutions"),
    **dict.fromkeys(("h", "hr", "hrs", "hours", "stunden"), "hours"),
    **{unit: unit for unit in ("reversals", "blocks", "flights", "km")},
    **{unit: unit for unit in ("seconds", "minutes", "days")},
}
_SPELLED_OUT = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "μ": "u", "%": " percent ", "#": " no "}
    | {"σ": " sigma ", "τ": " tau ", "δ": " delta ", "∆": " delta ", "ε": " strain "}
)


def words(text: str) -> str:
    """A heading as plain lower-case words: "StressAmplitude_σa" is "stress amplitude sigma a"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text[:200]))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold().translate(_SPELLED_OUT)))


def says(topic: str, text: str) -> bool:
    return re.search(rf"\b(?:{TOPICS[topic]})\b", words(text)) is not None
