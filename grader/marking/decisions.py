"""Judging a designer's choice, and a verdict."""

from dataclasses import replace

from grader.formulas.doubt import outcomes
from grader.formulas.formula import Values
from grader.formulas.functions import DomainError, round_to
from grader.marking.diagnosis import listed_cause
from grader.marking.finding import Finding, agrees, decided, wrong
from grader.marking.mark import Status
from grader.marking.scheme import Item
from grader.marking.trail import Trail
from grader.problems.steps import Choice, Verdict


def judge_choice(choice: float, step: Choice, item: Item, trail: Trail) -> Finding:
    for case in (
        trail.rounded_once(()),
        *sorted(trail.cases(step.inputs), key=lambda case: bool(case.blame)),
    ):
        try:
            low, high = step.low.number(case.values), step.high.number(case.values)
        except DomainError:
            continue
        if low <= choice <= high or any(_is_rounded(choice, end, item) for end in (low, high)):
            return replace(decided(case.blame, choice), band=(low, high))
    return wrong("Outside the range allowed for this choice.", "A choice outside its range.")


def _is_rounded(choice: float, end: float, item: Item) -> bool:
    return agrees(choice, end, item) or (end >= 10 and choice == round_to(end, 1))


def judge_verdict(verdict: str, step: Verdict, item: Item, trail: Trail) -> Finding:
    boxes = trail.scheme.boxes_read[step.name]
    if boxes and not any(map(trail.carries, boxes)):
        return wrong("A verdict earns marks only with the figures that support it.")
    is_reference = verdict == trail.reference[step.name]
    if (own := trail.in_the_boxes(step)) and _gives(step, own[0], verdict):
        return _supported(verdict, own[1], is_reference)
    cases = trail.cases(step.inputs)
    for group in ([case for case in cases if case.own], cases):
        supported = None
        for case in group:
            try:
                supported = verdict in outcomes(step.formula, case.values, case.doubts)
            except DomainError:
                continue
            if supported or (is_reference and not case.blame):
                return _supported(verdict, case.blame, is_reference)
        if supported is not None:
            break
    cause = listed_cause(verdict, step, item, trail)
    reason = "Your own figures lead to another answer." if boxes else "The data lead to another answer."
    return wrong(f"{reason} {cause}".strip(), cause)


def _gives(step: Verdict, values: Values, verdict: str) -> bool:
    try:
        return step.formula(values) == verdict
    except DomainError:
        return False


def _supported(verdict: str, blame: tuple[str, ...], is_reference: bool) -> Finding:
    finding = decided(blame, verdict)
    if is_reference:
        finding.status = Status.CORRECT
    return finding
