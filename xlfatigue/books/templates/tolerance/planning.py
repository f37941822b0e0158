"""What further tests would show the required life: a success run, or more lives like these."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence, why
from xlfatigue.books.templates.tolerance.group import Group

_TEST_LIVES = (0.5, 1, 1.5, 2, 3, 5)
_FAILURES = (0, 1, 2)


def show_plans(book: Book, group: Group) -> None:
    _more_lives(book, group)
    _success_run(book)


def _success_run(book: Book) -> None:
    page, sheet = book.details, book.workings
    page.section("Plan a success run")
    for label, name, remark in (
        ("Length of each test", "test_lives", "In required lives. Other than 1, it needs a shape"),
        ("Failures allowed", "allowed_failures", "Blank for none. Fix it before testing"),
    ):
        page.settings(label, [book.setting(name)], remark)
    call = "XF_SUCCESS_RUN(reliability,confidence,test_lives,shape,allowed_failures)"
    sheet.let("n_success", call)
    sheet.let("plan_lives", "IF(N(test_lives)>0,test_lives,1)")
    length = first_of(
        ("N(required_life)>0", sentence("{end:up} {life_unit}", end="plan_lives*required_life")),
        ("plan_lives=1", quoted("the required life")),
        otherwise=sentence("{plan_lives} times the required life"),
    )
    planned = sentence(
        "To show {reliability:%} reliability at the required life with {confidence:%} confidence, "
        "test {n_success} {specimens} for {length} each, with {failures}{shape}.",
        specimens='IF(n_success=1,"specimen","specimens")',
        length=length,
        failures='IF(N(allowed_failures)>0,"at most "&allowed_failures&" failing","no failure")',
        shape=f'IF(plan_lives=1,"",{sentence(" (Weibull shape {shape} assumed)")})',
    )
    unplanned = sentence("No plan: {reason}.", reason=why(call))
    page.line(f"IF(ISNUMBER(n_success),{planned},{unplanned})", "finding", 42, "success_plan")
    sheet.caption("Success run")
    lengths = sheet.constants("lives", _TEST_LIVES)

    def row(failures: int) -> list[str | float]:
        needed = sheet.column(
            f"{failures} failing",
            lengths.rows,
            lambda at: f"XF_SUCCESS_RUN(reliability,confidence,{lengths[at]},shape,{failures})",
        )
        return [failures, *(f"1*{needed[at]}" for at in range(lengths.rows))]

    with page.only_if(
        "has_shape", "Enter a Weibull shape under Settings for tests of other lengths."
    ):
        page.table(
            ["Failures \\ lives tested", *(f"{each:g}" for each in _TEST_LIVES)],
            [row(failures) for failures in _FAILURES],
            ["label", *["count"] * lengths.rows],
        )
        note = (
            "Specimens needed. Too high a shape is unsafe for longer tests, and too low a one for "
            "shorter tests."
        )
        page.note(quoted(note))


def _more_lives(book: Book, group: Group) -> None:
    fit = group.fits["lognormal"]
    k = f"({fit['log10_mean']}-LOG10(required_life))/{fit['log10_sd']}"
    book.workings.let("n_required", f"IF(k_applies,XF_TOL_N({k},reliability,confidence),{NONE})")
    verdict = first_of(
        ("OR(N(required_life)<=0,NOT(k_applies))", '""'),
        (
            "ISNUMBER(n_required)",
            sentence(
                "If the lives of {name} are lognormal and keep their mean and SD, showing "
                "{required_life:#} {life_unit} takes {n_required} specimens, and {n_first} have "
                "been tested. "
            ),
        ),
        otherwise=sentence(
            "No number of specimens like those of {name} would show the required "
            "{required_life:#} {life_unit}. "
        ),
    )
    advice = quoted("To weigh a campaign of tests to failure, use the plan workbook.")
    book.details.section("Plan tests to failure", new_page=True)
    book.details.line(f"{verdict}&{advice}", "finding", 42)
