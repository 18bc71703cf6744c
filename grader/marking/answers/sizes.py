"""Reading a standard size: a number, or a designation from a table."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from grader.marking.answers.chains import is_label, is_working, links, restated
from grader.marking.answers.numbers import quantity_text, read_number, spreadsheet_damage
from grader.marking.answers.numerals import figures_in, read_numeral
from grader.marking.answers.reading import LONGEST_ANSWER, SEVERAL, TOO_LONG, Reading, tidy
from grader.marking.answers.remarks import split_opening

Names = Mapping[str, float | str]

_PREFIX = re.compile(r"^(?:[Øø⌀∅ΦφϕD]|d|dia(?:meter)?\.?|mod(?:ule)?|size|no\.?) ?(?=[\d.])", re.IGNORECASE)
_HOW_MANY = r"(?:(?:\d\d?|two|three|four|six|eight) ?(?:[x×-]|(?:nos?\.?|off|bolts|studs)(?: of)?,?)? ?)?"
_FASTENER = (
    r"(?:[ ,-]*\(?(?:coarse|bolts?+|studs?+|screws?+|thread|size|series|hex|iso|metric"
    r"|is|are|selected|required|(?:(?:property )?class|grade|gr\.?) ?\d\d?(?:\.\d)?"
    r"|(?<!\d)(?:4\.[68]|5\.[68]|6\.8|[89]\.8|1[02]\.9)"
    r"|(?<!\d)\d\d? ?(?:nos?|off|bolts))\)?)*\.?"
)
_THREAD = re.compile(
    rf"(?:(?:iso|bolts?) )?{_HOW_MANY}m[ -]?(\d++(?:[.,]\d+)?+)(?: ?[x×*] ?\d+(?:[.,]\d+)?){{0,2}}(?: ?mm)?"
    rf"(?:[ -]+\d[gh])?{_FASTENER}",
    re.IGNORECASE,
)
_INCHES = r"(?:\d+[ -])?\d+ ?/ ?\d+|\d*\.?\d+"
_INCH_THREAD = re.compile(
    rf'(?P<size>{_INCHES}) ?(?:"|in(?:ch)?\b\.?)?(?: ?[-x×] ?(?P<pitch>\d+)(?: ?tpi)?)?'
    rf"[ -]*(?P<series>unc|unf|acme)(?:[ -]*[1-3][abg])?{_FASTENER}",
    re.IGNORECASE,
)
_FIT = re.compile(
    r"(?:(?<=\d)|(?<=mm)) ?\(?(?:(?:js|[cdfghkmnprsu])(?:[5-9]|1[01]) ?/? ?){1,2}(?:fit)?\)?$", re.I
)
_INCH = {"mm": 25.4, "in": 1.0, "inch": 1.0}
_BEARING = re.compile(
    r"(?:(?:skf|fag|nsk|ntn|nbc|koyo|dgbb|deep groove|ball|bearing|number|no)\b\.?[ -]?|skf)*(\d{3,5})"
    r"(?:[ ./-]?(?:2?z{1,2}r?|2?rs[1hrl]?|2?rz|ddu|llu|c[2-5]|nr|etn9))*"
    r"(?: \(?(?:skf|(?:deep groove )?(?:ball )?bearing)\)?)?\.?",
    re.IGNORECASE,
)
_FILLERS = frozenset(
    ("aisi", "sae", "astm", "steel", "acme", "thread", "tpi", "in", "inch", "use", "f", "unc")
)
_SHORT_FORMS = {"hr": "hot rolled", "cd": "cold drawn", "ann": "annealed"}
_NOT_IN_TABLE = Reading(trouble="this is not a designation in the table; copy it as the table prints it")
_REMEMBERED_TABLES = 512
_ROUNDING = 0.005
_FURTHEST_STEP = 0.4  # from what is needed to the size that is taken, as a share of the need


@dataclass(frozen=True, slots=True)
class _Index:
    names: Names  # held, so that its id is not given to another object
    by_words: dict[tuple[str, ...], set[float | str]]
    textual: bool
    numbered: dict[str, Reading]  # designations that are plain numbers, such as 6308
    in_inches: bool  # its designations are fractions, such as 7/8-6


_indexes: dict[int, _Index] = {}
_NO_NAMES: Names = {}


def read_size(text: str, unit: str, names: Names = _NO_NAMES, decimal: str | None = None) -> Reading:
    """The table's key for the size. `names` maps printed designations to keys; a number need not be there."""
    index = _indexes.get(id(names)) or _index(names)
    if text in index.numbered:
        return index.numbered[text]
    if not (index.textual or index.in_inches) and text.replace(".", "", 1).isdecimal():
        return read_number(text, unit, decimal)
    if len(text) > LONGEST_ANSWER:
        return TOO_LONG
    text = tidy(text).lstrip("'")
    if not re.match(r"#\d", text) and (damage := spreadsheet_damage(text)):
        return damage
    if re.search(r"\||\bor\b", text, re.IGNORECASE):
        return SEVERAL
    *before, result = links(text)
    forms = restated(result) if "(" in result else re.split(r"(?<=.) ?[<>≤≥] ?", result)
    reading = _size(result, unit, index, decimal)
    # The figure in "M16 (8.8)" is a grade.
    if len(forms) == 2 and not (index.textual or _THREAD.fullmatch(split_opening(result)[1])):
        reading = _beside_its_need(forms, unit, index, decimal)
    # What was needed may come before what was taken: "14.76, say M16".
    needs = [part for part in before if not (is_label(part) or is_working(part))]
    if not needs or not reading.values:
        return reading
    if index.textual or len(needs) > 2:
        return SEVERAL
    for need in needs:
        needed = read_number(need, unit, decimal).values
        renamed = is_label(before[-1])  # "45 mm, so l = 68" has gone on to something else
        if not needed or (renamed and float(needed[0]).is_integer()):
            return SEVERAL
        wanted, taken = float(needed[0]), float(reading.values[0])
        if math.isclose(wanted, taken, rel_tol=_ROUNDING) and figures_in(need) < figures_in(result):
            return Reading((wanted,), echo=f"read as {need}")
        if abs(taken - wanted) > max(1, _FURTHEST_STEP * wanted):
            return SEVERAL
    return reading._replace(echo=reading.echo or f"read as {result}")


