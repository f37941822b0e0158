"""The check of a straight line, for reports that must keep their line whatever it finds."""

from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.check import ALARM, FEWEST_FAILURES, linearity_p, weigh
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.report import MOST_BOUNDED
from xlfatigue.core.sn.verdict import findings, in_words, p_values


def line_caution(
    tests: Specimens, subject: str, consequence: str, among: int = 1, code: str = "contradicted"
) -> list[Finding]:
    """A sentence on what the tests hold against a line with one scatter, if anything.

    The false alarms are shared `among` so many sets of tests.
    """
    if tests.failures < FEWEST_FAILURES:
        return []
    try:
        basquin_line(tests)
        tests = without_certain_runouts(tests)
        evidence = weigh(tests, findings_only=True)
    except Refusal:
        return []
    linear_p = linearity_p(tests.log_stress, tests.log_life, tests.runout, tests.level_numbers())
    found = {name: p for name, p in findings(evidence, linear_p).items() if p < ALARM / among}
    if not found:
        return []
    words = f"{subject} {in_words(found, evidence)}, so {consequence}."
    return [Finding(code, words, **p_values(found))]


def failures_caution(tests: Specimens, consequence: str) -> list[Finding]:
    """For a line that leaves its run-outs under a knee.

    All the tests must contradict a line too, since leaving out the longest lives can bend one.
    """
    if tests.n <= MOST_BOUNDED:
        consequence += ": design by XF_SN_DESIGN with model auto"
    caution = line_caution(tests.subset(~tests.runout), "The failures", consequence)
    return caution if caution and line_caution(tests, "The tests", consequence) else []
