"""A note or a refusal that points to a function or an option: following it gives an answer.

Every call is made on small, awkward tests. Whatever its advice names is then called on the same.
"""

import re
from functools import cache

import numpy as np
import pytest

from xlfatigue import udfs
from xlfatigue.sheet.registry import FUNCTIONS

# Functions that a note names for their own sake, as their input is not these tests.
NOT_ON_THE_TESTS = {"XF_MEAN_STRESS", "XF_SUCCESS_RUN"}
OPTIONS = ("model", "method", "distribution")
BOUND = {"reliability": 0.9, "confidence": 0.9}


def lives_at_stresses(random):
    """The arguments by name, and for each function those that it takes otherwise."""
    n = int(random.choice([2, 3, 4, 5, 6, 8, 12]))
    stress = np.resize(np.linspace(400, 250, int(random.choice([1, 2, 3, 4, n]))), n)
    x = np.log10(stress / 400)
    median = 5 - random.choice([0, 5, 9]) * x + random.choice([0, 20]) * x**2
    lives = 10 ** random.normal(median, sd := random.choice([0, 0.05, 0.05, 0.3, 0.3]))
    lives = np.round(lives, -1) if sd else lives
    stop = np.quantile(lives, random.choice([1, 1, 0.7, 0.4, 0.15]))
    typed = [f">{stop}" if life > stop else life for life in lives.tolist()]
    given = dict.fromkeys(("data", "lives", "cycles"), typed) | BOUND
    given |= {"stress": stress, "max_stress": stress, "ratio": [0.1] * n, "at_stress": 400}
    given |= {"hardening": 0.15, "shape": 3, "slope": 3, "rule": "iiw"}
    samples = ("WEIBULL_FIT", "LOGNORMAL_FIT", "SAFE_LIFE", "TOL_LIMIT", "WEIBAYES")
    curves = ("FIT", "DESIGN", "SETS", "CHECK", "BAND", "WOEHLER", "WALKER", "CHARACTERISTIC")
    calls = {f"XF_{name}": given for name in (*samples, *(f"SN_{name}" for name in curves))}
    outcomes = given | {"runout": (lives > stop).tolist()}
    return calls | {"XF_STAIRCASE": outcomes, "XF_FATIGUE_LIMIT": outcomes}


def crack_records(random):
    rows, power = [], random.choice([0.3, 1, 2.5])
    noise, sd = random.choice([0, 0.01, 0.06]), random.choice([0, 0.03, 0.2])
    for specimen in range(random.choice([1, 2, 3, 6])):
        size = np.linspace(10, random.choice([30, 30, 22]), random.choice([2, 3, 4, 7, 9, 14]))
        pace = size**-power * np.where(size > 20, random.choice([1, 1, 3]), 1)
        cycles = np.cumsum(pace) * 1e6 * 10 ** random.normal(0, sd)
        size = size * (1 + random.normal(0, noise, size.size))
        rows += [(specimen, *row) for row in zip(cycles - cycles[0], size, strict=True)]
    given = dict(zip(("specimen", "cycles", "size"), np.transpose(rows), strict=True))
    given |= BOUND | {"initial": 12, "critical": 21}
    names = ("FIT", "COMPARE", "SPECIMENS", "RATES", "DESIGN")
    fitted = udfs.XF_CRACK_FIT(given["specimen"], given["cycles"], given["size"])
    calls = {f"XF_CRACK_{name}": given for name in names}
    return calls if is_refusal(fitted) else calls | {"XF_CRACK_LIFE": given | {"model": fitted}}


def strengths_in_batches(random):
    n, batches = random.choice([2, 3, 6, 18, 18, 18]), random.choice([1, 2, 3, 3, 3, 18])
    batch = np.tile(np.arange(n) % batches, 2)
    shift = random.normal(0, random.choice([0, 2, 2, 8]), batches)[batch]
    data = np.round(100 + shift + random.normal(0, random.choice([0.3, 4, 4]), 2 * n))
    given = {"data": data, "batch": batch, "condition": ["dry"] * n + ["wet"] * n} | BOUND
    given["confidence"] = 0.95
    return {"XF_BASIS": given | {"at_condition": "wet"}, "XF_BASIS_POOLED": given}


def options_of(function):
    arguments = FUNCTIONS[function].arguments
    return {a.name: a.choices for a in arguments if a.name in OPTIONS and hasattr(a, "choices")}


def caller(calls):
    @cache
    def call(function, options):
        given = calls[function] | dict(options)
        result = getattr(udfs, function)(
            *(given.get(a.name) for a in FUNCTIONS[function].arguments)
        )
        if str(result).endswith("assume a lower shape") and not options:
            return call(function, (("shape", 1),))  # the shape is the user's to choose
        return result

    return call


def is_refusal(result):
    return isinstance(result, str) and result.startswith("#")


def of_two_specimens(first, second):
    """Crack records are refused one at a time, so the advice on one has nothing for the next."""
    return len(set(re.findall(r"#NUM! specimen (\d+) ", f"{first}{second}"))) == 2


