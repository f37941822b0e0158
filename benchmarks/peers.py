"""xlfatigue against other programs, on the same data."""

import compileall
import itertools
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import rainflow
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from reliability.Fitters import Fit_Lognormal_2P, Fit_Weibull_2P
from scipy import special, stats

from benchmarks import data, edits, page
from benchmarks.timing import Timer, answered, each, process, warm
from xlfatigue import core, udfs
from xlfatigue.books.templates import TEMPLATES

Race = tuple[str, str, float, Timer, Timer]
"""The work, the peer, the most that our time may be as a share of theirs, and the two timers."""

_SURVREG = """
suppressMessages(library(survival))
samples <- split(tests <- read.csv(file("stdin")), tests$sample)
fit <- function(one) survreg(%s, one, dist = "%s")
invisible(lapply(samples, fit))
start <- Sys.time()
invisible(lapply(samples, fit))
cat(as.numeric(Sys.time() - start, units = "secs") / length(samples))
"""


def survreg(terms: str, distribution: str, heading: str, samples: list[Any]) -> Timer:
    """R times itself, once warm, so its start-up is not counted."""
    rows = (
        ",".join(map(str, (number, *row)))
        for number, sample in enumerate(samples)
        for row in zip(*sample, strict=True)
    )
    table = "\n".join([f"sample,{heading}", *rows, ""])
    command = ["Rscript", "-e", _SURVREG % (f"Surv(life, !runout) ~ {terms}", distribution)]
    return lambda: float(subprocess.check_output(command, input=table, text=True))


def _split(lives: data.Cells, runout: data.Cells) -> tuple[np.ndarray, np.ndarray]:
    stopped = np.array(runout, dtype=bool)
    return np.array(lives)[~stopped], np.array(lives)[stopped]


def _reliability_fit(fitter: Any, failures: np.ndarray, stopped: np.ndarray, **more: Any) -> Any:
    return fitter(failures, stopped, show_probability_plot=False, print_results=False, **more)


def factors() -> Iterator[Race]:
    sizes = [(n,) for n in range(3, 203)]
    z = special.ndtri(0.99)
    yield (
        "One exact k",
        "`scipy.stats.nct.ppf`",
        1,
        each(lambda n: udfs.XF_TOL_K(n, 0.99, 0.95), sizes),
        each(lambda n: stats.nct.ppf(0.95, n - 1, z * n**0.5) / n**0.5, sizes),
    )


def fits() -> Iterator[Race]:
    samples = [data.lives(30, seed) for seed in range(20)]
    split = [_split(*sample) for sample in samples]
    work, ours = "Censored Weibull fit, n = 30", warm(each(udfs.XF_WEIBULL_FIT, samples))
    yield work, "R `survreg`", 1 / 2, ours, survreg("1", "weibull", "life,runout", samples)
    theirs = each(lambda *sample: _reliability_fit(Fit_Weibull_2P, *sample), split)
    yield work, "`reliability`", 1 / 30, ours, theirs
    censored = [(stats.CensoredData(failures, right=stopped),) for failures, stopped in split]
    yield work, "scipy", 1 / 150, ours, each(lambda x: stats.weibull_min.fit(x, floc=0), censored)

    curves = [data.sn_tests(30, seed) for seed in range(20)]
    theirs = survreg("log(stress)", "lognormal", "stress,life,runout", curves)
    yield (
        "Censored `basquin` fit, n = 30",
        "R `survreg`",
        1 / 2,
        warm(each(udfs.XF_SN_FIT, curves)),
        theirs,
    )

    for name, fitter in (("lognormal", Fit_Lognormal_2P), ("weibull", Fit_Weibull_2P)):
        yield (
            f"Safe life with run-outs, n = 30, `{name}`",
            "`reliability`, Wald bound",
            1,
            each(udfs.XF_SAFE_LIFE, [(x, 0.9, 0.95, runout, name) for x, runout in samples]),
            each(lambda *s, f=fitter: _reliability_fit(f, *s, CI=0.9, quantiles=[0.1]), split),
        )


