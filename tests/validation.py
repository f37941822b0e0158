"""Run every test that compares with an outside reference, and write docs/validation.md from them.

    python -m tests.validation            write the page
    python -m tests.validation --check    only check that the page lists today's comparisons

It fails on any mismatch, on a skipped comparison, and on a function that has none.
"""

import argparse
import re
import sys
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import pytest

from tests.support.data_sets import DATA_SETS, data_folder
from xlfatigue.files import write_atomic
from xlfatigue.sheet.registry import FUNCTIONS, GROUPS

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "validation.md"
_CALCULATE_NOTHING = (*GROUPS["General"], FUNCTIONS["XF_SN_MODEL"])
STATISTICAL = [name for name, each in FUNCTIONS.items() if each not in _CALCULATE_NOTHING]
HELD = 0.93
"""The least coverage of a 95% bound that is not called a miss."""

INTRODUCTION = """\
# Validation

## For a reviewer

- **The arithmetic.** Each of the {functions} statistical functions is [compared with something
  outside xlfatigue](#functions-against-outside-references): a published table, measured data,
  another program, a high-precision calculation or a simulation.
- **The confidence.** A 95% bound should lie on the safe side 95% of the time. Of {simulated}
  [simulated cases](#coverage-of-95-bounds), **{held}** reach 93%, which allows for the simulation's
  own noise. The table lists the rest too.
- **A wrong model breaks it.** Where the curve [bends, widens or has a
  knee](#coverage-when-the-model-is-wrong), the straight line's bound holds as seldom as
  **{straight:.0%}** of the time, and `auto` **{auto:.0%}** or more.
- **Real tests are harder.** On [campaigns drawn from measured sets](#coverage-on-measured-tests),
  the straight line holds as seldom as **{real[basquin]:.0%}**, `auto` **{real[auto]:.0%}** and
  `auto+weibull` **{real[auto+weibull]:.0%}**. `auto` misses where lives have a long lower tail, so
  read the last row of a report's ladder.
- **Safety costs life.** On those sets `auto` keeps **{kept[0]:.0%}** to **{kept[1]:.0%}** of the
  true life, and the least where the scatter is widest.
- **The papers.** {printed} printed figures are [reproduced](#printed-figures-that-are-reproduced),
  and {misprinted} [are not](#printed-figures-that-are-not-reproduced), each for a reason given.
- **Not shown.** No confidence can be checked outside the tested stresses, and none covers the error
  of Miner's rule, or an earlier scatter that is too narrow. `auto` is our own method, and rests on
  these simulations. None of this was run in Excel: [Install](install.md) says how near the tests
  come, and the self-test workbook confirms an installation.

`python -m tests.validation` runs the comparisons, fails on any mismatch, and writes this page.
It needs R with `survival`, and the [data sets](#data-sets) listed at the end.
[Methods](methods.md) has the equations and their assumptions.

## Coverage on measured tests

Small campaigns are drawn, with replacement, from a large measured set. Each one's 95% bound on the
life that 90% outlast is set against that life in the whole set, which is itself an estimate. S-N
campaigns have equal numbers at three or five stresses, and are judged at the lowest. "Life kept" is
the median bound over the whole set's life, and the rest is given up. A coverage under 93% is in
bold. With 150 campaigns its standard error is 1.8 points, and with 400 it is 1.1.

| Set | Bound | Specimens | Coverage, % | Life kept | Campaigns |
|---|---|--:|--:|--:|--:|"""

REFERENCES = """
## Functions against outside references

Errors are relative, unless marked "abs". The limit is the error at which the test fails.

| Function | Reference | Values | Worst error | Limit | Test |
|---|---|--:|--:|--:|---|"""

COVERAGE = """
## Coverage of 95% bounds

The share of simulated samples whose bound lay on the safe side of the true value. Unless a row
says otherwise, tests stop at a fixed life, chosen so that the stated share is stopped on average.
Samples that were refused, mostly for too few failures or for contradicting an earlier scatter, are
left out and their share is in brackets. With 1,000 samples the standard error is 0.7 points, and
with 4,000 it is 0.35. Where a row names no reliability, it is 0.9 for `basquin` and 0.95 for the
other curves. For the median with half the tests stopped, see
the limits stated in [Methods](methods/tolerance.md#bounds-for-weibull-lives-and-with-run-outs).

| Bound | Run-outs | Samples | Coverage by number of specimens |
|---|--:|--:|---|"""

