"""From a formula of quantities to plain arithmetic on numbers in their declared units."""

import ast
import math
import zlib
from dataclasses import dataclass, field, replace

from grader.errors import GraderError
from grader.problems.formulas.factors import Comparison, has_unit, literal
from grader.problems.formulas.formula import Formula
from grader.problems.formulas.functions import LEFT_IN, TABLE_FUNCTIONS, DomainError
from grader.problems.formulas.scope import Scope, names_in, operands
from grader.problems.formulas.syntax import called, dotted, is_condition
from grader.problems.quantities.systems import system_for
from grader.problems.quantities.terms import REVOLUTIONS, TEMPERATURES, Term, common_unit
from grader.problems.quantities.turning import refuse_own_factors, side_of_fraction
from grader.problems.quantities.unit import PLAIN, Unit, column_unit, described, is_same_unit, read_unit
from grader.problems.tables.table import Table

_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}


def make_formula(written: ast.expr, scope: Scope, unit: str | None = None, lenient: bool = False) -> Formula:
    """A formula that gives its number in `unit`; None is for a condition, or a result in words.

    A `lenient` one may confuse revolutions, radians and minutes, as a mistake is meant to.
    """
    if not scope.converts:
        if any(map(has_unit, ast.walk(written))):
            why = (
                "an empirical formula takes plain numbers"
                if scope.empirical
                else 'it needs units = "convert"'
            )
            raise GraderError(f"a number cannot carry a [unit] here: {why}")
        return Formula(written, scope, unit=unit)
    scope.resolve(written)  # so that every name, table and call is known to be sound
    converter = Converter(scope, scope.row, unit, lenient)
    try:
        tree = converter.term(written).tree if unit is None else converter.result(written, read_unit(unit))
    except ArithmeticError:
        raise GraderError("its powers are too high for its units to be converted") from None
    if not lenient:
        refuse_own_factors(written, [*converter.met, read_unit(unit or "")])
    return Formula(tree, scope, unit=unit)


def natural_unit(written: ast.expr, scope: Scope) -> str:
    """The unit in which to print a formula that declares none: that of a name in it, where one fits."""
    scope.resolve(written)
    converter = Converter(scope, None)
    unit = converter.term(written).unit
    if unit.text or (unit.is_number and not unit.angles and not unit.counts_turns):
        return unit.text
    alike = (met.text for met in converter.met if met.text and met.measures(unit) and met.level == unit.level)
    return next(alike, system_for(converter.met, unit).unit_for(unit))


