"""Judging a calculated or looked-up number."""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.answers.units import unit_text
from grader.formulas.figures import round_figures
from grader.formulas.formula import Formula
from grader.formulas.functions import DomainError
from grader.formulas.syntax import called
from grader.marking.diagnosis import general_cause, listed_cause
from grader.marking.finding import Finding, agrees, credited, wrong
from grader.marking.mark import Status
from grader.marking.scheme import Item
from grader.marking.trail import Case, Trail
from grader.problems.solve import step_margin
from grader.problems.steps import Computed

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


def judge_value(answer: float, step: Computed, item: Item, trail: Trail) -> Finding:
    if followed := _plainly_follows(answer, step, item, trail):
        return followed
    found, targets = _match(answer, step, step.formula, item, trail)
    if found and found.status is Status.CORRECT:
        return found
    for method in step.also:
        if other := _match(answer, step, method.formula, item, trail)[0]:
            reason = f"Another accepted method: {method.says.rstrip('.')}."
            return replace(other, reason=reason, adopt=None if other.blame else other.due)
    if found:
        return found
    due = float(trail.reference[step.name])
    near = abs(answer - due) < _WORST_ROUNDING * abs(due)
    if near and not trail.in_the_boxes(step) and round_figures(answer, 3) in trail.three_figure_results(step):
        return credited((), answer)

    cause = listed_cause(answer, step, item, trail)
    for target in targets[:2] if step.unit not in _WITHOUT_PREFIXES else ():
        if _is_unit_slip(answer, target, item):
            slip = f"The digits are right, but the number is not in {unit_text(step.unit)}."
            share, blame = item.policy.unit_slip, target.case.blame
            return Finding(Status.PARTIAL, share, f"{slip} {cause}".strip(), cause or slip, blame)
    cause = cause or general_cause(answer, step, item, trail)
    own = targets[1] if len(targets) > 1 and targets[1].case.blame else None
    fallback = "Neither the expected value nor one that follows from your earlier answers."
    finding = wrong(cause or (fallback if own else "Not the expected value."), cause)
    finding.band = _band(own, item) if own else None
    return finding


def _plainly_follows(answer: float, step: Computed, item: Item, trail: Trail) -> Finding | None:
    """The common case after a slip: it follows closely from the boxes, and is not the reference."""
    own = None if step.also else trail.in_the_boxes(step)
    if not own or not own[1]:
        return None
    try:
        value = step.formula.number(own[0])
    except DomainError:
        return None
    half = item.tolerance.share * abs(value)
    if abs(answer - value) > half or _may_be_reference(answer, step, item, trail):
        return None
    return credited(own[1], value, (value - half, value + half))


def _may_be_reference(answer: float, step: Computed, item: Item, trail: Trail) -> bool:
    due = float(trail.reference[step.name])
    if _is_product(step):
        return agrees(answer, due, item, _WORST_IN_A_PRODUCT * abs(due))
    doubts = trail.rounded_once(step.inputs).doubts
    return agrees(answer, due, item, step_margin(step, step.formula, trail.reference, doubts))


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
    answer: float, step: Computed, formula: Formula, item: Item, trail: Trail
) -> tuple[Finding | None, list[_Target]]:
    """Credit for the first value that the answer agrees with, and all the values that were tried."""
    tried = []
    for case in _cases(formula, trail):
        try:
            value = formula.number(case.values)
            # Only the student's own band is shown; no other is needed for an answer far outside it.
            hopeless = not case.own and formula is step.formula and _out_of_reach(answer, value, step, case)
            target = _Target(
                value, 0.0 if hopeless else step_margin(step, formula, case.values, case.doubts), case
            )
        except DomainError:
            continue
        tried.append(target)
        if agrees(answer, target.value, item, target.margin):
            return credited(case.blame, target.value, _band(target, item)), tried
    return None, tried


def _out_of_reach(answer: float, value: float, step: Computed, case: Case) -> bool:
    if not _is_product(step) or abs(answer - value) <= 2 * _WORST_IN_A_PRODUCT * abs(value):
        return False
    return all(doubt <= 0.005 * abs(float(case.values[name])) for name, doubt in case.doubts.items() if doubt)


def _cases(formula: Formula, trail: Trail) -> Iterator[Case]:
    """The reference, then the student's own numbers, then whatever else they may have calculated with."""
    yield trail.rounded_once(formula.names)
    yield trail.own_case(formula.names)
    yield from sorted(trail.cases(formula.names)[1:], key=lambda case: bool(case.blame))


def _is_unit_slip(answer: float, target: _Target, item: Item) -> bool:
    if not target.value or not 1e-15 < (ratio := target.value / answer if answer else 0.0) < 1e15:
        return False
    power = round(math.log10(ratio))
    return abs(power) in _UNIT_POWERS and agrees(answer * 10.0**power, target.value, item, target.margin)


def _band(target: _Target, item: Item) -> tuple[float, float]:
    half = item.tolerance.half_width(target.value, target.margin)
    return target.value - half, target.value + half
