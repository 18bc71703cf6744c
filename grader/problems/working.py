"""A step worked out: its formula, the numbers put in, and the result."""

import ast
from dataclasses import dataclass
from functools import lru_cache, partial

from grader.formulas.figures import shown
from grader.formulas.formula import Formula, Value, Values
from grader.formulas.latex import RELATIONS, Printer
from grader.formulas.scope import names_in
from grader.formulas.syntax import called
from grader.problems.equations import Decisions, column_latex, decide, in_symbols, sides, value_latex
from grader.problems.problem import Helper, Problem
from grader.problems.sizes import Rounding, Selection, Size
from grader.problems.steps import Choice, Computed, Expression, Step, Theory, Verdict
from grader.problems.text import Maths, Paragraph, Span, Text, line, quantity, unit_suffix
from grader.tables.table import Row

_OPPOSITES: dict[type[ast.AST], type[ast.AST]] = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
}


def working(problem: Problem, step: Step, values: Values) -> Text:
    """The lines of a worked solution for one step. A line may be broken between its spans."""
    worker = _Worker(problem, values)
    match step:
        case Computed():
            return worker.computed(step)
        case Selection():
            return worker.selection(step)
        case Verdict():
            return (line(*worker.reasons(step.formula), f"so the answer is “{values[step.name]}”."),)
        case Choice():
            ends = (quantity(shown(end.number(values)), step.unit) for end in (step.low, step.high))
            return (
                line("Any value from {} to {} will do. Take ".format(*ends), *worker.stated(step.name), "."),
            )
        case Expression():
            equation = f"{step.symbol.latex} = {in_symbols(problem, step.formula, step.formula.written)}"
            return (*step.model.fill(values), line(Maths(equation, step.source, stacked=True)))
    assert isinstance(step, Theory)
    return step.model.fill(values)


def _maths(latex: str) -> Maths:
    return Maths(latex, latex, stacked=True)


@lru_cache(maxsize=256)
def _helpers_called(problem: Problem, formula: Formula) -> list[Helper]:
    """The helper functions that a formula calls, each after those that it calls itself."""
    used: set[str] = set()
    pending = [formula]
    while pending:
        names = {called(node) for node in ast.walk(pending.pop().written)} & problem.helpers.keys()
        pending += [problem.helpers[name].formula for name in names - used]
        used |= names
    return [helper for name, helper in problem.helpers.items() if name in used]


@lru_cache(maxsize=256)
def _settled_tests(helper: Helper) -> list[ast.expr]:
    """Its conditions that come out the same for every size on trial."""
    branches = (node for node in ast.walk(helper.formula.written) if isinstance(node, ast.IfExp))
    return [node.test for node in branches if not set(names_in(node.test)) & set(helper.parameters)]


@lru_cache(maxsize=256)
def _definition(problem: Problem, condition: Formula, helper: Helper, decisions: Decisions) -> Maths:
    taken = dict(zip(_settled_tests(helper), decisions, strict=True))
    printer = Printer(problem.symbols, holds=taken.get, heading=partial(column_latex, problem, condition))
    head = ast.Call(ast.Name(helper.name), [ast.Name(name) for name in helper.parameters], [])
    return _maths(f"{printer.latex(head)} = {printer.latex(helper.formula.written)}")


