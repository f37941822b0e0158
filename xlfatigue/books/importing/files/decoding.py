"""The bytes of a text file as text."""

import codecs
import re

from xlfatigue.books.importing.problems import ImportRefusal, Problem, plain_refusal
from xlfatigue.files import CommandError

_MARKED = (  # the mark of UTF-32 begins with that of UTF-16
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac-roman")  # Excel's three kinds of Western CSV
_USUAL_LETTERS = "äöüßÄÖÜé²³µ°±"
_NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
}
_SAVE_AS = "save the table as CSV or .xlsx"


def decode(name: str, content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, with plain line ends, and the encoding that it was read in.

    Digits are the same in every code page, so a wrong guess can spoil only names and words.
    """
    for start, kind in _NOT_TABLES.items():
        if content.startswith(start):
            raise CommandError(f"{name} is {kind}: {_SAVE_AS}")
    try:
        chosen = encoding or _detect(content)
        text = content.decode(chosen, "strict" if encoding else "replace")
    except LookupError as error:
        raise plain_refusal("flag", f"--encoding {encoding} is not known: try cp1252") from error
    except UnicodeError as error:
        raise plain_refusal(
            "flag", f"{name} is not in {encoding}: try another --encoding"
        ) from error
    text = text.replace("\ufeff", "").rstrip("\0\x1a")  # padding, and DOS's end of file
    sample = text[:4000]
    if len(re.findall(r"[\0-\x08\x0e-\x1a]", sample)) > 1 + len(sample) // 50:
        raise ImportRefusal(Problem(f"{name} is not a text file", _SAVE_AS, hint="give --encoding"))
    if re.match(r'\s*(?:<[?!a-zA-Z][^>]*>\s*<|\[?\s*\{\s*"|\[\s*\[)', sample):
        raise CommandError(f"{name} is HTML, XML or JSON: {_SAVE_AS}")
    return re.sub(r"\r{0,2}\n|\r", "\n", text), chosen


def _detect(content: bytes) -> str:
    for marks, encoding in _MARKED:
        if content.startswith(marks):
            return encoding
    sample = content[:4000]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[offset::2].count(0) > len(sample) / 4 > 5 * sample[1 - offset :: 2].count(0):
            return encoding
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    if sound >= broken:
        return "utf-8"
    return max(
        _CODE_PAGES,
        key=lambda page: sum(map(content.decode(page, "replace").count, _USUAL_LETTERS)),
    )
