"""The reference answers, and their bands."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from sys import intern

from grader.errors import GraderError
from grader.problems.answer import Answer, Tolerance
from grader.problems.formulas.formula import Value, Values
from grader.problems.formulas.functions import DomainError
from grader.problems.formulas.uncertainty import PI_UNCERTAINTY, rounding_uncertainty
from grader.problems.problem import Problem
from grader.problems.steps import Solved


def solve(problem: Problem, givens: Values) -> dict[str, Value]:
    """The givens and every step's value."""
    values: dict[str, Value] = {"pi": math.pi}
    values.update(zip(map(intern, givens), givens.values(), strict=True))  # such keys are found faster
    for name, step in problem.solved.items():
        try:
            values[name] = step.evaluate(values)
        except DomainError as fault:
            message = f"this step has no answer for these givens: {fault}"
            raise GraderError(message, problem.file, f"step '{name}'") from None
    return values


def given_uncertainties(problem: Problem, values: Values) -> dict[str, float]:
    numbers = ((name, values[name]) for name in problem.givens)
    return {"pi": PI_UNCERTAINTY} | {
        name: rounding_uncertainty(value) for name, value in numbers if isinstance(value, float)
    }


def rounding_uncertainties(
    problem: Problem, values: Values, written: Collection[str] = (), steps: Iterable[Solved] | None = None
) -> dict[str, float]:
    """Each value's uncertainty, which gathers from step to step, but starts afresh at a `written` one.

    `steps` may limit the work to some steps, with all that they rest on.
    """
    uncertainties = given_uncertainties(problem, values)
    for step in problem.solved.values() if steps is None else steps:
        if step.is_rounded:
            gathered = 0.0 if step.name in written else step.margin(values, uncertainties)
            uncertainties[step.name] = rounding_uncertainty(float(values[step.name]), gathered)
    return uncertainties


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
        tolerance = self._tolerances.get(name, Tolerance())
        return self._problem.steps[name].answer(self._values, tolerance, self._uncertainties)

    @cached_property
    def _uncertainties(self) -> dict[str, float]:
        return rounding_uncertainties(self._problem, self._values, self._tolerances)