@dataclass(frozen=True)
class _Worker:
    problem: Problem
    values: Values

    def computed(self, step: Computed) -> Text:
        formula = step.formula
        because = self.reasons(formula)
        result = [*self.equation(step.symbol.latex, formula), unit_suffix(step.unit)]
        if formula.tables:
            read = [name for call in formula.table_calls for name in names_in(call.args[1])]
            keys = [
                span for name in dict.fromkeys(read) if name != "pi" for span in (", ", *self.stated(name))
            ]
            titles = " and ".join(f"“{self.problem.tables[name].title}”" for name in formula.tables)
            opening = "Interpolating in" if formula.interpolates else "From"
            because += [f"{opening.lower() if because else opening} the table {titles}"]
            because += [", with ", *keys[1:], ": "] if keys else [": "]
        return (line(*because, *result),)

    def selection(self, step: Selection) -> Text:
        size = self.values[step.name]
        if not step.requirement:
            assert isinstance(step, Size) and step.condition
            smaller = step.beside(size, -1, self.values)
            trials = [
                self.trial(step, trial, trial == size) for trial in (smaller, size) if trial is not None
            ]
            chosen = line(f"The smallest adequate in the table “{step.table.title}” is {step.display(size)}.")
            return (*self.definitions(step.condition), *trials, chosen)
        opening = "Needs at least " if step.condition else "Should be near "
        need = (opening, *self.equation("", step.requirement), unit_suffix(step.unit), ". ")
        if isinstance(step, Rounding):
            to = (
                "a whole number"
                if step.multiple == 1
                else f"a multiple of {quantity(step.multiple, step.unit)}"
            )
            return (
                line(
                    *need,
                    f"Rounding {'up ' if step.condition else ''}to {to}, ",
                    *self.stated(step.name),
                    ".",
                ),
            )
        assert isinstance(step, Size)
        table, taken = f"In the table “{step.table.title}”, ", step.display(size)
        if not step.condition:
            return (line(*need, f"{table}the nearest is {taken}."),)
        smaller = step.beside(size, -1, self.values)
        failed = "" if smaller is None else f"{step.display(smaller)} is too small and "
        return (line(*need, f"{table}{failed}{taken} is adequate, so take {taken}."),)

    def trial(self, step: Size, size: Value, passes: bool) -> Paragraph:
        assert step.condition
        facts = self.facts(step.condition, step.condition.written, step.rows[size])
        return line(f"Try {step.display(size)}: ", *facts, ", so it passes." if passes else ", so it fails.")

    def definitions(self, condition: Formula) -> list[Paragraph]:
        lines = []
        for helper in _helpers_called(self.problem, condition):
            meaning = [span for paragraph in helper.meaning.fill(self.values) for span in paragraph.spans]
            if helper.formula.tree in helper.formula.table_calls:
                how = "interpolate in" if helper.formula.interpolates else "read"
                title = self.problem.tables[helper.formula.tables[0]].title
                lines.append(line("For the ", *meaning, f": {how} the table “{title}”."))
                continue
            tests = (helper.formula.written_part(test) for test in _settled_tests(helper))
            decisions = tuple(decide(test, self.values) for test in tests)
            lines.append(
                line("For the ", *meaning, ": ", _definition(self.problem, condition, helper, decisions))
            )
        return lines

    def equation(self, symbol: str, formula: Formula) -> list[Span]:
        printed = sides(self.problem, symbol, formula, self.values)
        spans: list[Span] = [_maths(" = ".join(printed[:2]))]
        for side in printed[2:]:
            spans += (" ", _maths(f"= {side}"))
        return spans

    def reasons(self, formula: Formula) -> list[Span]:
        """The comparisons that led to the branch taken."""
        facts: list[tuple[Span, ...]] = []
        node = formula.tree
        while isinstance(node, ast.IfExp):
            facts.append((*self.facts(formula, node.test, None), ", "))
            node = node.body if formula.part(node.test)(self.values) else node.orelse
        return ["Here ", *(span for fact in dict.fromkeys(facts) for span in fact)] if facts else []

    def facts(self, formula: Formula, node: ast.expr, row: Row | None) -> list[Span]:
        """Each comparison in a condition, as it came out."""
        if isinstance(node, ast.BoolOp):
            return [span for part in node.values for span in (" and ", *self.facts(formula, part, row))][1:]
        piece = formula.written_part if row else formula.part
        outcome = piece(node)(self.values, row)

        def valued(side: ast.expr) -> str:
            number = value_latex(piece(side).number(self.values, row))
            return (
                number
                if isinstance(side, ast.Constant)
                else f"{in_symbols(self.problem, formula, side)} = {number}"
            )

        match node:
            case ast.Compare(left=left, ops=[op], comparators=[right]) if type(op) in _OPPOSITES:
                relation = RELATIONS[type(op) if outcome else _OPPOSITES[type(op)]]
                return [_maths(valued(left)), " ", _maths(f"{relation} {valued(right)}")]
            case ast.Compare(left=ast.Name(id=name), comparators=[ast.Constant()]) if name != "pi":
                return self.stated(name)
        return [_maths(in_symbols(self.problem, formula, node)), " is true" if outcome else " is false"]

    def stated(self, name: str) -> list[Span]:
        """`d = 55 mm`, or for a value in words, `lining: woven`."""
        value, step = self.values[name], self.problem.solved.get(name)
        printed = step.display(value) if step else quantity(value, self.problem.givens[name].unit)
        if isinstance(value, str):
            return [f"{name.replace('_', ' ')} = “{printed}”"]
        named = self.problem.symbols[name]
        return [Maths(named.latex, named.plain), f" = {printed}"]
