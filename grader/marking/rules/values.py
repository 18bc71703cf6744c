"""Judging a calculated or looked-up number."""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.marking.diagnosis import general_cause, listed_cause, with_what_is_known
from grader.marking.finding import Finding, agrees, credited, wrong
from grader.marking.follow_through import Case, FollowThrough
from grader.marking.mark import CORRECT, PARTIAL
from grader.marking.scheme import Item
from grader.problems.answer import ZERO
from grader.problems.formulas.figures import round_figures
from grader.problems.formulas.formula import Formula, Value
from grader.problems.formulas.functions import DomainError
from grader.problems.formulas.syntax import called
from grader.problems.kinds.computed import Computed
from grader.problems.units import unit_text

# Between N and kN, mm and m, Pa and MPa, and their powers.
_UNIT_POWERS = (3, 6, 9, 12)
_WORST_ROUNDING = 0.25  # no chain of roundings strays further, so most wrong answers need not be tried
_WORST_IN_A_PRODUCT = 0.08  # sixteen factors, each rounded by half a per cent
_WITHOUT_PREFIXES = ("", "%", "deg", "rad", "rpm", "degC", "K")


@dataclass(slots=True)
class _Target:
    value: float
    margin: float
    case: Case


def is_plain_value(answer: Value, step: Computed, item: Item, follow: FollowThrough) -> bool:
    due = float(follow.reference[step.name])
    return abs(float(answer) - due) <= item.tolerance.share * abs(due)


def judge_value(typed: Value, step: Computed, item: Item, follow: FollowThrough) -> Finding:
    answer = float(typed)
    if followed := _plainly_follows(answer, step, item, follow):
        return followed
    found, targets = _match(answer, step, step.formula, item, follow)
    if found and found.status is CORRECT:
        return found
    for method in step.also:
        if other := _match(answer, step, method.formula, item, follow)[0]:
            reason = f"Another accepted method: {method.says.rstrip('.')}."
            return replace(other, reason=reason, adopt=None if other.carried_from else other.due)
    if found:
        return found
    due = float(follow.reference[step.name])
    near = abs(answer - due) < _WORST_ROUNDING * abs(due)
    if (
        near
        and not follow.in_the_boxes(step)
        and round_figures(answer, 3) in follow.three_figure_results(step)
    ):
        return credited((), answer)

    cause = listed_cause(answer, step, item, follow)
    for target in () if step.unit in _WITHOUT_PREFIXES else targets[:2]:
        if _is_unit_slip(answer, target, item):
            slip = f"The digits are right, but the number is not in {unit_text(step.unit)}."
            share, carried_from = item.policy.unit_slip, target.case.carried_from
            return Finding(PARTIAL, share, f"{slip} {cause}".strip(), cause or slip, carried_from)
    if cause:
        reason = with_what_is_known(cause, answer, step, follow)
    else:
        reason = cause = general_cause(answer, step, follow)
    own = targets[1] if len(targets) > 1 and targets[1].case.carried_from else None
    fallback = "Neither the expected value nor one that follows from your earlier answers."
    finding = wrong(reason or (fallback if own else "Not the expected value."), cause)
    finding.band = _band(own, item) if own else None
    return finding


def _plainly_follows(answer: float, step: Computed, item: Item, follow: FollowThrough) -> Finding | None:
    """The common case after a slip: it follows closely from the boxes, and is not the reference."""
    own = None if step.also else follow.in_the_boxes(step)
    if not own or not own.carried_from:
        return None
    try:
        value = step.formula.number(own.values)
    except DomainError:
        return None
    half = item.tolerance.share * abs(value)
    if abs(answer - value) > half or _may_be_reference(answer, step, item, follow):
        return None
    return credited(own.carried_from, value, (value - half, value + half))


def _may_be_reference(answer: float, step: Computed, item: Item, follow: FollowThrough) -> bool:
    due = float(follow.reference[step.name])
    if _is_product(step):
        return agrees(answer, due, item, _WORST_IN_A_PRODUCT * abs(due))
    uncertainties = follow.rounded_once(step.inputs).uncertainties
    return agrees(answer, due, item, step.margin(follow.reference, uncertainties))


@lru_cache(maxsize=4096)
def _is_product(step: Computed) -> bool:
    """Whether its formula only multiplies, divides and takes small powers, so that rounding cannot swell."""
    for node in ast.walk(step.formula.tree):
        match node:
            case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=float(power))) if power <= 4:
                continue
            case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Pow()) | ast.IfExp():
                return False
            case ast.Call() if called(node) not in ("sqrt", "cbrt", "hypot", "min", "max", "abs"):
                return False
    return True


def _match(
    answer: float, step: Computed, formula: Formula, item: Item, follow: FollowThrough
) -> tuple[Finding | None, list[_Target]]:
    """Credit for the first value that the answer agrees with, and all the values that were tried."""
    tried, is_product = [], formula is step.formula and _is_product(step)
    for case in _cases(formula, follow):
        try:
            value = formula.number(case.values)
            # An answer far outside a band needs it only if it is to be shown, or for a slip of units.
            needed = case.own and (case.carried_from or not abs(value) / 100 < abs(answer) < abs(value) * 100)
            hopeless = is_product and not needed and _out_of_reach(answer, value, case)
            margin = 0.0 if hopeless else step.margin_by(formula, case.values, case.uncertainties)
        except DomainError:
            continue
        if case.carried_from and answer and _is_dust(value, margin, answer, item):
            continue
        target = _Target(value, margin, case)
        tried.append(target)
        if agrees(answer, target.value, item, target.margin):
            return credited(case.carried_from, target.value, _band(target, item)), tried
    return None, tried


def _is_dust(value: float, margin: float, answer: float, item: Item) -> bool:
    """What follows from tiny figures is tiny, or too small to hold, and does not have zero's wide band."""
    if not value:
        return abs(answer) > margin
    return abs(value) < ZERO and abs(answer - value) > item.tolerance.share * abs(value)


def _out_of_reach(answer: float, value: float, case: Case) -> bool:
    if abs(answer - value) <= 2 * _WORST_IN_A_PRODUCT * abs(value):
        return False
    for name, uncertainty in case.uncertainties.items():
        if uncertainty and uncertainty > 0.005 * abs(float(case.values[name])):
            return False
    return True


def _cases(formula: Formula, follow: FollowThrough) -> Iterator[Case]:
    """The reference, then the student's own numbers, then whatever else they may have calculated with."""
    yield follow.rounded_once(formula.names)
    yield follow.own_case(formula.names)
    if others := follow.cases(formula.names)[1:]:
        yield from sorted(others, key=lambda case: bool(case.carried_from))


def _is_unit_slip(answer: float, target: _Target, item: Item) -> bool:
    ratio = target.value / answer if answer else 0.0
    if not 1e-15 < ratio < 1e15 or 0.01 < ratio < 100:
        return False
    power = round(math.log10(ratio))
    return abs(power) in _UNIT_POWERS and agrees(answer * 10.0**power, target.value, item, target.margin)


def _band(target: _Target, item: Item) -> tuple[float, float]:
    half = item.tolerance.half_width(target.value, target.margin)
    return target.value - half, target.value + half
