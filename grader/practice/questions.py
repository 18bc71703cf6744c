"""A variant as its page shows it, which is with nothing of the answers."""

from dataclasses import dataclass

from markupsafe import Markup

from grader.answers.reading import LONGEST_ANSWER, LONGEST_TEXT
from grader.pages.markup import figure_html, inline_html, table_html, text_html
from grader.practice.variants import Variant
from grader.problems.statement import ask, wording
from grader.problems.steps import Step
from grader.problems.text import Paragraph


@dataclass(frozen=True)
class Box:
    step: str
    kind: str
    words: Markup
    unit: str
    has_hint: bool
    longest: int


@dataclass(frozen=True)
class Posed:
    wording: Markup
    figure: Markup
    tables: dict[str, Markup]  # by title
    boxes: list[Box]


def pose(variant: Variant) -> Posed:
    problem, items = variant.scheme.problem, variant.scheme.items
    return Posed(
        text_html(wording(problem, items, variant.givens)),
        figure_html(problem.source.figures[problem.figure]) if problem.figure else Markup(),
        {table.title: table_html(table) for table in problem.tables_for(items)},
        [_box(variant, item.step) for item in items.values()],
    )


def _box(variant: Variant, step: Step) -> Box:
    asked = ask(variant.scheme.problem, step, variant.givens)
    words = inline_html(_capitalised(asked.words))
    longest = LONGEST_TEXT if step.kind == "text" else LONGEST_ANSWER
    return Box(step.name, step.kind, words, asked.unit, bool(step.hint), longest)


def _capitalised(words: Paragraph) -> Paragraph:
    """A symbol keeps its case: σ is not Σ."""
    match words.spans:
        case (str() as first, *rest) if first[:1].isascii() and first[1:2].isalpha():
            return Paragraph((first[0].upper() + first[1:], *rest))
    return words
