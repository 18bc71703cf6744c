"""The outcome of marking one step."""

from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from grader.problems.formulas.formula import Value

# Raise this with any change that can move a mark, a status or a match between scripts. A run keeps the
# marks that it has on record, and goes by this number to see that today's rules may differ from theirs.
RULES_VERSION = 4


class Status(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    PARTIAL = "partial"
    WRONG = "wrong"
    BLANK = "blank"
    REVIEW = "review"


# An enum is slow to yield its members, and these are wanted for every box of every script.
CORRECT, CARRIED, PARTIAL = Status.CORRECT, Status.CARRIED, Status.PARTIAL
WRONG, REVIEW = Status.WRONG, Status.REVIEW


class Mark(NamedTuple):
    """A reason never gives the right answer away, since practice shows reasons unasked."""

    status: Status
    awarded: float
    maximum: float
    reason: str
    cause: str = ""  # the likely mistake, worded alike for everyone who makes it
    value: Value | None = None  # the answer as read, where it was not simply the reference
    band: tuple[float, float] | None = None  # what follows from the student's own earlier answers
    echo: str = ""  # how the text was read, where a unit was converted
    hold: "Hold | None" = None
    must_be_read: bool = False  # a suggestion that may not be accepted in bulk


class Hold(NamedTuple):
    """Why a step's mark waits for a person. The steps of a part that share a `kind` are decided together."""

    kind: str  # as the review list names it
    note: str  # for the examiner: the evidence, and what each decision would give
    released: Mark  # if they type ok
    withheld: Mark  # if they type 0


@lru_cache(maxsize=65536)
def marks_text(marks: float, places: int = 2) -> str:
    """Marks rounded once, for display, with halves going up."""
    rounded = Decimal(f"{marks:.9f}").quantize(Decimal(10) ** -places, ROUND_HALF_UP)
    return f"{rounded.normalize():f}"
