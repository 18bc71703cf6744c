"""Answers that were entered a box or two from where they belong. A person decides which marking stands."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from grader.marking.evidence import hold_unsupported
from grader.marking.mark import CARRIED, CORRECT, Hold, Mark, Status, marks_text
from grader.marking.marker import Marking
from grader.marking.rules.registry import read_answer
from grader.marking.scheme import Scheme
from grader.problems.formulas.formula import Values

SHIFTED_ANSWERS = "shifted answers"
_OFFSETS = {1: "one box too low", -1: "one box too high", 2: "two boxes too low", -2: "two boxes too high"}
_NEAR = 0.025
_MOST = 0.6
_REASON = "Your answers seem to be in the wrong boxes, so the examiner will look at them."


@dataclass(frozen=True)
class _Shift:
    offset: int
    sources: dict[str, str]  # for each step that moves, the box that holds its answer, if any does

    def undone(self, answers: Mapping[str, str]) -> dict[str, str]:
        return {**answers, **{name: answers.get(box, "") for name, box in self.sources.items()}}


def hold_shifted(
    answers: Mapping[str, str],
    decimal: str | None,
    key: Values,
    as_written: Marking,
    mark: Callable[[Mapping[str, str]], Marking],
) -> dict[str, Mark] | None:
    """The marks with every step held that a shift would change; None where no shift fits far better."""
    best, shifted = None, as_written
    for shift in _suspected(answers, decimal, key, as_written):
        if not _is_worth_marking(shift, as_written):
            continue
        marking = mark(shift.undone(answers))
        if marking.total > shifted.total + 1e-9 and _convinces(shift, marking, as_written):
            best, shifted = shift, marking
    if best is None:
        return None
    before, after = as_written.marks, shifted.marks
    changed = [name for name in before if before[name] != after[name]]
    note = _note(best, best.undone(answers), changed, shifted, as_written)
    return before | {
        name: Mark(
            Status.REVIEW,
            0.0,
            before[name].maximum,
            _REASON,
            hold=Hold(SHIFTED_ANSWERS, note, _moved(after[name], name, best, answers), before[name]),
        )
        for name in changed
    }


def _suspected(
    answers: Mapping[str, str], decimal: str | None, key: Values, as_written: Marking
) -> Iterator[_Shift]:
    """The shifts that would bring some answer which earned nothing to the step whose key it matches."""
    marks, readings, solved = as_written.marks, as_written.readings, as_written.follow.steps

    def matches(box: str, name: str) -> bool:
        reading, right = readings[box], key[name]
        if reading.echo or not reading.values:  # its unit may be the other step's
            reading = read_answer(solved[name], answers[box], decimal) or reading
        if not reading.values or isinstance(right, str):
            return False
        return isinstance(value := reading.values[0], float) and abs(value - right) <= _NEAR * abs(right)

    for boxes in _orders(as_written.follow.scheme):
        lost = [at for at, name in enumerate(boxes) if name in marks and not marks[name].awarded]
        mostly_wrong = bool(lost) and as_written.faults >= max(3, _MOST * len(readings))
        finds: dict[int, list[int]] = {}
        for source in lost:
            for offset in _OFFSETS if boxes[source] in readings else ():
                if source - offset in lost and matches(boxes[source], boxes[source - offset]):
                    finds.setdefault(offset, []).append(source - offset)
        for offset in _OFFSETS:
            found = finds.get(offset)
            if found:
                yield from _extents(boxes, offset, found, lost)
            elif mostly_wrong and abs(offset) == 1 and boxes[lost[0] if offset > 0 else -1] not in readings:
                # After a slip nothing matches the key, but a shift leaves a box empty at one end.
                yield _shift(boxes, offset, lost[0], len(boxes), lost)


def _extents(boxes: tuple[str, ...], offset: int, found: list[int], lost: list[int]) -> Iterator[_Shift]:
    """It may have begun before the first answer that shows it, and may have been put right later."""
    ends = [len(boxes)]
    if len(found) > 1:
        ends += (lost[-1] + 1, found[-1] + 1)
    run = first = found[0]
    while run - 1 in lost:
        run -= 1
    for start in dict.fromkeys((first, run, min(run + 1, first), lost[0])):
        for end in dict.fromkeys(ends):
            yield _shift(boxes, offset, start, end, lost)


def _shift(boxes: tuple[str, ...], offset: int, start: int, end: int, lost: list[int]) -> _Shift:
    places = range(len(boxes))
    sources = {boxes[at]: boxes[at + offset] if at + offset in places else "" for at in range(start, end)}
    # Where answers were too high, the step that was left out has none.
    return _Shift(offset, sources | {boxes[at]: "" for at in range(start + offset, start) if at in lost})


@lru_cache(maxsize=1024)
def _orders(scheme: Scheme) -> list[tuple[str, ...]]:
    """The boxes as a form lists them, and as a sheet does that leaves writing to the answer book."""
    typed = [item.step for item in scheme.items.values() if item.step.is_typed]
    orders = (typed, [step for step in typed if not step.in_answer_book])
    return list(dict.fromkeys(tuple(step.name for step in order) for order in orders))


def _is_worth_marking(shift: _Shift, as_written: Marking) -> bool:
    """Marking again is slow, and answers in the wrong boxes are mostly wrong where they stand."""
    moved = [box for box in shift.sources.values() if box in as_written.readings]
    right = _right(as_written, moved)
    return len(moved) - right >= 2 and right <= (1 - _MOST) * len(moved)


def _convinces(shift: _Shift, shifted: Marking, as_written: Marking) -> bool:
    """Most of what moves must then be right, and two more answers at least than were before."""
    moved = [name for name in shift.sources if name in shifted.readings]
    if _right(shifted, moved) < _MOST * len(moved):
        return False
    if _right(shifted, shifted.readings) < _right(as_written, as_written.readings) + 2:
        return False
    return not any(mark.hold for mark in hold_unsupported(shifted.marks, shifted.follow).values())


def _right(marking: Marking, names: Iterable[str]) -> int:
    return sum(marking.marks[name].status in (CORRECT, CARRIED) for name in names)


def _moved(mark: Mark, name: str, shift: _Shift, answers: Mapping[str, str]) -> Mark:
    box = shift.sources.get(name, "")
    if not answers.get(box):
        return mark
    return mark._replace(reason=f"{mark.reason} Taken from the box for {box}, by the examiner's decision.")


def _note(
    shift: _Shift, answers: Mapping[str, str], changed: list[str], shifted: Marking, as_written: Marking
) -> str:
    steps = "; ".join(
        f"{name} “{answers.get(name, '').strip()[:40]}” {mark.status}, "
        f"{marks_text(mark.awarded)} of {marks_text(mark.maximum)}"
        for name in changed
        for mark in [shifted.marks[name]]
    )
    out_of = marks_text(sum(mark.maximum for mark in shifted.marks.values()))
    return (
        f"From {next(iter(shift.sources))} on, the answers seem to be {_OFFSETS[shift.offset]}. "
        f"Moved back, they are marked: {steps}. That makes {marks_text(shifted.total)} of {out_of}, against "
        f"{marks_text(as_written.total)} as written. "
        "Type ok for the shifted marking, or 0 to mark as written."
    )
