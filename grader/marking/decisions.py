"""Judging a designer's choice, and a verdict."""

from dataclasses import replace

from grader.formulas.doubt import outcomes
from grader.formulas.functions import DomainError, round_to
from grader.marking.diagnosis import listed_cause
from grader.marking.finding import Finding, agrees, credited, decided, wrong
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
    boxes = trail.asked_inputs(step)
    if boxes and not any(map(trail.carries, boxes)):
        return wrong("A verdict earns marks only with the figures that support it.")
    is_reference = verdict == trail.reference[step.name]
    cases = trail.cases(step.inputs)
    for group in ([case for case in cases if case.own], cases):
        supported = None
        for case in group:
            try:
                supported = verdict in outcomes(step.formula, case.values, case.doubts)
            except DomainError:
                continue
            if not case.blame and (supported or is_reference):
                return decided((), verdict)
            if supported:
                found = credited(case.blame, verdict)
                return replace(found, status=Status.CORRECT) if is_reference else found
        if supported is not None:
            break
    cause = listed_cause(verdict, step, item, trail)
    reason = "Your own figures lead to another answer." if boxes else "The data lead to another answer."
    return wrong(f"{reason} {cause}".strip(), cause)
