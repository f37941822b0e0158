"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Curves": (
        "Each series is fitted by a Weibull distribution. At one probability, the strengths "
        "of the virgin and the cycled series give β in R = S·exp(β·(Nf − N)/2), by least "
        "squares of 2·ln(R/S) on Nf − N through the origin. Nf is the life at that "
        "probability, where the strength has fallen to the applied stress S."
    ),
    "Estimators": (
        "BLUE and BLIE are the best linear unbiased and invariant estimators, computed from "
        "the moments of extreme-value order statistics. BLUE reproduces the paper."
    ),
    "Assumes": (
        "One crack that grows by Paris' law with exponent 2, and no run-outs. Only parts that "
        "survived the cycling were pulled, which flatters the later strengths. The curves are "
        "best estimates with no confidence level."
    ),
    "The ladder": (
        "Its second row fits the curve to the 95% lower Weibull bound of each series. Each bound "
        "holds on its own, but the curve may pass above one, so it is no bound itself. The last "
        "row needs no curve: it bounds the series that was cycled at least as long as you ask."
    ),
    "Checks": (
        "Each predicted life and strength is compared with the series that measured it. There is "
        "a caution if so many tests fell short of it that chance would give that under 5% of the "
        "time, if a curve is over 10% above a series, or if it starts over 10% from the virgin "
        "strength."
    ),
    "Source": (
        "Ling and Li, Study on the distribution rule of fatigue residual strength. In the "
        "example, the sixth life of series 2 is 217,000, which its rank and the paper's own "
        "fit require."
    ),
}
