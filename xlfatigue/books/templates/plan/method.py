"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "The question": (
        "A design life is a lower confidence bound, so it lies under the true life: far under with "
        "few specimens. This workbook takes your curve as true, and finds the design life that "
        "each plan would give. Half of all campaigns give more than the life to expect."
    ),
    "The guess": (
        "It is a straight line on logarithmic axes with lognormal scatter, or any curve that "
        "XF_SN_FIT gave. Every figure is only as good as that guess. The scatter matters most, so "
        "the report also shows it a quarter and a half wider."
    ),
    "The bound": (
        "It is that of XF_SN_DESIGN, as in the psn workbook, which by default allows any smooth "
        "curve. Choose here what that report will assume. A plan with one level is one sample: it "
        "must be at the design stress, and gets the bound of XF_SAFE_LIFE, lognormal unless a "
        "Weibull tail is chosen."
    ),
    "Exact or simulated": (
        "For a straight line with no run-outs the figures are exact, from the noncentral t "
        "distribution. Otherwise 128 to 384 campaigns are simulated, always the same ones, and "
        "each is bounded. That takes 60 specimens and 99% confidence at most. A campaign that "
        "gets no bound is left out of the lives, and counts against the chance."
    ),
    "Earlier scatter": (
        "An earlier SD under Settings is what the bound will borrow. It is not the guess, so "
        "make the two differ to see what a wrong one does. A campaign that scatters more than it "
        "allows gets no bound: one in twenty, even if it is right."
    ),
    "Choosing levels": (
        "No plan is named the best. Two levels score well on a straight line, but cannot show "
        "that the curve bends, and then the bound between them does not keep its confidence. A "
        "level at which most tests run out costs the most time and says the least about life."
    ),
    "The chart": (
        "Each line shares more or fewer specimens among the plan's levels. It is exact where the "
        "plan's own figures are. Otherwise it is drawn through the plan's point in the shape of "
        "the exact one, and is a rough guide: enter the larger plan to be sure."
    ),
    "Days on the rig": (
        "The mean of all the cycles run, at the frequency given, on one rig by day and night. "
        "Changing specimens is not counted."
    ),
    "Source": (
        "Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapters 10 and 20, "
        "plan life tests by simulation. Scoring a plan by the bound itself is our own choice."
    ),
}
