"""What a unit measures, and how large it is.

A radian is a plain number and a revolution is a count, as in a textbook: 600 rpm is 10 per second, and the 2π
in P/(2πN) is the author's to write. Both are kept track of, so that a missing 2π can be refused.
"""

import ast
import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.errors import GraderError
from grader.problems.formulas.syntax import parse
from grader.problems.quantities.registry import in_base_units
from grader.problems.quantities.spellings import EXACT, KELVIN_AT_ZERO, KINDS
from grader.problems.tables.table import Column
from grader.problems.units import unit_text

_WORD = re.compile(r'(°?[^\W\d_]+|[°%"])(\d?)')
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻·×µ", "0123456789-**μ")
# For a table that states no units. The longer ending comes first.
_COLUMN_ENDINGS = {
    **{"_n_per_mm": "N/mm", "_mm2_per_mm": "mm**2/mm", "_per_mm": "", "_mm": "mm", "_mm2": "mm**2"},
    **{"_mpa": "MPa", "_gpa": "GPa", "_kn": "kN", "_pct": "%"},
}


@dataclass(frozen=True)
class Unit:
    powers: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # of mass, length, time and temperature
    scale: float = 1.0  # its size in SI units is scale × π^pis
    pis: float = 0.0  # kept apart, since a student who turns degrees into radians may take π as 3.14
    angles: float = 0.0  # the power of radians or degrees in it
    turns: frozenset[float] = frozenset({0.0})  # the power of revolutions; v/(πd) may have them or not
    level: float = 0.0  # 1 for a temperature in °C or °F, and 0 for the difference of two
    zero: float = 0.0  # of that temperature scale, in kelvin
    text: str = ""  # as a file spells it, where it has a spelling

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit(
            tuple(_neat(mine + theirs) for mine, theirs in zip(self.powers, other.powers, strict=True)),
            self.scale * other.scale,
            self.pis + other.pis,
            self.angles + other.angles,
            frozenset(_neat(mine + theirs) for mine in self.turns for theirs in other.turns),
            text=self.text if other == PLAIN else other.text if self == PLAIN else "",
        )

    def __pow__(self, power: float) -> "Unit":
        return Unit(
            tuple(_neat(mine * power) for mine in self.powers),
            self.scale**power,
            self.pis * power,
            self.angles * power,
            frozenset(_neat(mine * power) for mine in self.turns),
            text=self.text if power == 1 else "",
        )

    @property
    def size(self) -> float:
        return float(self.scale * math.pi**self.pis)

    @property
    def is_number(self) -> bool:
        """Whether it has no dimension, as angles, counts and per cent have none."""
        return not any(self.powers)

    @property
    def counts_turns(self) -> bool:
        return 0.0 not in self.turns

    def measures(self, other: "Unit") -> bool:
        """Whether the two have the same dimension."""
        return math.dist(self.powers, other.powers) < 1e-7

    def is_as_large_as(self, other: "Unit") -> bool:
        return math.isclose(self.size, other.size, rel_tol=1e-11)


PLAIN = Unit()


def is_same_unit(first: Unit, second: Unit) -> bool:
    return first.measures(second) and first.is_as_large_as(second) and first.level == second.level


def _neat(power: float) -> float:
    """Three thirds make one."""
    return float(round(power)) if abs(power - round(power)) < 1e-9 else power


@lru_cache(maxsize=1024)
def read_unit(text: str) -> Unit:
    """A unit as a problem or a table declares it. Unlike a student's, it is never guessed at."""
    names: list[str] = []

    def stand_in(word: re.Match[str]) -> str:
        names.append(word[1])
        return f"u{len(names) - 1}" + (f"^{word[2]}" if word[2] else "")

    def build(node: ast.expr) -> Unit:
        match node:
            case ast.Name() if names[int(node.id[1:])] in ("degR", "°R"):  # a rise in Fahrenheit's degrees
                return replace(_named("degF"), level=0.0, zero=0.0)
            case ast.Name() if (name := names[int(node.id[1:])]) in EXACT:
                return _named(EXACT[name][0])
            case ast.Constant(value=1.0):
                return PLAIN
            case ast.BinOp(op=ast.Mult() | ast.Div()):
                return build(node.left) * build(node.right) ** (1 if isinstance(node.op, ast.Mult) else -1)
            case ast.BinOp(op=ast.Pow(), right=ast.BinOp(left=ast.Constant(value=1.0), op=ast.Div()) as root):
                return build(node.left) ** (1 / float(ast.literal_eval(root.right)))
            case ast.BinOp(op=ast.Pow()):
                return build(node.left) ** float(ast.literal_eval(node.right))
        raise ValueError

    if text.strip() in ("", "1"):
        return PLAIN
    source = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^\g<0>", text).translate(_LOWERED)
    try:
        unit = build(parse(_WORD.sub(stand_in, source)))
    except (GraderError, ValueError, IndexError, ArithmeticError):
        advice = "write it like kN, N*mm, m/s, W/(m**2*K), rpm, deg, degC, %, ksi or lbf*in"
        raise GraderError(f"the unit '{text[:40]}' is not known; {advice}") from None
    if unit.powers == (0, 0, -1, 0) and not unit.angles and not unit.counts_turns:
        unit = replace(unit, turns=frozenset({1.0}))  # 1/min is rpm
    return replace(unit, text=text)


def _named(name: str) -> Unit:
    one = in_base_units(name)
    powers, turns = one.powers[:-1], one.powers[-1]
    if name == "deg":
        return Unit(scale=1 / 180, pis=1, angles=1)
    if name == "rad":
        return Unit(angles=1)
    if KELVIN_AT_ZERO.get(name):
        return Unit(powers, one.size, level=1, zero=KELVIN_AT_ZERO[name])
    return Unit(powers, one.size / math.tau**turns, turns=frozenset({turns}))


def column_unit(column: Column) -> str:
    """The unit that its table states, or else the one that its name ends in, as `d_mm` does."""
    if column.unit or column.is_text:
        return column.unit
    return next((unit for end, unit in _COLUMN_ENDINGS.items() if column.name.lower().endswith(end)), "")


def described(unit: Unit) -> str:
    """For a message: "a force (kN)"."""
    spelt = f" ({unit_text(unit.text)})" if unit.text else ""
    if unit.is_number:
        kind = (
            "an angle"
            if unit.angles
            else "a number of revolutions"
            if unit.counts_turns
            else "a plain number"
        )
        return kind + spelt
    kind = next((kind for text, kind in KINDS.items() if read_unit(text).measures(unit)), "")
    return (
        kind + spelt
        if kind
        else f"a quantity in {unit_text(unit.text or composed(unit, 'N', 'm', 's', 'K'))}"
    )


def composed(unit: Unit, force: str, length: str, time: str, degree: str) -> str:
    """A unit of the same dimension, made of these four."""
    mass, metres, seconds, kelvins = unit.powers
    turns = min(unit.turns, key=abs)
    parts = {force: mass, length: metres - mass, "rev": turns, time: seconds + 2 * mass, degree: kelvins}
    above, below = (
        [
            name if abs(power) == 1 else f"{name}**{abs(power):.4g}"
            for name, power in parts.items()
            if power * side > 1e-9
        ]
        for side in (1, -1)
    )
    under = f"({'*'.join(below)})" if len(below) > 1 else "".join(below)
    return ("*".join(above) or "1") + (f"/{under}" if below else "")
