"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Basis values": (
        "The strength that 90% (B) or 99% (A) of the material exceeds, with 95% confidence. It is "
        "an estimate, and not a value, if a check fails or the specimens are too few: B takes 3 "
        "batches and 18 specimens, and A takes 5 and 55."
    ),
    "Outliers": (
        "Each batch, and then each condition, is tested by the maximum normed residual at 5%. "
        "Outliers are flagged and kept. Remove one only for a cause found in the test records."
    ),
    "Each condition alone": (
        "If the k-sample Anderson-Darling test (ADK, 2.5%) finds that the batches differ: ANOVA, "
        "which wants equal scatter and 5 batches. Otherwise normal if its OSL is above 0.05; else "
        "the better of Weibull and lognormal; else ranks, or Hanson-Koopmans."
    ),
    "Pooling": (
        "Mean − k·SD, with the SD or the CV taken from all conditions together. It is reported "
        "only if there is no outlier, the batches are alike in every condition, the values over "
        "their means are normal, and Levene's test finds the scatter equal."
    ),
    "Modified CV": (
        "Qualification tests often scatter less than production. If modified, a CV under 4% is "
        "raised to 6%, and one under 8% to CV/2 + 4%. It applies to the pooled values only."
    ),
    "Random batches": (
        "Krishnamoorthy and Mathew's limit allows for a difference between batches whether or not "
        "a test shows one, and so keeps its confidence from three batches on. It is not the "
        "handbook's, and is shown beside the handbook's value."
    ),
    "A later lot": (
        "It passes if its least value and its mean both reach their limits. The handbook's "
        "(Vangel's) take the qualified specimens as exact, and so reject more good lots than "
        "asked. Kloppenborg's two-sample limits allow for their error. Passing does not prove a "
        "lot good."
    ),
    "Assumes": (
        "Batches drawn at random from production, and one failure mode. With three batches the "
        "checks miss much: a batch effect or a Weibull tail that passes them leaves the real "
        "confidence under the stated one. So a caution is given where an F test of the batch "
        "means has p under 0.25, divided by the number of conditions."
    ),
    "Source": (
        "By the formulas of CMH-17-1G, chapter 8, as the R package cmstatr gives them. The order "
        "of the methods and the least numbers of specimens are not confirmed against the "
        "handbook, and this is not its approved software."
    ),
}
