"""Reading a number with or without its unit."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from grader.marking.answers.chains import is_label, is_working, links, restated, without_limit
from grader.marking.answers.conversion import SAME, Conversion, conversion
from grader.marking.answers.numerals import figures_in, in_digits, numeral_text, read_numeral
from grader.marking.answers.reading import LONGEST_ANSWER, SEVERAL, TOO_LONG, Reading, tidy
from grader.marking.answers.remarks import is_count, last_remark, split_opening
from grader.marking.answers.senses import MAGNITUDE, Convention, senses_in, signed
from grader.problems.formulas.figures import GAP
from grader.problems.units import unit_text

_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?").fullmatch
_AS_PRINTED = re.compile(rf"[1-9](?:[0-9]{{1,2}}|[0-9]{{0,2}}{GAP}[0-9]{{3}}){GAP}[0-9]{{3}}").fullmatch
_NUMBER_AND_UNIT = re.compile(r"-?[0-9][0-9. ]*[A-Za-z°%·/-]*").fullmatch  # too bare to hold any working
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = f"(?:{'|'.join(MONTHS)})[a-z]*"
_DATE = re.compile(
    rf"\d{{1,2}}[-/. ]+{_MONTH}(?:[-/. ]+\d+)?|{_MONTH}[-/. ]+\d+|(?:\d{{4}}-\d\d-\d\d|\d\d?/\d\d?/\d{{2,4}}"
    r"|\d\d?\.\d\d?\.\d{4})(?:[ T][\d:]+)?",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#|(?:err(?:or|eur|ore|o)?|fehler|fout) ?: ?\d", re.IGNORECASE)
_ALTERNATIVES = re.compile(
    r"\||\d.*(?:\b(?:or|and|to(?! 1$))\b|[;&±]|, ).*\d|^[\d.,]+ ?- ?\d[\d.,]*+(?!/)", re.IGNORECASE
)
_SEXAGESIMAL = re.compile(
    r"""(-?)(\d+)\ ?(?:°|deg(?:rees?|s)?\.?)\ ?([0-5]?\d(?:\.\d+)?)\ ?(?:'|min(?:ute)?s?\b\.?)
        (?:\ ?([0-5]?\d(?:\.\d+)?)\ ?(?:"|''|sec(?:ond)?s?\b))?""",
    re.VERBOSE | re.IGNORECASE,
)
_FEET_AND_INCHES = re.compile(r"""(\d+) ?(?:'|ft\.?|feet)[ -]*(\d+(?:\.\d+)?) ?(?:"|in(?:ch(?:es)?)?\b)""")
_IN_MILLIONS = re.compile(r"10 ?(?:\^|\*\*) ?[({]?[6-9]|[eE]\+?0?6$")
_NOT_A_NUMBER = Reading(trouble="this could not be read as a number; give one number, such as 51.8 or 1.09e6")
_PROSE = re.compile(r"\D{30}").match
# A mark is decimal when it is the number's only one and cannot be parting thousands, or follows the other.
_EVIDENCE = {
    mark: re.compile(
        rf"(?<![\d.,])(?:\d+\{mark}(?:\d\d?|\d{{4,}})|(?:0|\d{{4,}})\{mark}\d+"
        rf"|\d{{1,3}}(?:\{other}\d{{2,3}})+\{mark}\d+)(?![.,]?\d)"
    ).search
    for mark, other in (".,", ",.")
}


class _Box(NamedTuple):
    unit: str
    decimal: str | None
    convention: Convention


def read_number(
    text: str, unit: str, decimal: str | None = None, convention: Convention = MAGNITUDE
) -> Reading:
    """The answer in the asked unit. `decimal` is the writer's decimal mark, where it is known."""
    if plain := read_plain(text, unit, decimal):
        return plain
    return TOO_LONG if len(text) > LONGEST_ANSWER else _read(text, _Box(unit, decimal, convention))


def read_plain(text: str, unit: str, decimal: str | None) -> Reading | None:
    """Most answers are bare digits, or have just the asked unit, and need none of the slow reading."""
    if decimal not in (None, ".") or unit == "%":
        return None
    if _PLAIN(text):
        return Reading((float(text),))
    number, _, typed_unit = text.partition(" ")
    if typed_unit in ("", unit_text(unit)) and (_PLAIN(number) or _AS_PRINTED(number)):
        return Reading((float(number.replace(GAP, "")),))
    return None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that these answers use, both marks where they show both, or None."""
    short = [text for text in texts if len(text) < 30 or (len(text) <= LONGEST_ANSWER and not _PROSE(text))]
    joined = "\n".join(short)
    return "".join(mark for mark, search in _EVIDENCE.items() if mark in joined and search(joined)) or None


@lru_cache(maxsize=16_384)
def _read(typed: str, box: _Box) -> Reading:
    text = tidy(typed).lstrip("'")
    if refusal := spreadsheet_damage(text):
        return refusal
    if _NUMBER_AND_UNIT(text):
        return _quantity(text, box)
    *before, result = links(without_limit(text))
    forms = restated(result)
    for part in reversed(before):
        if _is_stated(part, box):
            forms.insert(0, part)
        elif not (is_label(part) or is_working(part)):
            return SEVERAL
    return _quantity(result, box) if len(forms) == 1 else _one_of(forms, box)


def _is_stated(part: str, box: _Box) -> bool:
    """Whether an earlier link of a chain is itself an answer. A quotient is working."""
    return part[:1] in "-.0123456789" and not re.search(r"/ ?\d", part) and bool(_quantity(part, box).values)


def _one_of(forms: list[str], box: _Box) -> Reading:
    """The most exact form of an answer given several times, provided that the rest are it, rounded."""
    readings = {form: _quantity(form, box) for form in forms}
    if not all(reading.values for reading in readings.values()):
        return SEVERAL
    best = max(reversed(forms), key=figures_in)
    agreed = tuple(
        value
        for value in readings[best].values
        if all(
            any(_rounds_to(float(value), float(other), figures_in(form)) for other in reading.values)
            for form, reading in readings.items()
        )
    )
    if not agreed:
        return SEVERAL
    return readings[best]._replace(values=agreed, echo=f"read as {quantity_text(float(agreed[0]), box.unit)}")


def _rounds_to(exact: float, rounded: float, figures: int) -> bool:
    last_place = 10.0 ** (math.floor(math.log10(abs(rounded))) + 1 - max(figures, 2)) if rounded else 0.0
    return abs(exact - rounded) <= max(last_place, 0.002 * abs(exact))


def _quantity(text: str, box: _Box) -> Reading:
    """One number, with its unit and any words about it."""
    if _ALTERNATIVES.search(text):
        return SEVERAL
    unit = box.unit
    opening, result = split_opening(text)
    result = in_digits(result)
    values, numeral, rest = _numeral(result, box.decimal)
    if not values or (re.match(r"[-+*/^×x,:._] ?[\d(]|\d(?! ?/ ?[a-z])|\^", rest) and not is_count(rest)):
        return _NOT_A_NUMBER
    typed_unit, change, remarks = _unit_of(rest, unit)
    if isinstance(change, Reading):
        return change
    if unit == "Mrev" and not typed_unit and values[0] >= 1e6 and _IN_MILLIONS.search(numeral):
        change = Conversion(1e-6, typed="rev")  # the power of ten repeats the unit's "million"
    if change != SAME:
        values = tuple(float(f"{value * change.factor + change.offset:.13g}") for value in values)
    if unit == "%" and not typed_unit:
        values += tuple(float(f"{value * 100:.13g}") for value in values if 0 < abs(value) <= 1)
    if (opening or remarks) and (senses := senses_in(f"{opening} {remarks}")):
        if senses & {"tensile", "compressive"} and unit in ("deg", "rad"):  # a raised c stands for radians
            return _NOT_A_NUMBER
        directed = signed(values, senses, box.convention)
        if isinstance(directed, Reading):
            return directed
        if directed[0] != values[0]:
            return Reading(directed, echo=f"{text} = {quantity_text(directed[0], unit)}")
        values = directed
    if len(values) > 1 or (change == SAME and (_PLAIN(numeral) or numeral == numeral_text(values[0]))):
        return Reading(values)
    understood = f"{numeral} {change.typed}" if change.typed and numeral else result
    return Reading(values, echo=f"{understood} = {quantity_text(values[0], unit)}")


def _numeral(text: str, decimal: str | None) -> tuple[tuple[float, ...], str, str]:
    """The values, the numeral as typed, and the rest. A numeral that holds its units is not given back."""
    if angle := _SEXAGESIMAL.match(text):
        degrees = int(angle[2]) + float(angle[3]) / 60 + float(angle[4] or 0) / 3600
        return (-degrees if angle[1] else degrees,), "", f"°{text[angle.end() :]}"
    if length := _FEET_AND_INCHES.match(text):
        return (12 * int(length[1]) + float(length[2]),), "", f"in{text[length.end() :]}"
    values, rest = read_numeral(text, decimal)
    return values, text.removesuffix(rest).strip(), rest


def quantity_text(value: float, unit: str) -> str:
    return f"{numeral_text(value)}{'' if unit in ('', 'deg') else ' '}{unit_text(unit)}"


def spreadsheet_damage(text: str) -> Reading | None:
    if _ERROR.match(text):
        return Reading(trouble="the cell holds a spreadsheet's error; type the number itself")
    if _DATE.fullmatch(text):
        return Reading(
            trouble="this looks like a date, which a spreadsheet makes of 1/2 or 1.5; type it again as text"
        )
    return None


def _unit_of(rest: str, unit: str) -> tuple[str, Conversion | Reading, str]:
    """The unit in what follows the number, the way to the asked one, and remarks such as "(tensile)"."""
    end = len(rest)
    while True:
        typed = rest[:end].removesuffix(".").strip()
        if enclosed := re.fullmatch(r"\(([^()]*)\)|\[(.*)\]", typed):
            typed = enclosed[1] or enclosed[2] or typed
        if not typed or (not unit and is_count(typed)):
            return "", SAME, rest[end:]
        change = conversion(typed, unit)
        if typed == "T" and isinstance(change, Conversion):
            if not enclosed:
                return typed, Reading(trouble="T may mean tension or tonnes; write the word out"), ""
            return "", SAME, rest
        # "5 min" is a time, though "5 mm min" is a least length.
        start = None if isinstance(change, Conversion) or rest.lower() == "min" else last_remark(rest[:end])
        if start is None:
            return typed, change, rest[end:]
        end = start
