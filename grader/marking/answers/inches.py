"""Reading an inch size that is written as a fraction, or that a spreadsheet has taken for a date."""

import re
from collections.abc import Callable

from grader.marking.answers.numbers import MONTHS, spreadsheet_damage
from grader.marking.answers.reading import LONGEST_ANSWER, TOO_LONG, Reading, tidy
from grader.problems.inches import fraction_text

_PARTS = (2, 4, 8, 16, 32, 64)
_MONTH = f"({'|'.join(MONTHS)})"
_NUMBER_AND_MONTH = re.compile(rf"(\d\d?)-{_MONTH}|{_MONTH}-(\d\d?)", re.IGNORECASE)
# A date made of two numbers takes the present year. An earlier one came from a third number, as in 1-3/8.
_THIS_YEAR = r"20(?!32|64)[2-9]\d"  # 2-1/32 may become 2/1/2032
_DAY_AND_MONTH = re.compile(rf"{_THIS_YEAR}-(\d\d)-(\d\d)|(\d\d?)/(\d\d?)/{_THIS_YEAR}")
_THREE_NUMBERS = re.compile(r"(\d\d?)/(\d\d?)/(?:20(?=[01])|19(?=32|64))(\d\d)")
_DAY_COUNT = re.compile(r"[1-5]\d{4}")  # a date in a cell that has lost its format
_IMPROPER = re.compile(r"(?<![\d./-])(?<!\d )(\d{1,3}) ?/ ?(2|4|8|16|32|64)(?![\d./-])")
_SQUARE = re.compile(r"""([\d ./-]+?) ?(?:"|in\.?)? ?[x×] ?\1(?![\d/])""", re.IGNORECASE)
_A_DATE = Reading(
    trouble="this looks like a date, which a spreadsheet makes of a fraction; add its unit, as in 3/8 in"
)


def read_inches(text: str, read: Callable[[str], Reading]) -> Reading:
    """`read` is the step's own reader, which is given the text with its fraction put right."""
    if len(text) > LONGEST_ANSWER:
        return TOO_LONG
    text = tidy(text).lstrip("'")
    if _DAY_COUNT.fullmatch(text):
        return _A_DATE
    if spreadsheet_damage(text) and not text.startswith("#"):
        return _from_date(text, read)
    text = re.sub(r"(?<=\d) ?(?:\+|&|and|_) ?(?=\d+/\d)", " ", text)
    text = re.sub(r"(?<=\d) ?- ?(?=\d+/\d)", "-", text)
    text = re.sub(r"(?: (?:sq\.?|square|key))+$", "", text, flags=re.IGNORECASE)
    text = _SQUARE.sub(r"\1", text, count=1) if _SQUARE.match(text) else text
    found = _IMPROPER.search(text)
    if not found or int(found[1]) < int(found[2]):
        return read(text)
    readings = [read(text.replace(found[0], _text(size))) for size in _improper(found[1], int(found[2]))]
    values = tuple(value for reading in readings for value in reading.values)
    if len(values) == 1:
        return Reading(values, echo=f"{text} = {_text(values[0])} in")
    return readings[0]._replace(values=values, echo="") if values else readings[0]


def _improper(top: str, bottom: int) -> list[float]:
    """11/8 is 1 3/8, unless it is 1 1/8 without its space."""
    sizes = [int(top) / bottom]
    whole, part = int(top[0]), int(top[1:] or 0)
    if _is_size(part, bottom):
        sizes.append(whole + part / bottom)
    return sizes


def _is_size(top: int, bottom: int) -> bool:
    return bottom in _PARTS and top % 2 == 1 and top < bottom


def _from_date(text: str, read: Callable[[str], Reading]) -> Reading:
    """The size, where just one can have given this date: 8-Mar and 3-Aug were both 3/8."""
    readings = {typed: reading for typed in _typed_for(text) if (reading := read(typed)).values}
    if len(readings) != 1:
        return _A_DATE
    typed, reading = readings.popitem()
    return reading._replace(echo=f"{typed}, which a spreadsheet turns into {text}")


def _typed_for(date: str) -> list[str]:
    if found := _THREE_NUMBERS.fullmatch(date):
        first, second, third = map(int, found.groups())
        if _is_size(second, third):
            return [f"{first}-{second}/{third}"]
        return [f"{first}/{second}-{third} UNC"] if _is_size(first, second) else []
    if found := _NUMBER_AND_MONTH.fullmatch(date):
        numbers = [int(found[1] or found[4]), MONTHS.index((found[2] or found[3]).lower()) + 1]
    elif found := _DAY_AND_MONTH.fullmatch(date):
        numbers = [int(number) for number in found.groups() if number]
    else:
        return []
    top, bottom = sorted(numbers)
    return [f"{top}/{bottom}"] if _is_size(top, bottom) else []


def _text(size: float | str) -> str:
    return tidy(fraction_text(float(size))) or f"{size:g}"
