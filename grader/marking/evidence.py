"""Carried marks need evidence of method. Without it they wait for a person."""

from grader.marking.base_units import fits_base_unit
from grader.marking.follow_through import FollowThrough
from grader.marking.mark import CARRIED, CORRECT, WRONG, Hold, Mark, Status, marks_text
from grader.marking.scheme import Scheme
from grader.problems.steps import Solved

CARRIED_MARKS = "carried marks"
_ABSURD = 1e5  # times too large or too small: more than a unit's prefix and a slip of arithmetic together
_LEAST, _MOST = 1e-9, 1e12  # for a figure whose right value is zero


def hold_unsupported(marks: dict[str, Mark], follow: FollowThrough) -> dict[str, Mark]:
    """The marks, with those held that follow from figures which may not be the student's own working."""
    resting = [name for name, written in follow.written.items() if written.carried_from]
    if not resting:
        return marks
    doubt = _no_method(marks, follow)
    if not doubt:
        absurd = [
            name
            for name, written in follow.written.items()
            if written.status is WRONG and _is_absurd(name, marks[name], follow)
        ]
        if not absurd:
            return marks
        resting = _resting_on(absurd, follow)
        doubt = f"No ordinary slip gives a figure of the size of {', '.join(absurd)}."
    held = [name for name in resting if marks[name].awarded]
    at_stake = marks_text(sum(marks[name].awarded for name in held))
    note = (
        f"{doubt} The answers to {', '.join(held)} follow from wrong figures. Look at the working: "
        f"type ok to give their carried marks ({at_stake}), or 0 to withhold them."
    )
    return marks | {name: _held(marks[name], note) for name in held}


def _no_method(marks: dict[str, Mark], follow: FollowThrough) -> str:
    """A solution copied for other numbers is consistent in itself, and fails wherever a given enters."""
    scheme, wrong, right = follow.scheme, 0, 0
    for name in scheme.calculations + scheme.calculated_sizes:
        if written := follow.written.get(name):
            if written.status is WRONG:
                # A mistake that the problem lists shows working too: it gives this very number.
                wrong += not _is_listed(marks[name], follow.steps[name])
            elif written.status is CORRECT or (
                written.status is CARRIED and _works_with_givens(name, scheme)
            ):
                right += 1
    if wrong < 2 or wrong <= right:
        return ""
    return f"Calculations wrong for no known reason: {wrong}. Worked rightly with this paper's data: {right}."


def _works_with_givens(name: str, scheme: Scheme) -> bool:
    """One size serves a wide range of givens, so it does not show which were used."""
    return name in scheme.using_givens and name not in scheme.calculated_sizes


def _is_absurd(name: str, mark: Mark, follow: FollowThrough) -> bool:
    written, step = follow.written[name], follow.steps[name]
    if not step.is_quantity:
        return False
    size, reference = abs(float(written.values[0])), abs(float(follow.reference[name]))
    if _is_near(size, reference) or _is_listed(mark, step):
        return False
    if fits_base_unit(follow.scheme, name, size, reference):
        return False
    return not _is_near(size, abs(float(follow.due(step)[0].value)))


def _is_listed(mark: Mark, step: Solved) -> bool:
    return any(mistake.says == mark.cause for mistake in step.mistakes)


def _is_near(size: float, right: float) -> bool:
    return right / _ABSURD < size < right * _ABSURD if right > _LEAST else _LEAST < size < _MOST


def _resting_on(figures: list[str], follow: FollowThrough) -> list[str]:
    resting: list[str] = []
    for name, written in follow.written.items():
        if any(source in figures or source in resting for source in written.carried_from):
            resting.append(name)
    return resting


def _held(mark: Mark, note: str) -> Mark:
    refusal = "It follows from your earlier figures, but the examiner found no working to support them."
    withheld = mark._replace(status=WRONG, awarded=0.0, reason=refusal, cause="")
    reason = "It follows from earlier answers of yours that are wrong. Its marks wait for the examiner."
    hold = Hold(CARRIED_MARKS, note, mark, withheld)
    return mark._replace(status=Status.REVIEW, awarded=0.0, reason=reason, cause="", hold=hold)