@dataclass
class Converter:
    """A product needs no factor, as its unit can be any. A sum, a comparison, a call and the result may."""

    scope: Scope
    table: Table | None  # the one that `row` belongs to
    unit: str | None = None
    lenient: bool = False
    met: list[Unit] = field(default_factory=list)

    def result(self, node: ast.expr, wanted: Unit) -> ast.expr:
        """Each branch is converted by itself, and one that is a mere number is in the wanted unit."""
        if isinstance(node, ast.IfExp):
            branches = (self.result(branch, wanted) for branch in (node.body, node.orelse))
            return ast.IfExp(self.term(node.test).tree, *branches)
        term = self.term(node)
        return node if term.bare is not None else self._as(term, wanted, "the formula gives").tree

    def term(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant() if has_unit(node):
                return self._leaf(node, literal(node).unit)
            case ast.Constant():
                return Term(node, bare=node.value if isinstance(node.value, float) else None)
            case ast.Name():
                return self._leaf(node, (self.scope.units or {}).get(node.id, ""))
            case ast.Attribute():
                assert self.table
                return self._leaf(node, column_unit(self.table.column(node.attr)))
            case ast.BoolOp():
                return Term(ast.BoolOp(node.op, [self.term(part).tree for part in node.values]))
            case ast.Compare():
                return Term(self._comparison(node))
            case ast.IfExp():
                (body, other), unit = self._alike([node.body, node.orelse], "its branches give")
                return Term(ast.IfExp(self.term(node.test).tree, body, other), unit)
            case ast.Call():
                return self._call(node)
        term = self._arithmetic(node)
        if _is_bare(node):
            return Term(node, bare=self._value(node))
        return term

    def _leaf(self, node: ast.expr, unit: str) -> Term:
        self.met.append(read_unit(unit))
        return Term(node, self.met[-1])

    def _as(self, term: Term, wanted: Unit, subject: str) -> Term:
        unit = term.unit

        def fault() -> str:
            return f"{subject} {described(unit)}, but {described(wanted)} is needed"

        if term.bare == 0:
            return term
        if not unit.measures(wanted):
            advice = (
                "check it and the units of its names and columns, or mark a handbook rule empirical = true"
            )
            raise GraderError(f"{fault()}; {advice}")
        if not self.lenient:
            if not unit.turns & wanted.turns:
                raise GraderError(f"revolutions and radians do not agree: {fault()}. Here {REVOLUTIONS}")
            if wanted.angles and not wanted.is_number and max(unit.turns) > 0:
                raise GraderError(f"it divides by 2*pi, which gives revolutions, but {wanted.text} is needed")
            if unit.level != wanted.level:
                raise GraderError(f"{subject} the wrong kind of temperature: {TEMPERATURES}")
            if wanted.pis and not unit.angles and not self._is_arc(term.tree):
                raise GraderError(f"{fault()}; give its number a unit, as in 360[deg]/z")
        return term.to(wanted)

    def _is_arc(self, tree: ast.expr) -> bool:
        """Whether a plain number is surely in radians, as π/z and TL/(GJ) are, and 360/z is not."""
        return any(name == "pi" or not self.term(ast.Name(name)).unit.is_number for name in names_in(tree))

    def _arithmetic(self, node: ast.expr) -> Term:
        match node:
            case ast.UnaryOp():
                term = self.term(node.operand)
                sign = -1 if isinstance(node.op, ast.USub) and not has_unit(node.operand) else 1
                unit = PLAIN if is_condition(node) else replace(term.unit, level=sign * term.unit.level)
                return Term(ast.UnaryOp(node.op, term.tree), unit)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return self._sum(node)
            case ast.BinOp(op=ast.Pow()):
                return self._power(node)
        return self._product(node)

    def _sum(self, node: ast.BinOp) -> Term:
        left, right = self.term(node.left), self.term(node.right)
        sign = 1 if isinstance(node.op, ast.Add) else -1
        kept = next((term for term in (left, right) if term.unit.level), None)
        unit = common_unit([left, right], "it adds" if sign > 0 else "it subtracts", kept, self.lenient)
        tree = ast.BinOp(left.to(unit).tree, node.op, right.to(unit).tree)
        level = left.unit.level + sign * right.unit.level
        return Term(tree, replace(unit, level=level, text=unit.text if level == unit.level else ""))

    def _product(self, node: ast.expr) -> Term:
        sides: dict[bool, list[Term]] = {True: [], False: []}

        def gather(part: ast.expr, above: bool) -> ast.expr:
            if isinstance(part, ast.BinOp) and isinstance(part.op, ast.Mult | ast.Div):
                left = gather(part.left, above)
                return ast.BinOp(left, part.op, gather(part.right, above == isinstance(part.op, ast.Mult)))
            sides[above].append(self.term(part))
            return sides[above][-1].tree

        tree = gather(node, True)
        above, below = (side_of_fraction(sides[side], self.lenient) for side in (True, False))
        unit = above * below**-1
        quantities = [term for term in sides[True] + sides[False] if term.bare is None]
        if any(term.unit.level for term in quantities) and not self.lenient:
            if len(quantities) > 1 or quantities[0] in sides[False]:
                raise GraderError(f"it multiplies or divides by a temperature: {TEMPERATURES}")
            times, over = (math.prod(term.bare or 1 for term in sides[side]) for side in (True, False))
            unit = replace(quantities[0].unit, level=round(quantities[0].unit.level * times / over, 9))
        return Term(tree, unit)

    def _power(self, node: ast.BinOp) -> Term:
        base, exponent = self._without_level(node.left), self._number(node.right, "a power is")
        if exponent.bare is None or (base.unit.is_number and not exponent.bare.is_integer()):
            # In SI units the base needs no factor, whatever the power turns out to be.
            base = base.to(replace(base.unit, scale=1.0, pis=0.0, text=""))
        tree = ast.BinOp(base.tree, node.op, exponent.tree)
        if base.unit.is_number and base.unit.size == 1 and not base.unit.counts_turns:
            return Term(tree)
        return Term(tree, base.unit ** self._value(exponent.tree))

    def _value(self, tree: ast.expr) -> float:
        """Each name takes a value that stands for any, so that F^k and its root 1/k are seen to cancel."""
        values = {name: 1.5 + zlib.crc32(name.encode()) / 2**32 for name in names_in(tree)}
        try:
            return Formula(tree, replace(self.scope, row=self.table)).number(values | {"pi": math.pi})
        except DomainError as fault:
            raise GraderError(f"a part of the formula has no value: {fault}") from None

    def _without_level(self, node: ast.expr) -> Term:
        term = self.term(node)
        if term.unit.level and not self.lenient:
            raise GraderError(f"it takes a power of a temperature: {TEMPERATURES}")
        return term

    def _number(self, node: ast.expr, subject: str) -> Term:
        term = self.term(node)
        return term if term.bare is not None else self._as(term, PLAIN, subject)

    def _alike(self, nodes: list[ast.expr], doing: str) -> tuple[list[ast.expr], Unit]:
        terms = [self.term(node) for node in nodes]
        return self._aligned(terms, doing, None)

    def _aligned(self, terms: list[Term], doing: str, kept: Term | None) -> tuple[list[ast.expr], Unit]:
        unit = common_unit(terms, doing, kept, self.lenient)
        if len({term.unit.level for term in terms if term.bare != 0}) > 1 and not self.lenient:
            raise GraderError(f"{doing} a temperature and a difference: {TEMPERATURES}")
        return [term.to(unit).tree for term in terms], unit

    def _comparison(self, node: ast.Compare) -> Comparison:
        terms = [self.term(side) for side in (node.left, *node.comparators)]
        # A name is left as it is, since how close a call is depends on how that name was rounded.
        names = [term for term in terms if isinstance(term.tree, ast.Name)]
        kept = min(names, key=lambda term: term.unit.size, default=None)
        if self.table is not self.scope.row:  # in a look-up, where a cell may be blank
            kept = next((term for term in terms if isinstance(term.tree, ast.Attribute)), kept)
        (left, *rest), unit = self._aligned(terms, "it compares", kept)
        compared = Comparison(left, node.ops, rest)
        compared.unit = unit.text or next((met.text for met in self.met if is_same_unit(met, unit)), "")
        return compared

    def _call(self, node: ast.Call) -> Term:
        name, first = called(node), node.args[0] if node.args else node

        def call(arguments: list[ast.expr], unit: Unit = PLAIN) -> Term:
            return Term(ast.Call(node.func, arguments, []), unit)

        if helper := self.scope.functions.get(name):
            pairs = zip(node.args, map(read_unit, helper.units), strict=True)
            given = [self._as(self.term(value), unit, f"{name}() is given").tree for value, unit in pairs]
            return self._leaf(call(given).tree, helper.unit)
        if name in TABLE_FUNCTIONS:
            table = self.scope.table(dotted(first)[0])
            inside = Converter(replace(self.scope, row=None), table, self.unit, self.lenient, self.met)
            found = call([first, inside.term(node.args[1]).tree])
            return self._leaf(found.tree, column_unit(table.column(dotted(first)[1])))
        if name == LEFT_IN:
            return self._left_in(node)
        if name in _ROOTS:
            term = self._without_level(first)
            return call([term.tree], term.unit ** _ROOTS[name])
        if name in ("sin", "cos", "tan"):
            return call([self._angle(first, name)])
        if name in ("asin", "acos", "atan", "exp", "ln", "log10"):
            unit = read_unit("deg") if name.startswith("a") else PLAIN
            return call([self._number(first, f"{name}() is given").tree], unit)
        if name == "round_figures":
            term = self.term(first)
            return call([term.tree, self._number(node.args[1], "the number of figures is").tree], term.unit)
        return call(*self._alike(node.args, f"{name}() is given"))

    def _angle(self, node: ast.expr, name: str) -> ast.expr:
        term = self.term(node)
        if term.bare is not None:  # sin(20) is in degrees, as it prints
            return node
        return self._as(term, read_unit("deg"), f"{name}() is given").tree

    def _left_in(self, node: ast.Call) -> Term:
        """`left_in(T, 'N*m', 'N*mm')` is T's number in N·m, taken for N·mm; or for the step's own unit."""
        if not self.lenient:
            raise GraderError(f"{LEFT_IN}() describes a mistake, and belongs only in one")
        units = [part.value for part in node.args[1:] if isinstance(part, ast.Constant)]
        spelt = [unit for unit in units if isinstance(unit, str)]
        if len(spelt) != len(node.args) - 1:
            raise GraderError(f"write {LEFT_IN}(T, 'N*m') or {LEFT_IN}(T, 'N*m', 'N*mm')")
        left, needed = [*spelt, self.unit or ""][:2]
        number = self._as(self.term(node.args[0]), read_unit(left), f"{LEFT_IN}() is given")
        return Term(number.tree, read_unit(needed))


def _is_bare(node: ast.expr) -> bool:
    """Whether it is made of plain numbers alone."""
    if isinstance(node, (ast.Name, ast.Attribute, ast.Call)):
        return False
    return not has_unit(node) and all(map(_is_bare, operands(node)))
