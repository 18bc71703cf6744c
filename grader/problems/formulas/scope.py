"""What a formula's names refer to. Resolving checks each of them and writes helper functions out in full."""

import ast
import copy
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from grader.errors import GraderError, unknown
from grader.problems.formulas.factors import unconverted
from grader.problems.formulas.functions import FUNCTIONS, LEFT_IN, TABLE_FUNCTIONS
from grader.problems.formulas.syntax import DEEPEST, called, dotted, is_condition
from grader.problems.tables.table import Table

ROW = "row"
SEARCHED_ROW = "_row"  # `row` inside a look-up, kept apart from the row of a size on trial
RESERVED = frozenset({"pi", ROW, *FUNCTIONS, *TABLE_FUNCTIONS})
LARGEST = 3000


@dataclass(frozen=True)
class Function:
    parameters: tuple[str, ...]
    body: ast.expr  # already resolved
    units: tuple[str, ...] = ()  # of its parameters
    unit: str = ""
    empirical: bool = False


@dataclass(frozen=True)
class Scope:
    names: Collection[str]
    tables: Mapping[str, Table] = field(default_factory=dict)
    functions: Mapping[str, Function] = field(default_factory=dict)
    row: Table | None = None
    units: Mapping[str, str] | None = None  # of the names, where the problem converts units
    empirical: bool = False  # in such a problem, this formula takes plain numbers all the same

    @property
    def converts(self) -> bool:
        return self.units is not None and not self.empirical

    def table(self, name: str) -> Table:
        if name not in self.tables:
            raise GraderError(unknown("table", name, self.tables))
        return self.tables[name]

    def resolve(self, written: ast.expr) -> ast.expr:
        resolver = _Resolver(self)
        tree = resolver.resolve(written, None)
        for node in ast.walk(tree) if resolver.has_calls else ():
            if called(node) == "lookup" and sum(called(n) in TABLE_FUNCTIONS for n in ast.walk(node)) > 1:
                raise GraderError("one look-up cannot hold another; make the inner one a step of its own")
        return tree


class _Resolver:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.size = 0
        self.has_calls = False  # of tables, or of helpers that may read them

    def resolve(self, node: ast.expr, searched: Table | None) -> ast.expr:
        if isinstance(node, ast.Name):
            return self._name(node)
        if isinstance(node, ast.Attribute):
            return self._cell(node, searched)
        if isinstance(node, ast.Call):
            return self._call(node, searched)
        return rebuilt(node, [self.resolve(child, searched) for child in operands(node)])

    def _name(self, node: ast.Name) -> ast.expr:
        if node.id != "pi" and node.id not in self.scope.names:
            raise GraderError(unknown("given or earlier step", node.id, self.scope.names))
        return node

    def _cell(self, node: ast.Attribute, searched: Table | None) -> ast.expr:
        owner, column = dotted(node)
        table = searched or self.scope.row
        if owner not in (ROW, SEARCHED_ROW) or table is None:
            example = "lookup(parallel_keys.b_mm, d <= row.shaft_up_to_mm)"
            raise GraderError(f"'{owner}.{column}' cannot stand here; read a table as in {example}")
        table.column(column)
        return ast.Attribute(ast.Name(SEARCHED_ROW if searched else ROW), column)

    def _call(self, node: ast.Call, searched: Table | None) -> ast.expr:
        name = called(node)
        self.has_calls |= name not in FUNCTIONS
        if name in TABLE_FUNCTIONS:
            return self._table_call(name, node)
        arguments = [self.resolve(argument, searched) for argument in node.args]
        helper = self.scope.functions.get(name)
        if helper:
            fewest = most = len(helper.parameters)
        elif name == LEFT_IN and self.scope.converts:
            fewest, most = 2, 3
        elif name in FUNCTIONS:
            _, fewest, most = FUNCTIONS[name]
        else:
            raise GraderError(
                unknown("function", name, [*FUNCTIONS, *TABLE_FUNCTIONS, *self.scope.functions])
            )
        if not fewest <= len(arguments) <= most:
            wanted = str(fewest) if fewest == most else f"{fewest} to {most}"
            raise GraderError(f"{name}() takes {wanted} value(s), not {len(arguments)}")
        if helper:
            return self._substituted(helper.body, dict(zip(helper.parameters, arguments, strict=True)), 1)
        return ast.Call(node.func, arguments, [])

    def _table_call(self, name: str, node: ast.Call) -> ast.expr:
        usage = GraderError(f"write {name}(table.column, row.other_column == value)")
        if len(node.args) != 2 or not dotted(node.args[0])[0]:
            raise usage
        target, condition = node.args
        table = self.scope.table(dotted(target)[0])
        column = table.column(dotted(target)[1])
        if name == "lookup":
            resolved = self.resolve(condition, table)
            reads_row = any(dotted(part)[0] == SEARCHED_ROW for part in ast.walk(resolved))
            if not (reads_row and is_condition(resolved)):
                raise usage
            return ast.Call(node.func, [target, resolved], [])
        match condition:
            case ast.Compare(left=ast.Attribute() as along, ops=[ast.Eq()], comparators=[at]):
                if column.is_text or table.column(along.attr).is_text:
                    raise GraderError("interpolate() needs two columns of numbers")
                place = rebuilt(condition, [self._cell(along, table), self.resolve(at, None)])
                return ast.Call(node.func, [target, place], [])
        raise usage

    def _substituted(self, node: ast.expr, arguments: Mapping[str, ast.expr], depth: int) -> ast.expr:
        self.size += 1
        if self.size > LARGEST or depth > DEEPEST:
            raise GraderError(
                "the formula is too large once its helpers are written out; split it into steps"
            )
        if isinstance(node, ast.Name) and node.id in arguments:
            return self._substituted(arguments[node.id], {}, depth)
        return rebuilt(node, [self._substituted(child, arguments, depth + 1) for child in operands(node)])


def operands(node: ast.expr) -> list[ast.expr]:
    if isinstance(node, ast.BinOp):
        return [node.left, node.right]
    if isinstance(node, ast.Call):
        return node.args
    if isinstance(node, (ast.Attribute, ast.Constant)):
        return []
    return [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]


def rebuilt(node: ast.expr, parts: list[ast.expr]) -> ast.expr:
    match node:
        case ast.BinOp():
            return ast.BinOp(parts[0], node.op, parts[1])
        case ast.UnaryOp():
            return ast.UnaryOp(node.op, parts[0])
        case ast.BoolOp():
            return ast.BoolOp(node.op, parts)
        case ast.Compare():
            compared = copy.copy(node)  # it may know its unit
            compared.left, *compared.comparators = parts
            return compared
        case ast.IfExp():
            return ast.IfExp(*parts)
        case ast.Call():
            return ast.Call(node.func, parts, [])
    return node


def without_factors(node: ast.expr) -> ast.expr:
    node = unconverted(node)
    return rebuilt(node, [without_factors(part) for part in operands(node)])


def names_in(node: ast.expr) -> list[str]:
    """The values that a tree reads, in the order written."""
    if isinstance(node, ast.Name):
        return [node.id]
    return [name for operand in operands(node) for name in names_in(operand)]
