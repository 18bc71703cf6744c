"""What a student took on, and what of it still awaits a person."""

from grader.exams.exam import Question
from grader.marking.mark import Status
from grader.results.model import StudentResult


def tried(result: StudentResult, label: str) -> bool:
    """Whether the part has an answer, or marks that a person gave. Marks given to everyone are no attempt."""
    if result.script is None:
        return False
    if result.script.answers.get(label):
        return True
    return any(part == label and result.marks[part][step].awarded for part, step in result.automatic)


def tried_question(result: StudentResult, question: Question) -> bool:
    return any(tried(result, part.label) for part in question.parts)


def awaited(result: StudentResult, label: str) -> int:
    """How many of the part's steps await the examiner."""
    return sum(mark.status is Status.REVIEW for mark in result.marks[label].values())
