"""Marking one student's answers to one problem."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.marking.answers.reading import is_blank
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


@dataclass(frozen=True, slots=True)
class Marked:
    marks: dict[str, Mark]
    reference: Values | None  # worked with the student's own choices; None when nothing was answered


def mark_part(
    scheme: Scheme,
    givens: Values,
    answers: Mapping[str, str],
    decimal: str | None = None,
    values: Values | None = None,
) -> Marked:
    """`decimal` is the decimal mark of the student's file, if known; `values` saves solving again."""
    items, solved = scheme.items, scheme.problem.solved
    if all(map(is_blank, filter(None, map(answers.get, items)))):
        return Marked({name: item.blank for name, item in items.items()}, None)
    key = values or solve(scheme.problem, givens)
    marking = as_written = _mark_boxes(scheme, key, answers, decimal)
    marks = None
    if as_written.faults > 1:
        marks = hold_shifted(
            answers, decimal, key, as_written, lambda moved: _mark_boxes(scheme, key, moved, decimal)
        )
    if as_written.faults and not marks:
        marking = with_unasked_slip(key, as_written)
        marks = hold_redesigned(key, as_written, hold_unsupported(marking.marks, marking.follow))
    marks = marks or as_written.marks
    if len(marks) < len(items):
        theory = {
            name: text
            for name, text in answers.items()
            if name in items and name not in solved and not is_blank(text)
        }
        marks = {name: marks.get(name) or _mark_theory(scheme, name, theory, key, decimal) for name in items}
        if len(theory) > 1:
            marks |= reconsidered(scheme, theory, marks)
    return Marked(marks, marking.follow.reference)


def _mark_boxes(scheme: Scheme, key: Values, answers: Mapping[str, str], decimal: str | None) -> Marking:
    readings = {}
    for name, (step, _, _) in boxes_of(scheme).items():
        if (text := answers.get(name)) and (reading := read_answer(step, text, decimal)):
            readings[name] = reading
    marking = mark_readings(scheme, key, readings)
    return in_base_units(scheme, key, answers, marking) if marking.faults else marking


def _mark_theory(
    scheme: Scheme, name: str, theory: Mapping[str, str], key: Values, decimal: str | None
) -> Mark:
    item = scheme.items[name]
    if name in theory and item.step.is_dealt:
        return mark_dealt(item.step, theory[name], item.maximum, key, decimal)
    # A sketch is on paper, so a person looks for it whenever its question was attempted.
    if name in theory or not item.step.is_typed:
        return mark_theory(scheme.problem, item.step, theory.get(name, ""), item.maximum)
    return item.blank
