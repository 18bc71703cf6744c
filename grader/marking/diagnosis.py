"""Naming the likely cause of a wrong answer."""

import math
from collections.abc import Iterator
from functools import lru_cache

from grader.marking.finding import agrees
from grader.marking.follow_through import FollowThrough
from grader.marking.scheme import Item
from grader.problems.formulas.formula import Value
from grader.problems.formulas.functions import DomainError
from grader.problems.kinds.computed import Computed
from grader.problems.problem import Problem
from grader.problems.redesign import LENGTHS
from grader.problems.steps import NamedFormula, Solved

_RADIAN = 180 / math.pi
_SAME_DIGITS = 0.006  # a step's band is too wide for naming a cause: wrong answers fall in it by chance
_MOST_POWERS = 6
_TWOFOLD = "Out by a factor of 2."


def listed_cause(answer: Value, step: Solved, item: Item, follow: FollowThrough) -> str:
    """The first of the problem's own common mistakes that gives this answer."""
    if not step.mistakes:
        return ""
    inputs = follow.own_values(step)
    for mistake, others in _mistakes(step):
        own = {**inputs, **follow.own_case(others).values} if others else inputs
        for values in (own, follow.reference):
            try:
                result = mistake.formula(values)
            except DomainError:
                continue
            numbers = step.is_rounded and isinstance(answer, float) and isinstance(result, float)
            if agrees(float(answer), float(result), item) if numbers else answer == result:
                return mistake.says
    return ""


@lru_cache(maxsize=4096)
def _mistakes(step: Solved) -> list[tuple[NamedFormula, tuple[str, ...]]]:
    """Each with the names that it uses and the step does not. The step's own stands for its right value."""
    known = {step.name, *step.inputs}
    return [(each, tuple(n for n in each.formula.names if n not in known)) for each in step.mistakes]


def with_what_is_known(cause: str, answer: float, step: Computed, follow: FollowThrough) -> str:
    """A listed mistake as a reason. One that only doubles or halves the answer is not the only way to it."""
    due = float(follow.own_values(step)[step.name])
    for result in (due * 2, due / 2):
        if abs(answer - result) < _SAME_DIGITS * abs(result):
            return f"{cause} Another factor of 2 would give the same."
    return cause


def general_cause(answer: float, step: Computed, follow: FollowThrough) -> str:
    """A slip that any problem invites."""
    for result, cause in _slips(answer, step, follow):
        if abs(answer - result) < _SAME_DIGITS * abs(result):
            return cause
    return ""


def _slips(answer: float, step: Computed, follow: FollowThrough) -> Iterator[tuple[float, str]]:
    values = follow.own_values(step)
    due = float(values[step.name])
    yield -due, "The size is right, but the sign is wrong."
    if step.unit in ("deg", "rad"):
        yield (
            due / _RADIAN if step.unit == "deg" else due * _RADIAN,
            "Radians and degrees seem to be mixed up.",
        )
    if (
        due
        and 0 < answer / due < math.inf
        and 0 < abs(power := round(math.log10(answer / due))) <= _MOST_POWERS
    ):
        yield due * 10.0**power, "Out by a power of ten: check the decimal point and the units."
    # A 2 is lost in many ways, so the number alone does not show which.
    for factor, _ in _swaps(follow.problem, step.name):
        if step.unit != "deg":
            yield due * factor, f"{_TWOFOLD} Check for a mix-up of radius and diameter."
    yield due * 2, _TWOFOLD
    yield due / 2, _TWOFOLD
    for name in step.inputs:
        for factor, cause in _swaps(follow.problem, name):
            try:
                yield step.formula.number({**values, name: float(values[name]) * factor}), cause
            except DomainError:
                continue


@lru_cache(maxsize=4096)
def _swaps(problem: Problem, name: str) -> list[tuple[float, str]]:
    """The factors by which this quantity is commonly mistaken."""
    given, step = problem.givens.get(name), problem.solved.get(name)
    if given and not given.is_text:
        meaning, unit = given.meaning, given.unit
    elif step and not step.is_text:
        meaning, unit = step.ask.words, step.unit
    else:
        return []
    if unit == "deg":
        return [
            (_RADIAN, "An angle in degrees seems to have been used as radians: check the calculator's mode.")
        ]
    if unit in LENGTHS and "diameter" in meaning:
        return [(0.5, "This is what a radius in place of a diameter would give.")]
    if unit in LENGTHS and "radius" in meaning:
        return [(2.0, "This is what a diameter in place of a radius would give.")]
    return []