WRONG_MODEL = """
## Coverage when the model is wrong

How often a 95% bound on the 99% life lay on the safe side, in percent. Each cell gives
`XF_SN_DESIGN` at the lowest / middle / highest tested stress, then `XF_VAL_DESIGN` under a block
that spans them. The last column is the median `auto` bound over the median `basquin` one.
Each row draws [20 designs](../tests/support/wrong_models.py) at random, and `auto` was tuned on
none of them. For speed, the integrals here are worth 400 curves each. With 600 series the standard
error is 0.9 points.

| Truth | Tests | Series | `basquin` | `auto` | `auto` ÷ `basquin` |
|---|---|--:|--:|--:|--:|"""

REPRODUCED = """
## Printed figures that are reproduced

They agree to the printed digits, unless a reason is given.

| Paper | Figure | Printed | Ours | Why not to the last digit |
|---|---|--:|--:|---|"""

NOT_REPRODUCED = """
## Printed figures that are not reproduced

| Paper | Figure | Printed | Ours | Reason |
|---|---|--:|--:|---|"""


SOURCES = """
## Data sets

The project may not pass these on. To rerun this page, gather them in one folder under these names,
and name that folder in the environment variable `XLFATIGUE_DATA`. The CSV files start with a row of
headings, and `runout` is 1 for a test stopped unbroken. Those in `as_saved` are as published.

| File | Measured or published by | Taken from | Columns |
|---|---|---|---|"""


class Collector:
    def __init__(self):
        self.facts, self.skipped = [], []

    def pytest_runtest_logreport(self, report):
        if report.skipped:
            self.skipped.append(report.nodeid)
        if report.when == "call":
            test = report.nodeid.partition("[")[0]
            found = (fact for name, fact in report.user_properties if name == "evidence")
            self.facts += [{**fact, "test": test} for fact in found]

    def of(self, kind):
        return [fact for fact in self.facts if fact["kind"] == kind]


def row(*cells):
    return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"


def reference_rows(facts):
    order = list(FUNCTIONS)

    def key(fact):
        return order.index(fact["function"]), fact["reference"], fact["test"], fact["relative"]

    for (at, reference, test, relative), group in groupby(sorted(facts, key=key), key):
        same = list(group)
        worst, limit = (max(fact[name] for fact in same) for name in ("worst", "limit"))
        path, _, name = test.partition("::")
        yield row(
            f"`{order[at]}`",
            reference,
            f"{sum(fact['values'] for fact in same):,}",
            f"{worst:.1e}" if worst else "0",
            f"{limit:.3g}{'' if relative else ' abs'}",
            f'[{Path(path).stem.removeprefix("test_")}](../{path} "{name}")',
        )


def coverage_rows(facts):
    def cell(fact):
        refused = fact["refused"] / (fact["refused"] + fact["trials"])
        aside = f" ({refused:.0%})" if refused >= 0.005 else ""
        return f"n = {fact['n']}: {fact['share']:.1%}{aside}"

    ordered = sorted(facts, key=itemgetter("bound", "stopped", "n"))
    for (bound, stopped), group in groupby(ordered, itemgetter("bound", "stopped")):
        same = list(group)
        samples = min(fact["trials"] + fact["refused"] for fact in same)
        yield row(bound, f"{stopped:.0%}", f"{samples:,}", "; ".join(map(cell, same)))


def wrong_model_rows(facts):
    for fact in sorted(facts, key=itemgetter("truth", "stopped", "n")):
        stopped = f", {fact['stopped']:.0%} stopped" if fact["stopped"] else ""
        yield row(
            fact["truth"],
            f"{fact['n']}{stopped}",
            f"{fact['trials']:,}",
            *(" / ".join(f"{100 * each:.0f}" for each in fact[key]) for key in ("basquin", "auto")),
            " / ".join(f"{each:.2f}" for each in fact["price"]),
        )