def simulation() -> Iterator[Race]:
    few, many = (
        each(core.val_simulate, [(data.FAMILY, *data.block(levels), 10**6)]) for levels in (5, 1000)
    )
    normals = each(lambda: np.random.default_rng(1).standard_normal(10**6))
    yield "A million `threshold_family` lives (core)", "a million normals", 8, few, normals
    yield "The same on 1,000 levels", "5 levels", 2, many, few


def counting() -> Iterator[Race]:
    history = data.noise(10**6)
    work, ours = "Rainflow, a million points (core)", each(core.count_cycles, [(history,)])
    theirs = each(lambda x: list(rainflow.extract_cycles(x)), [(history.tolist(),)])
    yield work, "`rainflow`", 1 / 8, ours, theirs
    pylife = each(lambda: FourPointDetector(recorder=LoopValueRecorder()).process(history))
    yield work, "pyLife, four-point", 3, ours, pylife
    column = [["load"], *history.reshape(-1, 1).tolist()]
    through_cells = answered(udfs.XF_RAINFLOW, column)
    yield "The same through `udfs`, cells in and out", "`rainflow`", 1 / 2.5, through_cells, theirs
    matrix = answered(udfs.XF_RAINFLOW_MATRIX, column, 64)
    yield "Their matrix of 64 bins, through `udfs`", "`XF_RAINFLOW`", 1, matrix, through_cells


def _design() -> Timer:
    """Other tests in each round, so that nothing is served from a cache."""
    seeds, at_stress = itertools.count(), np.linspace(260, 400, 20).tolist()

    def curve() -> None:
        stress, cycles, runout = data.sn_tests(30, next(seeds))
        lives = udfs.XF_SN_DESIGN(stress, cycles, at_stress, 0.99, 0.95, runout, "auto")
        if not all(isinstance(row[0], float) for row in lives):
            raise RuntimeError(f"the work to be timed was refused: {lives}")

    return each(curve)


def commands() -> Iterator[Race]:
    # pip compiles what it installs, scipy included, but not an editable checkout.
    compileall.compile_dir(Path(__file__).parents[1] / "xlfatigue", quiet=1)
    xlfatigue = (sys.executable, "-m", "xlfatigue")
    peer, theirs = "`import scipy.stats`", process(sys.executable, "-c", "import scipy.stats")
    yield (
        "`eval` of one k",
        peer,
        0.7,
        process(*xlfatigue, "eval", "=XF_TOL_K(10,0.99,0.95)"),
        theirs,
    )
    yield "An `auto` design curve: 20 stresses, 30 tests with run-outs", peer, 1, _design(), theirs
    guess = [["model", "basquin"], ["log10_a", 25.18], ["slope", -8], ["log10_sd", 0.2]]
    plan = guess, [220, 255, 297, 345, 400], [3] * 5, 220, 0.99, 0.95, 3e6
    for model, target in (("basquin", 3), ("auto", 12)):
        ours = answered(udfs.XF_SN_PLAN, *plan, model)
        yield f"A plan of 15 tests with a stopping life, `{model}`", peer, target, ours, theirs
    toe = answered(udfs.XF_CRACK_SURFACE_LIFE, 2e-13, 3, 0.15, 1.5, 10, 20, 400, 150, 50, 30)
    yield "A crack's life at a weld toe, growing in depth and length", peer, 1 / 20, toe, theirs
    for name in sorted(TEMPLATES):
        book = Path(__file__).parents[1] / "workbooks" / f"{name}.xlsx"
        yield f"`calc {book.name}`", peer, 3, process(*xlfatigue, "calc", str(book)), theirs
    for name, template in sorted(TEMPLATES.items()):
        if ours := edits.after_new_reliability(template):
            yield f"`{name}`: its calls after a change of reliability", peer, 1 / 4, ours, theirs
    if ours := edits.after_new_reliability(TEMPLATES["psn"], model="random_limit"):
        yield "The same for `psn` with `random_limit`", peer, 1, ours, theirs


def browser() -> Iterator[Race]:
    peer, theirs = "`import scipy.stats`", process(sys.executable, "-c", "import scipy.stats")
    with page.opening() as (form, calculator):
        yield "The page shows its form", peer, 1, form, theirs
        yield "The page is ready to calculate", peer, 15, calculator, theirs


RACES = (factors, fits, simulation, counting, commands, browser)
