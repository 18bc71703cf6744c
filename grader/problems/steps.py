"""The kinds of step, apart from sizes, which have a module of their own."""

from dataclasses import dataclass, field
from functools import cached_property

from grader.formulas.figures import shown
from grader.formulas.formula import Formula, Value, Values
from grader.formulas.symbols import Symbol
from grader.problems.prose import Prose
from grader.problems.text import quantity


@dataclass(frozen=True)
class Remarked:
    """Another formula for a step, with what to say of an answer that follows it."""

    formula: Formula
    says: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Step:
    name: str
    kind: str
    ask: Prose
    unit: str
    symbol: Symbol
    weight: float
    hint: Prose
    rule: Prose  # printed with the question whenever this step is needed

    @property
    def formulas(self) -> tuple[Formula, ...]:
        """The formulas that its answer rests on."""
        return ()

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for formula in self.formulas for name in formula.names))

    @property
    def tables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for formula in self.formulas for name in formula.tables))


@dataclass(frozen=True, kw_only=True, eq=False)
class Solved(Step):
    """A step whose answer the solver finds from the givens."""

    exact: bool = False
    tolerance: float | None = None  # in per cent, where the usual band does not suit
    mistakes: tuple[Remarked, ...] = ()

    def evaluate(self, values: Values) -> Value:
        raise NotImplementedError

    @property
    def is_text(self) -> bool:
        return False

    @cached_property
    def interpolates(self) -> bool:
        return any(formula.interpolates for formula in self.formulas)

    def display(self, value: Value) -> str:
        """The answer as a person writes it, with its unit."""
        return quantity(value if isinstance(value, str) else shown(value), self.unit)


@dataclass(frozen=True, kw_only=True, eq=False)
class Computed(Solved):
    """A value, a look-up, or a helper that nobody is asked for."""

    formula: Formula
    also: tuple[Remarked, ...] = ()

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (self.formula,)

    def evaluate(self, values: Values) -> float:
        return self.formula.number(values)


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice(Solved):
    low: Formula
    high: Formula
    default: Formula

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (self.low, self.high, self.default)

    def evaluate(self, values: Values) -> float:
        return self.default.number(values)


@dataclass(frozen=True, kw_only=True, eq=False)
class Verdict(Solved):
    formula: Formula
    options: tuple[str, ...]
    yes: str = ""
    synonyms: dict[str, tuple[str, ...]] = field(default_factory=dict)
    varies: bool = True  # False where its author knows that one answer nearly always holds

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (self.formula,)

    @property
    def is_text(self) -> bool:
        return True

    def evaluate(self, values: Values) -> Value:
        return self.formula(values)


@dataclass(frozen=True, kw_only=True, eq=False)
class Theory(Step):
    """A step with a model answer. One of this very class is a sketch, which a person marks."""

    model: Prose
    figure: str = ""  # an SVG file shown with the model answer


@dataclass(frozen=True)
class Point:
    says: str
    words: tuple[tuple[str, ...], ...]  # one phrase of every group must appear


@dataclass(frozen=True, kw_only=True, eq=False)
class Written(Theory):
    points: tuple[Point, ...]
    needed: int  # how many of the points earn full marks


@dataclass(frozen=True, kw_only=True, eq=False)
class Expression(Theory):
    formula: Formula  # in the problem's symbols
    source: str
