"""The marking rule of each kind of step."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from grader.marking.answers.inches import read_inches
from grader.marking.answers.numbers import read_number, read_plain
from grader.marking.answers.reading import LONGEST_ANSWER, Reading, is_blank
from grader.marking.answers.senses import Convention, convention
from grader.marking.answers.sizes import read_size
from grader.marking.answers.verdicts import read_verdict
from grader.marking.finding import Finding
from grader.marking.follow_through import FollowThrough
from grader.marking.mark import Mark, Status
from grader.marking.rules.choices import judge_choice
from grader.marking.rules.options import mark_options
from grader.marking.rules.selections import judge_selection
from grader.marking.rules.theory import mark_expression, mark_sketch, mark_written
from grader.marking.rules.values import is_plain_value, judge_value
from grader.marking.rules.verdicts import is_plain_verdict, judge_verdict
from grader.marking.scheme import Item, Scheme
from grader.problems.formulas.formula import Value, Values
from grader.problems.kinds.size import Size
from grader.problems.kinds.verdict import Verdict
from grader.problems.problem import Problem
from grader.problems.steps import Solved, Step


def _is_reference(answer: Value, step: Solved, item: Item, follow: FollowThrough) -> bool:
    return answer == follow.reference[step.name]


@dataclass(frozen=True)
class Rule:
    """For a step that the solver answers. Each function takes a step of the rule's own kind."""

    read: Callable[[Any, str, str | None], Reading]  # given the step, its text and the decimal mark
    judge: Callable[[Value, Any, Item, FollowThrough], Finding]
    # Most answers are simply right, and need no following through.
    is_plain: Callable[[Value, Any, Item, FollowThrough], bool] = _is_reference


def _read_number(step: Solved, text: str, decimal: str | None) -> Reading:
    return read_number(text, step.unit, decimal, _convention(step))


@lru_cache(maxsize=4096)
def _convention(step: Solved) -> Convention:
    return convention(step.ask.words, f"{step.rule.words} {step.hint.words}")


def _read_rounded(step: Solved, text: str, decimal: str | None) -> Reading:
    return read_size(text, step.unit, decimal=decimal)


def _read_size(step: Size, text: str, decimal: str | None) -> Reading:
    return read_size(text, step.unit, step.designations, decimal)


def _read_verdict(step: Verdict, text: str, decimal: str | None) -> Reading:
    return read_verdict(text, step.options, step.yes, step.synonyms, step.ask.words)


def _mark_manual(problem: Problem, step: Step, text: str, maximum: float) -> Mark:
    return Mark(Status.REVIEW, 0.0, maximum, "A person marks this answer.")


RULES = {
    "value": Rule(_read_number, judge_value, is_plain_value),
    "lookup": Rule(_read_number, judge_value, is_plain_value),
    "size": Rule(_read_size, judge_selection),
    "round": Rule(_read_rounded, judge_selection),
    "choice": Rule(_read_number, judge_choice),
    "verdict": Rule(_read_verdict, judge_verdict, is_plain_verdict),
}
THEORY_RULES: dict[str, Callable[[Problem, Any, str, float], Mark]] = {
    "expression": mark_expression,
    "text": mark_written,
    "sketch": mark_sketch,
    "manual": _mark_manual,
}
# For a step that differs from paper to paper.
DEALT_RULES: dict[str, Callable[[Any, str, float, Values, str | None], Mark]] = {"options": mark_options}


@lru_cache(maxsize=1024)
def boxes_of(scheme: Scheme) -> dict[str, tuple[Solved, Item, Rule]]:
    """The asked steps that the solver answers, in order."""
    solved = scheme.problem.solved
    return {
        name: (solved[name], item, RULES[item.step.kind])
        for name, item in scheme.items.items()
        if name in solved
    }


def mark_theory(problem: Problem, step: Step, text: str, maximum: float) -> Mark:
    return THEORY_RULES[step.kind](problem, step, text, maximum)


def mark_dealt(step: Step, text: str, maximum: float, key: Values, decimal: str | None) -> Mark:
    return DEALT_RULES[step.kind](step, text, maximum, key, decimal)


def read_answer(step: Solved, text: str, decimal: str | None = None) -> Reading | None:
    """None for a blank."""
    if step.is_rounded and not step.in_fractions and (plain := read_plain(text, step.unit, decimal)):
        return plain
    if len(text) > LONGEST_ANSWER:
        return _reading(step, text, decimal)
    return _remembered(step, text, decimal)


def _reading(step: Solved, text: str, decimal: str | None) -> Reading | None:
    if is_blank(text):
        return None
    read = RULES[step.kind].read
    if step.in_fractions:
        return read_inches(text, lambda typed: read(step, typed, decimal))
    return read(step, text, decimal)


_remembered = lru_cache(maxsize=65_536)(_reading)  # a class writes the same few sizes and verdicts
