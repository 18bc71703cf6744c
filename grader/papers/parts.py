"""One part of one student's paper, as the templates print it: the question, and its worked solution."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import digits

from grader.drawing.draw import draw
from grader.drawing.shapes import Drawing
from grader.exams.exam import Part
from grader.formulas.figures import number_text, round_figures
from grader.formulas.formula import Values
from grader.papers.rubrics import marks_text
from grader.problems.solve import Answer, solve
from grader.problems.statement import Ask, ask, wording
from grader.problems.steps import Computed, Step, Theory, Written
from grader.problems.text import Paragraph, Text, line, quantity
from grader.problems.working import working

_ROMAN = (("c", 100), ("xc", 90), ("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))


@dataclass(frozen=True)
class Posed:
    number: str  # of the question, beside its first part alone
    letter: str
    marks: float
    level: str
    outcome: str
    wording: Text
    figure: int  # its page in the figures' PDF; 0 when there is none
    asks: Paragraph


@dataclass(frozen=True)
class Worked:
    heading: Paragraph
    marks: float | None  # None for a step that is not asked
    band: str
    lines: Text
    figure: int


@dataclass(frozen=True)
class Answered:
    steps: list[Worked]
    diagrams: list[Drawing]


def numeral(index: int, count: int) -> str:
    """(i), (ii) and so on; nothing for a part's only step."""
    letters, left = "", index + 1
    for sign, worth in _ROMAN:
        times, left = divmod(left, worth)
        letters += sign * times
    return f"({letters})" if count > 1 else ""


class PartWriter:
    """Works out once whatever is the same on every student's paper."""

    def __init__(self, part: Part, figures: Mapping[tuple[str, str], int]) -> None:
        self._part = part
        self._problem = problem = part.problem
        self._items = items = part.scheme.items
        self._figures = {name: page for (owner, name), page in figures.items() if owner == problem.id}
        self._needed = problem.needed(items)
        self._diagrams = problem.diagrams_for(items)
        self._numerals = {name: numeral(index, len(items)) for index, name in enumerate(items)}
        self._fixed_asks: dict[str, Ask] = {}

    def posed(self, givens: Values) -> Posed:
        part = self._part
        letter = part.label.lstrip(digits)
        return Posed(
            part.label.removesuffix(letter) if letter in ("", "a") else "",
            f"({letter})" if letter else "",
            part.marks,
            part.level,
            part.outcome,
            wording(self._problem, self._items, givens),
            self._figures.get(self._problem.figure, 0),
            self._asks(givens),
        )

    def answered(self, givens: Values) -> Answered:
        values = solve(self._problem, givens)
        solution = self._part.scheme.solution(values)
        steps = []
        for step in self._needed:
            item = self._items.get(step.name)
            lines = working(self._problem, step, values)
            if isinstance(step, Written) and item:
                lines += _scheme(step, item.maximum)
            mark = self._numerals.get(step.name)
            steps.append(
                Worked(
                    line(f"{mark} " if mark else "", *self._ask(step, givens).words.spans),
                    item.maximum if item else None,
                    _band(solution[step.name]) if item and isinstance(step, Computed) else "",
                    lines,
                    self._figures.get(step.figure, 0) if isinstance(step, Theory) else 0,
                )
            )
        return Answered(steps, [draw(diagram, values) for diagram in self._diagrams])

    def _asks(self, givens: Values) -> Paragraph:
        steps = [item.step for item in self._items.values()]
        spans = list(line("" if isinstance(steps[0], Theory) else "Find ").spans)
        for step in steps:
            asked, mark = self._ask(step, givens), self._numerals[step.name]
            unit = f"\u00a0[{asked.unit}]" if asked.unit else ""
            ending = "." if step is steps[-1] else "; "
            spans += [f"{mark}\u00a0" if mark else "", *asked.words.spans, unit + ending]
        return line(*spans)

    def _ask(self, step: Step, givens: Values) -> Ask:
        if step.name in self._fixed_asks:
            return self._fixed_asks[step.name]
        asked = ask(self._problem, step, givens)
        if not step.ask.givens:
            self._fixed_asks[step.name] = asked
        return asked


def _band(answer: Answer) -> str:
    if answer.low is None or answer.high is None or answer.low == answer.high:
        return ""
    figures = 4 if answer.high - answer.low > 0.01 * abs(answer.high) else 5
    low, high = round_figures(answer.low, figures), round_figures(answer.high, figures)
    return f"{number_text(low)} to {quantity(high, answer.unit)}"


def _scheme(step: Written, marks: float) -> Text:
    which = "each point" if step.needed == len(step.points) else f"each of any {step.needed} points"
    opening = line(f"Scheme: {marks_text(marks / step.needed)} for {which}.")
    return (opening, *(Paragraph((point.says,), bullet=True) for point in step.points))
