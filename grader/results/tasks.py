"""Marking one part of the exam for a whole class, which is the unit of work that cores share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from grader.files.writing import CsvFields
from grader.marking.mark import Mark
from grader.marking.part import Attempt, mark_attempts
from grader.papers.exam import Exam
from grader.problems.formulas.formula import Values
from grader.problems.solve import solve
from grader.results.mark_sheets import ListedMarks, part_lines

if TYPE_CHECKING:
    from grader.results.copying import PartAnswers

_TOGETHER = 200  # attempts whose working is held in memory at once


@dataclass(frozen=True)
class Task:
    """One part of the exam, with an entry in each list for every paper."""

    label: str
    students: Sequence[str]
    givens: Sequence[Values]
    answers: Sequence[Mapping[str, str] | None]
    decimals: Sequence[str | None]
    wanted: Sequence[bool]  # whether its marks are to be sent back
    known: Sequence[dict[str, Mark] | None]  # marks that need not be worked out again

    @property
    def boxes_filled(self) -> int:
        return sum(map(len, filter(None, self.answers)))


@dataclass(frozen=True)
class Outcome:
    marks: list[dict[str, Mark] | None]  # None where the part is not attempted, or not wanted
    sheet: "PartAnswers | None"  # None when copies are not looked for


def mark_task(exam: Exam, task: Task, keys: Sequence[Values] = ()) -> Outcome:
    """`keys` are the papers' givens, solved, if that has been done already."""
    from grader.results.copying import tabulate  # here, so that NumPy does not delay the workers' start

    part = exam.parts[task.label]
    if exam.check_copying and not keys:
        keys = [solve(part.problem, givens) for givens in task.givens]
    marks = [known if answers else None for known, answers in zip(task.known, task.answers, strict=True)]
    due = [
        (at, answers)
        for at, answers in enumerate(task.answers)
        if answers and not marks[at] and (exam.check_copying or task.wanted[at])
    ]
    for start in range(0, len(due), _TOGETHER):
        some = due[start : start + _TOGETHER]
        attempts = [
            Attempt(keys[at] if keys else solve(part.problem, task.givens[at]), answers, task.decimals[at])
            for at, answers in some
        ]
        for (at, _), marked in zip(some, mark_attempts(part.scheme, attempts), strict=True):
            marks[at] = marked.marks
    sheet = tabulate(part, keys, marks) if keys and exam.check_copying else None
    return Outcome(_listed(task, marks), sheet)


def _listed(task: Task, marks: Sequence[dict[str, Mark] | None]) -> list[dict[str, Mark] | None]:
    field = CsvFields()
    listed: list[dict[str, Mark] | None] = []
    for student, answers, own, wanted in zip(task.students, task.answers, marks, task.wanted, strict=True):
        if own and answers and wanted:
            listed.append(ahead := ListedMarks(own))
            ahead.lines = part_lines(field, student, task.label, answers, own)
        else:
            listed.append(None)
    return listed
