"""The reference answers, and their bands."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from grader.errors import GraderError
from grader.formulas.doubt import PI_DOUBT, Doubts, margin, reach
from grader.formulas.figures import plain, round_figures
from grader.formulas.formula import Formula, Value, Values
from grader.formulas.functions import DomainError
from grader.problems.problem import Problem
from grader.problems.steps import Choice, Computed, Expression, Solved, Theory
from grader.problems.text import plain_text

_ZERO = 1e-9


@dataclass(frozen=True, slots=True)
class Answer:
    """`low` and `high` bound what is accepted; they are None for an answer in words."""

    value: Value
    unit: str
    low: float | None
    high: float | None

    @property
    def typed(self) -> str:
        """As the key writes it."""
        return self.value if isinstance(self.value, str) else plain(round_figures(self.value, 6))


@dataclass(frozen=True, slots=True)
class Tolerance:
    share: float = 0.01
    at_zero: float = 0.001

    def half_width(self, value: float, margin: float) -> float:
        """Half the band about a value that rounding of its inputs can move by `margin`."""
        if abs(value) < _ZERO:
            return max(self.at_zero, margin)
        return max(self.share * abs(value), reach(value, margin))


def solve(problem: Problem, givens: Values) -> dict[str, Value]:
    """The givens and every step's value."""
    values: dict[str, Value] = {"pi": math.pi, **givens}
    for name, step in problem.solved.items():
        try:
            values[name] = step.evaluate(values)
        except DomainError as fault:
            message = f"this step has no answer for these givens: {fault}"
            raise GraderError(message, problem.file, f"step '{name}'") from None
    return values


def step_margin(step: Solved, formula: Formula, values: Values, doubts: Doubts) -> float:
    """How far rounding moves a step's value. A table's cell is read, not calculated, so it stays put."""
    reads_cell = bool(formula.table_calls) and not formula.interpolates and step.kind == "lookup"
    return 0.0 if reads_cell else margin(formula, values, doubts)


def given_doubts(problem: Problem, values: Values) -> dict[str, float]:
    numbers = ((name, values[name]) for name in problem.givens)
    return {"pi": PI_DOUBT} | {name: reach(value) for name, value in numbers if isinstance(value, float)}


def rounding_doubts(problem: Problem, values: Values, written: Collection[str] = ()) -> dict[str, float]:
    """Each value's doubt. Doubt gathers from step to step, but starts afresh at a `written` one."""
    doubts = given_doubts(problem, values)
    for name, step in problem.solved.items():
        if isinstance(step, Computed):
            gathered = 0.0 if name in written else step_margin(step, step.formula, values, doubts)
            doubts[name] = reach(float(values[name]), gathered)
    return doubts


class Solution(Mapping[str, Answer]):
    """The answer to every step of one variant."""

    def __init__(self, problem: Problem, values: Values, tolerances: Mapping[str, Tolerance]) -> None:
        """`tolerances` has an entry for each step that is asked."""
        self._problem = problem
        self._values = values
        self._tolerances = tolerances

    def __iter__(self) -> Iterator[str]:
        return iter(self._problem.steps)

    def __len__(self) -> int:
        return len(self._problem.steps)

    def __getitem__(self, name: str) -> Answer:
        step = self._problem.steps[name]
        if isinstance(step, Theory):
            model = step.source if isinstance(step, Expression) else plain_text(step.model.fill(self._values))
            return Answer(model, step.unit, None, None)
        value = self._values[name]
        if isinstance(value, str):
            return Answer(value, step.unit, None, None)
        if isinstance(step, Choice):
            return Answer(value, step.unit, step.low.number(self._values), step.high.number(self._values))
        half = 0.0
        if isinstance(step, Computed):
            moved = step_margin(step, step.formula, self._values, self._doubts)
            half = self._tolerances.get(name, Tolerance()).half_width(value, moved)
        return Answer(value, step.unit, value - half, value + half)

    @cached_property
    def _doubts(self) -> dict[str, float]:
        return rounding_doubts(self._problem, self._values, self._tolerances)