def _beside_its_need(forms: list[str], unit: str, index: _Index, decimal: str | None) -> Reading:
    """The size in "6 (5.72)" or "5.72 < 6", where just one of the two is a round figure."""
    taken, need = sorted(forms, key=figures_in)
    size, least = _size(taken, unit, index, decimal), _size(need, unit, index, decimal)
    if not (size.values and least.values):
        return SEVERAL
    chosen, needed = float(size.values[0]), float(least.values[0])
    rounded_up = chosen.is_integer() and figures_in(need) > 2 and bool(needed % 0.25) and needed < chosen
    if rounded_up or math.isclose(chosen, needed, rel_tol=_ROUNDING):
        return size._replace(echo=f"read as {taken}")
    return SEVERAL


def _size(text: str, unit: str, index: _Index, decimal: str | None) -> Reading:
    bare = split_opening(text)[1]
    keys = index.by_words.get(_words(text)) or index.by_words.get(_words(bare), set())
    if not keys and not unit and index.names and (bearing := _BEARING.fullmatch(bare)):
        keys = index.by_words.get((bearing[1],), set() if index.textual else {float(bearing[1])})
    if len(keys) == 1:
        return Reading(tuple(keys))
    if index.textual:
        return _by_part(bare, index)
    # "40 m6" is a fit, though "4 M6" is four bolts.
    if unit == "mm" and not re.fullmatch(r"\d+ ?m[5-7]", bare) and (thread := _THREAD.fullmatch(bare)):
        if re.match(r"\d\d+ ?m", bare, re.IGNORECASE) and not index.names:
            return SEVERAL
        reading = read_number(thread[1], unit, decimal)
        if not reading.values:
            return reading
        return reading._replace(echo=f"{bare} = {quantity_text(float(reading.values[0]), unit)}")
    if unit in _INCH and (in_inches := _inch_size(bare, unit, index)):
        return in_inches
    if index.names and re.fullmatch(r"[\d -]+/ ?\d+", bare):
        return _NOT_IN_TABLE
    if re.fullmatch(r"\d+ ?/ ?\d+", bare) and not _is_fraction(bare, unit):
        return SEVERAL
    text = _PREFIX.sub("", text).rstrip("Øø⌀∅φΦ ")
    if unit == "mm" and re.fullmatch(r"\d+ ?M", text):
        return Reading(trouble="M after a size may mean metres or a metric thread; write M16, or 16 mm")
    return read_number(_FIT.sub("", text) if unit in _INCH else text, unit, decimal)


