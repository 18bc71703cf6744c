"""A step worked out: its formula, the numbers put in, and the result."""

import ast
from collections.abc import Callable
from dataclasses import dataclass

from grader.formulas.figures import shown
from grader.formulas.formula import Formula, Value, Values
from grader.formulas.latex import RELATIONS, Printer, number_latex, words_latex
from grader.formulas.scope import names_in
from grader.formulas.syntax import called
from grader.problems.problem import Problem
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
            return (line(*worker.reasons(step.formula), "so the answer is: ", str(values[step.name]), "."),)
        case Choice():
            ends = (quantity(shown(end.number(values)), step.unit) for end in (step.low, step.high))
            return (
                line("Any value from {} to {} will do. Take ".format(*ends), *worker.stated(step.name), "."),
            )
        case Expression():
            equation = f"{step.symbol.latex} = {Printer(problem.symbols).latex(step.formula.written)}"
            return (*step.model.fill(values), line(Maths(equation, step.source, stacked=True)))
    assert isinstance(step, Theory)
    return step.model.fill(values)


def _maths(latex: str) -> Maths:
    return Maths(latex, latex, stacked=True)


def _spaced(spans: list[Span]) -> list[Span]:
    return [piece for span in spans for piece in (" ", span)][1:]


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
        lines: list[Paragraph] = []
        if step.requirement:
            opening = "Needs at least " if step.condition else "Should be near "
            lines.append(line(opening, *self.equation("", step.requirement), unit_suffix(step.unit), "."))
        else:
            assert step.condition
            lines += self.definitions(step.condition)
        if isinstance(step, Rounding):
            how = "Rounding up" if step.condition else "Rounding"
            return (*lines, line(f"{how}, ", *self.stated(step.name), "."))
        assert isinstance(step, Size)
        trials = [step.beside(size, -1, self.values), size] if step.condition else []
        lines += [self.trial(step, trial, trial == size) for trial in trials if trial is not None]
        which = "smallest adequate" if step.condition else "nearest"
        return (*lines, line(f"The {which} in the table “{step.table.title}” is {step.display(size)}."))

    def trial(self, step: Size, size: Value, passes: bool) -> Paragraph:
        assert step.condition
        if step.requirement:
            return line(f"{step.display(size)} is {'adequate' if passes else 'too small'}.")
        facts = self.facts(step.condition, step.condition.written, step.rows[size])
        return line(f"Try {step.display(size)}: ", *facts, ", so it passes." if passes else ", so it fails.")

    def definitions(self, formula: Formula) -> list[Paragraph]:
        """The helper functions that a size's condition calls, each after those that it calls itself."""
        used: set[str] = set()
        pending = [formula]
        while pending:
            names = {called(node) for node in ast.walk(pending.pop().written)} & self.problem.helpers.keys()
            pending += [self.problem.helpers[name].formula for name in names - used]
            used |= names
        printer = Printer(self.problem.symbols, heading=self.heading(formula))
        lines = []
        for helper in (helper for name, helper in self.problem.helpers.items() if name in used):
            head = ast.Call(ast.Name(helper.name), [ast.Name(name) for name in helper.parameters], [])
            meaning = [span for paragraph in helper.meaning.fill(self.values) for span in paragraph.spans]
            equation = f"{printer.latex(head)} = {printer.latex(helper.formula.written)}"
            lines.append(line("For the ", *meaning, ": ", _maths(equation)))
        return lines

    def equation(self, symbol: str, formula: Formula) -> list[Span]:
        """Symbol = formula = numbers = result, less any of them that says nothing new."""

        def holds(test: ast.expr) -> bool:
            return bool(formula.part(test)(self.values))

        def value_of(node: ast.expr) -> Value | None:
            if isinstance(node, ast.Name) and node.id == "pi":
                return None
            value = self.values[node.id] if isinstance(node, ast.Name) else formula.part(node)(self.values)
            return value if isinstance(value, str) else shown(value)

        symbols, heading = self.problem.symbols, self.heading(formula)
        result = number_latex(shown(formula.number(self.values)))
        with_numbers = Printer(symbols, value_of, holds).latex(formula.tree)
        with_symbols = Printer(symbols, holds=holds, heading=heading).latex(formula.tree)
        if formula.tables and with_numbers == result:
            with_symbols = result
        sides = list(dict.fromkeys(side for side in (symbol, with_symbols, with_numbers, result) if side))
        return _spaced([_maths(" = ".join(sides[:2])), *(_maths(f"= {side}") for side in sides[2:])])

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
        printer = Printer(self.problem.symbols, heading=self.heading(formula))

        def valued(side: ast.expr) -> str:
            number = number_latex(shown(piece(side).number(self.values, row)))
            return number if isinstance(side, ast.Constant) else f"{printer.latex(side)} = {number}"

        match node:
            case ast.Compare(left=left, ops=[op], comparators=[right]) if type(op) in _OPPOSITES:
                relation = RELATIONS[type(op) if outcome else _OPPOSITES[type(op)]]
                return [_maths(valued(left)), " ", _maths(f"{relation} {valued(right)}")]
            case ast.Compare(left=ast.Name(id=name), comparators=[ast.Constant()]) if name != "pi":
                return self.stated(name)
        return [_maths(printer.latex(node)), " is true" if outcome else " is false"]

    def stated(self, name: str) -> list[Span]:
        """`d = 55 mm`, or for a value in words, `lining: woven`."""
        value, step = self.values[name], self.problem.solved.get(name)
        printed = step.display(value) if step else quantity(value, self.problem.givens[name].unit)
        if isinstance(value, str):
            return [f"{name.replace('_', ' ')} “{printed}”"]
        named = self.problem.symbols[name]
        return [Maths(named.latex, named.plain), f" = {printed}"]

    def heading(self, formula: Formula) -> Callable[[str, str], str]:
        def of_column(table: str, column: str) -> str:
            source = self.problem.tables.get(table) or formula.scope.row
            for step in self.problem.solved.values():
                if isinstance(step, Size) and step.condition is formula and step.column == column:
                    return step.symbol.latex
            heading = source.columns[column].heading if source and column in source.columns else column
            return words_latex(heading[0].lower() + heading[1:] if heading[1:2].islower() else heading)

        return of_column
