"""The grid for handwritten answers, in the order of the answer sheet."""

from dataclasses import dataclass

from grader.answers.units import unit_text
from grader.exams.exam import Exam
from grader.papers.parts import numeral
from grader.problems.sizes import Size
from grader.problems.steps import Expression, Step, Theory, Verdict
from grader.problems.text import Maths, Span

ACROSS = 3


@dataclass(frozen=True)
class Cell:
    question: str
    leads: bool  # is the first of its part
    numeral: str
    step: str
    short: Span  # the symbol, or a few words
    unit: str
    has_box: bool


def grid_rows(exam: Exam) -> list[list[Cell]]:
    """A part begins a new row, but parts with nothing to fill in run on."""
    rows: list[list[Cell]] = []
    for part in exam.parts.values():
        steps = [item.step for item in part.scheme.items.values()]
        for index, step in enumerate(steps):
            has_box = not isinstance(step, Theory) or isinstance(step, Expression)
            cell = Cell(
                part.label,
                index == 0,
                numeral(index, len(steps)),
                step.name,
                _short(step),
                unit_text(step.unit),
                has_box,
            )
            if not rows or len(rows[-1]) == ACROSS or (index == 0 and (has_box or rows[-1][-1].has_box)):
                rows.append([])
            rows[-1].append(cell)
    return rows


def _short(step: Step) -> Span:
    if isinstance(step, Theory) and not isinstance(step, Expression):
        return step.kind if step.kind == "sketch" else ""
    if isinstance(step, Verdict):
        return "in words"
    if isinstance(step, Size) and (step.is_text or not step.unit):
        return "selection"
    return Maths(step.symbol.latex, step.symbol.plain)
