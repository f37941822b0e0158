"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Design values": (
        "Lower confidence bounds on the life at each stress, labelled reliability/confidence. The "
        "design stress is the one whose design life is the life quoted. No safety factor is in "
        "them, and each holds by itself."
    ),
    "What is assumed": (
        "The usual method takes a straight line with one lognormal scatter. It is exact with no "
        "run-outs, but only if that is true, and few tests seldom show that it is not. Any smooth "
        "curve (model auto, xlfatigue's own method) allows for a bend, for a scatter that changes "
        "and for a fatigue limit that scatters. A Weibull tail (auto+weibull) also lets the "
        "weakest parts be weaker than a lognormal law has them. All assume one mode of failure, "
        "and none is known to hold outside the tested levels."
    ),
    "Do the tests object?": (
        "They are tested for a bend, a scatter that changes, more run-outs than the failures "
        "explain, and levels off the line (ASTM E739); a p under 0.02 objects. A tail is favoured "
        "if it gains 1.6 in log-likelihood. Few tests can miss much, so No proves nothing."
    ),
    "Earlier scatter": (
        "An SD of log10 life from earlier tests, at the middle of the tested levels. It is pooled "
        "with these tests' own unless it is taken as exact, and refused if they scatter more than "
        "it allows. Few tests seldom show that, so the report also gives the answer without it, "
        "and with an SD a quarter wider."
    ),
    "Series": (
        "Each name, and each stress ratio, is a series with design values of its own, unless you "
        "pool them. Gains are in median strength, between parallel straight lines through all the "
        "series, with Fieller's interval. The assumptions and Details are for the series shown in "
        "full. The named results design_life, straight_line_life and design_strength are always "
        "of all the tests together."
    ),
    "Stress ratios": (
        "Walker's line takes life as a power of Smax·(1 − R)^exponent. It is a best estimate, and "
        "with only two ratios nothing checks it between them."
    ),
    "Median and P-S-N curves": (
        "Best estimates, where P is the probability of survival. With any smooth curve they are "
        "drawn from the straight line, or from a curve that allows for what the tests hold "
        "against it. A run-out counts as a life longer than its test."
    ),
    "Wöhler parameters": (
        "Life falls as stress to the power k above the knee, which the run-outs place. "
        "TN and TS are the ratios of the 90% to the 10% life and strength."
    ),
    "Sun's pooling": (
        "Every life is moved to one stress along N = A·Sᵃ, with the slope a that makes their "
        "variance least, and percentiles are read from the pooled lives. With run-outs, the "
        "same line is fitted by maximum likelihood."
    ),
    "Other curves": (
        "A parabola bends. Stromeyer's curve has one fatigue limit, and Pascual and Meeker's lets "
        "that limit scatter between parts. Level by level, each stress has its own mean and SD."
    ),
    "Source": (
        "Sun, Zhang, Xie and Hong, A statistical analytical method for fatigue reliability "
        "containing very-high-cycle fatigue regime. The A of their Table 1 is for stress in "
        "Pa."
    ),
}
