"""The review list: all that needs a person, as a spreadsheet for them to fill in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.marking.mark import Status, marks_text
from grader.results.decisions import HELD, MATCH, SCRIPT, check_of, suggestion
from grader.results.entries import Reading
from grader.results.model import Box, ClassResults, StudentResult

COLUMNS = (
    *("student", "name", "question", "step", "kind", "answer", "note"),
    *("suggested", "maximum", "mark", "comment", "check"),
)
RENEW = "decision to renew"
_STEP_KINDS = {"text": "theory", "sketch": "sketch"}
_SCRIPT_KINDS = {MATCH: "match with another paper", SCRIPT: "two scripts"}


@dataclass(frozen=True)
class Item:
    result: StudentResult
    box: Box
    kind: str
    note: str


def open_items(results: ClassResults) -> list[Item]:
    """Whole-script matters first, then step by step, so that like answers are judged together."""
    steps = ((label, step) for label, part in results.exam.parts.items() for step in part.scheme.items)
    order = {box: index for index, box in enumerate((MATCH, SCRIPT, *steps))}
    items = (item for result in results.present if result.provisional for item in _items(result))
    return sorted(items, key=lambda item: order[item.box])


def _items(result: StudentResult) -> Iterator[Item]:
    for box, why in result.queries.items():
        yield Item(result, box, _SCRIPT_KINDS.get(box, RENEW), why)
    for label, marks in result.marks.items():
        for step, mark in marks.items():
            if mark.status is Status.REVIEW and mark.reason != HELD and (label, step) not in result.queries:
                kind = result.exam.parts[label].problem.steps[step].kind
                yield Item(result, (label, step), _STEP_KINDS.get(kind, "unreadable"), mark.reason)


def review_rows(items: Sequence[Item], reading: Reading) -> Iterator[Sequence[str]]:
    """Rows that could not be used come back as typed, so that nothing typed is lost."""
    yield COLUMNS
    for entry, why in reading.refused:
        cells = entry.cells | {"note": f"NOT USED: {why}"}
        yield [cells.get(column, "") for column in COLUMNS]
    returned = reading.disputed
    for item in items:
        result, (label, step), check = item.result, item.box, check_of(item.result, item.box)
        if check in returned:
            continue
        student, mark = result.paper.student, suggestion(result, item.box)
        suggested = "" if mark is None else marks_text(mark)
        maximum = "" if item.box in _SCRIPT_KINDS else marks_text(result.marks[label][step].maximum)
        about = (student.id, student.name, label, step, item.kind, result.answer(label, step), item.note)
        # The suggestion is repeated in the check, so that a mark typed over it can be noticed.
        yield (*about, suggested, maximum, "", reading.comments.get(check, ""), f"{check}:{suggested}")
