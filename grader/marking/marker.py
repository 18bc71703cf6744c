"""Marking the answers that a solver can check, one step after another."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from grader.marking.answers.reading import Reading
from grader.marking.finding import Finding, wrong
from grader.marking.follow_through import FollowThrough, Supposition, WrittenAnswer
from grader.marking.mark import CARRIED, CORRECT, WRONG, Mark, Status
from grader.marking.rules.enlargements import judge_enlargement
from grader.marking.rules.registry import Rule, boxes_of
from grader.marking.scheme import Item, Scheme
from grader.problems.formulas.formula import Value, Values
from grader.problems.steps import Solved
from grader.problems.text import quantity

_WHOLE = (CORRECT, CARRIED)
_EARNING = (*_WHOLE, Status.PARTIAL)


@dataclass(slots=True)
class Marking:
    """The marks that one way of reading a student's boxes earns, before any is held."""

    readings: Mapping[str, Reading]
    marks: dict[str, Mark]
    follow: FollowThrough
    faults: int  # answers that earned less than their step's marks, for a fault of their own
    in_base_units: tuple[str, ...] = ()  # the boxes that were read so

    @property
    def total(self) -> float:
        return sum(mark.awarded for mark in self.marks.values())


def mark_readings(
    scheme: Scheme, key: Values, readings: Mapping[str, Reading], supposed: Supposition | None = None
) -> Marking:
    follow, marks = FollowThrough(scheme, key, readings), {}
    marker = _Marker(follow)
    if supposed and not supposed.after:
        follow.suppose(supposed)
    for name, (step, item, rule) in boxes_of(scheme).items():
        reading = readings.get(name)
        if reading is None:
            marks[name] = item.blank
            continue
        values = reading.values
        if len(values) == 1 and rule.is_plain(values[0], step, item, follow):
            follow.written[name] = WrittenAnswer(values, CORRECT, follow.reference[name])
            marks[name] = marker.correct(item, reading) if reading.echo or follow.adopted else item.correct
        else:
            marks[name] = marker.mark(step, item, rule, reading)
        if supposed and name == supposed.after:
            follow.suppose(supposed)
    marker.withhold_unearned(marks)
    faults = [name for name in readings if marks[name].status not in _WHOLE]
    return Marking(readings, marks, follow, len(faults))


class _Marker:
    def __init__(self, follow: FollowThrough) -> None:
        self.follow = follow
        # Credited without calculating anything: for following wrong numbers, or as an enlargement.
        self._on_trust: set[str] = set()

    def correct(self, item: Item, reading: Reading) -> Mark:
        value = reading.values[0] if self.follow.adopted else None  # the reference has moved off the key
        return Mark(CORRECT, item.maximum, item.maximum, item.correct.reason, "", value, None, reading.echo)

    def mark(self, step: Solved, item: Item, rule: Rule, reading: Reading) -> Mark:
        if not reading.values:
            status = WRONG if reading.wrong_dimension else Status.REVIEW
            cause = "A unit of the wrong kind." if reading.wrong_dimension else ""
            return Mark(status, 0.0, item.maximum, _sentence(reading.trouble), cause)
        try:
            return self._judged(step, item, rule, reading)
        except Exception as fault:  # one odd answer must not stop the marking of a class
            reason = f"The marker could not judge this answer ({type(fault).__name__}), so a person must."
            return Mark(Status.REVIEW, 0.0, item.maximum, reason)

    def withhold_unearned(self, marks: dict[str, Mark]) -> None:
        """Invented numbers must not pay: to follow them earns nothing unless some calculation did."""
        if not self._on_trust:
            return
        computed, sizes = self.follow.scheme.calculations, self.follow.scheme.calculated_sizes
        earned = any(marks[name].status in _EARNING for name in computed)
        if len(computed) + len(sizes) <= 1 or earned or any(map(self.follow.is_correct, sizes)):
            return
        reason = "It follows from your own figures, but none of the calculations in this part earned marks."
        for name in self._on_trust:
            marks[name] = marks[name]._replace(status=WRONG, awarded=0.0, reason=reason, cause="")

    def _judged(self, step: Solved, item: Item, rule: Rule, reading: Reading) -> Mark:
        follow = self.follow
        values = tuple(map(step.meant, reading.values))
        value = values[0]
        finding = self._find(value, step, item, rule)
        for other in values[1:]:
            rival = self._find(other, step, item, rule)
            if (rival.share, rival.status is CORRECT) > (finding.share, finding.status is CORRECT):
                finding, value = rival, other
        status = finding.status
        meant, carries = (values, not follow.is_filler(values[0])) if status is WRONG else ((value,), True)
        follow.written[step.name] = WrittenAnswer(meant, status, finding.due, finding.carried_from, carries)
        if finding.adopt is not None and finding.adopt != follow.reference[step.name]:
            follow.adopt(step.name, finding.adopt)
        if finding.carried_from and not step.is_calculation:
            self._on_trust.add(step.name)

        follows = bool(finding.carried_from) and status is not CORRECT
        if follows:
            reason = self._follows(finding.carried_from)
            reason = f"{finding.reason} {reason}" if finding.reason else reason
        else:
            reason = finding.reason or item.correct.reason
        if len(values) > 1 and status is not WRONG:
            written = step.display(value) if step.in_fractions else quantity(value, step.unit)
            reason += f" Read as {written}."
        awarded = item.maximum * finding.share * (item.policy.carried if follows else 1.0)
        return Mark(status, awarded, item.maximum, reason, finding.cause, value, finding.band, reading.echo)

    def _find(self, value: Value, step: Solved, item: Item, rule: Rule) -> Finding:
        finding = rule.judge(value, step, item, self.follow)
        if finding.share < 1 and (enlarged := judge_enlargement(value, step, item, self.follow)):
            finding = enlarged
            self._on_trust.add(step.name)
        return self._limited(finding, value, step, item) if item.policy.carry_limit else finding

    def _limited(self, finding: Finding, value: Value, step: Solved, item: Item) -> Finding:
        limit, reference = item.policy.carry_limit, self.follow.reference[step.name]
        numbers = isinstance(value, float) and isinstance(reference, float)
        if not (finding.carried_from and numbers and reference):
            return finding
        if 1 / limit <= abs(float(value) / float(reference)) <= limit:
            return finding
        return wrong(
            "It follows from your earlier answers, but is too far from any sensible value to earn marks."
        )

    def _follows(self, carried_from: tuple[str, ...]) -> str:
        solved, written = self.follow.steps, self.follow.written
        if len(carried_from) == 1:
            (only,) = carried_from
            return _follows_one(solved[only], written[only].values[0])
        *first, last = [_stated(solved[name], written[name].values[0]) for name in carried_from[:3]]
        return f"Follows from your {', '.join(first)} and {last}."


@lru_cache(maxsize=16_384)
def _follows_one(step: Solved, value: Value) -> str:
    return f"Follows from your {_stated(step, value)}."


@lru_cache(maxsize=16_384)
def _stated(step: Solved, value: Value) -> str:
    return f"answer “{value}”" if step.is_text else f"{step.symbol.plain} = {step.display(value)}"


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
