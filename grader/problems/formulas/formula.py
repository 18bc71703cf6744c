"""A formula, compiled once."""

import ast
import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from grader.errors import GraderError
from grader.problems.formulas.factors import has_unit, is_factor, tidied
from grader.problems.formulas.functions import FUNCTIONS, TABLE_FUNCTIONS, DomainError, interpolate, lookup
from grader.problems.formulas.scope import ROW, Scope, names_in
from grader.problems.formulas.syntax import called, dotted, parse
from grader.problems.tables.table import Row

Value = float | str
Values = Mapping[str, Value]

_SIGNS: dict[type[ast.AST], str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.USub: "-", ast.UAdd: "+"},
    **{ast.Not: "not", ast.And: "and", ast.Or: "or"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
}
_WHY: dict[type[Exception], str] = {
    ZeroDivisionError: "it divides by zero",
    OverflowError: "its value is too large",
    ValueError: "a root, logarithm or angle in it is out of range",
    TypeError: "it calculates with text or with a blank cell",
}
_FAULT_TYPES = tuple(_WHY)
FAULTS: tuple[type[Exception], ...] = (DomainError, *_FAULT_TYPES)


class Formula:
    """`written` is the tree as its author typed it, with any unit factors put in; `tree` has its helper
    functions written out as well. `unit` is that of its result, where it has been asked for one."""

    def __init__(
        self, written: ast.expr, scope: Scope, tree: ast.expr | None = None, unit: str | None = None
    ) -> None:
        self.unit = unit
        self.written = written
        self.scope = scope
        self.tree = scope.resolve(written) if tree is None else tree
        self.names = tuple(dict.fromkeys(names_in(self.tree)))
        # The bare arithmetic, which may raise any of `FAULTS`, or give a number that is not finite.
        self.unchecked: Callable[[Values, Row | None], Any] = self._compile_and_run
        self._parts: dict[ast.expr, Formula] = {}
        self._written_parts: dict[ast.expr, Formula] = {}

    @classmethod
    def parse(cls, text: str, scope: Scope) -> "Formula":
        """A formula of plain numbers."""
        written = parse(text)
        if any(map(has_unit, ast.walk(written))):
            raise GraderError("a number cannot carry a [unit] here")
        return cls(written, scope)

    def __call__(self, values: Values, row: Row | None = None) -> Value:
        """The value for these inputs, among which `pi` is one: a student may take it as 3.14."""
        try:
            result: Value = self.unchecked(values, row)
        except _FAULT_TYPES as error:
            raise DomainError(_WHY[type(error)]) from None
        if isinstance(result, float) and not math.isfinite(result):
            raise DomainError(_WHY[OverflowError])
        return result

    def number(self, values: Values, row: Row | None = None) -> float:
        try:  # not by way of __call__, as marking a class comes here a million times
            result = self.unchecked(values, row)
        except _FAULT_TYPES as error:
            raise DomainError(_WHY[type(error)]) from None
        if isinstance(result, float) and math.isfinite(result):
            return result
        raise DomainError(_WHY[OverflowError] if isinstance(result, float) else "it gives no number")

    def part(self, node: ast.expr) -> "Formula":
        """A piece of `tree`, as a formula of its own."""
        if node not in self._parts:
            self._parts[node] = Formula(node, self.scope, node)
        return self._parts[node]

    def written_part(self, node: ast.expr) -> "Formula":
        """A piece of `written`, as a formula of its own."""
        if node not in self._written_parts:
            self._written_parts[node] = Formula(node, self.scope)
        return self._written_parts[node]

    @cached_property
    def table_calls(self) -> tuple[ast.Call, ...]:
        calls = (node for node in ast.walk(self.tree) if isinstance(node, ast.Call))
        return tuple(call for call in calls if called(call) in TABLE_FUNCTIONS)

    @cached_property
    def tables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(dotted(call.args[0])[0] for call in self.table_calls))

    @cached_property
    def interpolates(self) -> bool:
        return any(called(call) == "interpolate" for call in self.table_calls)

    @cached_property
    def branches(self) -> tuple[ast.IfExp, ...]:
        return tuple(node for node in ast.walk(self.tree) if isinstance(node, ast.IfExp))

    @cached_property
    def row_columns(self) -> tuple[str, ...]:
        """The columns that it reads of a size on trial."""
        pairs = map(dotted, ast.walk(self.tree))
        return tuple(dict.fromkeys(column for owner, column in pairs if owner == ROW))

    def _compile_and_run(self, values: Values, row: Row | None) -> Any:
        # The code is written here from the whitelisted tree; a file's own text enters only through repr().
        bound: dict[str, Any] = {name: entry[0] for name, entry in FUNCTIONS.items()}
        bound |= {"__builtins__": {}, "power": math.pow, "lookup": lookup, "interpolate": interpolate}
        bound["tidied"] = tidied
        source = f"lambda values, row: {self._code(self.tree, bound)}"
        self.unchecked = eval(source, bound)
        return self.unchecked(values, row)

    def _code(self, node: ast.expr, bound: dict[str, Any]) -> str:
        def code(child: ast.expr) -> str:
            return self._code(child, bound)

        match node:
            case ast.Constant():
                return repr(node.value)
            case ast.Name():
                return f"values[{node.id!r}]"
            case ast.Attribute():
                return f"{'row' if dotted(node)[0] == ROW else 'searched'}[{node.attr!r}]"
            case ast.BinOp(op=ast.Pow()):
                return f"power({code(node.left)}, {code(node.right)})"
            case ast.BinOp():
                # The leading + refuses text, which adding would otherwise double without limit.
                result = f"(+{code(node.left)} {_SIGNS[type(node.op)]} {code(node.right)})"
                may_be_exact = (is_factor(node.left) or is_factor(node.right)) and "pi" not in names_in(node)
                return f"tidied{result}" if may_be_exact else result
            case ast.UnaryOp():
                return f"({_SIGNS[type(node.op)]} {code(node.operand)})"
            case ast.BoolOp():
                return "(" + f" {_SIGNS[type(node.op)]} ".join(map(code, node.values)) + ")"
            case ast.Compare():
                links = zip(node.ops, node.comparators, strict=True)
                return (
                    f"({code(node.left)}" + "".join(f" {_SIGNS[type(o)]} {code(c)}" for o, c in links) + ")"
                )
            case ast.IfExp():
                return f"({code(node.body)} if {code(node.test)} else {code(node.orelse)})"
        assert isinstance(node, ast.Call)
        if called(node) in TABLE_FUNCTIONS:
            return self._table_code(node, bound)
        return f"{called(node)}({', '.join(map(code, node.args))})"

    def _table_code(self, node: ast.Call, bound: dict[str, Any]) -> str:
        (table_name, column), condition = dotted(node.args[0]), node.args[1]
        table, slot = self.scope.table(table_name), f"table_{len(bound)}"
        if called(node) == "lookup":
            bound[slot] = table
            return f"lookup({slot}, {column!r}, lambda searched: {self._code(condition, bound)})"
        assert isinstance(condition, ast.Compare)
        pairs = [(row[dotted(condition.left)[1]], row[column]) for row in table.rows]
        bound[slot] = sorted(pair for pair in pairs if None not in pair)
        if not bound[slot]:
            raise DomainError(f"the table '{table_name}' has no values to interpolate")
        return f"interpolate({slot}, {self._code(condition.comparators[0], bound)})"


def results(tree: ast.expr) -> list[ast.expr]:
    """What a formula may come to: every branch of its conditions."""
    return results(tree.body) + results(tree.orelse) if isinstance(tree, ast.IfExp) else [tree]
