"""Marking one student's answers to one problem, step by step."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from grader.answers.numbers import read_number
from grader.answers.reading import LONGEST_ANSWER, Reading, is_blank
from grader.answers.sizes import read_size
from grader.answers.verdicts import read_verdict
from grader.formulas.figures import round_figures, same
from grader.formulas.formula import Value, Values
from grader.marking.decisions import judge_choice, judge_verdict
from grader.marking.finding import Finding, wrong
from grader.marking.mark import CARRIED, CORRECT, WRONG, Mark, Status
from grader.marking.scheme import Item, Scheme
from grader.marking.selections import judge_selection
from grader.marking.theory import mark_theory
from grader.marking.trail import Trail
from grader.marking.values import judge_value
from grader.problems.sizes import Selection, Size
from grader.problems.solve import solve
from grader.problems.steps import Choice, Computed, Solved, Theory, Verdict
from grader.problems.text import quantity

_EARNING = (CORRECT, CARRIED, Status.PARTIAL)


@dataclass(frozen=True, slots=True)
class Marked:
    marks: dict[str, Mark]
    reference: Values | None  # worked with the student's own choices; None when nothing was answered


def mark_part(
    scheme: Scheme,
    givens: Values,
    answers: Mapping[str, str],
    decimal: str | None = None,
    values: Values | None = None,
) -> Marked:
    """`decimal` is the decimal mark of the student's file, if known; `values` saves solving again."""
    items, solved = scheme.items, scheme.problem.solved
    readings, theory = {}, {}
    for name, text in answers.items():
        if name not in items:
            continue
        step = solved.get(name)
        if isinstance(step, Computed) and len(text) <= LONGEST_ANSWER:
            if reading := _number(text, step.unit, decimal):
                readings[name] = reading
        elif step:
            if reading := (_remembered if len(text) <= LONGEST_ANSWER else _reading)(step, text, decimal):
                readings[name] = reading
        elif not is_blank(text):
            theory[name] = text
    if not readings and not theory:
        return Marked({name: item.blank for name, item in items.items()}, None)
    marker = _Marker(Trail(scheme, values or solve(scheme.problem, givens), readings))
    marks = {}
    for name, item in items.items():
        if name in readings:
            marks[name] = marker.mark(solved[name], item, readings[name])
        elif isinstance(item.step, Theory) and (name in theory or item.step.kind == "sketch"):
            # A sketch is on paper, so a person looks for it whenever its question was attempted.
            marks[name] = mark_theory(scheme.problem, item.step, theory.get(name, ""), item.maximum)
        else:
            marks[name] = item.blank
    marker.withhold_unearned(marks)
    return Marked(marks, marker.trail.reference)


@lru_cache(maxsize=65_536)
def _number(text: str, unit: str, decimal: str | None) -> Reading | None:
    """None for a blank. A class writes the same few thousand three-figure numbers."""
    return None if is_blank(text) else read_number(text, unit, decimal)


def _reading(step: Solved, text: str, decimal: str | None) -> Reading | None:
    return None if is_blank(text) else read_answer(step, text, decimal)


_remembered = lru_cache(maxsize=4096)(_reading)


def read_answer(step: Solved, text: str, decimal: str | None = None) -> Reading:
    if isinstance(step, Size):
        return read_size(text, step.unit, step.designations, decimal)
    if isinstance(step, Verdict):
        return read_verdict(text, step.options, step.yes, step.synonyms)
    return read_number(text, step.unit, decimal)


