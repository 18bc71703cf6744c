"""Judging a calculated or looked-up number."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from grader.answers.units import unit_text
from grader.formulas.figures import round_figures
from grader.formulas.formula import Formula
from grader.formulas.functions import DomainError
from grader.marking.diagnosis import general_cause, listed_cause
from grader.marking.finding import Finding, agrees, credited, wrong
from grader.marking.mark import Status
from grader.marking.scheme import Item
from grader.marking.trail import Case, Trail
from grader.problems.solve import step_margin
from grader.problems.steps import Computed

# Between N and kN, mm and m, Pa and MPa, and their powers.
_UNIT_FACTORS = (1e3, 1e-3, 1e6, 1e-6, 1e9, 1e-9, 1e12, 1e-12)
_WORST_ROUNDING = 0.25  # no chain of roundings strays further, so most wrong answers need not be tried
_WITHOUT_PREFIXES = ("", "%", "deg", "rad", "rpm", "degC", "K")


@dataclass(frozen=True, slots=True)
class _Target:
    value: float
    margin: float
    case: Case


def judge_value(answer: float, step: Computed, item: Item, trail: Trail) -> Finding:
    targets = list(_targets(step, step.formula, trail))
    found = _match(answer, item, targets)
    if found and found.status is Status.CORRECT:
        return found
    for method in step.also:
        if other := _match(answer, item, list(_targets(step, method.formula, trail))):
            reason = f"Another accepted method: {method.says.rstrip('.')}."
            return replace(other, reason=reason, adopt=None if other.blame else other.due)
    if found:
        return found
    due = float(trail.reference[step.name])
    if abs(answer - due) < _WORST_ROUNDING * abs(due) and round_figures(
        answer, 3
    ) in trail.three_figure_results(step):
        return credited((), answer)

    cause = listed_cause(answer, step, item, trail)
    for target in targets if step.unit not in _WITHOUT_PREFIXES and answer else ():
        if target.value and any(
            agrees(answer * factor, target.value, item, target.margin) for factor in _UNIT_FACTORS
        ):
            slip = f"The digits are right, but the number is not in {unit_text(step.unit)}."
            share, blame = item.policy.unit_slip, target.case.blame
            return Finding(Status.PARTIAL, share, f"{slip} {cause}".strip(), cause or slip, blame)
    cause = cause or general_cause(answer, step, item, trail)
    own = targets[1] if len(targets) > 1 and targets[1].case.blame else None
    fallback = "Neither the expected value nor one that follows from your earlier answers."
    finding = wrong(cause or (fallback if own else "Not the expected value."), cause)
    return replace(finding, band=_band(own, item)) if own else finding


def _targets(step: Computed, formula: Formula, trail: Trail) -> Iterator[_Target]:
    """The reference, then what follows from each case of the student's own."""
    for case in (trail.rounded_once(formula.names), *trail.cases(formula.names)):
        try:
            value = formula.number(case.values)
        except DomainError:
            continue
        yield _Target(value, step_margin(step, formula, case.values, case.doubts), case)


def _match(answer: float, item: Item, targets: list[_Target]) -> Finding | None:
    matches = [target for target in targets if agrees(answer, target.value, item, target.margin)]
    if not matches:
        return None
    best = min(matches, key=lambda target: bool(target.case.blame))
    return credited(best.case.blame, best.value, _band(best, item))


def _band(target: _Target, item: Item) -> tuple[float, float]:
    half = item.tolerance.half_width(target.value, target.margin)
    return target.value - half, target.value + half
