"""Following through: what each name stands for, given what the student has written so far."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product

from grader.answers.reading import Reading
from grader.formulas.doubt import PI_DOUBT, reach
from grader.formulas.figures import half_third_figure, round_figures
from grader.formulas.formula import Value, Values
from grader.formulas.functions import DomainError
from grader.marking.mark import CARRIED, CORRECT, WRONG, Status
from grader.marking.scheme import Scheme
from grader.problems.sizes import Selection
from grader.problems.solve import rounding_doubts, step_margin
from grader.problems.steps import Computed, Solved

_MOST_CASES = 64
_MOST_VALUES = 4
_SAME_WORKING = 1.001  # in halves of the third figure

# A class rounds the same givens and writes the same three figures over and over.
_rounding = lru_cache(maxsize=16_384)(reach)


@dataclass(slots=True)
class Held:
    """One value that the student may have calculated on with."""

    value: Value
    doubt: float = 0.0
    blame: tuple[str, ...] = ()  # the answers, not correct, that it rests on
    own: bool = True  # False for what they should have had, in place of what they wrote


@dataclass(slots=True)
class Case:
    """One such value for each input of a formula."""

    values: Values
    doubts: dict[str, float]
    blame: tuple[str, ...]
    own: bool


class Trail:
    def __init__(self, scheme: Scheme, solved: Values, readings: Mapping[str, Reading]) -> None:
        self.scheme = scheme
        self.problem = scheme.problem
        self.reference = solved
        self._readings = readings
        self._typed: list[Value] | None = None
        self.adopted: set[str] = set()
        self._doubts: dict[str, float] | None = None
        # name: (what was written, its status, the value that it was credited against)
        self.written: dict[str, tuple[tuple[Value, ...], Status, Value | None]] = {}
        self._held: dict[str, list[Held]] = {"pi": [Held(math.pi, PI_DOUBT)]}
        self._due: dict[str, list[Held]] = {}
        self._cases: dict[tuple[str, ...], list[Case]] = {}

    def adopt(self, name: str, value: Value) -> None:
        """Work the reference again with a sound decision of the student's own."""
        self.adopted.add(name)
        self._doubts = None
        self.reference = reference = {**self.reference, name: value}
        moved = {name}
        for other, step in self.problem.solved.items():
            if other not in self.adopted and not moved.isdisjoint(step.inputs):
                moved.add(other)
                try:
                    reference[other] = step.evaluate(reference)
                except DomainError:  # the decision leads off a table, so the key's own value stands
                    continue

    @property
    def reference_case(self) -> Case:
        """The reference, with the doubt that gathers when every step is rounded."""
        if self._doubts is None:
            try:
                self._doubts = rounding_doubts(self.problem, self.reference)
            except DomainError:
                self._doubts = {}
        return Case(self.reference, self._doubts, (), own=False)

    def rounded_once(self, names: tuple[str, ...]) -> Case:
        """The reference, with the doubt that the key's bands allow for: that of rounding these inputs."""
        doubts = {"pi": PI_DOUBT}
        for name in names:
            step, value = self.problem.solved.get(name), self.reference[name]
            if isinstance(step, Computed) and name not in self.scheme.items:
                doubts[name] = self._key_doubts(name)
            elif name != "pi" and isinstance(value, float) and (step is None or isinstance(step, Computed)):
                doubts[name] = _rounding(value)
        return Case(self.reference, doubts, (), own=False)

    def _key_doubts(self, name: str) -> float:
        step = self.problem.solved[name]
        assert isinstance(step, Computed)
        try:
            moved = step_margin(step, step.formula, self.reference, self.rounded_once(step.inputs).doubts)
        except DomainError:
            moved = 0.0
        return reach(float(self.reference[name]), moved)

    def three_figure_results(self, step: Computed) -> list[float]:
        """What comes of rounding at every step, for a student who does not write those steps down."""
        results = []
        for pi in (math.pi, 3.14):
            values = {**self.reference, "pi": pi}
            try:
                for earlier in self.problem.needed([step.name]):
                    if isinstance(earlier, Computed) and earlier.name not in self.adopted:
                        values[earlier.name] = round_figures(earlier.evaluate(values), 3)
            except DomainError:
                continue
            results.append(float(values[step.name]))
        return results

    def own_case(self, names: tuple[str, ...]) -> Case:
        """The student's own numbers for these inputs."""
        return _case(names, [self.held(name)[0] for name in names])

    def in_the_boxes(self, step: Solved) -> tuple[Values, tuple[str, ...]] | None:
        """The values and blame of `own_case`, found quickly, where no input has to be worked out."""
        values, blame = {}, []
        for name in step.inputs:
            if name not in self.problem.solved:
                values[name] = self.reference[name]
            elif self.carries(name):
                written, status, _ = self.written[name]
                values[name] = written[0]
                if status is not CORRECT:
                    blame.append(name)
            else:
                return None
        return values, tuple(blame)

    def cases(self, names: tuple[str, ...]) -> list[Case]:
        """The ways in which the student may have filled these inputs, their own numbers first."""
        if names not in self._cases:
            ways = islice(product(*map(self.held, names)), _MOST_CASES)
            self._cases[names] = [_case(names, chosen) for chosen in ways]
        return self._cases[names]

    def held(self, name: str) -> list[Held]:
        found = self._held.get(name)
        if found is None:
            found = self._held[name] = self._find(name)
        return found

    def carries(self, name: str) -> bool:
        """Whether the student wrote something here that later steps can follow."""
        if name not in self.written:
            return False
        values, status, _ = self.written[name]
        return status is not WRONG or not (values[0] == 0 or self._fills_most_boxes(values[0]))

    def earned(self, name: str) -> bool:
        return name in self.written and self.written[name][1] in (CORRECT, CARRIED)

    def _find(self, name: str) -> list[Held]:
        step = self.problem.solved.get(name)
        if step is None:
            given = self.reference[name]
            return [Held(given, _rounding(given) if isinstance(given, float) else 0.0)]
        if not self.carries(name):
            return self.due(step)
        values, status, due = self.written[name]
        blame = () if status is CORRECT else (name,)
        if not isinstance(step, Computed):
            written = [Held(value, 0.0, blame) for value in values]
        elif self.earned(name):
            assert due is not None
            return _credited(float(values[0]), float(due), blame)
        else:
            written = [Held(value, half_third_figure(float(value)), blame) for value in values]
        if self.earned(name):
            return written
        # After a unit slip the right number is as much theirs as the one in the box.
        own = status is Status.PARTIAL and isinstance(step, Computed)
        meant = self.due(step)[0]
        return [*written, Held(meant.value, meant.doubt, meant.blame, own and meant.own)]

    def own_values(self, step: Solved) -> Values:
        """The student's own inputs to a step and, under its own name, what follows from them."""
        in_boxes = self.in_the_boxes(step)
        values = in_boxes[0] if in_boxes else self.own_case(step.inputs).values
        try:
            return {**values, step.name: step.evaluate(values)}
        except DomainError:
            return {**values, step.name: self.due(step)[0].value}

    def due(self, step: Solved) -> list[Held]:
        """What follows from the answers before it."""
        if step.name not in self._due:
            self._due[step.name] = self._follow(step)
        return self._due[step.name]

    def _follow(self, step: Solved) -> list[Held]:
        found: dict[Value, Held] = {}
        for case in self.cases(step.inputs):
            try:
                value = step.evaluate(case.values)
            except DomainError:
                continue
            if value not in found:
                doubt = 0.0
                if isinstance(step, Computed):
                    # As in the key's bands, doubt starts afresh at a box, unless a slip came before.
                    slipped = any(status is not CORRECT for _, status, _ in self.written.values())
                    gathers = slipped or step.name not in self.scheme.items
                    moved = step_margin(step, step.formula, case.values, case.doubts) if gathers else 0.0
                    doubt = reach(float(value), moved)
                found[value] = Held(value, doubt, case.blame, case.own or not found)
                if isinstance(step, Selection) and case.blame and step.name not in self.written:
                    # A slip may have left them on a knife edge, and they have not said which way they went.
                    for size in step.plausible(case.values, case.doubts)[:2]:
                        found.setdefault(size, Held(size, 0.0, case.blame, case.own))
            if len(found) >= _MOST_VALUES:
                break
        return list(found.values()) or [Held(self.reference[step.name])]

    def _fills_most_boxes(self, value: Value) -> bool:
        boxes = self.scheme.number_boxes
        if self._typed is None:
            self._typed = [r.values[0] for name in boxes if (r := self._readings.get(name)) and r.values]
        count = self._typed.count(value)
        return count > len(boxes) / 2 and count >= max(2, min(3, len(boxes)))


def _case(names: tuple[str, ...], chosen: Sequence[Held]) -> Case:
    values, doubts, own = {}, {}, True
    blame: tuple[str, ...] = ()
    for name, held in zip(names, chosen, strict=True):
        values[name], doubts[name] = held.value, held.doubt
        if held.blame:
            blame = tuple(dict.fromkeys(blame + held.blame)) if blame else held.blame
        own = own and held.own
    return Case(values, doubts, blame, own)


def _credited(value: float, due: float, blame: tuple[str, ...]) -> list[Held]:
    """A number that earned its marks, with how far the one in the calculator may have been from it."""
    gap, half = abs(value - due), half_third_figure(value)
    if gap <= _SAME_WORKING * half:
        return [Held(value, half if blame else max(gap, _rounding(value)), blame)]
    # It was shortened for the box, as 25 for 25.44, and they may have calculated on with either.
    return [Held(value, half, blame), Held(due, reach(due), blame, own=False)]
