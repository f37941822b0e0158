"""The ways in which a calculation declines to give a number."""

from typing import Literal, Self

Code = Literal[
    "invalid",  # an argument is outside its range, or contradicts another
    "unreadable",  # a cell is not of the kind asked for
    "not_available",  # the curve has no point there
    "ambiguous",  # two readings are plausible, and give different answers
    "too_few",  # more tests, failures, levels or batches are needed
    "too_large",  # the input is past a stated limit
    "no_scatter",  # the tests lie exactly on the model
    "no_fit",  # the likelihood has no maximum, or the search for it failed
    "contradicted",  # the tests object to the model, or to the earlier scatter
    "too_uncertain",  # the tests leave the bound too loose to be calculated
    "out_of_scope",  # the question lies outside the range in which the method holds
    "unsupported",  # this model or method cannot do that, though another may
]


class Refusal(ValueError):
    """No trustworthy answer exists for this input. `#NUM!`.

    The message says what to change, and may be reworded. Decide on `code`.
    """

    code: Code = "invalid"

    def __init__(self, *args: object, code: Code | None = None) -> None:
        super().__init__(*args)
        if code is not None:
            self.code = code

    def reworded(self, message: str) -> Self:
        """The same refusal in other words, such as with the place where it arose."""
        return type(self)(message, code=self.code)


class Unreadable(Refusal):
    """The input is not of the kind asked for, such as text among numbers. `#VALUE!`."""

    code: Code = "unreadable"


class NotAvailable(Refusal):
    """The input is sound, but the curve has no point there. `#N/A`, which charts leave out."""

    code: Code = "not_available"
