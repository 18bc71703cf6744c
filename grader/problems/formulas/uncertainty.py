"""How far honest rounding can move a result, and whether it can turn a decision.

A value's uncertainty is how far a student who works to three figures may be from it.
"""

import ast
import math
from collections.abc import Mapping
from itertools import pairwise

from grader.problems.formulas.figures import NOISE, round_figures
from grader.problems.formulas.formula import FAULTS, Formula, Value, Values
from grader.problems.tables.table import Row

Uncertainties = Mapping[str, float]
PI_UNCERTAINTY = math.pi - 3.14
# An inexact number this near its limit is within its own band of it, so it decides nothing.
CLEARANCE = 0.01


def margin(formula: Formula, values: Values, uncertainties: Uncertainties, row: Row | None = None) -> float:
    """The most that the inputs' uncertainties move the result, taken together."""
    total, centre, moved = 0.0, None, {}
    for name in formula.names:
        uncertainty = uncertainties.get(name)
        if not uncertainty:
            continue
        if centre is None:
            centre, moved = formula.number(values, row), dict(values)
        value, effect = float(values[name]), 0.0
        for shifted in (value - uncertainty, value + uncertainty):
            moved[name] = shifted
            try:
                change = abs(formula.unchecked(moved, row) - centre)
            except FAULTS:
                continue
            if effect < change < math.inf:
                effect = change
        moved[name] = value
        total += effect
    return total


def rounding_uncertainty(value: float, margin: float = 0.0) -> float:
    """How far from `value` a result within `margin` of it lies, once rounded to three figures."""
    if margin:
        return max(margin, value - round_figures(value - margin, 3), round_figures(value + margin, 3) - value)
    distance = abs(round_figures(value, 3) - value)
    return distance if distance > NOISE * abs(value) else 0.0


def decide(
    condition: Formula,
    values: Values,
    uncertainties: Uncertainties,
    row: Row | None = None,
    share: float = 0.0,
) -> bool | None:
    """Whether a condition holds, or None when that is too close to call.

    Inexact numbers that lie within `share` of each other are too close as well.
    """
    node = condition.tree
    if isinstance(node, ast.BoolOp):
        decisive, close = isinstance(node.op, ast.Or), False
        for operand in node.values:
            outcome = decide(condition.part(operand), values, uncertainties, row, share)
            if outcome is decisive:
                return decisive
            close = close or outcome is None
        return None if close else not decisive
    if isinstance(node, ast.Compare) and not isinstance(node.ops[0], ast.Eq | ast.NotEq):
        for sides in pairwise([node.left, *node.comparators]):
            if _too_close([condition.part(side) for side in sides], values, uncertainties, row, share):
                return None
    return bool(condition(values, row))


def outcomes(
    formula: Formula, values: Values, uncertainties: Uncertainties, share: float = 0.0
) -> set[Value]:
    """The value of every branch that honest rounding can reach."""
    node = formula.tree
    if not isinstance(node, ast.IfExp):
        return {formula(values)}
    decision = decide(formula.part(node.test), values, uncertainties, None, share)
    taken = {True: [node.body], False: [node.orelse], None: [node.body, node.orelse]}[decision]
    return {
        value for branch in taken for value in outcomes(formula.part(branch), values, uncertainties, share)
    }


def _too_close(
    sides: list[Formula], values: Values, uncertainties: Uncertainties, row: Row | None, share: float
) -> bool:
    numbers = [side.number(values, row) for side in sides]
    gap, size = abs(numbers[0] - numbers[1]), max(map(abs, numbers))
    slack = 0.0
    for side, number in zip(sides, numbers, strict=True):
        if isinstance(side.tree, ast.Name):
            slack += uncertainties.get(side.tree.id, 0.0)
        elif not isinstance(side.tree, (ast.Constant, ast.Attribute)):
            slack += rounding_uncertainty(number, margin(side, values, uncertainties, row))
    if slack:
        return gap <= max(slack, share * size) + NOISE * size
    return 0 < gap <= NOISE * size
