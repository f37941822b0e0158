"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "The bound": (
        "Each specimen's cycles between the initial and the critical length are read from its "
        "record, taken as lognormal, and bounded with the exact tolerance factor. A record that "
        "ends early is a run-out. The law only fills in between readings and bridges gaps of up "
        "to half the life, and is then bent to the safe side by rules of xlfatigue's own. "
        "Details lists the lives."
    ),
    "The other rows": (
        "The table of assumptions gives the same life by the law, first with its constants taken "
        "as exact and then with the tolerance factor, and by a Weibull bound on the measured "
        "lives. The tests object to the law if its median is over 5% from theirs, or if they do "
        "not bear out its bound. They object to a distribution if its test of fit gives p "
        "under 0.05."
    ),
    "The law": (
        "dX/dN = D·Xⁿ, for length and for depth apart. Log rate is regressed on log size for "
        "each specimen, n is fixed at its mean, and log10 D is refitted and taken as normal. "
        "Integration gives the distributions of size and of life, the paper's (11) and (12). "
        "They take the law as exact, so read them beside its comparison with the records."
    ),
    "Geometry": (
        "With a geometry factor Y, X becomes Y²·X, which makes the law da/dN = C·ΔK^m with "
        "m = 2n. Y is that of ASTM E647 for compact and centre, of E399 for bend (span of four "
        "widths), and Tada's for edge. Where the unit of size is mm or m, the load is taken in N "
        "and ΔK is shown in MPa·√m. That the ligament stays elastic is not checked."
    ),
    "Limit state": (
        "A surface crack fails when the circle through its tips and its deepest point reaches "
        "the radius set by the critical length and depth, the paper's (13) to (18). Depth "
        "over length, k, is normal, and a crack so flat that it starts past the limit counts "
        "as failed. The answer is for length alone."
    ),
    "Assumes": (
        "The geometry and the constant-amplitude load of the tests, and cracks like those "
        "tested. For a part of another shape or load, run: xlfatigue new inspection --data "
        "THIS_FILE -o NEW_FILE."
    ),
    "Source": (
        "Zhang and Wang, Statistical analysis of the surface fatigue crack growth in welded "
        "joints. Their constants are for sizes in metres."
    ),
}
