"""The review list: all that needs a person, as a spreadsheet for them to fill in."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.marking.mark import REVIEW, marks_text
from grader.papers.exam import Exam
from grader.results.answer_book import IN_THE_BOOK
from grader.results.decisions import (
    HELD,
    MATCH,
    box_read,
    check_of,
    hold_box,
    is_hold,
    is_step,
    reading_box,
    reading_check,
    suggestion,
)
from grader.results.entries import Key, Reading
from grader.results.model import Box, ClassResults, StudentResult
from grader.results.readings import rests_on

COLUMNS = (
    *("student", "name", "question", "step", "kind", "answer", "note"),
    *("suggested", "maximum", "mark", "comment", "check"),
)
RENEW = "decision to renew"
ANSWER_BOOK = "answer book"
READING = "reading"
_STEP_KINDS = {"text": "theory", "sketch": "sketch", "manual": "manual"}


@dataclass(slots=True)
class Item:
    result: StudentResult | None  # None for a doubt that is no one student's
    box: Box
    kind: str
    note: str
    check: str
    may_drop: bool = False  # a reading that may be accepted once an earlier, unclear one is corrected

    @property
    def student(self) -> str:
        return self.result.paper.student.id if self.result else ""


def open_items(results: ClassResults) -> list[Item]:
    """Doubts, then readings, then marks: each step by step, so that like answers are judged together."""
    by_id = {result.paper.student.id: result for result in results.students}
    doubts = [Item(by_id.get(d.student), d.box, d.kind, d.note, d.check) for d in results.doubts]
    steps = ((label, step) for label, part in results.exam.parts.items() for step in part.scheme.items)
    order = {MATCH: -2} | {box: index for index, box in enumerate(steps)}
    readings = [item for result in results.present for item in _readings(result)]
    readings.sort(key=lambda item: (item.may_drop, order[box_read(item.box)]))
    items = (item for result in results.present if result.provisional for item in _items(result, by_id))
    return doubts + readings + sorted(items, key=lambda item: order.get(item.box, -1))


def items_of(result: StudentResult, by_id: Mapping[str, StudentResult]) -> list[Item]:
    """One student's readings and marks."""
    return [*_readings(result), *_items(result, by_id)]


def boxes_by_question(exam: Exam, boxes: Collection[Box]) -> list[Box]:
    """Those that the exam has: each part's readings, its held marks and its marks; and last the matches."""
    holds, ordered = sorted(filter(is_hold, boxes)), []
    for label, part in exam.parts.items():
        steps = [(label, step) for step in part.scheme.items]
        ordered += [*map(reading_box, steps), *(box for box in holds if box[0] == label), *steps]
    return [box for box in (*ordered, MATCH) if box in boxes]


def _readings(result: StudentResult) -> Iterator[Item]:
    written = result.written
    unclear = [box for box in result.unconfirmed if not written[box].confident]
    for (label, step), why in result.unconfirmed.items():
        box, earlier = written[label, step], rests_on(result.exam.parts[label].problem, step)
        may_drop = box.confident and any(part == label and name in earlier for part, name in unclear)
        choices = "Type ok, blank or illegible; or" if box.guess else "Type blank or illegible; or"
        choices += " the mark." if box.is_mark else " 'is' and what is written."
        note = f"{why[:1].upper()}{why[1:]}. {choices}"
        check = reading_check(result.paper.student.id, (label, step), box)
        yield Item(result, reading_box((label, step)), READING, note, check, may_drop)


def _items(result: StudentResult, by_id: Mapping[str, StudentResult]) -> Iterator[Item]:
    """What may rest on a misreading is not asked until the readings are confirmed."""
    found = {
        box: ("match with another paper" if box == MATCH else RENEW, why)
        for box, why in result.queries.items()
        if box not in result.unconfirmed
    }
    other = by_id.get(result.match.other) if result.match else None  # format 1 may not have kept who
    if result.unconfirmed or (other and other.unconfirmed):
        found.pop(MATCH, None)
    being_read = {label for label, _ in result.unconfirmed}
    for label, marks in result.marks.items():
        for step, mark in marks.items():
            if mark.status is not REVIEW or mark.reason == HELD:
                continue
            if (label, step) in result.unconfirmed or (mark.hold and label in being_read):
                continue
            if mark.hold:
                found[hold_box(label, mark.hold)] = mark.hold.kind, mark.hold.note
            elif mark.reason == IN_THE_BOOK:
                found.setdefault((label, step), (ANSWER_BOOK, mark.reason))
            else:
                kind = result.exam.parts[label].problem.steps[step].kind
                found.setdefault((label, step), (_STEP_KINDS.get(kind, "unreadable"), mark.reason))
    for box, (kind, note) in found.items():
        yield Item(result, box, kind, note, check_of(result, box))


def review_rows(
    items: Sequence[Item], reading: Reading, decisions_on: Callable[[Key], int]
) -> Iterator[Sequence[str]]:
    """Rows that could not be used come back as typed, so that nothing typed is lost."""
    yield COLUMNS
    for entry, why in reading.refused:
        cells = entry.cells | {"note": f"NOT USED: {why}"}
        yield [cells.get(column, "") for column in COLUMNS]
    for entry, why in reading.outdated:
        cells = entry.cells | {"note": f"NOT USED: {why}", "mark": "", "comment": ""}
        yield [cells.get(column, "") for column in COLUMNS]
    returned = reading.disputed
    for item in items:
        if item.check in returned:
            continue
        name = item.result.paper.student.name if item.result else ""
        answer = suggested = maximum = ""
        if item.result and is_step(item.box):
            label, step = item.box
            answer, maximum = (
                item.result.answer(label, step),
                marks_text(item.result.marks[label][step].maximum),
            )
            mark = suggestion(item.result, item.box)
            suggested = "" if mark is None else marks_text(mark)
        elif item.result and item.kind == READING:
            written = item.result.written[box_read(item.box)]
            answer, maximum = written.guess, marks_text(written.out_of) if written.out_of else ""
        check = check_cell(item.check, suggested, decisions_on((item.student, item.box)))
        about = (item.student, name, *item.box, item.kind, answer, item.note)
        yield (*about, suggested, maximum, "", reading.comments.get(item.check, ""), check)


def check_cell(check: str, suggested: str, decisions: int) -> str:
    """It repeats the suggestion, so that a mark typed over that is noticed, and shows the list's age."""
    return f"{check}:{suggested}:{decisions}" if decisions else f"{check}:{suggested}"
