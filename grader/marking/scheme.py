"""A marking scheme: which steps of a problem are asked, what each is worth, and how strictly it is judged."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from grader.errors import GraderError
from grader.files.fields import Fields
from grader.marking.mark import Mark, Status
from grader.marking.policy import POLICY_KEYS, Policy, changed
from grader.problems.answer import Tolerance
from grader.problems.formulas.formula import Values
from grader.problems.problem import Problem
from grader.problems.solve import Solution, solve
from grader.problems.steps import Step

_NO_SETTINGS = Fields({}, "")


@dataclass(frozen=True, eq=False)
class Item:
    step: Step
    maximum: float
    policy: Policy
    tolerance: Tolerance
    correct: Mark = field(init=False)
    blank: Mark = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "correct", Mark(Status.CORRECT, self.maximum, self.maximum, "Correct."))
        object.__setattr__(self, "blank", Mark(Status.BLANK, 0.0, self.maximum, "No answer."))


@dataclass(frozen=True, eq=False)
class Scheme:
    problem: Problem
    items: dict[str, Item]

    @cached_property
    def boxes_read(self) -> dict[str, tuple[str, ...]]:
        """The boxes that each step reads, directly or through steps that have no box."""
        read: dict[str, tuple[str, ...]] = {}
        for name, step in self.problem.solved.items():
            sources = ((other,) if other in self.items else read.get(other, ()) for other in step.inputs)
            read[name] = tuple(dict.fromkeys(box for boxes in sources for box in boxes))
        return read

    @cached_property
    def number_boxes(self) -> tuple[str, ...]:
        return tuple(
            name for name in self.boxes_read if name in self.items and not self.problem.solved[name].words
        )

    @cached_property
    def calculations(self) -> tuple[str, ...]:
        return tuple(name for name, item in self.items.items() if item.step.is_calculation)

    @cached_property
    def calculated_sizes(self) -> tuple[str, ...]:
        """The sizes whose requirement is a calculation without a box, so that only they can show it."""
        steps = self.problem.steps
        unasked = {
            name for name in self.problem.asked if name not in self.items and steps[name].is_calculation
        }
        sizes = (name for name in self.number_boxes if not self.problem.solved[name].is_rounded)
        return tuple(
            name for name in sizes if not steps[name].is_free and unasked.intersection(steps[name].inputs)
        )

    @cached_property
    def using_givens(self) -> frozenset[str]:
        """The steps that read a given, directly or through steps that have no box."""
        using = set(self.problem.givens)
        for name, step in self.problem.solved.items():
            unasked = (other for other in step.inputs if other not in self.items)
            if not using.isdisjoint(unasked):
                using.add(name)
        return frozenset(using - set(self.problem.givens))

    def solution(self, values: Values) -> Solution:
        """The answers and bands that belong to solved values."""
        return Solution(self.problem, values, {name: item.tolerance for name, item in self.items.items()})

    def solve(self, givens: Values) -> Solution:
        return self.solution(solve(self.problem, givens))


def make_scheme(
    problem: Problem,
    asked: Sequence[str] = (),
    marks: float | None = None,
    policy: Policy | None = None,
    settings: Fields = _NO_SETTINGS,
) -> Scheme:
    """Every step unless some are named, and a mark for each unit of weight unless a total is given.

    `settings` is the part's own `marking` table, which may hold a table for each step.
    """
    names = _checked(problem, asked) if asked else problem.asked
    settings.allow((*POLICY_KEYS, "steps"))
    part_policy = changed(policy or Policy(), settings)
    settings.table("steps").allow(names)
    own = {name: settings.table("steps").table(name) for name in names}
    weights = {name: own[name].number("weight", problem.steps[name].weight) for name in names}
    if not any(weights.values()):
        raise settings.error("at least one step needs a weight above zero")
    scale = 1.0 if marks is None else marks / sum(weights.values())
    items = {}
    for name, fields in own.items():
        fields.allow((*POLICY_KEYS, "weight", "exact"))
        step, step_policy = problem.steps[name], changed(part_policy, fields)
        items[name] = Item(step, weights[name] * scale, step_policy, _tolerance(step, step_policy, fields))
    return Scheme(problem, items)


def _checked(problem: Problem, asked: Sequence[str]) -> tuple[str, ...]:
    problem.require_steps(asked, problem.asked)
    for step in problem.needed(asked):
        if step.is_free and step.name not in asked:
            raise GraderError(
                f"these steps rest on the student's own choice of '{step.name}'; ask for it too"
            )
    return tuple(name for name in problem.asked if name in asked)


def _tolerance(step: Step, policy: Policy, own: Fields) -> Tolerance:
    """An exam's word on this very step comes first, then the problem's, then the exam's general one."""
    if own.flag("exact", step.exact and "tolerance" not in own):
        percent = 0.0
    elif "tolerance" in own:
        percent = policy.tolerance
    elif step.tolerance is not None:
        percent = step.tolerance
    else:
        percent = policy.interpolated_tolerance if step.interpolates else policy.tolerance
    return Tolerance(percent / 100, policy.zero_band)
