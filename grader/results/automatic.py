"""Marking every script of a class, before any person has a say."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from grader.intake.script import Script
from grader.marking.mark import Mark, Status
from grader.marking.part import mark_part
from grader.marking.theory.repeats import as_repeated, repeated
from grader.papers.exam import Exam, Paper
from grader.results.answer_book import awaited_parts, awaiting_the_book
from grader.results.model import Box, ClassResults, Match, StudentResult
from grader.results.readings import apply_readings
from grader.results.tasks import Task
from grader.results.workers import Workers, mark_parts

if TYPE_CHECKING:
    from grader.results.copying import PartAnswers

Marks = dict[str, Mark]  # of one part, by step. Students share these, so none may be changed in place


@dataclass
class AutomaticMarks:
    parts: dict[str, dict[str, Marks]] = field(default_factory=dict)  # by label, then student
    matches: dict[str, Match] = field(default_factory=dict)
    tables: dict[str, "PartAnswers"] = field(default_factory=dict)  # behind the matches; never stored


def mark_scripts(
    exam: Exam,
    papers: Sequence[Paper],
    scripts: Mapping[str, Script],
    wanted: Mapping[str, Collection[str]] | None = None,
    advance: Callable[[int], None] = lambda count: None,
    workers: Workers | None = None,
    known: AutomaticMarks | None = None,
) -> AutomaticMarks:
    """By today's rules. `wanted` names, for each part, the students whose marks are needed.

    Copies are looked for in the whole class even so. `known` spares work on that: it has today's marks
    for those not wanted, and any tables that still hold. `advance` hears of each part as it is finished.
    """
    students = [paper.student.id for paper in papers]
    in_order = [scripts.get(student) for student in students]
    wanted = dict.fromkeys(exam.parts, scripts.keys()) if wanted is None else wanted
    known = known or AutomaticMarks()
    tasks = [
        Task(
            label,
            students,
            [paper.givens[label] for paper in papers],
            [script.answers.get(label) if script else None for script in in_order],
            [script.decimal if script else None for script in in_order],
            [student in wanted[label] for student in students],
            [None if name in wanted[label] else known.parts.get(label, {}).get(name) for name in students],
        )
        for label in exam.parts
        if wanted[label] or (exam.check_copying and label not in known.tables)
    ]
    advance(len(exam.parts) - len(tasks))
    outcomes = mark_parts(exam, tasks, workers, advance)
    automatic = AutomaticMarks({label: {} for label in exam.parts}, tables=dict(known.tables))
    for label, outcome in outcomes.items():
        part = exam.parts[label]
        if outcome.sheet:
            automatic.tables[label] = outcome.sheet
        unanswered = mark_part(part.scheme, {}, {}).marks
        marked = zip(students, outcome.marks, strict=True)
        automatic.parts[label] = {
            name: marks or unanswered for name, marks in marked if name in wanted[label]
        }
    for student, script in scripts.items():
        for label in awaited_parts(exam, script.answers):
            if marks := automatic.parts[label].get(student):
                automatic.parts[label][student] = awaiting_the_book(marks, exam.parts[label].in_answer_book)
    _note_repeated_texts(exam, scripts, automatic)
    sheets = [automatic.tables[label] for label in exam.parts] if exam.check_copying and papers else []
    if sheets:
        from grader.results.copying import CopyFinder

        automatic.matches = CopyFinder(students, sheets).matches(workers.pool if workers else None)
    return automatic


def _note_repeated_texts(exam: Exam, scripts: Mapping[str, Script], automatic: AutomaticMarks) -> None:
    boxes = [
        (label, name)
        for label, part in exam.parts.items()
        for name, item in part.scheme.items.items()
        if item.step.has_suggested_mark
    ]
    for student, script in scripts.items():
        texts = {
            (label, step): text for label, step in boxes if (text := script.answers.get(label, {}).get(step))
        }
        for label, step in repeated(texts) if len(texts) > 1 else ():
            if marks := automatic.parts[label].get(student):
                automatic.parts[label][student] = marks | {step: as_repeated(marks[step])}


def class_results(
    exam: Exam,
    papers: Sequence[Paper],
    scripts: Mapping[str, Script],
    automatic: AutomaticMarks,
    credited: Collection[Box] = (),
) -> ClassResults:
    """`credited` steps earn everyone full marks."""
    results = []
    for paper in papers:
        student = paper.student.id
        result = StudentResult(exam, paper, scripts.get(student))
        if result.script:
            result.marks = {label: automatic.parts[label][student] for label in exam.parts}
            result.match = automatic.matches.get(student)
            apply_readings(result, result.written)
        results.append(result)
    for label, step in credited:
        maximum = exam.parts[label].scheme.items[step].maximum
        full = Mark(Status.CORRECT, maximum, maximum, "Everyone is given full marks for this step.")
        for result in results:
            if result.script:
                result.marks[label] = result.marks[label] | {step: full}
                if step in exam.parts[label].in_answer_book:
                    result.unconfirmed.pop((label, step), None)
    return ClassResults(exam, results, credited)


def mark_class(
    exam: Exam, papers: Sequence[Paper], scripts: Mapping[str, Script], credited: Collection[Box] = ()
) -> ClassResults:
    """A class marked afresh, with no run behind it."""
    return class_results(exam, papers, scripts, mark_scripts(exam, papers, scripts), credited)
