"""Answers that the paper sends to the answer book. An empty cell there is no sign that none was given."""

from collections.abc import Collection

from grader.marking.mark import Mark, Status
from grader.papers.exam import Exam, Question

IN_THE_BOOK = "Nothing is typed here, so a person looks for it in the answer book."


def awaited_parts(exam: Exam, answered: Collection[str]) -> list[str]:
    """The parts that a student may have written in the book, given the labels of those with typed answers."""
    labels = []
    for section in exam.sections:
        attempted = {q for q in section.questions for part in q.parts if part.label in answered}
        has_room = len(attempted) < section.answer
        for question in section.questions:
            if question in attempted or (has_room and _has_no_box(question)):
                labels += [part.label for part in question.parts if part.in_answer_book]
    return labels


def awaiting_the_book(marks: dict[str, Mark], steps: Collection[str]) -> dict[str, Mark]:
    empty = [step for step in steps if marks[step].status is Status.BLANK]
    if not empty:
        return marks
    return marks | {step: Mark(Status.REVIEW, 0.0, marks[step].maximum, IN_THE_BOOK) for step in empty}


def _has_no_box(question: Question) -> bool:
    return all(len(part.in_answer_book) == len(part.scheme.items) for part in question.parts)
