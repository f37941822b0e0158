"""The rows of a model's table that the model does not use: remarks, or parameters to refuse."""

import re
import unicodedata
from collections.abc import Mapping

from xlfatigue.sheet import numerals
from xlfatigue.sheet.cells import Cell

_PARAMETERS = re.compile(
    r"[tnx] ?0|(?:m|k|b|slope|shape|scale|log ?(?:10)? ?[ac]) ?(?:2|\*)|second slope|gamma|shift"
    r"|offset|location(?: parameter)?|cut ?off(?: (?:limit|stress|cycles|life))?"
    r"|min(?:imum)? life|failure free(?: \w+)?|(?:safety|scatter) factor"
)
"""Parameters of other programs' models. No fit spills them, so they are refused under one too."""
_SHAPING = re.compile(
    r"\b(?:limit|knee|slope|exponent|threshold|cut ?off|factor|correction|param(?:eter)?|shift"
    r"|offset|endurance|transition|sensitivity|coefficient|constant|intercept|curvature|scatter"
    r"|shape|scale|cafl|vafl|dauer\w*festigkeit|knick\w*|eck\w*zahl|neigung|steigung|streu\w+"
    r"|term|knock ?down|multiplier|derating|miner|damage|haibach|plateau|asymptote|guaranteed"
    r"|(?:bend|break) ?point|\w*faktor|abminderung|schwellen?wert|ausfallfreie)\b"
    r"|^(?:minimum|se|nd|nk|reduction|delay)$|^n [a-z]$"
)
"""Words for what shapes a curve or a distribution."""
_NOT_SHAPING = re.compile(
    r"\b(?:(?:run ?out|confidence|elastic|test|cycle) limit|(?:notch|concentration) factor"
    r"|correlation coefficient|coefficient of (?:variation|determination)|constant amplitude"
    r"|offset yield)\b"
    r"|. (?:se|error|ci|lower|upper)\b"
)
_SYMBOL = re.compile(
    r"(?:\w{1,3}|log10|alpha|beta|gamma\w{0,2}|delta|theta|lambda|sigma|omega|kappa)\d*"
)
"""A parameter as it is written in a paper."""
_SHORT_WORDS = re.compile(
    r"to|of|at|doi|po|wo|row|tag|set|run|bar|ver|pos|jig|ply|dia|len|wt|rep|oil|yr|ed|tab|pp|doc|toe"
)
_LENGTH = re.compile(r"[(\[](?:mm|µm|μm|in)[)\]]")
_SYNONYMS = {
    **dict.fromkeys(("k", "m", "k1", "m1"), "slope"),
    **dict.fromkeys(("beta", "β"), "shape"),
    **dict.fromkeys(("eta", "η", "alpha", "α"), "scale"),
}
_MARKED = re.compile(r"#|(?:notes?|remarks?|comments?|info|bemerkung|anmerkung|kommentar)(?![a-z])")
_DESCRIPTIVE = re.compile(
    r"\b(?:source|ref(?:erence)?|report|paper|page|table|fig(?:ure)?|standard|class|category|fat"
    r"|year|date|rev(?:ision)?|version|edition|issue|id|no|nr|number|name|title|project|order|job"
    r"|drawing|part|serial|author|operator|lab|rig|machine|checked|material|alloy|grade|steel"
    r"|batch|heat|lot|series|specimens?|samples?|tests?|tested|points|failures?|run ?outs"
    r"|temp(?:erature?)?|humidity|environment|freq(?:uency)?|hz|ratio|kt|stress|load|units?"
    r"|thickness|diameter|roughness|surface|hardness|modulus|uts|rm|tensile|yield|strength"
    r"|reliability|confidence|survival|probability|likelihood|aicc?|bic|se|error|squared|b ?10"
    r"|cycles|mean|median|mttf|quelle|jahr|datum|werkstoff|charge|seite|proben|iso|din|en|eq|vol|rpm"
    r"|mm|mpa|ksi|kn|adj|dof|cov|max|day|age|use|by)\b"
    r"|^(?:r(?:\^?2|[aezp])?|r[pe] ?[0h].*|[teflpn]|p[fsü]|f[uy]|a5|rh|cl"
    r"|[sσ] ?[uy]t?s?|h(?:v|b|rc)\d*|ph|df|ad|ks|cv|qty"
    r"|[bl] ?(?:10|50)|\w+ p|n \w{2,}.*)$"
)
"""Words and symbols that describe the tests, their source or their fit."""
_WAYS = {
    r"thick|dicke|^t ?(?:ref|eff)$": "give XF_SN_STANDARD the thickness and its exponent, or "
    'type (thickness/25)^exponent as "stress_factor"',
    r"miner|damage": "give the Miner sum at failure to XF_VAL_LIFE, as damage",
    r"mean stress|sensitivity": "correct the stresses with XF_MEAN_STRESS",
    r"(?:life|scatter|design fatigue) factor|^dff$": "divide the life that results by it",
    r"fa[ck]tor|knock ?down|multiplier|derating|correction|abminderung|^gamma|^s[cf]f?$|^k[fms]$": (
        'give one row "stress_factor", which multiplies every stress'
    ),
}
"""By the words of a refused label, first match first."""