class _Marker:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self._on_trust: list[str] = []  # credited for following wrong numbers, without calculating anything

    def mark(self, step: Solved, item: Item, reading: Reading) -> Mark:
        values, trail = reading.values, self.trail
        if not values:
            status = WRONG if reading.wrong_dimension else Status.REVIEW
            cause = "A unit of the wrong kind." if reading.wrong_dimension else ""
            return Mark(status, 0.0, item.maximum, _sentence(reading.trouble), cause)
        due = trail.reference[step.name]
        # The common case needs no following through.
        if isinstance(step, Computed) and isinstance(due, float) and isinstance(values[0], float):
            plain = abs(values[0] - due) <= item.tolerance.share * abs(due)
        else:
            plain = values[0] == due and (not isinstance(step, Verdict) or self._on_correct_figures(step))
        if plain and len(values) == 1:
            trail.written[step.name] = (values, CORRECT, due)
            if not (reading.echo or trail.adopted):
                return item.correct
            value = values[0] if trail.adopted else None  # their choice has moved the reference off the key
            return Mark(
                CORRECT, item.maximum, item.maximum, item.correct.reason, "", value, None, reading.echo
            )
        try:
            return self._judged(step, item, reading)
        except Exception as fault:  # one odd answer must not stop the marking of a class
            reason = f"The marker could not judge this answer ({type(fault).__name__}), so a person must."
            return Mark(Status.REVIEW, 0.0, item.maximum, reason)

    def _on_correct_figures(self, step: Verdict) -> bool:
        written, boxes = self.trail.written, self.trail.scheme.boxes_read[step.name]
        return all(name in written and written[name][1] is CORRECT for name in boxes)

    def withhold_unearned(self, marks: dict[str, Mark]) -> None:
        """Invented numbers must not pay: to follow them earns nothing unless some calculation did."""
        if not self._on_trust:
            return
        computed = self.trail.scheme.calculations
        if len(computed) > 1 and not any(marks[name].status in _EARNING for name in computed):
            reason = (
                "It follows from your own figures, but none of the calculations in this part earned marks."
            )
            for name in self._on_trust:
                marks[name] = marks[name]._replace(status=WRONG, awarded=0.0, reason=reason, cause="")

    def _judged(self, step: Solved, item: Item, reading: Reading) -> Mark:
        trail = self.trail
        values = reading.values
        if isinstance(step, Selection):
            values = tuple(_snapped(value, step) for value in values)
        value = values[0]
        finding = self._find(value, step, item)
        for other in values[1:]:
            rival = self._find(other, step, item)
            if (rival.share, rival.status is CORRECT) > (finding.share, finding.status is CORRECT):
                finding, value = rival, other
        status = finding.status
        trail.written[step.name] = (values if status is WRONG else (value,), status, finding.due)
        if finding.adopt is not None and finding.adopt != trail.reference[step.name]:
            trail.adopt(step.name, finding.adopt)
        if finding.blame and step.kind != "value":
            self._on_trust.append(step.name)

        follows = bool(finding.blame) and status is not CORRECT
        reason = f"{finding.reason} {self._follows(finding.blame)}".lstrip() if follows else finding.reason
        reason = reason or item.correct.reason
        if len(values) > 1 and status is not WRONG:
            reason += f" Read as {quantity(value, step.unit)}."
        awarded = item.maximum * finding.share * (item.policy.carried if follows else 1.0)
        return Mark(status, awarded, item.maximum, reason, finding.cause, value, finding.band, reading.echo)

    def _find(self, value: Value, step: Solved, item: Item) -> Finding:
        if isinstance(step, Computed):
            finding = judge_value(float(value), step, item, self.trail)
        elif isinstance(step, Selection):
            finding = judge_selection(value, step, item, self.trail)
        elif isinstance(step, Choice):
            finding = judge_choice(float(value), step, item, self.trail)
        else:
            assert isinstance(step, Verdict)
            finding = judge_verdict(str(value), step, item, self.trail)
        return self._limited(finding, value, step, item) if item.policy.carry_limit else finding

    def _limited(self, finding: Finding, value: Value, step: Solved, item: Item) -> Finding:
        limit, reference = item.policy.carry_limit, self.trail.reference[step.name]
        numbers = isinstance(value, float) and isinstance(reference, float)
        if not (finding.blame and numbers and reference):
            return finding
        if 1 / limit <= abs(float(value) / float(reference)) <= limit:
            return finding
        return wrong(
            "It follows from your earlier answers, but is too far from any sensible value to earn marks."
        )

    def _follows(self, blame: tuple[str, ...]) -> str:
        solved, written = self.trail.problem.solved, self.trail.written
        *first, last = [_stated(solved[name], written[name][0][0]) for name in blame[:3]]
        return f"Follows from your {', '.join(first)} and {last}." if first else f"Follows from your {last}."


@lru_cache(maxsize=4096)
def _stated(step: Solved, value: Value) -> str:
    return f"answer “{value}”" if step.is_text else f"{step.symbol.plain} = {step.display(value)}"


def _snapped(value: Value, step: Selection) -> Value:
    """The size meant, less a conversion's floating-point error or the rounding of a table's figure."""
    if isinstance(value, float) and same(value, short := round_figures(value, 9)):
        value = short
    return step.roundings.get(value, value) if isinstance(step, Size) else value


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
