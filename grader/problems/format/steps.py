"""Reading `[steps]`."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from grader.errors import unknown
from grader.fields import Fields
from grader.formulas.formula import Formula, results
from grader.formulas.scope import ROW, Function, Scope
from grader.formulas.symbols import Symbol
from grader.problems.format.common import (
    check_name,
    gives_text,
    positive,
    read_column,
    read_condition,
    read_formula,
)
from grader.problems.problem import Helper
from grader.problems.prose import Prose, ProseReader
from grader.problems.sizes import Rounding, Size
from grader.problems.steps import (
    Choice,
    Computed,
    Expression,
    Point,
    Remarked,
    Solved,
    Step,
    Theory,
    Verdict,
    Written,
)
from grader.tables.table import Table

_EVERY_STEP = ("kind", "ask", "unit", "symbol", "weight", "hint", "rule")
_BANDED = ("exact", "tolerance", "mistakes")
KINDS = {
    "value": ("formula", "also", *_BANDED),
    "lookup": ("formula", "also", *_BANDED),
    "helper": ("formula", "of"),
    "size": ("table", "among", "at_least", "nearest", "condition", "named_by", "any_adequate", *_BANDED),
    "round": ("multiple", "at_least", "nearest", *_BANDED),
    "choice": ("from", "to", "default"),
    "verdict": ("formula", "yes", "synonyms", "varies", "mistakes"),
    "expression": ("formula", "model", "figure"),
    "text": ("points", "any", "model", "figure"),
    "sketch": ("model", "figure"),
}


@dataclass
class StepReader:
    """Reads the steps in order; each may use the givens and the steps before it."""

    givens: list[str]
    text_names: set[str]
    letters: list[str]
    tables: Mapping[str, Table]
    symbols: dict[str, Symbol]
    prose: ProseReader
    steps: dict[str, Step] = field(default_factory=dict)
    helpers: dict[str, Helper] = field(default_factory=dict)

    @property
    def scope(self) -> Scope:
        solved = [name for name, step in self.steps.items() if isinstance(step, Solved)]
        functions = {
            name: Function(helper.parameters, helper.formula.tree) for name, helper in self.helpers.items()
        }
        return Scope([*self.givens, *solved], self.tables, functions)

    def read(self, name: str, fields: Fields) -> None:
        kind = fields.text("kind", "value")
        if kind not in KINDS:
            raise fields.error(unknown("kind of step", kind, KINDS), "kind")
        fields.allow((*_EVERY_STEP, *KINDS[kind]))
        if "of" in fields:
            self.helpers[name] = self._helper(name, fields)
            return
        common: dict[str, Any] = {
            "name": name,
            "kind": kind,
            "ask": self._prose(fields, "ask", required=True),
            "unit": fields.text("unit", ""),
            "symbol": self.symbols[name],
            "weight": positive(fields, "weight", 1),
            "hint": self._prose(fields, "hint"),
            "rule": self._prose(fields, "rule"),
        }
        if "model" in KINDS[kind]:
            self.steps[name] = self._theory(kind, fields, common)
            return
        with_itself = replace(self.scope, names=[*self.scope.names, name])
        common |= {
            "exact": fields.flag("exact"),
            "tolerance": fields.number("tolerance", most=50) if "tolerance" in fields else None,
            "mistakes": self._remarked(fields, "mistakes", with_itself),
        }
        readers = {
            "size": self._size,
            "round": self._rounding,
            "choice": self._choice,
            "verdict": self._verdict,
        }
        step = self.steps[name] = readers.get(kind, self._computed)(fields, common)
        if step.is_text:
            self.text_names.add(name)

    def _prose(self, fields: Fields, key: str, required: bool = False) -> Prose:
        with fields.locating(key):
            return self.prose.read(fields.text(key, None if required else ""))

    def _number(self, fields: Fields, key: str, scope: Scope | None = None) -> Formula:
        formula = read_formula(fields, key, scope or self.scope)
        compares = any(isinstance(node, ast.Compare | ast.BoolOp) for node in results(formula.tree))
        if compares or gives_text(formula, self.text_names):
            raise fields.error('this must give a number; for an answer in words use kind = "verdict"', key)
        return formula

    def _remarked(self, fields: Fields, key: str, scope: Scope) -> tuple[Remarked, ...]:
        entries = fields.tables(key, "mistake" if key == "mistakes" else "other method")
        for entry in entries:
            entry.allow(("formula", "says"))
        return tuple(Remarked(read_formula(entry, "formula", scope), entry.text("says")) for entry in entries)

    def _helper(self, name: str, fields: Fields) -> Helper:
        fields.allow(("kind", "ask", "unit", "symbol", "of", "formula"))
        parameters = tuple(fields.texts("of"))
        for index, parameter in enumerate(parameters):
            check_name(parameter, fields, [*self.scope.names, *parameters[:index]])
        formula = self._number(fields, "formula", replace(self.scope, names=[*self.scope.names, *parameters]))
        return Helper(name, self._prose(fields, "ask", required=True), parameters, formula)

    def _computed(self, fields: Fields, common: dict[str, Any]) -> Solved:
        also = self._remarked(fields, "also", self.scope)
        return Computed(formula=self._number(fields, "formula"), also=also, **common)

    def _choice(self, fields: Fields, common: dict[str, Any]) -> Solved:
        low, high, default = (self._number(fields, key) for key in ("from", "to", "default"))
        return Choice(low=low, high=high, default=default, **common)

    def _verdict(self, fields: Fields, common: dict[str, Any]) -> Solved:
        formula = read_formula(fields, "formula", self.scope)
        ends = [node.value if isinstance(node, ast.Constant) else None for node in results(formula.tree)]
        options = tuple(dict.fromkeys(end for end in ends if isinstance(end, str)))
        if len(options) < 2 or not all(isinstance(end, str) for end in ends):
            raise fields.error("a verdict reads like \"'safe' if tau <= tau_all else 'unsafe'\"", "formula")
        listed = fields.table("synonyms")
        listed.allow(options)
        yes = fields.text("yes", "")
        if yes and yes not in options:
            raise fields.error(unknown("answer", yes, options), "yes")
        synonyms = {option: tuple(listed.texts(option)) for option in listed.data}
        varies = fields.flag("varies", True)
        return Verdict(formula=formula, options=options, yes=yes, synonyms=synonyms, varies=varies, **common)

    def _rule(self, fields: Fields, column: str, scope: Scope, keys: tuple[str, ...]) -> dict[str, Any]:
        """The condition and requirement of a size or a rounding."""
        stated = [key for key in keys if key in fields]
        if len(stated) != 1:
            raise fields.error(f"give exactly one of {', '.join(keys)}")
        if stated == ["condition"]:
            return {
                "column": column,
                "condition": read_condition(fields, "condition", scope),
                "requirement": None,
            }
        requirement = self._number(fields, stated[0])
        reaches = ast.Compare(ast.Attribute(ast.Name(ROW), column), [ast.GtE()], [requirement.tree])
        condition = Formula(reaches, scope, reaches) if stated == ["at_least"] else None
        return {"column": column, "condition": condition, "requirement": requirement}

    def _rounding(self, fields: Fields, common: dict[str, Any]) -> Solved:
        rule = self._rule(fields, "size", self.scope, ("at_least", "nearest"))
        return Rounding(multiple=positive(fields, "multiple", 1), **rule, **common)

    def _size(self, fields: Fields, common: dict[str, Any]) -> Solved:
        table, column = read_column(fields, "table", self.scope)
        rule = self._rule(
            fields, column.name, replace(self.scope, row=table), ("at_least", "nearest", "condition")
        )
        if column.is_text and rule["requirement"]:
            raise fields.error(f"the column {column.name} holds words, so select from it with 'condition'")
        if column.unit and common["unit"] != column.unit:
            raise fields.error(f'the table gives this size in {column.unit}, so write unit = "{column.unit}"')
        keys = [row[column.name] for row in table.rows]
        if len(set(keys)) < len(keys):
            raise fields.error(
                f"the column {column.name} holds a size twice; each row needs its own", "table"
            )
        named_by = fields.text("named_by", "")
        with fields.locating("named_by"):
            table.column(named_by or column.name)
        among = read_condition(fields, "among", Scope(self.givens, row=table)) if "among" in fields else None
        any_adequate = fields.flag("any_adequate")
        return Size(table=table, among=among, named_by=named_by, any_adequate=any_adequate, **rule, **common)

    def _theory(self, kind: str, fields: Fields, common: dict[str, Any]) -> Theory:
        common |= {"model": self._prose(fields, "model", required=True), "figure": fields.text("figure", "")}
        if kind == "expression":
            formula = self._number(fields, "formula", Scope(self.letters))
            return Expression(formula=formula, source=fields.text("formula"), **common)
        if kind == "sketch":
            return Theory(**common)
        points = tuple(_point(entry) for entry in fields.tables("points", "point"))
        if not points:
            raise fields.error('list the points to look for: points = [{ says = "...", words = ["..."] }]')
        return Written(points=points, needed=fields.count("any", len(points), most=len(points)), **common)


def _point(fields: Fields) -> Point:
    fields.allow(("says", "words"))
    groups = tuple(tuple(filter(None, map(str.strip, group.split("|")))) for group in fields.texts("words"))
    if not groups or not all(groups):
        raise fields.error(
            'give its key words, with synonyms apart by |: words = ["cyclic|repeated", "load"]'
        )
    return Point(fields.text("says"), groups)
