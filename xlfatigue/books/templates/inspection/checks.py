"""What the workbook asks for before it answers, and what it cautions about after."""

from xlfatigue.books.templates.inspection.growth import Growth
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence, why
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.core.crack.surface import LIMITS

_NEEDED = {
    'OR(paris_c="",paris_m="")': "Enter the Paris constants C and m under Settings.",
    'OR(rate_unit="",k_unit="")': "Choose the two units that C is for: of growth, and of K.",
    'size_unit=""': "Choose the unit of the sizes under Settings.",
    'shape=""': "Choose the kind of crack under Settings.",
    'AND(is_constant,factor="")': "Enter the geometry factor Y.",
    'AND(NOT(is_constant),width="")': "Enter the part's whole width.",
    'AND(is_surface,thickness="")': "Enter the plate's thickness.",
    'AND(at_weld,attachment="")': "Enter the attachment's length, from toe to toe.",
    'initial=""': "Enter the crack size that an inspection can miss.",
    'AND(is_surface,initial_length="")': "Enter the whole length of the crack that can be missed.",
    'AND(NOT(has_block),stress_range="")': (
        "Enter a stress range under Settings, or a load block on the Data sheet."
    ),
    'AND(has_block,stress_range<>"")': (
        "There is both a stress range under Settings and a block on the Data sheet: clear one."
    ),
    "N(bending_share)>1": "Enter the share of bending as a fraction, 1 at most.",
    'AND(toughness="",critical="")': "Enter a toughness, a critical size, or both.",
    'AND(has_toughness,max_stress="")': "Enter the greatest stress, which the toughness needs.",
    'AND(COUNT(toughness,threshold)>0,toughness_unit="")': (
        "Choose the unit of the toughness and the threshold."
    ),
    'AND(critical<>"",N(critical)<=initial)': (
        "Enter a critical size above the size that an inspection can miss."
    ),
    "AND(is_surface,N(critical)>N(thickness))": "Enter a critical depth within the thickness.",
    'AND(is_surface,critical="",initial>=0.8*N(thickness))': (
        "The crack that can be missed is deeper than 0.8 of the thickness: check both."
    ),
    "OR(looks<1,looks<>INT(looks))": "Enter a whole number of looks, 1 or more.",
}
_UNUSED = {
    "the geometry factor": 'factor<>"",NOT(is_constant)',
    "the attachment": 'attachment<>"",NOT(at_weld)',
    "the crack's length": 'initial_length<>"",NOT(is_surface)',
    "the share of bending": 'bending_share<>"",NOT(is_surface)',
    "the width": 'width<>"",is_constant',
    "the threshold": 'threshold<>"",is_surface',
}
_OF_EXAMPLE = {
    "paris_c": "C",
    "log10_c_sd": "its SD",
    "specimens": "the specimens",
    "thickness": "the thickness",
    "width": "the width",
    "initial": "the size missed",
    "initial_length": "its length",
    "max_stress": "the greatest stress",
    "toughness": "the toughness",
}


def name_ready(book: Book) -> None:
    """Name what is still `wanted` under Settings, and `ready` for when nothing is."""
    book.has("has_block", "block_stress", "block_cycles")
    wanted = first_of(*((when, quoted(words)) for when, words in _NEEDED.items()))
    book.workings.let("wanted", wanted, quoted("Check the settings."))
    book.workings.let("ready", f"AND(usable,wanted={BLANK})", "FALSE")


def prompts() -> list[Case]:
    return [
        ("NOT(ready)", "wanted"),
        (
            "ISERROR(equivalent_range)",
            sentence("No result from the block: {reason}.", reason=why("equivalent_range")),
        ),
        (
            "IF(ISNUMBER(breaks_at),breaks_at<=initial,FALSE)",
            sentence(
                "No result: K reaches the toughness at {breaks_at:#} {size_unit_words}, so a crack "
                "that an inspection can miss already breaks the part."
            ),
        ),
        ("ISERROR(median_life)", sentence("No result: {reason}.", reason=why("median_life"))),
        (
            "NOT(grows)",
            quoted(
                "No interval follows: every stress range is under the threshold at the size that "
                "can be missed, so the crack does not grow. Clear the threshold for the life "
                "without it."
            ),
        ),
    ]


def cautions(book: Book, growth: Growth) -> list[Case]:
    surface = growth.surface
    unused = "&".join(f'IF(AND({when}),{quoted(", " + name)},"")' for name, when in _UNUSED.items())
    book.workings.let("unused", f"MID({unused},3,999)&{BLANK}", BLANK)
    worded = {
        # Metals give about 1e-8 to 3e-6 m there, and a slip of units is a factor of 30 or more.
        "OR(rate_at_20<5E-9,rate_at_20>1E-5)": (
            "At ΔK = 20 MPa·√m these constants give {rate_in_mm:#} mm a cycle, which is unusual "
            "for a metal: check the units of C."
        ),
        "IF(has_toughness,OR(toughness_in_metres<10,toughness_in_metres>300),FALSE)": (
            "A toughness of {toughness_in_metres:#} MPa·√m is unusual for a metal: check its unit."
        ),
        'IF(threshold="",FALSE,OR(threshold_in_metres<0.5,threshold_in_metres>15))': (
            "A threshold of {threshold_in_metres:#} MPa·√m is unusual for a metal: check its unit."
        ),
        "NOT(scatters)": "No scatter of C is given, so no reliability is claimed.",
        'OR(first_k<0.99*N(tested_from),AND(tested_to<>"",last_k>1.01*N(tested_to)))': (
            "ΔK runs from {first_k:#} to {last_k:#} {k_unit_words}, beyond the range tested, so "
            "the law is extrapolated."
        ),
        "AND(has_toughness,N(max_stress)<largest_range)": (
            "The greatest stress is under the largest range. That is right only if part of the "
            "cycle is compressive."
        ),
        "threshold_gain>2": (
            "The threshold makes the life {threshold_gain:#} times as long, and is taken as exact."
        ),
        "AND(has_block,interval<10*cycles_in_block)": (
            "The interval is under ten blocks, so the order of the loads matters."
        ),
        f"unused<>{BLANK}": "Not used for this kind of crack: {unused_words}.",
    }
    outside = [
        (
            surface.has(limit.code),
            sentence(
                f"At a depth of {{depth:#}} {{size_unit_words}} the crack is {limit.past}, which "
                "is outside the range of the formula for K.",
                depth=f"{surface.figure(limit.code, 'depth')}/to_used",
            ),
        )
        for limit in LIMITS
    ]
    weld = "The weld-toe factor has not been checked against any outside value."
    cases = [
        *((when, sentence(words, unused_words="TRIM(unused)")) for when, words in worded.items()),
        *outside,
        (surface.has("weld_toe_unchecked"), quoted(weld)),
        *_example_left(book),
    ]
    return [(f"AND(answered,{when})", words) for when, words in cases]


def _example_left(book: Book) -> list[Case]:
    """Here the settings are the data, so those of the example must not pass for the user's."""
    if not book.is_example:
        return []
    same = {
        words: f"({name}={book.data.settings[name]:.15G})" for name, words in _OF_EXAMPLE.items()
    }
    listed = "&".join(f'IF({when},{quoted(", " + words)},"")' for words, when in same.items())
    count = book.workings.let("settings_of_example", "+".join(same.values()), "0")
    mixed = f'{count}>0,OR({count}<{len(same)},NOT(is_example)),data_source=""'
    words = "Still as in the example: {left}. If that is right, enter the source of the data."
    return [(mixed, sentence(words, left=f"MID({listed},3,999)"))]
