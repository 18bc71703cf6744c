"""A redesign that enlarged a dimension which has no box. Only the working can tell it from a slip."""

from collections.abc import Iterator

from grader.marking.base_units import marked_again
from grader.marking.evidence import hold_unsupported
from grader.marking.follow_through import FollowThrough, Supposition, WorkingValue
from grader.marking.mark import Hold, Mark, Status, marks_text
from grader.marking.marker import Marking
from grader.marking.rules.enlargements import checks_on, is_cure
from grader.marking.unasked import implied, readers
from grader.problems.formulas.formula import Values
from grader.problems.formulas.functions import DomainError
from grader.problems.redesign import Check
from grader.problems.steps import Solved

REDESIGN = "possible redesign"
_REASON = "It may come from a redesign that the boxes do not show, so the examiner will look at your working."


def hold_redesigned(key: Values, as_written: Marking, before: dict[str, Mark]) -> dict[str, Mark]:
    """The marks `before`, with every step held for which such a redesign would earn more."""
    follow, fitting = as_written.follow, []
    for name, boxes in readers(follow.scheme).items():
        wrong = [box for box in boxes if follow.is_faulty(box)]
        for check in checks_on(follow.scheme).get(name, ()) if wrong else ():
            for size in _cures(follow.steps[name], check, wrong, follow):
                marking = marked_again(key, as_written, Supposition(name, size))
                if marking.follow.earned(wrong[0]) and marking.total > as_written.total + 1e-9:
                    fitting.append((marking, follow.steps[name], size))
    if not fitting:
        return before
    marking, step, size = max(fitting, key=lambda fit: fit[0].total)
    after = marking.marks
    if any(mark.hold for mark in hold_unsupported(after, marking.follow).values()):
        return before
    held = [name for name in before if after[name].awarded > before[name].awarded]
    at_stake = marks_text(sum(after[name].awarded - before[name].awarded for name in held))
    note = (
        f"A check fails as the part is first designed. The answers to {', '.join(held)} would be right after "
        f"a redesign, such as {step.name} = {step.display(size.value)}, which has no box. "
        f"Look at the working: type ok if it is there, to give their marks ({at_stake}), "
        "or 0 to mark as written."
    )
    holds = {name: Hold(REDESIGN, note, after[name], before[name]) for name in held}
    return before | {
        name: Mark(Status.REVIEW, 0.0, before[name].maximum, _REASON, hold=hold)
        for name, hold in holds.items()
    }


def _cures(step: Solved, check: Check, wrong: list[str], follow: FollowThrough) -> Iterator[WorkingValue]:
    """The enlargements of this dimension that pass the check, and may have led to the wrong boxes."""
    if check.failure in follow.typed(check.step.name):
        return
    due = follow.due(step)[0]
    try:
        design = check.reworked(
            {**follow.reference, **follow.own_case(tuple(other.name for other in check.chain)).values},
            {step.name: due.value},
        )
        # An enlargement that has a box may have cured the check by itself, though they made both at once.
        if not (check.fails(design) or follow.redesigned.intersection(check.limits)):
            return
        if wrong[0] == check.step.name:  # no figure shows the new size
            least = check.least_cure(step, design)
            sizes = [] if least is None else [WorkingValue(least)]
        else:
            sizes = list(implied(step, wrong, follow))
        for size in sizes:
            if is_cure(size.value, step, check, design):
                yield WorkingValue(size.value, size.uncertainty, due.carried_from)
    except DomainError:
        return
