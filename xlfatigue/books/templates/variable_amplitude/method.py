"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Design life": (
        "A lower confidence bound on the life that the given share of parts outlasts, which allows "
        "for the uncertainty of the S-N curve. Any smooth curve assumes neither a straight line "
        "nor constant scatter. A part fails when its Miner sum reaches the value set."
    ),
    "Below the tests": (
        "No test shows the curve under the lowest tested stress. The share of the damage from "
        "there is the larger of those on the estimate's curve and on a straight line. Past half, "
        "simulated bounds missed their confidence, so none is claimed."
    ),
    "A given curve": (
        "A weld class or a typed curve is taken as exact, so the life has only the margin that is "
        "in the curve. A class is a design curve in stress range and MPa. A typed curve with an SD "
        "is the median, and is read at the reliability set; without one it is read as it stands. "
        "For a chance of failure, a class with an SD is taken to lie two SDs under the median."
    ),
    "Factors": (
        "The stress factor multiplies the load, means included. A plate over 25 mm multiplies it "
        "again by (thickness/25)^exponent, which suits a curve from plates of 25 mm or less."
    ),
    "Service": (
        "The damage sum is Miner's sum over the required life on the design curve. A year is 8,766 "
        "hours of service. The chance of failure takes the curve as known, and gives each part a "
        "lognormal factor on its load. That scatter is not in the design life."
    ),
    "Best estimate": (
        "The same life with the fitted curve taken as known, so it has no confidence level. Beside "
        "any smooth curve, it is from Yan's family if the tests allow, or else a straight line."
    ),
    "Yan's family": (
        "N = C·(Sᵖ − thresholdᵖ)⁻², with p = 2/(1 + n), for S the equivalent stress amplitude of "
        "XF_EQV_STRESS. Ranked set j takes the j-th shortest life of each level, so it needs "
        "several tests at each. The fits to the sets give a lognormal C and threshold, which rise "
        "together. The simulated specimens serve his F and t tests."
    ),
    "History": (
        "It is counted by rainflow (ASTM E1049) as if repeated, so every cycle closes, and one "
        "block is one pass. A mean-stress rule turns each cycle into a fully reversed one, which "
        "suits tests at R = −1 only. Its parameter is that of XF_MEAN_STRESS."
    ),
    "Checks": (
        "Lives tested under the load are compared with the estimate's median (t test) and scatter "
        "(F test), and counted against the design life. The S-N tests are checked for a bend and "
        "for changing scatter, and counted against the tails of the estimate's curve."
    ),
    "Assumes": (
        "Miner's rule, with no effect of load order. Real parts often fail at a sum under 1, and "
        "no confidence level covers that. A curve with a fatigue limit gives no damage below it."
    ),
    "Source": (
        "Yan, Zeng, Zhao and Wang, Simulation of probability distribution of fatigue life of "
        "notched friction welded joints under variable-amplitude loading."
    ),
}
