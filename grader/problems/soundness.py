"""Why a draw cannot be set: it breaks a requirement, leaves a table, or sits on a knife edge."""

import math

from grader.formulas.doubt import Doubts, decide, margin, outcomes
from grader.formulas.formula import Formula, Value, Values
from grader.formulas.functions import DomainError
from grader.problems.problem import Problem
from grader.problems.sizes import Selection
from grader.problems.solve import rounding_doubts
from grader.problems.steps import Computed, Solved, Verdict

# An inexact number this near its limit is within its own band of it, so it decides nothing.
_CLEARANCE = 0.01


class Inspector:
    """Tests each requirement as soon as its values are known, since most draws fail early."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        order = ["", *problem.solved]
        self._due: dict[str, list[tuple[str, Formula]]] = {name: [] for name in order}
        for text, formula in problem.requirements.items():
            last = max((order.index(name) for name in formula.names if name in problem.solved), default=0)
            self._due[order[last]].append((text, formula))

    def fault(self, drawn: Values) -> str:
        """What is wrong with these givens and drawing aids; empty when they are sound."""
        values: dict[str, Value] = {"pi": math.pi, **drawn}
        name = ""
        try:
            for name, requirements in self._due.items():
                if name:
                    values[name] = self.problem.solved[name].evaluate(values)
                for text, formula in requirements:
                    if not formula(values):
                        return f"breaks '{text}'"
            doubts = rounding_doubts(self.problem, values)
            for name, step in self.problem.solved.items():
                if _on_knife_edge(step, values, doubts, self.problem):
                    return f"rounding could change '{name}'"
        except DomainError as fault:
            return f"at '{name or 'require'}', {fault}"
        return ""


def _on_knife_edge(step: Solved, values: Values, doubts: Doubts, problem: Problem) -> bool:
    if isinstance(step, Selection):
        return len(step.plausible(values, doubts)) > 1
    if isinstance(step, Verdict):
        return len(outcomes(step.formula, values, doubts, _CLEARANCE)) > 1
    if not isinstance(step, Computed):
        return False
    formula = step.formula
    if step.kind == "lookup" and formula.table_calls and not formula.interpolates:
        # A given is printed exactly, so only a calculated value can slip into the next row.
        calculated = {name: doubts.get(name, 0.0) for name in formula.names if name in problem.solved}
        if margin(formula, values, calculated) > _CLEARANCE * abs(float(values[step.name])):
            return True
    return any(_undecided(formula.part(branch.test), values, doubts) for branch in formula.branches)


def _undecided(test: Formula, values: Values, doubts: Doubts) -> bool:
    try:
        return decide(test, values, doubts) is None
    except DomainError:  # it lies on a branch that is not taken
        return False
