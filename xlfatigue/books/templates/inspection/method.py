"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Growth": (
        "The crack grows by the Paris law, da/dN = C·ΔK^m, from the size that an inspection can "
        "miss to the critical size. That is the size given, or the one at which K under the "
        "greatest stress reaches the toughness, whichever is smaller. Under a block, the levels' "
        "growth is added up, and a level does nothing while its ΔK is under the threshold."
    ),
    "Surface cracks": (
        "K is Newman and Raju's, and the crack grows in depth and length at once, so its shape "
        "changes. With no critical depth, growth ends at 0.8 of the thickness at the latest, "
        "where their formula does. A block is replaced by the constant range that does as much, "
        "and no threshold is credited. At a weld toe each stress is raised by Maddox's factor for "
        "a sharp 45° toe, which has not been checked against any outside value."
    ),
    "Other cracks": (
        "K = Y·σ·√(π·a). Y is the secant formula for a centre crack, where a is half its length; "
        "Tada's for an edge crack in tension; and that of ASTM E399 for one in three-point "
        "bending, where σ is the bending stress."
    ),
    "Scatter": (
        "log10 C is taken as normal, and each crack keeps its C. The life is the median divided by "
        "10^(k·SD). With the number of specimens, k is the exact tolerance factor. Without it, the "
        "constants are taken as exact and k is the normal deviate. The exponent, the load, the "
        "sizes and the toughness are taken as exact in either case."
    ),
    "The interval": (
        "It is the life divided by the number of looks. Wherever the inspections fall, that many "
        "then come while the crack is between the two sizes. The chance that an inspection finds "
        "the crack is not modelled."
    ),
    "Units": (
        "C is converted from the units stated for it to those of the part. Details shows it in "
        "the usual units, with the growth rate that it gives, to compare with its source."
    ),
    "Assumes": (
        "Constants measured at the part's stress ratio and in its environment. Specimens from one "
        "batch scatter less than parts do. The order of the loads, short cracks and cracks that "
        "join are ignored. Whether the remaining section yields before K reaches the toughness is "
        "not checked."
    ),
    "Source": (
        "Newman and Raju, Stress-intensity factor equations for cracks in three-dimensional finite "
        "bodies subjected to tension and bending loads, NASA TM-85793. The weld-toe factor is as "
        "the JCSS Probabilistic Model Code gives it."
    ),
}
