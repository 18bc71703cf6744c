"""What a rule finds about one reading of an answer, before it is turned into marks."""

from dataclasses import dataclass

from grader.marking.mark import CARRIED, CORRECT, WRONG, Status
from grader.marking.scheme import Item
from grader.problems.formulas.figures import NOISE, round_figures, same
from grader.problems.formulas.formula import Value

_THIRD_FIGURE = 0.005  # the largest share by which rounding to three figures moves a number


@dataclass(slots=True)
class Finding:
    status: Status
    share: float = 0.0  # of the step's marks, before any reduction for being carried
    reason: str = ""
    cause: str = ""
    carried_from: tuple[str, ...] = ()  # the earlier answers, not correct, that the credit rests on
    due: Value | None = None  # the value that it was credited against
    band: tuple[float, float] | None = None
    adopt: Value | None = None  # a sound decision that the reference should follow


def credited(carried_from: tuple[str, ...], due: Value, band: tuple[float, float] | None = None) -> Finding:
    """Full credit for following the student's own earlier answers."""
    return Finding(CARRIED if carried_from else CORRECT, 1.0, "", "", carried_from, due, band)


def decided(carried_from: tuple[str, ...], decision: Value) -> Finding:
    """Full credit for a size, choice or verdict, which the reference then follows if nothing was amiss."""
    if carried_from:
        return credited(carried_from, decision)
    return Finding(CORRECT, 1.0, due=decision, adopt=decision)


def wrong(reason: str, cause: str = "") -> Finding:
    return Finding(WRONG, 0.0, reason, cause)


def agrees(answer: float, due: float, item: Item, margin: float = 0.0) -> bool:
    """Whether an answer lies in the band about `due`, or is `due` to two figures and near enough."""
    size, tolerance = abs(due), item.tolerance
    miss = abs(answer - due) - NOISE * size
    if miss <= tolerance.share * size:
        return True
    two_figures = item.policy.two_figures / 100 * size
    if miss > tolerance.at_zero + two_figures + margin + _THIRD_FIGURE * (size + margin):
        return False  # most answers that miss are too far out to be worth rounding anything
    if miss <= tolerance.half_width(due, margin):
        return True
    return tolerance.share > 0 and miss <= two_figures and same(answer, round_figures(due, 2))
