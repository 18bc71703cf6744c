"""The rows of marks.csv and steps.csv."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from grader.files.writing import CsvFields, csv_bytes
from grader.marking.mark import Mark, Status, marks_text
from grader.results.model import ClassResults

STEP_COLUMNS = ("student", "question", "step", "answer", "status", "awarded", "maximum", "reason")
STEP_PLACES = 4  # fine enough that a column of steps adds up to the total shown


def marks_rows(results: ClassResults) -> Iterator[Sequence[str]]:
    """The cells of a student who is absent, or whose script is held, are empty: neither is a zero."""
    labels, maximum = list(results.exam.parts), marks_text(results.exam.maximum)
    yield ("student", "name", "total", "maximum", "provisional", *labels)
    for result in results.students:
        student = result.paper.student
        if result.script is None:
            provisional = "yes" if result.provisional else ""
            yield (student.id, student.name, "", maximum, provisional, *[""] * len(labels))
        else:
            parts = (marks_text(result.part_totals[label]) for label in labels)
            provisional = "yes" if result.provisional else "no"
            yield (student.id, student.name, marks_text(result.total), maximum, provisional, *parts)


class ListedMarks(dict[str, Mark]):
    """One student's marks for a part, with their lines of steps.csv, which a worker has written ahead.

    Marks are never changed in place, and a changed copy is a plain dict, so the lines cannot go stale.
    """

    __slots__ = ("lines",)
    lines: bytes


def part_lines(
    field: CsvFields, student: str, label: str, answers: Mapping[str, str], marks: Mapping[str, Mark]
) -> bytes:
    start, lines = f"{field[student]},{label}", []
    for step, mark in marks.items():
        answer, scored = answers.get(step, ""), _scored(mark.status, mark.awarded, mark.maximum)
        lines.append(f"{start},{step},{field[answer]},{scored},{field[mark.reason]}\r\n")
    return "".join(lines).encode("utf-8", "replace")


@lru_cache(maxsize=4096)
def _scored(status: Status, awarded: float, maximum: float) -> str:
    return f"{status!s},{marks_text(awarded, STEP_PLACES)},{marks_text(maximum, STEP_PLACES)}"


def steps_csv(results: ClassResults) -> bytes:
    field, pieces = CsvFields(), [csv_bytes([STEP_COLUMNS])]
    for result in results.present:
        assert result.script
        student, answers = result.paper.student.id, result.script.answers
        for label, marks in result.marks.items():
            if isinstance(marks, ListedMarks):
                pieces.append(marks.lines)
            else:
                pieces.append(part_lines(field, student, label, answers.get(label, {}), marks))
    return b"".join(pieces)
