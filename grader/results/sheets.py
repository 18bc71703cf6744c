"""The rows of marks.csv and steps.csv."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from grader.marking.mark import marks_text
from grader.results.model import ClassResults

_STEP_PLACES = 4  # fine enough that a column of steps adds up to the total shown


def marks_rows(results: ClassResults) -> Iterator[Sequence[str]]:
    """An absent student's cells are empty, since absent is not zero."""
    labels, maximum = list(results.exam.parts), marks_text(results.exam.maximum)
    yield ("student", "name", "total", "maximum", "provisional", *labels)
    for result in results.students:
        student = result.paper.student
        if result.script is None:
            yield (student.id, student.name, "", maximum, "", *[""] * len(labels))
        else:
            parts = (marks_text(result.part_totals[label]) for label in labels)
            provisional = "yes" if result.provisional else "no"
            yield (student.id, student.name, marks_text(result.total), maximum, provisional, *parts)


def steps_rows(results: ClassResults) -> Iterator[Sequence[str]]:
    yield ("student", "question", "step", "answer", "status", "awarded", "maximum", "reason")
    shown = cache(partial(marks_text, places=_STEP_PLACES))
    for result in results.present:
        assert result.script
        student = result.paper.student.id
        for label, marks in result.marks.items():
            answer = result.script.answers.get(label, {}).get
            for step, (status, awarded, maximum, reason, _, _, _, _) in marks.items():
                yield (student, label, step, answer(step, ""), status, shown(awarded), shown(maximum), reason)
