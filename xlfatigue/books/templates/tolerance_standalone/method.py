"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Limit": (
        "mean − k·SD for the lower side and mean + k·SD for the upper, of the values or of "
        "their logarithms. B-basis is reliability 90% and A-basis 99%, both at 95% "
        "confidence."
    ),
    "Factor k": (
        "The exact noncentral t factor. The Workings sheet integrates the chance that the "
        "limit misses, by Gauss-Legendre quadrature, and solves for k by Newton's method. No "
        "limit is shown unless the search has converged."
    ),
    "Earlier scatter": (
        "The earlier SD is pooled with the sample's own by their degrees of freedom, or taken as "
        "exact if it has none. One value is then enough. It is refused if the new values scatter "
        "more than it allows (one-sided F test, 5%), but few values seldom show that."
    ),
    "By rank": (
        "The limit is one of the extreme values, chosen by the binomial distribution. It assumes "
        "no distribution, and takes 29 values for a B-basis and 299 for an A-basis."
    ),
    "Assumes": (
        "Independent values from one normal or lognormal population, with no run-outs. The "
        "distribution is taken on trust, far into a tail that the values do not reach. The "
        "tolerance workbook tests it, and allows for Weibull lives."
    ),
    "Runs in": ("Ordinary formulas of Excel 2016 only. It needs no add-in and has no macros."),
    "Source": (
        "The one-sided tolerance limit of Ren, Zhang, Jiang, Zhang and Sun (2012), A model "
        "for reliability and confidence level in fatigue statistical calculation, with the "
        "exact factor in place of their closed form."
    ),
}
