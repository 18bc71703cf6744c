"""Text, mathematics, figures and tables as HTML."""

import base64
import html
import re
from functools import lru_cache
from itertools import groupby

from latex2mathml.converter import convert
from markupsafe import Markup, escape

from grader.answers.units import unit_text
from grader.problems.text import Maths, Paragraph, Span, Text
from grader.tables.table import Column, Table

_TITLE = re.compile(r"<title\b[^>]*>([^<]*)</title>")
_UPRIGHT = '<mi mathvariant="normal">'
_THIN = '<mspace width="0.167em"/>'
_WORD = re.compile(rf"(?:{_UPRIGHT}[A-Za-z]</mi>){{2,}}(?=</mrow>)")
# Where a browser, given the converter's output as it comes, would set something otherwise than TeX does.
_REFINEMENTS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r'^<math [^>]*>| fence="true"| (?=/>)|</math>$', ""),
        (r"<mi>(&#x003(?:9.|A.);)</mi>", rf"{_UPRIGHT}\1</mi>"),  # capital Greek
        (r"<mo>(min|max)</mo>", r"<mi>\1</mi>"),
        (r"<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>'),
        (r"(</mo>|</mo><mspace [^>]*>)<mo>&#x02212;</mo>", r'\1<mo form="prefix">−</mo>'),
        (r"<msup><mn>([\d.]+)</mn><mrow><mo>&#x02218;</mo></mrow></msup>", rf"{_THIN}<mn>\1°</mn>"),
    )
]


def text_html(text: Text) -> Markup:
    """Paragraphs, and a list for each run of bullets."""
    blocks = []
    for bullet, paragraphs in groupby(text, lambda paragraph: paragraph.bullet):
        tag = "li" if bullet else "p"
        run = "".join(f"<{tag}{_style(each)}>{inline_html(each)}</{tag}>" for each in paragraphs)
        blocks.append(f"<ul>{run}</ul>" if bullet else run)
    return Markup("".join(blocks))


def inline_html(paragraph: Paragraph) -> Markup:
    return Markup("".join(map(_span, paragraph.spans)))


@lru_cache(maxsize=256)
def figure_html(svg: str) -> Markup:
    """An image, because a browser runs no script in one and fetches nothing for it."""
    title = _TITLE.search(svg)
    description = " ".join(html.unescape(title[1]).split()) if title else "Figure"
    data = base64.b64encode(svg.encode("utf-8", "replace")).decode("ascii")
    return Markup('<img class="figure" alt="{}" src="data:image/svg+xml;base64,{}">').format(
        description, data
    )


@lru_cache(maxsize=256)
def table_html(table: Table) -> Markup:
    """It scrolls within its frame, which the keyboard can reach."""
    columns = table.columns.values()
    head = "".join(f'<th scope="col"{_aligned(column)}>{_heading(column)}</th>' for column in columns)
    body = "".join(
        "<tr>"
        + "".join(
            f"<td{_aligned(column)}>{escape(cell)}</td>" for column, cell in zip(columns, row, strict=True)
        )
        + "</tr>"
        for row in table.printed
    )
    title = escape(table.title)
    note = f'<p class="muted">{escape(table.note)}</p>' if table.note else ""
    return Markup(
        f'<div class="scroll" tabindex="0" role="region" aria-label="{title}"><table class="data">'
        f"<caption>{title}</caption><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>{note}"
    )


def _style(paragraph: Paragraph) -> str:
    stacked = any(isinstance(span, Maths) and span.stacked for span in paragraph.spans)
    return ' class="equation"' if stacked else ""


def _span(span: Span) -> str:
    return escape(span) if isinstance(span, str) else _mathml(span.latex, span.stacked)


@lru_cache(maxsize=8192)
def _mathml(latex: str, stacked: bool) -> str:
    inside = _WORD.sub(lambda letters: f"<mi>{re.sub('<[^>]*>', '', letters[0])}</mi>", convert(latex))
    for pattern, replacement in _REFINEMENTS:
        inside = pattern.sub(replacement, inside)
    return f'<math displaystyle="true">{inside}</math>' if stacked else f"<math>{inside}</math>"


def _aligned(column: Column) -> str:
    return "" if column.is_text else ' class="number"'


def _heading(column: Column) -> str:
    unit = f' <span class="muted">({escape(unit_text(column.unit))})</span>' if column.unit else ""
    return f"{escape(column.heading)}{unit}"
