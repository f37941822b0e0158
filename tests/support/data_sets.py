"""Where the data sets that the tests read are published. The project may not pass them on."""

import os
from pathlib import Path

_SMRD, _CMSTATR, _PYLIFE = "Auburngrads/SMRD", "cmstatr/cmstatr", "boschresearch/pylife"

DATA_SETS = {
    "al6061.csv": ("Birnbaum and Saunders 1969", "santosneto/RBS"),
    "alloy_c.csv": ("Meeker and Escobar 1998", _SMRD),
    "bearing_cage.csv": ("Abernethy et al. 1983", _SMRD),
    "bearings.csv": ("Lieblein and Zelen 1956", _SMRD),
    "hcf_ratios.csv": ("Meeker, Escobar and Lu 1998: the 60 Hz tests with no step loading", _SMRD),
    "superalloy.csv": ("Nelson 1990", _SMRD),
    "t7987.csv": ("Meeker and Escobar 1998", _SMRD),
    "turbine_wheels.csv": ("Nelson 1982", _SMRD),
    "laminate.csv": ("Shimokawa and Hamaguchi 1987", "wqmeeker/RFL"),
    "as_saved/meeker_LaminatePanel.csv": ("The same, as that repository holds it", "wqmeeker/RFL"),
    "virkler.csv": ("Virkler, Hillberry and Goel 1979", "wafo-project/wafo"),
    "as_saved/virkler_wide.csv": ("The same, a column for each specimen", "wafo-project/wafo"),
    "sae1137.csv": ("Williams, Lee and Rilly 2003", "dfieser/lcf-strain-life"),
    "sea.csv": ("A measured sea surface", "wafo-project/wafo"),
    "compact_1.csv": ("Origin not stated", "tepemokD/fcgr_processing"),
    "e739_example1.csv": ("ASTM E739, example 1", "ShanLiang-1996/OriginNSFit"),
    "woehler452.csv": ("Origin not stated", _PYLIFE),
    "woehler_a.csv": ("Origin not stated", _PYLIFE),
    "woehler_b.csv": ("Origin not stated", _PYLIFE),
    "woehler_c.csv": ("Origin not stated", _PYLIFE),
    "as_saved/pylife_Test_dat.xlsx": ("Origin not stated", _PYLIFE),
    "as_saved/pylife_fatigue-data-fractures.csv": ("Origin not stated", _PYLIFE),
    "as_saved/pylife_fatigue-data-plain.csv": ("Origin not stated", _PYLIFE),
    "staircase.csv": ("Gorla et al. 2017", "cran/upndown"),
    "staircase_s34mnv.csv": (
        "Ekaputra et al. 2020, with the order reconstructed",
        "dfieser/lcf-strain-life",
    ),
    "carbon_fabric_fc.csv": ("Fictional, with answers from CMH17-STATS", _CMSTATR),
    "cmh17_batches_differ.csv": ("Test data, with answers from CMH17-STATS", _CMSTATR),
    "cmh17_example1.csv": ("CMH-17-1G, 8.3.11.1.1", _CMSTATR),
    "cmh17_example2.csv": ("CMH-17-1G, 8.3.11.1.2", _CMSTATR),
    "stat17.csv": ("Samples with answers from STAT-17", _CMSTATR),
    "tables/hanson_koopmans.csv": ("CMH-17-1G, Tables 8.5.14 and 8.5.15", _CMSTATR),
    "tables/kfactor_cmh17.csv": ("CMH-17", _CMSTATR),
    "tables/nonparametric_ranks_cmh17.csv": ("CMH-17", _CMSTATR),
    "tables/kfactor_montgomery_runger.csv": (
        "Montgomery and Runger, Table XII",
        "cjekel/tolerance_interval_py",
    ),
    "tables/blue_lieblein_gumbel_max.csv": ("Lieblein 1974", "kikocorreoso/scikit-extremes"),
    "tables/dnv_c203_2016.csv": (
        "DNVGL-RP-C203, April 2016, Tables 2-1, 2-2 and 2-4",
        "Gunnstein/fatpack",
    ),
    "tables/en1990_d1.csv": ("EN 1990, Table D1", None),
    "tables/kfactor_mpmath.csv": ("Noncentral t factors, computed to 30 digits by mpmath", None),
    "ling_lives.csv": ("Ling and Li, Table 1; the `residual_strength` example has them", None),
    "ling_strengths.csv": ("The same", None),
}
"""By file: who published it, and the GitHub repository that it was taken from."""


def data_folder():
    beside = Path(__file__).resolve().parents[3] / "shared" / "data"
    return Path(os.environ.get("XLFATIGUE_DATA") or beside).resolve()
