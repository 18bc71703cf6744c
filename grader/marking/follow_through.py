"""Following through: what each name stands for, given what the student has written so far."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product

from grader.marking.answers.reading import Reading
from grader.marking.mark import CARRIED, CORRECT, PARTIAL, Status
from grader.marking.scheme import Scheme
from grader.problems.formulas.figures import half_third_figure, round_figures
from grader.problems.formulas.formula import Value, Values
from grader.problems.formulas.functions import DomainError
from grader.problems.formulas.uncertainty import PI_UNCERTAINTY, rounding_uncertainty
from grader.problems.problem import Problem
from grader.problems.redesign import Limit
from grader.problems.solve import rounding_uncertainties
from grader.problems.steps import Solved

_MOST_CASES = 64
_MOST_VALUES = 4
_SAME_WORKING = 1.001  # in halves of the third figure

# A class rounds the same givens and writes the same three figures over and over.
_rounding = lru_cache(maxsize=16_384)(rounding_uncertainty)


@dataclass(slots=True)
class WrittenAnswer:
    values: tuple[Value, ...]  # what it may mean, likeliest first
    status: Status
    due: Value | None  # the value that it was credited against
    carried_from: tuple[str, ...] = ()
    carries: bool = True  # whether later steps can follow it


@dataclass(slots=True)
class WorkingValue:
    """One value that the student may have calculated on with."""

    value: Value
    uncertainty: float = 0.0
    carried_from: tuple[str, ...] = ()  # the answers, not correct, that it rests on
    own: bool = True  # False for what they should have had, in place of what they wrote


@dataclass(slots=True)
class Case:
    """One such value for each input of a formula."""

    values: Values
    uncertainties: dict[str, float]
    carried_from: tuple[str, ...]
    own: bool


@dataclass(frozen=True, slots=True)
class Supposition:
    """What the student is taken to have had for a step that has no box."""

    name: str
    value: WorkingValue
    after: str = ""  # the box that pays for it, if it is a slip


_PI = [WorkingValue(math.pi, PI_UNCERTAINTY)]


class FollowThrough:
    def __init__(self, scheme: Scheme, solved: Values, readings: Mapping[str, Reading]) -> None:
        self.scheme = scheme
        self.problem = scheme.problem
        self.steps = scheme.problem.solved
        self.reference = solved
        self._readings = readings
        self._typed: list[Value] | None = None
        self.adopted: set[str] = set()
        self.redesigned: set[Limit] = set()  # the limits, once missed, that an enlargement has eased
        self._gathered: dict[str, Case] = {}
        self.written: dict[str, WrittenAnswer] = {}
        self._working_values: dict[str, list[WorkingValue]] = {"pi": _PI}
        self._due: dict[str, list[WorkingValue]] = {}
        self._cases: dict[tuple[str, ...], list[Case]] = {}
        self._own_cases: dict[tuple[str, ...], Case] = {}
        self._boxed: dict[str, Case] = {}
        self._own_values: dict[str, Values] = {}

    def adopt(self, name: str, value: Value) -> None:
        """Work the reference again with a sound decision of the student's own."""
        self.adopted.add(name)
        self._gathered = {}
        self.reference = reference = {**self.reference, name: value}
        moved = {name}
        for other, step in self.steps.items():
            if other not in self.adopted and not moved.isdisjoint(step.inputs):
                moved.add(other)
                try:
                    reference[other] = step.evaluate(reference)
                except DomainError:  # the decision leads off a table, so the key's own value stands
                    continue

    def suppose(self, supposition: Supposition) -> None:
        """Follow this value from here on, and forget what was worked out without it."""
        self._working_values = {"pi": self._working_values["pi"], supposition.name: [supposition.value]}
        self._due, self._cases, self._own_cases, self._own_values = {}, {}, {}, {}

    def reference_case(self, step: Solved) -> Case:
        """The reference, with the uncertainty that gathers when every step before this one is rounded."""
        if step.name not in self._gathered:
            # After a decision of the student's own, any step may have lost its value.
            steps = self.steps.values() if self.adopted else steps_behind(self.problem, step.name)
            try:
                uncertainties = rounding_uncertainties(self.problem, self.reference, steps=steps)
            except DomainError:
                uncertainties = {}
            self._gathered[step.name] = Case(self.reference, uncertainties, (), False)
        return self._gathered[step.name]

    def rounded_once(self, names: tuple[str, ...]) -> Case:
        """The reference, with the uncertainty that the key's bands allow for: rounding these inputs."""
        uncertainties, (seen, unseen) = {"pi": PI_UNCERTAINTY}, _rounded_among(self.scheme, names)
        for name in seen:
            if isinstance(value := self.reference[name], float):
                uncertainties[name] = _rounding(value)
        for name in unseen:
            uncertainties[name] = self._key_uncertainty(name)
        return Case(self.reference, uncertainties, (), False)

    def _key_uncertainty(self, name: str) -> float:
        step = self.steps[name]
        try:
            moved = step.margin(self.reference, self.rounded_once(step.inputs).uncertainties)
        except DomainError:
            moved = 0.0
        return rounding_uncertainty(float(self.reference[name]), moved)

    def three_figure_results(self, step: Solved) -> list[float]:
        """What comes of rounding at every step, for a student who does not write those steps down."""
        results = []
        for pi in (math.pi, 3.14):
            values = {**self.reference, "pi": pi}
            try:
                for earlier in steps_behind(self.problem, step.name):
                    if earlier.is_rounded and earlier.name not in self.adopted:
                        values[earlier.name] = round_figures(float(earlier.evaluate(values)), 3)
            except DomainError:
                continue
            results.append(float(values[step.name]))
        return results

    def own_case(self, names: tuple[str, ...]) -> Case:
        """The student's own numbers for these inputs."""
        if names not in self._own_cases:
            self._own_cases[names] = _case(names, [self.working_values(name)[0] for name in names])
        return self._own_cases[names]

    def in_the_boxes(self, step: Solved) -> Case | None:
        """As `own_case`, but quick and without uncertainties. None where an input has to be worked out."""
        if step.name in self._boxed:
            return self._boxed[step.name]
        values: dict[str, Value] = {}
        carried_from: tuple[str, ...] = ()
        for name in step.inputs:
            written = self.written.get(name)
            if written and written.carries:
                values[name] = written.values[0]
                if written.status is not CORRECT:
                    carried_from += (name,)
            elif name in self.steps:
                return None
            else:
                values[name] = self.reference[name]
        case = self._boxed[step.name] = Case(values, {}, carried_from, True)
        return case

    def cases(self, names: tuple[str, ...]) -> list[Case]:
        """The ways in which the student may have filled these inputs, their own numbers first."""
        if names not in self._cases:
            found = self._cases[names] = [self.own_case(names)]
            choices = list(map(self._working_values.__getitem__, names))  # which `own_case` has filled in
            if sum(map(len, choices)) > len(names):
                found += [_case(names, chosen) for chosen in islice(product(*choices), 1, _MOST_CASES)]
        return self._cases[names]

    def working_values(self, name: str) -> list[WorkingValue]:
        found = self._working_values.get(name)
        if found is None:
            found = self._working_values[name] = self._find(name)
        return found

    def carries(self, name: str) -> bool:
        """Whether the student wrote something here that later steps can follow."""
        return name in self.written and self.written[name].carries

    def is_filler(self, value: Value) -> bool:
        """Whether a wrong answer is a zero, or fills most boxes, and so is nothing to follow."""
        boxes, readings = self.scheme.number_boxes, self._readings
        if self._typed is None:
            self._typed = [r.values[0] for name in boxes if (r := readings.get(name)) and r.values]
        count = self._typed.count(value)
        return value == 0 or (count > 1 and count > len(boxes) / 2 and count >= min(3, len(boxes)))

    def typed(self, name: str) -> tuple[Value, ...]:
        """What a box may mean, though it has not been marked yet."""
        reading = self._readings.get(name)
        return reading.values if reading else ()

    def is_correct(self, name: str) -> bool:
        return name in self.written and self.written[name].status is CORRECT

    def earned(self, name: str) -> bool:
        return name in self.written and self.written[name].status in (CORRECT, CARRIED)

    def is_faulty(self, name: str) -> bool:
        return name in self.written and not self.earned(name)

    def _find(self, name: str) -> list[WorkingValue]:
        step = self.steps.get(name)
        if step is None:
            given = self.reference[name]
            return [WorkingValue(given, _rounding(given) if isinstance(given, float) else 0.0)]
        answer = self.written.get(name)
        if not (answer and answer.carries):
            return self.due(step)
        values, status, due = answer.values, answer.status, answer.due
        carried_from = () if status is CORRECT else (name,)
        earned = status is CORRECT or status is CARRIED
        if not step.is_rounded:
            written = [WorkingValue(value, 0.0, carried_from) for value in values]
        elif earned:
            assert due is not None
            return _credited(float(values[0]), float(due), carried_from)
        else:
            written = [WorkingValue(value, half_third_figure(float(value)), carried_from) for value in values]
        if earned:
            return written
        # After a unit slip the right number is as much theirs as the one in the box.
        own = status is PARTIAL and step.is_rounded
        meant = self.due(step)[0]
        return [*written, WorkingValue(meant.value, meant.uncertainty, meant.carried_from, own and meant.own)]

    def own_values(self, step: Solved) -> Values:
        """The student's own inputs to a step and, under its own name, what follows from them."""
        if step.name not in self._own_values:
            values = (self.in_the_boxes(step) or self.own_case(step.inputs)).values
            try:
                result = step.evaluate(values)
            except DomainError:
                result = self.due(step)[0].value
            self._own_values[step.name] = {**values, step.name: result}
        return self._own_values[step.name]

    def due(self, step: Solved) -> list[WorkingValue]:
        """What follows from the answers before it."""
        if step.name not in self._due:
            self._due[step.name] = self._follow(step)
        return self._due[step.name]

    def _follow(self, step: Solved) -> list[WorkingValue]:
        found: dict[Value, WorkingValue] = {}
        for case in self.cases(step.inputs):
            try:
                value = step.evaluate(case.values)
            except DomainError:
                continue
            if value not in found:
                uncertainty = 0.0
                if step.is_rounded:
                    # As in the key's bands, uncertainty starts afresh at a box, unless a slip came before.
                    slipped = not all(map(self.is_correct, self.written))
                    gathers = slipped or step.name not in self.scheme.items
                    moved = step.margin(case.values, case.uncertainties) if gathers else 0.0
                    uncertainty = rounding_uncertainty(float(value), moved)
                found[value] = WorkingValue(value, uncertainty, case.carried_from, case.own or not found)
                if case.carried_from and step.name not in self.written:
                    # A slip may have left them on a knife edge, and they have not said which way they went.
                    for size in step.alternatives(case.values, case.uncertainties)[:2]:
                        found.setdefault(size, WorkingValue(size, 0.0, case.carried_from, case.own))
            if len(found) >= _MOST_VALUES:
                break
        return list(found.values()) or [WorkingValue(self.reference[step.name])]


