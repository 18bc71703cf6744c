"""A question as the student reads it. How to select each size is stated on the author's behalf."""

import ast
import re
from collections.abc import Collection
from dataclasses import dataclass

from grader.answers.units import unit_text
from grader.formulas.formula import Formula, Values
from grader.formulas.latex import Printer
from grader.formulas.scope import names_in
from grader.problems.problem import Problem
from grader.problems.sizes import Rounding, Size
from grader.problems.steps import Choice, Expression, Solved, Step, Verdict
from grader.problems.text import Maths, Paragraph, Span, Text, line, plain_text, quantity


@dataclass(frozen=True)
class Ask:
    """One box of the answer sheet."""

    name: str
    kind: str
    words: Paragraph  # what to find, its symbol, and how to select it
    unit: str  # as printed

    @property
    def plain(self) -> str:
        return plain_text((self.words,))


def wording(problem: Problem, asked: Collection[str], givens: Values) -> Text:
    """The question, then the rules of the steps that it needs."""
    rules: list[Text] = []
    for step in problem.needed(asked):
        if rule := step.rule.fill(givens):
            rules.append((Paragraph(rule[0].spans, bullet=True), *rule[1:]))
        if step.name not in asked and isinstance(step, Size | Rounding):
            # Later answers rest on this size, so the way to select it is stated though it is not asked.
            spans = ("Use the ", *ask(problem, step, givens).words.spans, ".")
            rules.append((Paragraph(spans, bullet=True),))
    if problem.givens and len(asked) < len(problem.asked):
        rules.append((line("Only the results listed here are asked for."),))
    return problem.question.fill(givens) + tuple(
        paragraph for rule in dict.fromkeys(rules) for paragraph in rule
    )


def ask(problem: Problem, step: Step, givens: Values) -> Ask:
    spans: list[Span] = [span for paragraph in step.ask.fill(givens) for span in paragraph.spans]
    if isinstance(step, Solved) and not step.is_text and (step.unit or not isinstance(step, Size)):
        # "normal stress at A, σ" needs the comma that "torque T" does not.
        runs_on = re.fullmatch(r"[^,]*\b[a-z]{3,}", plain_text((line(*spans),)))
        spans += [" " if runs_on else ", ", Maths(step.symbol.latex, step.symbol.plain)]
    if how := _instruction(problem, step):
        spans += [" (", *how, ")"]
    return Ask(step.name, step.kind, line(*spans), unit_text(step.unit))


def _instruction(problem: Problem, step: Step) -> list[Span]:
    match step:
        case Size():
            first = "first adequate" if step.is_text else "smallest adequate"
            return [f"the {first if step.condition else 'nearest'} in “{step.table.title}”"]
        case Rounding():
            whole = (
                "whole number" if step.multiple == 1 else f"multiple of {quantity(step.multiple, step.unit)}"
            )
            return [f"rounded up to a {whole}" if step.condition else f"to the nearest {whole}"]
        case Choice():
            return ["your choice, from ", _maths(problem, step.low), " to ", _maths(problem, step.high)]
        case Verdict():
            return [" or ".join([", ".join(step.options[:-1]), step.options[-1]])]
        case Expression():
            letters = sorted(set(names_in(step.formula.tree)) - {"pi"}, key=str.casefold)
            named = [span for name in letters for span in (", ", Maths(problem.symbols[name].latex, name))]
            return ["in terms of ", *named[1:]] if letters else ["as a number"]
    return ["in your answer book; enter “drawn” as your answer"] if step.kind == "sketch" else []


def _maths(problem: Problem, formula: Formula) -> Maths:
    plain = re.sub(r"\.0\b| ", "", ast.unparse(formula.written)).replace("**", "^")
    return Maths(Printer(problem.symbols).latex(formula.written, stacked=False), plain)
