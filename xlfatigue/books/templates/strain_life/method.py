"""What the Method sheet says: headed paragraphs, ending with the source."""

METHOD = {
    "Design life": (
        "A lower confidence bound on the life that the given share of parts outlasts at one total "
        "strain amplitude. It comes from the strains and lives alone, and assumes neither a "
        "straight line nor constant scatter. It holds for specimens and strain ratios like those "
        "tested."
    ),
    "Constants": (
        "εa = σf′/E·(2N)^b + εf′·(2N)^c, where 2N is the life in reversals. A test's plastic "
        "strain is εa − σa/E. Log life is regressed on log stress and on log plastic strain, by "
        "maximum likelihood if there are run-outs. A very small plastic strain is mostly measuring "
        "error, so that test counts for the elastic line only. The constants give median lives."
    ),
    "Cyclic curve": (
        "εa = σa/E + (σa/K′)^(1/n′), from log stress on log plastic strain. Some programs take "
        "n′ = b/c and K′ = σf′/εf′^n′ instead, and Details gives both pairs."
    ),
    "Notch": (
        "Neuber's rule on the cyclic curve gives the strain amplitude and the maximum stress at "
        "the root. A mean stress is allowed for by Smith, Watson and Topper's σmax·εa. The design "
        "life is read at the fully reversed strain that has the same median life."
    ),
    "Assumes": (
        "Fully reversed tests, with the stress read at half life. At a notch, the confidence "
        "covers the scatter of the tests, and not the error of Neuber's rule, of the mean-stress "
        "rule, or of size and surface. The life is that to a small crack."
    ),
    "Source": (
        "The equations of Basquin, Coffin and Manson, and of Ramberg and Osgood, fitted with life "
        "as the dependent variable as in ASTM E739."
    ),
}
