"""Judging a standard size, or a rounded dimension or count."""

import ast
from contextlib import suppress
from functools import lru_cache

from grader.marking.diagnosis import listed_cause
from grader.marking.finding import Finding, decided, wrong
from grader.marking.follow_through import Case, FollowThrough
from grader.marking.mark import Status
from grader.marking.scheme import Item
from grader.problems.formulas.formula import Value
from grader.problems.formulas.functions import DomainError
from grader.problems.formulas.syntax import called
from grader.problems.kinds.selection import Selection

_TOO_SMALL = "Too small: it does not meet the requirement."


def judge_selection(size: Value, step: Selection, item: Item, follow: FollowThrough) -> Finding:
    if followed := _plainly_follows(size, step, item, follow):
        return followed
    findings = []
    for case in (follow.reference_case(step), *_cases(size, step, follow)):
        try:
            rule = _at_least if step.condition else _nearest
            findings.append(rule(size, step, item, follow, case))
        except DomainError:
            continue
    if not findings:
        return wrong("Not the expected size.")
    # Among failures, the one by the student's own numbers explains most.
    ranked = findings[1:2] + findings
    best = max(
        ranked,
        key=lambda finding: (finding.share, finding.status is not Status.WRONG, not finding.carried_from),
    )
    if best.status is Status.WRONG and (cause := listed_cause(size, step, item, follow)):
        return wrong(f"{best.reason} {cause}", cause)
    return best


def _cases(size: Value, step: Selection, follow: FollowThrough) -> list[Case]:
    """A blend of what they wrote and what they should have had must not make too small a size do.

    A requirement that was simply miscopied into its box is no blend.
    """
    cases = follow.cases(step.inputs)
    own = [case for case in cases if case.own and not _drops_a_slip(case, step, follow)]
    if len(own) == len(cases) or step.condition is None:
        return cases
    boxes = _boxes(step, follow)
    has_a_box = len(boxes) == 1 and boxes[0] in follow.scheme.items
    if has_a_box and not _takes_working(step) and not follow.earned(boxes[0]):
        return cases
    for case in (follow.reference_case(step), *own):
        with suppress(DomainError):
            if _adequate(size, step, follow, case):
                return cases
    return own


def _drops_a_slip(case: Case, step: Selection, follow: FollowThrough) -> bool:
    """Whether it takes one box that was worked from a slip of units, and yet takes that slip as put right."""
    sources = {source for box in case.carried_from for source in follow.written[box].carried_from}
    dropped = sources.intersection(follow.scheme.boxes_read[step.name]).difference(case.carried_from)
    return any(follow.written[name].status is Status.PARTIAL for name in dropped)


def _plainly_follows(size: Value, step: Selection, item: Item, follow: FollowThrough) -> Finding | None:
    """The common case after a slip: just the size that the student's own requirement calls for."""
    own = follow.own_case(step.inputs)
    try:
        follows = own.carried_from and not _any_adequate(step, item) and size == step.evaluate(own.values)
    except DomainError:
        return None
    return decided(own.carried_from, size) if follows else None


def _any_adequate(step: Selection, item: Item) -> bool:
    return item.policy.any_adequate_size or step.any_adequate


def _nearest(size: Value, step: Selection, item: Item, follow: FollowThrough, case: Case) -> Finding:
    if size in step.plausible(case.values, case.uncertainties, item.tolerance.share):
        return decided(case.carried_from, size)
    if step.is_standard(size, case.values):
        return wrong("Not the nearest to the requirement.", "Not the nearest size.")
    return wrong(_not_standard(step), _not_standard(step))


def _at_least(size: Value, step: Selection, item: Item, follow: FollowThrough, case: Case) -> Finding:
    least = step.evaluate(case.values)
    if not _adequate(size, step, follow, case):
        return wrong(_TOO_SMALL, _TOO_SMALL) if step.rank(size) is not None else wrong(_not_standard(step))
    standard = step.is_standard(size, case.values)
    if standard and (_no_larger(size, least, step) or size in _after_rounding(step, follow, case)):
        return decided(case.carried_from, size)
    if standard and _any_adequate(step, item):
        return decided(case.carried_from, size)
    fault = "Safe, but one size larger than it need be." if standard else f"Safe. {_not_standard(step)}"
    following = step.beside(least, 1, case.values)
    if following is not None and _no_larger(size, following, step):
        return Finding(Status.PARTIAL, item.policy.oversize, fault, fault, case.carried_from)
    fault = "Safe, but much larger than it need be." if standard else _not_standard(step)
    return wrong(fault, fault)


def _adequate(size: Value, step: Selection, follow: FollowThrough, case: Case) -> bool:
    """Only rounding to three figures excuses a shortfall, and not one that their own figure shows."""
    reference = follow.reference_case(step)
    if not step.adequate(size, case.values):
        in_plain_sight = not _takes_working(step) and all(map(follow.carries, _boxes(step, follow)))
        if case.values is reference.values or in_plain_sight or not step.is_standard(size, case.values):
            return False
        # After a slip, a figure in a box is taken as it stands.
        unseen = {
            name: uncertainty
            for name, uncertainty in case.uncertainties.items()
            if name not in follow.written
        }
        if step.fits(size, case.values, unseen if case.carried_from else case.uncertainties) is False:
            return False
    # A requirement written low, though within its band, does not make a smaller size do.
    return bool(case.carried_from) or step.fits(size, reference.values, reference.uncertainties) is not False


def _after_rounding(step: Selection, follow: FollowThrough, case: Case) -> list[Value]:
    """Sizes that the digits which the student rounded away could have called for."""
    source = case if case.carried_from else follow.reference_case(step)
    return step.plausible(source.values, source.uncertainties)


def _boxes(step: Selection, follow: FollowThrough) -> list[str]:
    return [name for name in step.inputs if name in follow.steps]


@lru_cache(maxsize=1024)
def _takes_working(step: Selection) -> bool:
    """Whether the rule calculates, and so rounds, beyond comparing numbers already found."""
    for node in ast.walk(step.formulas[0].tree):
        if isinstance(node, ast.BinOp):
            if not (isinstance(node.left, ast.Constant) and isinstance(node.right, ast.Attribute)):
                return True
        elif called(node) not in ("", "max", "min"):
            return True
    return False


def _no_larger(size: Value, other: Value, step: Selection) -> bool:
    first, second = step.rank(size), step.rank(other)
    if first is not None and second is not None and first <= second:
        return True
    return step.alike(size, other)


def _not_standard(step: Selection) -> str:
    return f"It is not {step.series_words}."
