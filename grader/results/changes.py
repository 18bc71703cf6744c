"""Whose marks moved since the last marking, and why."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader.marking.mark import marks_text
from grader.results.model import ClassResults, StudentResult

Snapshot = dict[str, Any]  # by student: their total, and what each step of each part was awarded


@dataclass(frozen=True)
class Move:
    question: str
    step: str
    before: float
    after: float
    reason: str


@dataclass(frozen=True)
class Change:
    result: StudentResult
    before: float | None  # None for a script that is marked for the first time
    moves: tuple[Move, ...]


def snapshot(results: ClassResults) -> Snapshot:
    return {
        result.paper.student.id: {
            "total": result.total,
            "steps": {
                label: [mark.awarded for mark in marks.values()]
                for label, marks in result.marks.items()
                if result.part_totals[label]
            },
        }
        for result in results.present
    }


def changes_since(earlier: Mapping[str, Any], now: Mapping[str, Any], results: ClassResults) -> list[Change]:
    changes = []
    for result in results.present:
        before = earlier.get(result.paper.student.id)
        if before is None:
            changes.append(Change(result, None, ()))
        elif before != now[result.paper.student.id] and (moves := tuple(_moves(before["steps"], result))):
            changes.append(Change(result, before["total"], moves))
    return changes


def _moves(before: Mapping[str, list[float]], result: StudentResult) -> Iterator[Move]:
    for label, marks in result.marks.items():
        for (step, mark), earlier in zip(marks.items(), before.get(label, [0.0] * len(marks)), strict=False):
            if abs(mark.awarded - earlier) > 1e-9:
                yield Move(label, step, earlier, mark.awarded, mark.reason)


def change_rows(changes: Sequence[Change]) -> Iterator[Sequence[str]]:
    yield ("student", "name", "total before", "total after", "question", "step", "before", "after", "reason")
    for change in changes:
        student = change.result.paper.student
        totals = "" if change.before is None else marks_text(change.before), marks_text(change.result.total)
        if change.before is None:
            yield (student.id, student.name, *totals, "", "", "", "", "Marked for the first time.")
        for move in change.moves:
            marks = marks_text(move.before), marks_text(move.after)
            yield (student.id, student.name, *totals, move.question, move.step, *marks, move.reason)
