"""Text with mathematics in it, ready for any of the outputs to typeset."""

from dataclasses import dataclass

from grader.answers.units import unit_text
from grader.formulas.figures import number_text
from grader.formulas.formula import Value

NO_BREAK = "\u00a0"


@dataclass(frozen=True, slots=True)
class Maths:
    latex: str  # always our own printer's, never a file's raw text
    plain: str
    stacked: bool = False  # has full-size fractions, so wants display style


Span = str | Maths


@dataclass(frozen=True, slots=True)
class Paragraph:
    spans: tuple[Span, ...]
    bullet: bool = False


Text = tuple[Paragraph, ...]


def line(*spans: Span) -> Paragraph:
    return Paragraph(tuple(span for span in spans if span))


def plain_text(text: Text) -> str:
    words = ("".join(s if isinstance(s, str) else s.plain for s in paragraph.spans) for paragraph in text)
    return " ".join(words).replace(NO_BREAK, " ")


def unit_suffix(unit: str) -> str:
    printed = unit_text(unit)
    return printed if printed in ("", "°") else NO_BREAK + printed


def quantity(value: Value, unit: str) -> str:
    """40 kW, 1 091 000 N·mm, 20°."""
    return value if isinstance(value, str) else number_text(value) + unit_suffix(unit)
