"""Marking one student's answers to one problem, step by step."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from grader.answers.numbers import read_number
from grader.answers.reading import Reading, is_blank
from grader.answers.sizes import read_size
from grader.answers.verdicts import read_verdict
from grader.formulas.figures import round_figures, same
from grader.formulas.formula import Value, Values
from grader.marking.decisions import judge_choice, judge_verdict
from grader.marking.finding import Finding, wrong
from grader.marking.mark import Mark, Status
from grader.marking.scheme import Item, Scheme
from grader.marking.selections import judge_selection
from grader.marking.theory import mark_theory
from grader.marking.trail import Trail
from grader.marking.values import judge_value
from grader.problems.sizes import Selection, Size
from grader.problems.solve import solve
from grader.problems.steps import Choice, Computed, Solved, Theory, Verdict
from grader.problems.text import quantity

_EARNING = (Status.CORRECT, Status.CARRIED, Status.PARTIAL)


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
    """`decimal` is the decimal mark of the student's file, where that is known; `values` saves solving again."""
    typed = {name: text for name, text in answers.items() if name in scheme.items and not is_blank(text)}
    if not typed:
        return Marked({name: item.blank for name, item in scheme.items.items()}, None)
    solved = scheme.problem.solved
    readings = {
        name: read_answer(solved[name], text, decimal) for name, text in typed.items() if name in solved
    }
    marker = _Marker(Trail(scheme, values or solve(scheme.problem, givens), readings))
    marks = {}
    for name, item in scheme.items.items():
        if name in readings:
            marks[name] = marker.mark(solved[name], item, readings[name])
        elif isinstance(item.step, Theory) and (name in typed or item.step.kind == "sketch"):
            # A sketch is on paper, so a person looks for it whenever its question was attempted.
            marks[name] = mark_theory(scheme.problem, item.step, typed.get(name, ""), item.maximum)
        else:
            marks[name] = item.blank
    marker.withhold_unearned(marks)
    return Marked(marks, marker.trail.reference)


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
            status = Status.WRONG if reading.wrong_dimension else Status.REVIEW
            cause = "A unit of the wrong kind." if reading.wrong_dimension else ""
            return Mark(status, 0.0, item.maximum, _sentence(reading.trouble), cause)
        due = trail.reference[step.name]
        if len(values) == 1 and _plainly_right(values[0], due, step, item):
            trail.written[step.name] = (values, Status.CORRECT, due)
            return replace(item.correct, echo=reading.echo) if reading.echo else item.correct
        try:
            return self._judged(step, item, reading)
        except (ArithmeticError, ValueError, TypeError, RecursionError) as fault:
            reason = f"The marker could not judge this answer ({type(fault).__name__}), so a person must."
            return Mark(Status.REVIEW, 0.0, item.maximum, reason)

    def withhold_unearned(self, marks: dict[str, Mark]) -> None:
        """Invented numbers must not pay: to follow them earns nothing unless some calculation did."""
        if not self._on_trust:
            return
        computed = [name for name, item in self.trail.scheme.items.items() if item.step.kind == "value"]
        if len(computed) > 1 and not any(marks[name].status in _EARNING for name in computed):
            reason = (
                "It follows from your own figures, but none of the calculations in this part earned marks."
            )
            for name in self._on_trust:
                marks[name] = replace(marks[name], status=Status.WRONG, awarded=0.0, reason=reason, cause="")

    def _judged(self, step: Solved, item: Item, reading: Reading) -> Mark:
        trail = self.trail
        values = tuple(_snapped(value, step) for value in reading.values)
        findings = [
            (self._limited(self._find(value, step, item), value, step, item), value) for value in values
        ]
        finding, value = max(findings, key=lambda pair: (pair[0].share, pair[0].status is Status.CORRECT))
        status = finding.status
        trail.written[step.name] = (values if status is Status.WRONG else (value,), status, finding.due)
        if finding.adopt is not None and finding.adopt != trail.reference[step.name]:
            trail.adopt(step.name, finding.adopt)
        if finding.blame and step.kind != "value":
            self._on_trust.append(step.name)

        follows = bool(finding.blame) and status is not Status.CORRECT
        sentences = [finding.reason, self._follows(finding.blame) if follows else ""]
        if not any(sentences):
            sentences = [item.correct.reason]
        if len(values) > 1 and status is not Status.WRONG:
            sentences.append(f"Read as {quantity(value, step.unit)}.")
        awarded = item.maximum * finding.share * (item.policy.carried if follows else 1.0)
        reason = " ".join(filter(None, sentences))
        return Mark(status, awarded, item.maximum, reason, finding.cause, value, finding.band, reading.echo)

    def _find(self, value: Value, step: Solved, item: Item) -> Finding:
        match step:
            case Computed():
                return judge_value(float(value), step, item, self.trail)
            case Selection():
                return judge_selection(value, step, item, self.trail)
            case Choice():
                return judge_choice(float(value), step, item, self.trail)
        assert isinstance(step, Verdict)
        return judge_verdict(str(value), step, item, self.trail)

    def _limited(self, finding: Finding, value: Value, step: Solved, item: Item) -> Finding:
        limit, reference = item.policy.carry_limit, self.trail.reference[step.name]
        numbers = isinstance(value, float) and isinstance(reference, float)
        if not (limit and finding.blame and numbers and reference):
            return finding
        if 1 / limit <= abs(float(value) / float(reference)) <= limit:
            return finding
        return wrong(
            "It follows from your earlier answers, but is too far from any sensible value to earn marks."
        )

    def _follows(self, blame: tuple[str, ...]) -> str:
        def stated(name: str) -> str:
            step, value = self.trail.problem.solved[name], self.trail.written[name][0][0]
            return f"answer “{value}”" if step.is_text else f"{step.symbol.plain} = {step.display(value)}"

        return f"Follows from your {' and '.join(map(stated, blame[:3]))}."


def _plainly_right(value: Value, due: Value, step: Solved, item: Item) -> bool:
    """The common case, which needs no following through."""
    if isinstance(step, Computed):
        return abs(float(value) - float(due)) <= item.tolerance.share * abs(float(due))
    return value == due and not isinstance(step, Verdict)


def _snapped(value: Value, step: Solved) -> Value:
    """A size converted from another unit, less the conversion's floating-point error."""
    if isinstance(step, Selection) and isinstance(value, float) and same(value, round_figures(value, 9)):
        return round_figures(value, 9)
    return value


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
