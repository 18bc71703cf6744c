"""Following through: what each name stands for, given what the student has written so far."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from grader.answers.reading import Reading
from grader.formulas.doubt import PI_DOUBT, reach
from grader.formulas.figures import half_third_figure, round_figures, same
from grader.formulas.formula import Value, Values
from grader.formulas.functions import DomainError
from grader.marking.mark import Status
from grader.marking.scheme import Scheme
from grader.problems.solve import rounding_doubts, step_margin
from grader.problems.steps import Computed, Solved, Verdict

_MOST_CASES = 64
_MOST_VALUES = 4


@dataclass(frozen=True, slots=True)
class Held:
    """One value that the student may have calculated on with."""

    value: Value
    doubt: float = 0.0
    blame: tuple[str, ...] = ()  # the answers, not correct, that it rests on
    own: bool = True  # False for what they should have had, in place of what they wrote


@dataclass(frozen=True, slots=True)
class Case:
    """One such value for each input of a formula."""

    values: dict[str, Value]
    doubts: dict[str, float]
    blame: tuple[str, ...]
    own: bool


class Trail:
    def __init__(self, scheme: Scheme, solved: Values, readings: Mapping[str, Reading]) -> None:
        self.scheme = scheme
        self.problem = scheme.problem
        self.reference = dict(solved)
        self._readings = readings
        self._adopted: set[str] = set()
        self._doubts: dict[str, float] | None = None
        # name: (what was written, its status, the value that it was credited against)
        self.written: dict[str, tuple[tuple[Value, ...], Status, Value | None]] = {}
        self._held: dict[str, list[Held]] = {"pi": [Held(math.pi, PI_DOUBT)]}
        self._due: dict[str, list[Held]] = {}
        self._cases: dict[tuple[str, ...], list[Case]] = {}

    def adopt(self, name: str, value: Value) -> None:
        """Work the reference again with a sound decision of the student's own."""
        self._adopted.add(name)
        self._doubts = None
        self.reference[name] = value
        for other, step in self.problem.solved.items():
            if other not in self._adopted:
                try:
                    self.reference[other] = step.evaluate(self.reference)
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
                doubts[name] = reach(value)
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
            values = self.reference | {"pi": pi}
            try:
                for earlier in self.problem.needed([step.name]):
                    if isinstance(earlier, Computed) and earlier.name not in self._adopted:
                        values[earlier.name] = round_figures(earlier.evaluate(values), 3)
            except DomainError:
                continue
            results.append(float(values[step.name]))
        return results

    def cases(self, names: tuple[str, ...]) -> list[Case]:
        """The ways in which the student may have filled these inputs, their own numbers first."""
        if names not in self._cases:
            self._cases[names] = [
                Case(
                    {name: held.value for name, held in zip(names, chosen, strict=True)},
                    {name: held.doubt for name, held in zip(names, chosen, strict=True)},
                    tuple(dict.fromkeys(name for held in chosen for name in held.blame)),
                    all(held.own for held in chosen),
                )
                for chosen in islice(product(*map(self.held, names)), _MOST_CASES)
            ]
        return self._cases[names]

    def held(self, name: str) -> list[Held]:
        if name not in self._held:
            self._held[name] = self._find(name)
        return self._held[name]

    def carries(self, name: str) -> bool:
        """Whether the student wrote something here that later steps can follow."""
        if name not in self.written:
            return False
        values, status, _ = self.written[name]
        return status is not Status.WRONG or values[0] not in (0, self._filler)

    def asked_inputs(self, step: Solved) -> list[str]:
        """The boxes that a step reads, directly or through steps that have no box."""
        found: dict[str, None] = {}
        pending, seen = list(step.inputs), set()
        while pending:
            name = pending.pop(0)
            if name in self.scheme.items:
                found[name] = None
            elif name in self.problem.solved and name not in seen:
                seen.add(name)
                pending += self.problem.solved[name].inputs
        return list(found)

    def _find(self, name: str) -> list[Held]:
        step = self.problem.solved.get(name)
        if step is None:
            given = self.reference[name]
            return [Held(given, reach(given) if isinstance(given, float) else 0.0)]
        if not self.carries(name):
            return self.due(step)
        values, status, due = self.written[name]
        blame = () if status is Status.CORRECT else (name,)
        written = [
            Held(value, _written_doubt(step, value, None if blame else due), blame) for value in values
        ]
        if status in (Status.CORRECT, Status.CARRIED):
            return written
        # After a unit slip the right number is as much theirs as the one in the box.
        own = status is Status.PARTIAL and isinstance(step, Computed)
        return written + [
            Held(held.value, held.doubt, held.blame, own and held.own) for held in self.due(step)
        ]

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
                    # As in the key's bands, doubt starts afresh at a box, unless a slip has left the key behind.
                    gathers = case.blame or step.name not in self.scheme.items
                    moved = step_margin(step, step.formula, case.values, case.doubts) if gathers else 0.0
                    doubt = reach(float(value), moved)
                found[value] = Held(value, doubt, case.blame, case.own or not found)
            if len(found) == _MOST_VALUES:
                break
        return list(found.values()) or [Held(self.reference[step.name])]

    @cached_property
    def _filler(self) -> Value | None:
        """The one number that fills most of the boxes, if there is one."""
        steps = (item.step for item in self.scheme.items.values())
        boxes = [step.name for step in steps if isinstance(step, Solved) and not isinstance(step, Verdict)]
        typed: Sequence[Value] = [
            r.values[0] for name in boxes if (r := self._readings.get(name)) and r.values
        ]
        for value, count in Counter(typed).most_common(1):
            if count > len(boxes) / 2 and count >= max(2, min(3, len(boxes))):
                return value
        return None


def _written_doubt(step: Solved, value: Value, due: Value | None) -> float:
    """How far the number in the calculator may have been from the one in the box."""
    if not isinstance(step, Computed) or isinstance(value, str):
        return 0.0
    if not isinstance(due, float):
        return half_third_figure(value)
    return max(reach(value), 0.0 if same(value, due) else abs(value - due))
