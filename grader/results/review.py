"""The review list: all that needs a person, as a spreadsheet that they fill in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from grader.errors import GraderError, unknown
from grader.files.grid import Grid
from grader.files.writing import unguard
from grader.marking.mark import Status
from grader.results.decisions import HELD, MATCH, SCRIPT, Decision, check_of
from grader.results.model import Box, ClassResults, StudentResult, marks_text

COLUMNS = (
    *("student", "name", "question", "step", "kind", "answer", "note"),
    *("suggested", "maximum", "mark", "comment", "check"),
)
_KINDS = {"text": "theory", "sketch": "sketch"}
_QUERIES = {MATCH: "match with another paper", SCRIPT: "two scripts"}
_ACCEPT = ("ok", "yes", "y", "accept")
_UNDO = "auto"
_MARK = re.compile(r"[0-9]{1,6}([.,][0-9]*)?|[.,][0-9]+")


@dataclass(frozen=True)
class Item:
    result: StudentResult
    box: Box
    kind: str
    note: str


@dataclass(frozen=True)
class Entry:
    """A row that a person has typed in."""

    cells: dict[str, str]
    place: str


@dataclass
class Reading:
    decisions: dict[tuple[str, Box], Decision | None] = field(default_factory=dict)  # None undoes one
    refused: list[tuple[Entry, str]] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)  # on rows not yet decided, by their check


def open_items(results: ClassResults) -> list[Item]:
    """Whole-script matters first, then step by step, so that like answers are judged together."""
    items = []
    for result in results.present:
        if not result.provisional:
            continue
        items += [
            Item(result, box, _QUERIES.get(box, "decision to renew"), why)
            for box, why in result.queries.items()
        ]
        for label, marks in result.marks.items():
            for step, mark in marks.items():
                if (
                    mark.status is Status.REVIEW
                    and mark.reason != HELD
                    and (label, step) not in result.queries
                ):
                    kind = results.exam.parts[label].problem.steps[step].kind
                    items.append(Item(result, (label, step), _KINDS.get(kind, "unreadable"), mark.reason))
    boxes = [
        MATCH,
        SCRIPT,
        *((label, step) for label, part in results.exam.parts.items() for step in part.scheme.items),
    ]
    order = {box: index for index, box in enumerate(boxes)}
    return sorted(items, key=lambda item: order[item.box])


def review_rows(items: Sequence[Item], reading: Reading) -> Iterator[Sequence[str]]:
    """Rows that could not be used come back as typed, so that nothing typed is lost."""
    yield COLUMNS
    returned = set()
    for entry, why in reading.refused:
        cells = entry.cells | {"note": f"NOT USED: {why}"}
        returned.add(cells.get("check"))
        yield [cells.get(column, "") for column in COLUMNS]
    for item in items:
        result, check = item.result, check_of(item.result, item.box)
        if check in returned:
            continue
        suggested = _suggestion(result, item.box)
        maximum = "" if item.box in _QUERIES else marks_text(result.marks[item.box[0]][item.box[1]].maximum)
        yield (
            *(result.paper.student.id, result.paper.student.name, *item.box, item.kind),
            *(
                result.answer(*item.box),
                item.note,
                "" if suggested is None else marks_text(suggested),
                maximum,
            ),
            *("", reading.comments.get(check, ""), check),
        )


def typed_entries(grids: Sequence[Grid], file: str) -> list[Entry]:
    """The rows of a review list that hold a mark or a comment."""
    needed = {"student", "question", "step", "mark"}
    for grid in grids:
        for start, header in enumerate(grid.rows):
            names = [cell.strip().lower() for cell in header]
            if needed <= set(names):
                rows = enumerate(grid.rows[start + 1 :], start + 2)
                entries = (Entry(_cells(names, row), f"{file}, row {number}") for number, row in rows)
                return [entry for entry in entries if entry.cells.get("mark") or entry.cells.get("comment")]
    fix = "restore its first row, or delete the file to have it written afresh"
    raise GraderError(f"a review list needs the columns student, question, step and mark; {fix}", file)


def _cells(names: list[str], row: Sequence[str]) -> dict[str, str]:
    cells = {name: unguard(cell.strip()) for name, cell in zip(names, row, strict=False)}
    if any(cell.strip() for cell in row[len(names) :]):
        cells["overflow"] = "yes"
    return cells


def read_entries(entries: Sequence[Entry], results: ClassResults) -> Reading:
    reading = Reading()
    students = {result.paper.student.id: result for result in results.students}
    sources: dict[tuple[str, Box], Entry] = {}
    for entry in entries:
        try:
            if not entry.cells.get("mark") and entry.cells.get("check"):
                reading.comments[entry.cells["check"]] = entry.cells["comment"]
                continue
            result, box = _subject(entry.cells, students)
            key, decision = (result.paper.student.id, box), _decision(entry.cells, result, box)
            if key in sources and reading.decisions[key] != decision:
                raise GraderError(
                    f"{sources[key].place} decides the same step otherwise, and is used; delete one"
                )
            reading.decisions[key], sources[key] = decision, entry
        except GraderError as error:
            reading.refused.append((entry, error.message))
    return reading


def suggestions(results: ClassResults) -> dict[tuple[str, Box], Decision]:
    """Every theory suggestion as a decision. Nothing else on the list has a mark to take unseen."""
    parts = results.exam.parts.items()
    boxes = [
        (label, name)
        for label, part in parts
        for name, item in part.scheme.items.items()
        if item.step.kind == "text"
    ]
    found = {}
    for result in results.present:
        for box in boxes:
            mark, student = result.marks[box[0]][box[1]], result.paper.student.id
            if mark.status is Status.REVIEW:
                found[student, box] = Decision(
                    student, *box, mark.awarded, mark.maximum, "", check_of(result, box)
                )
    return found


def _subject(cells: Mapping[str, str], students: Mapping[str, StudentResult]) -> tuple[StudentResult, Box]:
    if "overflow" in cells:
        raise GraderError("the row has more cells than the list has columns; write decimals with a point")
    typed, label, step = (cells.get(column, "") for column in ("student", "question", "step"))
    box = label.lower(), step
    result = students.get(typed) or _student(typed, cells.get("check", ""), box, students)
    if result.script is None:
        raise GraderError(f"{result.paper.student.id} has handed in nothing; hand in a sheet for them first")
    if box not in _QUERIES:
        if box[0] not in result.marks:
            raise GraderError(unknown("question", label, result.marks))
        if step not in result.marks[box[0]]:
            raise GraderError(f"question {box[0]} has " + unknown("step", step, result.marks[box[0]]))
    return result, box


def _student(typed: str, check: str, box: Box, students: Mapping[str, StudentResult]) -> StudentResult:
    """The one student whom an id fits, after a spreadsheet has dropped its zeros or rounded it."""
    fitting = [
        result for name, result in students.items() if name.lstrip("0").lower() == typed.lstrip("0").lower()
    ]
    if check and len(fitting) != 1:
        fitting = [result for result in students.values() if check_of(result, box) == check]
    if len(fitting) != 1:
        raise GraderError(unknown("student", typed, students))
    return fitting[0]


def _decision(cells: Mapping[str, str], result: StudentResult, box: Box) -> Decision | None:
    typed = cells.get("mark", "").lower()
    if typed == _UNDO:
        return None
    if box in _QUERIES:
        if typed not in _ACCEPT and (box, typed) != (MATCH, "0"):
            raise GraderError(
                "type ok here" + (", or 0 to withhold the carried marks" if box == MATCH else "")
            )
        awarded, maximum = float(typed in _ACCEPT), 1.0
    else:
        maximum = result.marks[box[0]][box[1]].maximum
        awarded = _awarded(typed, _suggestion(result, box), maximum)
    check = cells.get("check") or check_of(result, box)
    return Decision(result.paper.student.id, *box, awarded, maximum, cells.get("comment", ""), check)


def _awarded(typed: str, suggested: float | None, maximum: float) -> float:
    if typed in _ACCEPT and suggested is not None:
        return suggested
    if not _MARK.fullmatch(typed):
        raise GraderError(f"'{typed[:20]}' is not a mark; type a number from 0 to {marks_text(maximum)}")
    number = float(typed.replace(",", "."))
    # The list shows marks rounded, so a number copied from it means the exact mark.
    for exact in (maximum, suggested or 0.0):
        if number == float(marks_text(exact)):
            return exact
    if number > maximum:
        raise GraderError(f"{typed} is more than the step's {marks_text(maximum)} marks")
    return number


def _suggestion(result: StudentResult, box: Box) -> float | None:
    if box in _QUERIES:
        return None
    label, step = box
    mark = result.automatic.get(box) or result.marks[label][step]
    is_text = result.exam.parts[label].problem.steps[step].kind == "text"
    return mark.awarded if is_text or mark.status is not Status.REVIEW else None