def advice_in(result):
    """The clauses of a refusal or a note that tell the reader to take another way."""
    if not isinstance(result, list):
        texts = [result] * is_refusal(result)
    elif result[0][-1] == "note":
        texts = [row[-1] for row in result[1:]]
    else:
        texts = [row[1] for row in result if str(row[0]).startswith("note")]
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", " ".join(texts)):
        start = re.search(r": |\(use |(?=XF_)", sentence)
        yield from re.split(r", and |; |\)", sentence[start.end() :]) if start else ()


def pointers(result, function, options):
    """The calls that the advice asks for. Options that it does not mention stay as they were."""
    function = "XF_SN_FIT" if function == "XF_SN_CHECK" else function
    if str(result).endswith("Leave method out too") or "finding_other_method" in str(result):
        options = (*options, ("method", None))
    for clause in advice_in(result):
        words = re.findall(r"[\w+]+", clause)
        named = {word for word in words if word.startswith("XF_")}
        for target in named - NOT_ON_THE_TESTS if named else [function]:
            kept = {} if named else dict(options)
            changes = [
                (name, word)
                for name, known in options_of(target).items()
                for word in words
                if word in known and (word != "auto" or name in words)
            ]
            if split := re.search(r"give parts, .* such as ([\d.]*\d)", clause):
                changes.append(("parts", float(split[1])))
            if sizes := re.search(r"on sizes from (\S+) to ([\d.]*\d)", clause):
                changes += [("initial", float(sizes[1])), ("critical", float(sizes[2]))]
            if named or " with " in clause:
                yield from [(target, tuple((kept | dict(changes)).items()))] * bool(
                    named or changes
                )
            else:
                yield from ((target, tuple((kept | dict([one])).items())) for one in changes)


def dead_ends(design, count, seed):
    random, followed, ends = np.random.default_rng(seed), set(), {}
    for _ in range(count):
        calls = design(random)
        call = caller(calls)
        for function in calls:
            known = options_of(function).items()
            drawn = [(name, str(random.choice(words))) for name, words in [*known, *known]]
            for options in dict.fromkeys([(), tuple(drawn[:1]), tuple(drawn[len(known) :])]):
                result = call(function, options)
                for target in pointers(result, function, options):
                    followed.add(f"{function[3:]} > {target[0][3:]}")
                    if is_refusal(call(*target)) and not of_two_specimens(result, call(*target)):
                        ends[function, options, *target] = (result, call(*target), calls[function])
    return followed, ends


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "count", "expected"),
    [
        (
            lives_at_stresses,
            100,
            "SN_WOEHLER > SN_FIT, SN_WALKER > SN_FIT, SN_BAND > SN_DESIGN, SN_FIT > SN_FIT, "
            "SN_FIT > SAFE_LIFE, SN_CHECK > SN_DESIGN, WEIBULL_FIT > WEIBAYES",
        ),
        (
            crack_records,
            100,
            "CRACK_FIT > CRACK_FIT, CRACK_FIT > CRACK_DESIGN, CRACK_LIFE > CRACK_DESIGN, "
            "CRACK_RATES > CRACK_RATES",
        ),
        (strengths_in_batches, 100, "BASIS > BASIS, BASIS_POOLED > BASIS"),
    ],
    ids=["lives", "cracks", "strengths"],
)
def test_advice_on_awkward_tests_can_be_followed(design, count, expected):
    followed, ends = dead_ends(design, count, seed=1)
    assert not ends
    assert followed >= set(expected.split(", "))


def test_woehler_names_the_general_fit_only_where_that_has_an_answer():
    stress, runout = [400, 400, 300, 300, 250], [0, 1, 0, 0, 0]
    falling, rising = [1e5, 3e5, 6e5, 9e5, 2e6], [1e5, 1e9, 6e5, 9e5, 2e6]
    assert "use XF_SN_FIT" in udfs.XF_SN_WOEHLER(stress, falling, runout)
    assert not is_refusal(udfs.XF_SN_FIT(stress, falling, runout))
    assert "life does not fall" in udfs.XF_SN_WOEHLER(stress, rising, runout)


def test_a_list_of_methods_holds_those_that_answer():
    stress, lives = [400, 400, 300, 300, 250, 250], [1e5, 2e5, 6e5, 9e5, 2e6, 5e6]
    listed = udfs.XF_SN_FIT(stress, lives, None, "basquin", None, "slope")
    assert listed.endswith("leave it out, or use least_squares, mle, transfer")
    rising = udfs.XF_SN_FIT(stress, lives[::-1], None, "basquin", None, "slope")
    assert "life does not fall" in rising
    assert rising.endswith("Leave method out too")


def test_lives_exactly_on_a_line_are_not_sent_to_a_bound_on_it():
    stress = np.array([400, 400, 350, 350, 300, 300, 250, 250])
    lives = 1e5 * (400 / stress) ** 5
    assert "no scatter" in udfs.XF_SN_DESIGN(stress, lives, 300, 0.9, 0.9, None, "random_limit")
    fitted = udfs.XF_SN_FIT(stress, lives, None, "threshold", 0.15, "mle")
    assert "understates the scatter of few tests: add failures" in str(fitted)