@lru_cache(maxsize=4096)
def steps_behind(problem: Problem, name: str) -> list[Solved]:
    """This step and all that it rests on, in order."""
    return [problem.solved[step.name] for step in problem.needed([name])]


@lru_cache(maxsize=4096)
def _rounded_among(scheme: Scheme, names: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """Those that a student rounds: the givens and boxes, and then the steps that have no box."""
    solved = scheme.problem.solved
    rounded = [name for name in names if name != "pi" and (name not in solved or solved[name].is_rounded)]
    unseen = [name for name in rounded if name in solved and name not in scheme.items]
    return [name for name in rounded if name not in unseen], unseen


def _case(names: tuple[str, ...], chosen: Sequence[WorkingValue]) -> Case:
    values, uncertainties, own = {}, {}, True
    carried_from: tuple[str, ...] = ()
    for at, taken in enumerate(chosen):
        name = names[at]
        values[name], uncertainties[name] = taken.value, taken.uncertainty
        if taken.carried_from:
            carried_from = (
                tuple(dict.fromkeys(carried_from + taken.carried_from))
                if carried_from
                else taken.carried_from
            )
        own = own and taken.own
    return Case(values, uncertainties, carried_from, own)


def _credited(value: float, due: float, carried_from: tuple[str, ...]) -> list[WorkingValue]:
    """A number that earned its marks, with how far the one in the calculator may have been from it."""
    gap, half = abs(value - due), half_third_figure(value)
    if gap <= _SAME_WORKING * half:
        return [WorkingValue(value, half if carried_from else max(gap, _rounding(value)), carried_from)]
    # It was shortened for the box, as 25 for 25.44, and they may have calculated on with either.
    return [
        WorkingValue(value, half, carried_from),
        WorkingValue(due, rounding_uncertainty(due), carried_from, own=False),
    ]
