"""From a typed unit to the asked one. Pint is given only names from our own list, never typed text."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from grader.marking.answers.reading import Reading
from grader.marking.answers.units import Powers, asked_powers, parse_unit, powers_text
from grader.problems.quantities.registry import Amount, in_base_units
from grader.problems.quantities.spellings import KELVIN_AT_ZERO, KINDS
from grader.problems.units import unit_text

_MULTIPLES = {"thousand": 1e3, "lakh": 1e5, "million": 1e6}


@dataclass(frozen=True, slots=True)
class Conversion:
    factor: float = 1.0
    offset: float = 0.0
    typed: str = field(default="", compare=False)  # the unit that was understood, as a paper prints it


SAME = Conversion()


@lru_cache(maxsize=4096)
def conversion(typed: str, unit: str) -> Conversion | Reading:
    """How to reach the asked unit, or a reading that says why it cannot be reached."""
    if typed in (unit, unit_text(unit)):
        return SAME
    asked, meanings = asked_powers(unit), parse_unit(typed)
    if asked is None:
        if typed.casefold() == unit.casefold():
            return SAME
        return Reading(trouble=f"'{typed}' cannot be converted; give the answer in {unit_text(unit)}")
    if meanings[:1] == [asked] or (typed.lower() in ("°", "deg", "degree", "degrees") and _scale(asked)):
        return SAME
    for meaning in meanings:
        if found := _convert(meaning, asked):
            return replace(found, typed=powers_text(meaning))
    wanted = f"give the answer in {unit_text(unit)}" if unit else "give a plain number"
    # A lone letter is as likely to be a prefix or a stray key (12k, 5 t) as a unit.
    plain = parse_unit(typed, sloppy=False) if len(typed) > 1 or typed in 'mNWJs°%"' else []
    # A unit that measures nothing known is a loose spelling, as "ms" may be of m/s and "min" of least.
    if not plain or not _kind(plain[0]) or typed.lower() in ("ms", "mn", "mr", "min"):
        return Reading(trouble=f"'{typed}' is not a unit that can be read here; {wanted}")
    measures = f"is the unit of {_kind(plain[0])}"
    needed = f"{_kind(asked) or 'an answer'} in {unit_text(unit)}" if unit else "a plain number"
    return Reading(trouble=f"{typed} {measures}, but {needed} was asked", wrong_dimension=True)


def _convert(typed: Powers, asked: Powers) -> Conversion | None:
    if _scale(typed) and _scale(asked) and _scale(asked) != "K":  # K is asked for a rise, °C for a level
        offset = KELVIN_AT_ZERO[_scale(typed)] - KELVIN_AT_ZERO[_scale(asked)]
        degree = _size(asked).size
        return Conversion(_size(typed).size / degree, offset / degree)
    if len(typed) == 1 and typed[0][0] in _MULTIPLES and typed[0][1] == 1:
        return Conversion(_MULTIPLES[typed[0][0]] / (1e6 if asked == (("Mrev", 1),) else 1))
    have, want = _size(typed), _size(asked)
    if have.powers == _size((("s", -1),)).powers and want.powers != have.powers:
        have = have * _size((("rad" if asked[:1] == (("rad", 1),) else "rev", 1),))  # min⁻¹ is rpm
    if asked == (("rad", 1),) and len(typed) == 2 and _kind(typed[:1]) == KINDS["m"]:
        have = have * want  # a slope in in/in, or in mm/m
    if have.powers != want.powers:
        return None
    return Conversion(float(f"{have.size / want.size:.14g}"))


def _scale(powers: Powers) -> str:
    """The temperature scale, where the unit is just that."""
    return powers[0][0] if len(powers) == 1 and powers[0][1] == 1 and powers[0][0] in KELVIN_AT_ZERO else ""


def _kind(powers: Powers) -> str:
    dimension = _size(powers).powers
    fits = (kind for unit, kind in KINDS.items() if _size(asked_powers(unit) or ()).powers == dimension)
    return next(fits, "")


@lru_cache(maxsize=4096)
def _size(powers: Powers) -> Amount:
    """One of this unit, in base units."""
    quantity = Amount()
    for name, power in powers:
        quantity = quantity * in_base_units(name) ** power
    return quantity
