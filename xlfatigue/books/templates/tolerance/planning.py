"""What further tests would show the required life: a success run, or more lives like these."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence, why
from xlfatigue.books.templates.tolerance.group import Group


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
    advice = quoted("The plan workbook weighs campaigns, and success runs of other lengths.")
    book.details.section("Plan tests to failure", new_page=True)
    book.details.line(f"{verdict}&{advice}", "finding", 42)
