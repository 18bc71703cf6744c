"""Marking a student's answers to one problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.marking.answers.reading import Reading, is_blank
from grader.marking.base_units import in_base_units
from grader.marking.evidence import hold_unsupported
from grader.marking.mark import Mark
from grader.marking.marker import Marking, mark_readings
from grader.marking.rules.registry import boxes_of, mark_dealt, mark_theory, read_answer
from grader.marking.rules.theory import reconsidered
from grader.marking.scheme import Scheme
from grader.marking.shifts import hold_shifted
from grader.marking.unasked import with_unasked_slip
from grader.marking.unseen_redesign import hold_redesigned
from grader.problems.formulas.formula import Values
from grader.problems.solve import solve


@dataclass(slots=True)
class Marked:
    marks: dict[str, Mark]
    reference: Values | None  # worked with the student's own choices; None when nothing was answered


@dataclass(slots=True)
class Attempt:
    key: Values  # the student's givens, solved
    answers: Mapping[str, str]
    decimal: str | None = None  # the decimal mark of their file, if known


def mark_part(
    scheme: Scheme,
    givens: Values,
    answers: Mapping[str, str],
    decimal: str | None = None,
    values: Values | None = None,
) -> Marked:
    """`decimal` is the decimal mark of the student's file, if known; `values` saves solving again."""
    if _is_empty(scheme, answers):
        return _unanswered(scheme)
    return mark_attempts(scheme, [Attempt(values or solve(scheme.problem, givens), answers, decimal)])[0]


def mark_attempts(scheme: Scheme, attempts: Sequence[Attempt]) -> list[Marked]:
    """As `mark_part`, for many students. It is faster to take them all through each stage in turn."""
    markings = _mark_boxes(scheme, attempts)
    boxes = list(map(_second_look, attempts, markings))
    return [_with_theory(scheme, *each) for each in zip(attempts, boxes, strict=True)]


def _is_empty(scheme: Scheme, answers: Mapping[str, str]) -> bool:
    return all(map(is_blank, filter(None, map(answers.get, scheme.items))))


def _unanswered(scheme: Scheme) -> Marked:
    return Marked({name: item.blank for name, item in scheme.items.items()}, None)


def _mark_boxes(scheme: Scheme, attempts: Sequence[Attempt]) -> list[Marking]:
    readings: list[dict[str, Reading]] = [{} for _ in attempts]
    for name, (step, _, _) in boxes_of(scheme).items():
        for attempt, own in zip(attempts, readings, strict=True):
            if (text := attempt.answers.get(name)) and (reading := read_answer(step, text, attempt.decimal)):
                own[name] = reading
    as_typed = [
        mark_readings(scheme, attempt.key, own) for attempt, own in zip(attempts, readings, strict=True)
    ]
    return [
        in_base_units(scheme, attempt.key, attempt.answers, marking) if marking.faults else marking
        for attempt, marking in zip(attempts, as_typed, strict=True)
    ]


def _second_look(attempt: Attempt, as_written: Marking) -> Marked:
    """Where marks are lost: is it a shift, a slip in a step that has no box, or a redesign?"""
    if not as_written.faults:
        return Marked(as_written.marks, as_written.follow.reference)
    key, scheme = attempt.key, as_written.follow.scheme

    def mark_moved(moved: Mapping[str, str]) -> Marking:
        return _mark_boxes(scheme, [Attempt(key, moved, attempt.decimal)])[0]

    if as_written.faults > 1 and (
        held := hold_shifted(attempt.answers, attempt.decimal, key, as_written, mark_moved)
    ):
        return Marked(held, as_written.follow.reference)
    marking = with_unasked_slip(key, as_written)
    marks = hold_redesigned(key, as_written, hold_unsupported(marking.marks, marking.follow))
    return Marked(marks, marking.follow.reference)


def _with_theory(scheme: Scheme, attempt: Attempt, boxes: Marked) -> Marked:
    items, solved = scheme.items, scheme.problem.solved
    if _is_empty(scheme, attempt.answers):
        return _unanswered(scheme)
    if len(boxes.marks) == len(items):
        return boxes
    theory = {
        name: text
        for name, text in attempt.answers.items()
        if name in items and name not in solved and not is_blank(text)
    }
    marks = {name: boxes.marks.get(name) or _mark_theory(scheme, name, theory, attempt) for name in items}
    if len(theory) > 1:
        marks |= reconsidered(scheme, theory, marks)
    return Marked(marks, boxes.reference)


def _mark_theory(scheme: Scheme, name: str, theory: Mapping[str, str], attempt: Attempt) -> Mark:
    item = scheme.items[name]
    if name in theory and item.step.is_dealt:
        return mark_dealt(item.step, theory[name], item.maximum, attempt.key, attempt.decimal)
    # A sketch is on paper, so a person looks for it whenever its question was attempted.
    if name in theory or not item.step.is_typed:
        return mark_theory(scheme.problem, item.step, theory.get(name, ""), item.maximum)
    return item.blank