def is_remark(label: str) -> bool:
    """Whether a label describes the tests or their source, and so would change no prediction."""
    words = _words(label)
    if _MARKED.match(words):
        return True
    return not _shapes(words) and _DESCRIPTIVE.search(words) is not None


def is_ignored_parameter(label: str, value: Cell, *, fitted: bool, sized: bool) -> bool:
    """Whether an unused row gives a number that its author would expect to count.

    A fit spills many figures that describe it. In a typed table, a label in ordinary words is a
    remark unless they speak of a curve's shape, and a symbol is a parameter unless it is known.
    A length is a specimen's, unless the model is `sized` itself.
    """
    if value is None or value == 0:
        return False
    if _PARAMETERS.fullmatch(words := _words(label)):
        return not isinstance(value, str) or numerals.starts_like_number(value)
    if fitted or is_remark(label):
        return False
    if isinstance(value, str) and not numerals.readings(value):
        is_rule = value.casefold() in ("infinite", "haibach")
        return _shapes(words) and (is_rule or numerals.starts_like_number(value))
    if not isinstance(value, str | float):
        return False
    return _shapes(words) or (_is_symbol(label) and (sized or not _LENGTH.search(label)))


def way_to_apply(label: str) -> str | None:
    """How to get the effect that a row under an S-N curve asks for, if there is a way."""
    words = _words(label)
    return next((way for asks, way in _WAYS.items() if re.search(asks, words)), None)


def restates(label: str, value: Cell, parameters: Mapping[str, object]) -> bool:
    """Whether a row gives a parameter again under its usual symbol, as k = 5 beside slope -5."""
    given = parameters.get(_SYNONYMS.get(_words(label), ""))
    return isinstance(given, float) and value in (given, -given)


def _is_symbol(label: str) -> bool:
    """Whether a label has no ordinary word, or joins a symbol on as log10_c_sd does."""
    parts = re.findall(r"\w+", _words(label))
    symbols = [bool(_SYMBOL.fullmatch(part) and not _SHORT_WORDS.fullmatch(part)) for part in parts]
    return any(symbols) and (all(symbols) or re.fullmatch(r"\w+_\w+", label) is not None)


def _shapes(words: str) -> bool:
    return bool(
        _PARAMETERS.fullmatch(words) or (_SHAPING.search(words) and not _NOT_SHAPING.search(words))
    )


def _words(label: str) -> str:
    plain = unicodedata.normalize("NFKC", label[:200]).casefold()
    bare = re.sub(r"(?<=.)[(\[].*", "", plain).replace("γ", "gamma")
    return re.sub(r"[\s_\-‐-–.:]+", " ", bare).strip()
