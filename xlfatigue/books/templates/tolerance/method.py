"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Safe life": (
        "A lower confidence bound on the life that the chosen share of parts outlasts. For "
        "lognormal lives it is 10^(mean − k·SD) of log10 life, with the exact factor k from "
        "the noncentral t distribution. With run-outs, or for Weibull lives, it comes from "
        "the integrated likelihood, in which a run-out counts as a life longer than its test."
    ),
    "Lognormal or Weibull": (
        "A few lives cannot tell the two apart, and a lognormal bound on Weibull lives is far too "
        "high. So the lower bound is reported, unless the likelihood of its distribution is 20 "
        "times under the other's; between 20 and 60 times the answer passes from one to the other. "
        "The paper takes lives as lognormal."
    ),
    "By rank": (
        "The bound is the life of one of the early failures, chosen by the binomial distribution, "
        "and assumes no distribution. It takes over as the smooth test's p-value falls from 0.05 "
        "to 0.01 for both distributions. With too few specimens for it, and p under 0.002, there "
        "is no answer."
    ),
    "Earlier scatter": (
        "The earlier SD of log10 life is pooled with each group's own by their degrees of freedom, "
        "or taken as exact if it has none. One specimen is then enough. It is refused if the new "
        "tests scatter more than it allows (one-sided, 5%), but few tests seldom show that: if the "
        "true SD is 1.5 times as wide, 95% confidence can be 40 to 60%."
    ),
    "No failures": (
        "n tests that all pass show a reliability of (1 − confidence)^(1/n) at the shortest of "
        "them. With fewer than two failures and an assumed Weibull shape, the safe life is the "
        "Weibayes bound, from χ² on 2r + 2 for r failures. It is only as good as that shape."
    ),
    "Closed forms": (
        "Ren's equation (7a) takes the SD as normal, which gives Natrella's formula, and the "
        "paper multiplies it by β, the factor that unbiases the SD. The printed (7b) has u_p "
        "and u_γ swapped under the root, so (7a) is solved instead. Neither form has a "
        "solution for very few specimens."
    ),
    "Plot and tests": (
        "Failures are plotted at their mean ranks, i/(n + 1), adjusted for run-outs; a row "
        "with a count is one point. Arrows mark the first and last run-out. The tests of fit and "
        "the F and t tests are on log life. With run-outs the last two are likelihood ratios, "
        "adjusted for the size of the groups."
    ),
    "Assumes": (
        "Independent specimens from one population at one stress, and that the distribution "
        "holds into a tail that so few specimens cannot show."
    ),
    "Source": (
        "Ren, Zhang, Jiang, Zhang and Sun (2012), A model for reliability and confidence "
        "level in fatigue statistical calculation."
    ),
}
