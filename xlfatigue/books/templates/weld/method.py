"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Stress range": (
        "Every stress here is a range, maximum minus minimum: twice the amplitude. Classes are "
        "ranges in MPa at 2 million cycles, with no factor for thickness, mean stress or safety."
    ),
    "Strength": (
        "Each failure gives log C = log N + m·log Δσ for the fixed slope m. The characteristic "
        "line lies k standard deviations under their mean. Run-outs are drawn, but left out of "
        "the line."
    ),
    "The rules": (
        "They differ in k. EN 1993-1-9 and DNV take exact tolerance factors, and EN 1990 takes "
        "t·√(1 + 1/n). IIW's short form is 1.645·(1 + 1/√n), and its long form puts a 75% limit "
        "on both the mean and the SD."
    ),
    "Class": (
        "The strongest class at or below the strength at 2 million cycles. Its curve is drawn as "
        "used in a Miner sum for normal stress, with slope 5 under the knee; DNV's is that in air."
    ),
    "The ladder": (
        "Its first row is the rule's. The last two free the slope, and then the shape and the "
        "scatter too, at the rule's survival and 75% confidence. They are for comparison: they "
        "count run-outs as unfinished tests, and belong to no standard."
    ),
    "Earlier scatter": (
        "An SD of log10 N from earlier tests of like details is pooled with the tests' own, or "
        "replaces it if it has no degrees of freedom. It is refused if these tests scatter more "
        "than it allows. Few tests seldom show that, so the ladder also gives the strength for an "
        "SD a quarter wider."
    ),
    "Assumes": (
        "Lognormal lives with one scatter, one mode of failure, and specimens like the structure "
        "in size, residual stress and workmanship. The slope is tested at the 5% level, but few "
        "tests seldom show a wrong one."
    ),
    "Source": (
        "The results are by the formulas of these rules, as other programs give them or from "
        "memory: the standards themselves were not read. Check the edition that you must meet. "
        "xlfatigue's page on methods says how each is known."
    ),
}
