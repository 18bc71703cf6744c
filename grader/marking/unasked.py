"""What a student had for a step that has no box, worked back from the boxes that rest on it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from grader.marking.base_units import marked_again
from grader.marking.follow_through import FollowThrough, Supposition, WorkingValue, steps_behind
from grader.marking.marker import Marking
from grader.marking.roots import root_between
from grader.marking.rules.enlargements import checks_on
from grader.marking.scheme import Scheme
from grader.problems.formulas.figures import half_third_figure
from grader.problems.formulas.formula import Value, Values
from grader.problems.formulas.functions import DomainError
from grader.problems.steps import Solved

_FACTORS = [10 ** (power / 4) for power in range(-26, 27)]  # a slip of units may be a millionfold
_STEEPEST = 50  # any tiny figure can be had as the difference of two large ones, which explains nothing
_VAGUEST = 0.03  # a box that hardly depends on a step must not open a wide band for the others


@lru_cache(maxsize=1024)
def readers(scheme: Scheme) -> dict[str, list[str]]:
    """For each step that the paper leaves out, the boxes that read it with no other box between."""
    behind: dict[str, list[str]] = {}
    found: dict[str, list[str]] = {}
    for name, step in scheme.problem.solved.items():
        unasked = [other for other in step.inputs if other in behind and other not in scheme.items]
        behind[name] = list(dict.fromkeys(each for other in unasked for each in (*behind[other], other)))
        for other in behind[name] if name in scheme.items else ():
            if scheme.problem.solved[other].is_asked or other in checks_on(scheme):
                found.setdefault(other, []).append(name)
    return found


def with_unasked_slip(key: Values, as_written: Marking) -> Marking:
    """Where one wrong figure without a box explains several wrong answers, only the first is charged."""
    follow, best = as_written.follow, as_written
    for name, boxes in readers(follow.scheme).items():
        wrong = [box for box in boxes if follow.is_faulty(box)]
        if len(wrong) < 2 or not follow.carries(wrong[0]):
            continue
        for slipped in implied(follow.steps[name], wrong, follow):
            # The box that it was worked back from fits it whatever it holds, so the first must fit it too.
            if _gives(wrong[0], name, slipped, follow):
                slipped.carried_from = (wrong[0],)
                marking = marked_again(key, as_written, Supposition(name, slipped, after=wrong[0]))
                if marking.faults < as_written.faults and marking.total > best.total + 1e-9:
                    best = marking
    return best


def implied(step: Solved, boxes: list[str], follow: FollowThrough) -> Iterator[WorkingValue]:
    """The values of a step that may have led to these boxes."""
    due = follow.due(step)[0].value
    if step.is_selected:
        if step.is_standard(due, follow.reference):
            sizes = (step.beside(due, offset, follow.reference) for offset in (1, -1, 2, -2))
            yield from (WorkingValue(size) for size in sizes if size is not None)
    elif step.words:
        yield from (WorkingValue(word) for word in step.words if word != due)
    elif isinstance(due, float) and due:
        figures = (box for box in boxes if follow.steps[box].is_calculation)
        if box := next(figures, None):
            yield from _worked_back(box, step.name, due, follow)


def _worked_back(box: str, name: str, due: float, follow: FollowThrough) -> Iterator[WorkingValue]:
    answer, outcome = float(follow.written[box].values[0]), _outcome(box, name, follow)

    def miss(value: float) -> float:
        return float(outcome(value)) - answer

    for start in (due, -due):
        for value in _roots(miss, [start * factor for factor in _FACTORS]):
            try:
                slope = abs(miss(value * 1.001) - miss(value)) / 0.001
            except DomainError:
                continue
            # A jump in a table, or a pole, changes the sign without passing through the answer.
            if 0 < slope <= _STEEPEST * abs(answer) and abs(miss(value)) <= half_third_figure(answer):
                share = min(2 * half_third_figure(answer) / slope, _VAGUEST)
                yield WorkingValue(value, share * abs(value))


def _roots(miss: Callable[[float], float], points: list[float]) -> Iterator[float]:
    sides = {}
    for point in points:
        with suppress(DomainError):
            sides[point] = miss(point) > 0
    for near, far in pairwise(sides):
        if sides[near] != sides[far]:
            with suppress(DomainError):
                yield root_between(miss, near, far)


def _outcome(box: str, name: str, follow: FollowThrough) -> Callable[[Value], Value]:
    """What a box would hold for any value of the step, with the student's own figures for the rest."""
    moved, chain = {name}, []
    for step in steps_behind(follow.problem, box):
        if (step.name == box or step.name not in follow.scheme.items) and not moved.isdisjoint(step.inputs):
            moved.add(step.name)
            chain.append(step)
    values = {other: follow.working_values(other)[0].value for step in chain for other in step.inputs}

    def outcome(value: Value) -> Value:
        values[name] = value
        for step in chain:
            values[step.name] = step.evaluate(values)
        return values[box]

    return outcome


def _gives(box: str, name: str, value: WorkingValue, follow: FollowThrough) -> bool:
    answer = follow.written[box].values[0]
    try:
        result = _outcome(box, name, follow)(value.value)
    except DomainError:
        return False
    if not follow.steps[box].is_rounded:
        return result == answer
    return abs(float(result) - float(answer)) <= follow.scheme.items[box].tolerance.share * abs(float(answer))