def _is_fraction(text: str, unit: str) -> bool:
    """Whether this is a part of an inch, and not two sizes such as 50/55."""
    top, bottom = map(int, text.split("/"))
    return unit not in ("mm", "") and top < bottom and bottom in (2, 4, 8, 16, 32, 64)


def _inch_size(text: str, unit: str, index: _Index) -> Reading | None:
    """A thread such as 3/4-10 UNC, or a bare number that can only be the inch size of a row."""
    thread = _INCH_THREAD.fullmatch(text)
    if not thread and not (index.in_inches and re.fullmatch(_INCHES, text)):
        return None
    size = thread["size"] if thread else text
    sizes = [inches * _INCH[unit] for inches in read_numeral(size, ".")[0]]
    if not sizes or not index.names:
        return Reading(tuple(sizes), echo=f"{text} = {quantity_text(sizes[0], unit)}") if sizes else None
    rows = {
        name: key for name, key in index.names.items() if math.isclose(float(key), sizes[0], rel_tol=1e-3)
    }
    if thread and thread["pitch"]:
        rows = {name: key for name, key in rows.items() if thread["pitch"] in _words(name)[1:]}
    elif thread:  # a table that names no series holds the coarse one
        fine = thread["series"].lower() == "unf"
        rows = {name: key for name, key in rows.items() if fine == ("unf" in name.lower())}
    elif "/" not in text and (unit != "mm" or sizes[0] / 25.4 >= min(map(float, index.names.values()))):
        return None
    if len(keys := set(rows.values())) == 1:
        return Reading(tuple(keys), echo=f"{text} = {quantity_text(float(min(keys)), unit)}")
    return _NOT_IN_TABLE if thread else None


def _index(names: Names) -> _Index:
    by_words: dict[tuple[str, ...], set[float | str]] = {}
    for name, key in names.items():
        if words := _words(tidy(name)):
            by_words.setdefault(words, set()).add(key)
    textual = any(isinstance(key, str) for key in names.values())
    numbered = {name: Reading((key,)) for name, key in names.items() if name.isdecimal()}
    if len(_indexes) >= _REMEMBERED_TABLES:
        _indexes.clear()
    index = _indexes[id(names)] = _Index(
        names, by_words, textual, numbered, any("/" in name for name in names)
    )
    return index


def _words(text: str) -> tuple[str, ...]:
    """A designation without its case, spacing and fillers. Numbers stay apart: 1 1/2 is not 11/2."""
    text = re.sub(r"[a-z]+", lambda word: _SHORT_FORMS.get(word[0], word[0]), text.casefold())
    words = re.findall(r"^-(?=\d)|\d+(?:[./]\d+)*|[^\W\d_]+|[^\w\s,.()°#\"'-]", text)
    kept = tuple(word for word in words if word not in _FILLERS)
    # "2 in" is a length, and not the row that happens to be called 2.
    return tuple(words) if len(kept) == 1 and {"in", "inch"} & set(words) else kept


def _by_part(text: str, index: _Index) -> Reading:
    """The one designation that holds all the typed words, as "4140 annealed" or "A36" does."""
    words = _words(text)
    fits = {
        key
        for name, keys in index.by_words.items()
        if any(name[start : start + len(words)] == words for start in range(len(name)))
        for key in keys
    }
    # The first number names the material, so "OQT 1000" or "1000" alone names nothing.
    numbers = [word for word in words if word[0].isdigit()]
    grades = {next((word for word in name if word[0].isdigit()), "") for name in index.by_words}
    if len(fits) == 1 and numbers and numbers[0] in grades:
        return Reading(tuple(fits), echo=f"{text} = {next(iter(fits))}")
    if len(fits) > 1 and words:
        return Reading(trouble="this fits more than one row of the table; give the whole designation")
    return _NOT_IN_TABLE
