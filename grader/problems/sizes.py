"""Steps that select from a series: a table's sizes, or the multiples of a number."""

from dataclasses import dataclass, field
from functools import cached_property

from grader.formulas.doubt import Doubts, decide, margin, reach
from grader.formulas.figures import NOISE, plain, round_figures, same
from grader.formulas.formula import Formula, Value, Values
from grader.formulas.functions import DomainError, ceil_to, round_to
from grader.problems.steps import Solved
from grader.tables.table import Row, Table

_FARTHEST = 20  # sizes either side that rounding is ever followed to


@dataclass(frozen=True, kw_only=True, eq=False)
class Selection(Solved):
    """The first standard size that meets `condition` or, without one, the nearest to `requirement`."""

    column: str
    condition: Formula | None
    requirement: Formula | None  # the number to reach or be near, where the rule is that simple

    @property
    def formulas(self) -> tuple[Formula, ...]:
        rule = self.requirement or self.condition
        assert rule
        return (rule,)

    def is_standard(self, size: Value, values: Values) -> bool:
        raise NotImplementedError

    def beside(self, size: Value, offset: int, values: Values) -> Value | None:
        """The standard size `offset` places on from a standard one."""
        raise NotImplementedError

    def row_of(self, size: Value) -> Row | None:
        return {self.column: size}

    def rank(self, size: Value) -> float | None:
        """Its place in the order of sizes."""
        return size if isinstance(size, float) else None

    def adequate(self, size: Value, values: Values) -> bool:
        """Whether a size, standard or not, meets the requirement with nothing allowed for rounding."""
        if self.requirement and isinstance(size, float):
            least = self.requirement.number(values)
            return size >= least - NOISE * abs(least)
        row = self.row_of(size)
        if self.condition and row:
            return bool(self.condition(values, row))
        least_size = self.evaluate(values)
        return (
            bool(self.unit)
            and isinstance(size, float)
            and isinstance(least_size, float)
            and size >= least_size
        )

    def plausible(self, values: Values, doubts: Doubts, tolerance: float = 0.0) -> list[Value]:
        """Every size that honest rounding could lead to, smallest first."""
        size = self.evaluate(values)
        if self.condition is None:
            return self._near(size, values, doubts, tolerance)
        sizes = [size]
        while len(sizes) < _FARTHEST and (smaller := self.beside(sizes[0], -1, values)) is not None:
            if self.fits(smaller, values, doubts) is False:
                break
            sizes.insert(0, smaller)
        while len(sizes) < 2 * _FARTHEST and self.fits(sizes[-1], values, doubts) is None:
            if (larger := self.beside(sizes[-1], 1, values)) is None:
                break
            sizes.append(larger)
        return sizes

    def fits(self, size: Value, values: Values, doubts: Doubts) -> bool | None:
        """As `adequate`, but None when rounding could decide it either way."""
        row = self.row_of(size)
        if self.condition is None or row is None:
            return self.adequate(size, values)
        return decide(self.condition, values, doubts, row)

    def _near(self, size: Value, values: Values, doubts: Doubts, tolerance: float) -> list[Value]:
        assert self.requirement and isinstance(size, float)
        wanted = self.requirement.number(values)
        other = self.beside(size, 1 if wanted > size else -1, values)
        band = max(tolerance * abs(wanted), reach(wanted, margin(self.requirement, values, doubts)))
        if isinstance(other, float) and abs(wanted - (size + other) / 2) <= band + NOISE * abs(wanted):
            return [min(size, other), max(size, other)]
        return [size]


@dataclass(frozen=True, kw_only=True, eq=False)
class Rounding(Selection):
    multiple: float

    def evaluate(self, values: Values) -> float:
        assert self.requirement
        try:
            return (ceil_to if self.condition else round_to)(self.requirement.number(values), self.multiple)
        except OverflowError:
            raise DomainError("its value is too large") from None

    def is_standard(self, size: Value, values: Values) -> bool:
        return isinstance(size, float) and abs(size) < 1e15 and same(size, round_to(size, self.multiple))

    def beside(self, size: Value, offset: int, values: Values) -> float:
        assert isinstance(size, float)
        return round(size + offset * self.multiple, 12)