def resampled_rows(facts):
    def percent(share):
        return f"{100 * share:.0f}" if share >= HELD else f"**{100 * share:.0f}**"

    ordered = sorted(facts, key=itemgetter("data", "bound", "n"))
    for (data, bound), group in groupby(ordered, itemgetter("data", "bound")):
        same = list(group)
        yield row(
            data,
            bound,
            " and ".join(str(fact["n"]) for fact in same),
            " / ".join(percent(fact["share"]) for fact in same),
            " / ".join(f"{fact['kept']:.2f}" for fact in same),
            f"{round(max(fact['trials'] for fact in same), -1):,}",
        )


def introduction(found):
    simulated, wrong = found.of("covers"), found.of("withstands")
    real = {
        model: [fact for fact in found.of("resampled") if fact["bound"] == f"XF_SN_DESIGN, {model}"]
        for model in ("basquin", "auto", "auto+weibull")
    }
    kept = [fact["kept"] for fact in real["auto"]]
    return INTRODUCTION.format(
        functions=len(STATISTICAL),
        simulated=len(simulated),
        held=sum(fact["share"] >= HELD for fact in simulated),
        straight=min(min(fact["basquin"]) for fact in wrong),
        auto=min(min(fact["auto"]) for fact in wrong),
        real={model: min(fact["share"] for fact in facts) for model, facts in real.items()},
        kept=(min(kept), max(kept)),
        printed=len(found.of("printed")),
        misprinted=len(found.of("misprinted")),
    )


def figure_rows(facts):
    for fact in sorted(facts, key=itemgetter("paper", "figure")):
        ours = "none" if fact["ours"] is None else f"{fact['ours']:.6g}"
        yield row(fact["paper"], fact["figure"], fact["printed"], ours, fact["why"])


def source_rows():
    for name, (source, repository) in DATA_SETS.items():
        link = f"[{repository}](https://github.com/{repository})" if repository else ""
        is_tidy = not name.startswith("as_saved")
        headings = (data_folder() / name).read_text("utf-8").splitlines()[0] if is_tidy else ""
        yield row(f"`{name}`", source, link, headings.replace(",", ", "))


def page(found):
    lines = [
        introduction(found),
        *resampled_rows(found.of("resampled")),
        REFERENCES,
        *reference_rows(found.of("agrees")),
        COVERAGE,
        *coverage_rows(found.of("covers")),
        WRONG_MODEL,
        *wrong_model_rows(found.of("withstands")),
        REPRODUCED,
        *figure_rows(found.of("printed")),
        NOT_REPRODUCED,
        *figure_rows(found.of("misprinted")),
        SOURCES,
        *source_rows(),
    ]
    return "\n".join(lines) + "\n"


def without_measurements(text):
    """The page less its fourth column, and its bold or listed figures: machines differ in those."""
    text = re.sub(r"\*\*[\d%]+\*\*", "", text)
    text = re.sub(r"(?<=\| )[\d.]+( / [\d.]+)+", "", text)
    return re.sub(r"(?m)^((?:\| .*? ){3})\| .*? \|", r"\1|", text)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--check", action="store_true")
    check, found = parser.parse_args().check, Collector()
    if pytest.main([str(ROOT / "tests"), "-q", "-n", "auto", "-m", "evidence"], [found]):
        return "a comparison failed, so the page was not written"
    if found.skipped:
        return f"{len(found.skipped)} comparisons were skipped: provide what they need"
    if missing := set(STATISTICAL) - {fact["function"] for fact in found.of("agrees")}:
        return f"no outside reference for {', '.join(sorted(missing))}"
    if not check:
        write_atomic(PAGE, page(found).encode(), overwrite=True)
    elif without_measurements(PAGE.read_text("utf-8")) != without_measurements(page(found)):
        return "docs/validation.md is out of date: run python -m tests.validation"
    return 0


if __name__ == "__main__":
    sys.exit(main())
