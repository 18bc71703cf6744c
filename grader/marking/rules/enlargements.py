"""Judging a dimension that is larger than its rule gives, because a check failed without it."""

import math
from collections.abc import Iterator
from functools import lru_cache

from grader.marking.finding import Finding, decided
from grader.marking.follow_through import FollowThrough, steps_behind
from grader.marking.mark import Status
from grader.marking.scheme import Item, Scheme
from grader.problems.formulas.formula import Value, Values
from grader.problems.formulas.functions import DomainError
from grader.problems.redesign import MOST_GROWTH, Check, Limit, checks, growth, next_larger
from grader.problems.steps import Solved

_FREE_GROWTH = 1.5  # on the size that failed
_CELL_GROWTH = 1.8  # on one read from a table, which lets a rectangular key be made square
_SPARE = 1.25  # on the least size that passes
_CLOSE = 0.005  # at three figures, a limit this near may seem to be missed
_ENLARGED = "Enlarged, because a check fails without it."


@lru_cache(maxsize=1024)
def checks_on(scheme: Scheme) -> dict[str, list[Check]]:
    """The checks that rest on each dimension."""
    resting: dict[str, list[Check]] = {}
    for check in checks(scheme.problem).values():
        for dimension in check.dimensions:
            resting.setdefault(dimension.name, []).append(check)
    return resting


def judge_enlargement(size: Value, step: Solved, item: Item, follow: FollowThrough) -> Finding | None:
    """Credit for a sensible enlargement that eases a failed check, which the student then made again."""
    for check in checks_on(follow.scheme).get(step.name, ()):
        try:
            if not _is_larger(size, step, follow):
                return None
            if not any(
                _redesigns(size, step, check, first, follow) for first in _designs(step, check, follow)
            ):
                continue
        except DomainError:
            continue
        carried_from = follow.own_case(step.inputs).carried_from
        if not step.is_standard(size, follow.reference):
            fault = f"It is not {step.series_words}."
            return Finding(Status.PARTIAL, item.policy.oversize, f"{_ENLARGED} {fault}", fault, carried_from)
        finding = decided(carried_from, size)
        finding.reason = _ENLARGED
        return finding
    return None


def is_cure(size: Value, step: Solved, check: Check, before: Values) -> bool:
    """Whether it is an enlargement, of sensible size, with which the check passes."""
    if not (step.is_quantity and 1 < growth(step, before[step.name], size) <= MOST_GROWTH):
        return False
    return not check.fails(check.reworked(before, {step.name: size})) and _is_sensible(
        size, step, check, before
    )


def _is_larger(size: Value, step: Solved, follow: FollowThrough) -> bool:
    due = _by_rule(step, follow)
    if step.is_selected:
        ranks = step.rank(size), step.rank(due)
        if ranks[0] is None or ranks[1] is None or ranks[0] <= ranks[1]:
            return False
    elif float(size) <= float(due):
        return False
    return growth(step, due, size) <= MOST_GROWTH


def _by_rule(step: Solved, follow: FollowThrough) -> Value:
    return step.largest_allowed(follow.own_values(step))


def _redesigns(size: Value, step: Solved, check: Check, before: Values, follow: FollowThrough) -> bool:
    missed = {limit for limit in check.limits if _is_missed(limit, before)}
    # An earlier enlargement may have cured the check by itself, though the student made both at once.
    missed |= follow.redesigned.intersection(check.limits)
    if not missed:
        return False
    after = check.reworked(before, {step.name: size})
    eases = any(limit.excess(after) < limit.excess(before) for limit in missed)
    if not (eases or _goes_with_its_row(step, check, before, follow)):
        return False
    if not (_checked_again(step, check, after, follow) and _is_sensible(size, step, check, before)):
        return False
    follow.redesigned |= missed
    return True


def _goes_with_its_row(step: Solved, check: Check, before: Values, follow: FollowThrough) -> bool:
    """The next key in the table is wider too, though only its height eases crushing."""
    beside = (other for other in check.dimensions if other is not step and other.tables == step.tables)
    return _is_cell(step) and any(
        _is_cell(other) and float(size) > float(before[other.name])
        for other in beside
        for size in follow.typed(other.name)
    )


def _is_cell(step: Solved) -> bool:
    return step.is_rounded and bool(step.tables)


def _designs(step: Solved, check: Check, follow: FollowThrough) -> Iterator[Values]:
    """What the student's design may have been before this enlargement."""
    later = check.chain[check.chain.index(step) + 1 :]
    choices = [other for other in later if other.is_free]
    yield _design(step, check, follow, {c.name: typed[0] for c in choices if (typed := follow.typed(c.name))})
    # A choice whose range has moved was made afresh, and the first may have been at either end.
    if moved := [choice.name for choice in choices if step in steps_behind(follow.problem, choice.name)]:
        for end in (-math.inf, math.inf):
            yield _design(step, check, follow, dict.fromkeys(moved, end))


def _design(step: Solved, check: Check, follow: FollowThrough, choices: Values) -> Values:
    values, reached = dict(follow.reference), False
    for other in check.chain:
        if other is step:
            values[step.name], reached = _by_rule(step, follow), True
        elif not reached:
            values[other.name] = follow.working_values(other.name)[0].value
        else:
            if other.name in choices:
                values[other.name] = choices[other.name]
            values[other.name] = other.revised(values)
    return values


def _is_missed(limit: Limit, values: Values) -> bool:
    excess = limit.excess(values)
    return excess != 0 and excess > -_CLOSE * abs(limit.capacity.number(values))


def _checked_again(step: Solved, check: Check, after: Values, follow: FollowThrough) -> bool:
    name = check.step.name
    verdicts = follow.typed(name)
    if not verdicts:  # it has no box, or that is empty or unreadable
        return any(follow.typed(box) for box in follow.scheme.boxes_read[name] if box != step.name)
    if check.failure not in verdicts:
        return True
    # A size that still fails was an honest try. A calculated length that does is more likely a slip.
    return check.fails(after) and not step.is_rounded


def _is_sensible(size: Value, step: Solved, check: Check, before: Values) -> bool:
    failed = before[step.name]
    if step.is_quantity and growth(step, failed, size) <= (_CELL_GROWTH if _is_cell(step) else _FREE_GROWTH):
        return True
    cure = check.least_cure(step, before) if check.fails(before) else None
    if cure is not None and step.is_quantity and growth(step, cure, size) <= _SPARE:
        return True
    if not step.is_selected:
        return False
    least = next_larger(step, failed, before) if cure is None else cure
    largest = None if least is None else next_larger(step, least, before) or least
    return largest is not None and (step.rank(size) or 0) <= (step.rank(largest) or 0)