@dataclass(frozen=True, kw_only=True, eq=False)
class Size(Selection):
    table: Table
    among: Formula | None = None  # which rows are standard here; it may read the givens
    named_by: str = ""  # the column of designations, such as M16
    any_adequate: bool = False
    _series: dict[tuple[Value, ...], list[Value]] = field(default_factory=dict, init=False)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.formulas[0].names + (self.among.names if self.among else ())))

    @property
    def tables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.table.name, *self.formulas[0].tables)))

    @property
    def is_text(self) -> bool:
        return self.table.columns[self.column].is_text

    @cached_property
    def rows(self) -> dict[Value, Row]:
        return {key: row for row in self.table.rows if (key := row[self.column]) is not None}

    @cached_property
    def designations(self) -> dict[str, Value]:
        if self.unit and not self.named_by:
            return {}
        return {plain(row[self.named_by or self.column] or key): key for key, row in self.rows.items()}

    @cached_property
    def roundings(self) -> dict[Value, Value]:
        """The size that each rounded spelling can only mean: 22.2 and 22.23 for the table's 22.225."""
        meant: dict[Value, set[Value]] = {}
        for size in self.rows if self.unit else ():
            for figures in (3, 4, 5, 15):
                meant.setdefault(round_figures(float(size), figures), set()).add(size)
        return {typed: sizes.pop() for typed, sizes in meant.items() if len(sizes) == 1}

    def series(self, values: Values) -> list[Value]:
        """The standard sizes, smallest first."""
        key = tuple(values[name] for name in self.among.names) if self.among else ()
        if key not in self._series:
            sizes = [size for size, row in self.rows.items() if not self.among or self.among(values, row)]
            self._series[key] = sizes if self.is_text else sorted(sizes)
        return self._series[key]

    def evaluate(self, values: Values) -> Value:
        series = self.series(values)
        if self.requirement and series:
            wanted = self.requirement.number(values)
            if self.condition is None:
                return min(reversed(series), key=lambda size: abs(float(size) - wanted))
            least = wanted - NOISE * abs(wanted)
            found = next((size for size in series if float(size) >= least), None)
        else:
            found = next((size for size in series if self.adequate(size, values)), None)
        if found is None:
            raise DomainError(f"no size in the table '{self.table.name}' is adequate")
        return found

    def is_standard(self, size: Value, values: Values) -> bool:
        return size in self.series(values)

    def beside(self, size: Value, offset: int, values: Values) -> Value | None:
        series = self.series(values)
        index = series.index(size) + offset
        return series[index] if 0 <= index < len(series) else None

    def row_of(self, size: Value) -> Row | None:
        if size in self.rows:
            return self.rows[size]
        needs_only_size = self.condition and set(self.condition.row_columns) <= {self.column}
        return {self.column: size} if needs_only_size else None

    def rank(self, size: Value) -> float | None:
        if self.unit or self.requirement:
            return super().rank(size)
        # Designations are not magnitudes: bearing 6405 is smaller than 6310.
        return list(self.rows).index(size) if size in self.rows else None

    def alike(self, first: Value, second: Value) -> bool:
        """Whether the rule cannot tell two rows apart, as with two steels of one yield strength."""
        rows = self.rows.get(first), self.rows.get(second)
        if not (self.condition and rows[0] and rows[1]):
            return False
        return all(rows[0][column] == rows[1][column] for column in self.condition.row_columns)

    def display(self, value: Value) -> str:
        if self.named_by and value in self.rows:
            return plain(self.rows[value][self.named_by] or value)
        return super().display(value) if self.unit else plain(value)
