"""A standard size, selected from a table."""

import re
from bisect import bisect_left
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from grader.problems.answer_space import AnswerSpace, Form
from grader.problems.format.common import read_column, read_condition
from grader.problems.format.step_fields import StepFields
from grader.problems.formulas.figures import NOISE, plain, round_figures
from grader.problems.formulas.formula import Formula, Value, Values
from grader.problems.formulas.functions import DomainError
from grader.problems.formulas.scope import Scope
from grader.problems.kinds.selection import Selection, read_rule
from grader.problems.problem import Problem
from grader.problems.tables.table import Extract, Row, Table
from grader.problems.text import Paragraph, Span, Text, line
from grader.problems.trials import trials
from grader.problems.working import Working

_TRIALS_SHOWN = 3
_MOST_BUBBLES = 8
_NUMBERED = re.compile(r"([A-Za-z]{0,3}) ?[0-9.]{1,6}")  # M16, or 6205


@dataclass(frozen=True, kw_only=True, eq=False)
class Size(Selection):
    keys = (
        *("table", "among", "at_least", "nearest", "condition", "named_by", "any_adequate"),
        *("equation", "exact", "tolerance", "mistakes", "fractions"),
    )

    table: Table
    among: Formula | None = None  # which rows are standard here; it may read the givens
    named_by: str = ""  # the column of designations, such as M16
    _series: dict[tuple[Value, ...], list[Value]] = field(default_factory=dict, init=False)

    @classmethod
    def read(cls, entry: StepFields) -> Self:
        common, fields = entry.solved(), entry.fields
        table, column = read_column(fields, "table", entry.scope)
        on_trial = replace(entry.scope, row=table)
        rule = read_rule(entry, column.name, on_trial, ("at_least", "nearest", "condition"))
        if column.is_text and rule["requirement"]:
            raise fields.error(f"the column {column.name} holds words, so select from it with 'condition'")
        if column.unit and common["unit"] != column.unit:
            raise fields.error(f'the table gives this size in {column.unit}, so write unit = "{column.unit}"')
        sizes = [row[column.name] for row in table.rows]
        if len(set(sizes)) < len(sizes):
            raise fields.error(
                f"the column {column.name} holds a size twice; each row needs its own", "table"
            )
        named_by = fields.text("named_by", "")
        with fields.locating("named_by"):
            table.column(named_by or column.name)
        among = (
            read_condition(
                fields,
                "among",
                Scope(entry.givens, row=table, units=entry.scope.units, empirical=entry.scope.empirical),
            )
            if "among" in fields
            else None
        )
        any_adequate = fields.flag("any_adequate")
        return cls(table=table, among=among, named_by=named_by, any_adequate=any_adequate, **rule, **common)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.formulas[0].names + (self.among.names if self.among else ())))

    @property
    def tables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.table.name, *self.formulas[0].tables)))

    def selected_from(self, table: Table) -> Extract | None:
        if table.name != self.table.name:
            return None
        among = self.among
        columns = (self.column, self.named_by or self.column, *self.formulas[0].row_columns)
        rows = (at for at, row in enumerate(table.rows) if not among or among.names or among({}, row))
        return Extract(columns + (among.row_columns if among else ()), tuple(rows))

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

    def meant(self, typed: Value) -> Value:
        size = super().meant(typed)
        return self.roundings.get(size, size)

    def is_listed(self, size: float) -> bool:
        return size in self.rows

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
            at = bisect_left(series, wanted - NOISE * abs(wanted), key=float)
            found = series[at] if at < len(series) else None
        else:
            meets, rows = self.condition, self.rows
            found = next((size for size in series if meets and meets(values, rows[size])), None)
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
        rows = self.rows.get(first), self.rows.get(second)
        if not (self.condition and rows[0] and rows[1]):
            return False
        return all(rows[0][column] == rows[1][column] for column in self.condition.row_columns)

    def display(self, value: Value) -> str:
        if self.named_by and value in self.rows:
            return plain(self.rows[value][self.named_by] or value)
        return super().display(value) if self.unit else plain(value)

    @property
    def is_quantity(self) -> bool:
        return bool(self.unit) and not self.is_text

    @property
    def series_words(self) -> str:
        return "one of the standard sizes asked for"

    @property
    def box_label(self) -> Span:
        return super().box_label if self.is_quantity else "selection"

    @property
    def answer_space(self) -> AnswerSpace:
        names = tuple(self.designations)
        if not names:
            return super().answer_space
        if len(names) <= _MOST_BUBBLES:
            # The whole table, since the rows that are standard for one student could give the answer away.
            return AnswerSpace(Form.BUBBLES, names)
        numbered = [found[1] for name in names if (found := _NUMBERED.fullmatch(name))]
        if len(numbered) == len(names) and len(set(numbered)) == 1:
            return AnswerSpace(Form.DESIGNATION, prefix=numbered[0])
        return AnswerSpace(Form.OPEN)

    def trial_symbol(self, formula: Formula, column: str) -> str:
        return self.symbol.latex if self.condition is formula and self.column == column else ""

    def instruction(self, problem: Problem) -> list[Span]:
        if not self.condition:
            return [f"the nearest in “{self.table.title}”"]
        return [f"the {'first' if self.is_text else 'smallest'} adequate in “{self.table.title}”"]

    def working(self, working: Working) -> Text:
        if not self.requirement:
            return self._by_trial(working)
        size = working.values[self.name]
        table, taken = f"In the table “{self.table.title}”, ", self.display(size)
        if not self.condition:
            return (line(*self._need(working), f"{table}the nearest is {taken}."),)
        smaller = self.beside(size, -1, working.values)
        failed = "" if smaller is None else f"{self.display(smaller)} is too small and "
        return (line(*self._need(working), f"{table}{failed}{taken} is adequate, so take {taken}."),)

    def _by_trial(self, working: Working) -> Text:
        assert self.condition
        size = working.values[self.name]
        lines = working.definitions(self.condition)
        if self.condition.scope.units is not None:
            return (*lines, *self._trial_table(working))
        for trial in (self.beside(size, -1, working.values), size):
            if trial is not None:
                facts = working.facts(self.condition, self.condition.written, self.rows[trial])
                outcome = ", so it passes." if trial == size else ", so it fails."
                lines.append(line(f"Try {self.display(trial)}: ", *facts, outcome))
        return (
            *lines,
            self._smallest(size),
        )

    def _smallest(self, size: Value) -> Paragraph:
        taken = self.display(size)
        if (
            self.named_by and self.unit and not self.in_fractions and plain(size) not in taken
        ):  # an inch thread, answered in mm
            taken += f" ({super().display(size)})"
        return line(f"The smallest adequate in the table “{self.table.title}” is {taken}.")

    def _trial_table(self, working: Working) -> Text:
        assert self.condition
        series, size = self.series(working.values), working.values[self.name]
        tried = series[: series.index(size) + 1][-_TRIALS_SHOWN:]
        heading = line(self.box_label if self.is_quantity and not self.named_by else "Size")
        rows = {self.display(trial): self.rows[trial] for trial in tried}
        return (
            *trials(working, self.condition, heading, rows, self.column),
            self._smallest(size),
        )
