"""Pint, with our own short list of units. It is given only names from that list, never a user's text."""

import hashlib
import json
from dataclasses import dataclass
from functools import cache
from operator import add
from typing import Any

from grader.problems.quantities.spellings import DEFINITIONS, NAMES

_DIMENSIONS = ("[mass]", "[length]", "[time]", "[temperature]", "[angle]")


@dataclass(frozen=True, slots=True)
class Amount:
    """A quantity in base units."""

    size: float = 1.0
    powers: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0, 0.0)  # of mass, length, time, temperature and angle

    def __mul__(self, other: "Amount") -> "Amount":
        return Amount(self.size * other.size, tuple(map(add, self.powers, other.powers)))

    def __pow__(self, power: float) -> "Amount":
        return Amount(self.size**power, tuple(mine * power for mine in self.powers))


_found: dict[str, Amount] = {}


def in_base_units(name: str) -> Amount:
    """One of this unit."""
    if name not in _found:
        one = _registry().Quantity(1.0, name).to_root_units()
        _found[name] = Amount(one.magnitude, tuple(float(one.dimensionality[base]) for base in _DIMENSIONS))
    return _found[name]


def find_every_unit() -> None:
    for name in NAMES:
        in_base_units(name)


def units_found() -> dict[str, Any]:
    """What Pint has found so far, as plain data. A process that is given it is spared Pint's slow start."""
    amounts = {name: [amount.size, *amount.powers] for name, amount in sorted(_found.items())}
    return {"amounts": amounts, "check": _check(amounts)}


def recall_units(kept: object) -> None:
    """Whatever was altered since, or was found from other definitions, is passed over."""
    match kept:
        case {"amounts": dict() as amounts, "check": check} if check == _check(amounts):
            _found.update({name: Amount(size, tuple(powers)) for name, (size, *powers) in amounts.items()})


def _check(amounts: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps([DEFINITIONS, _DIMENSIONS, amounts]).encode()).hexdigest()


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    units: Any = UnitRegistry(None)
    units.load_definitions(DEFINITIONS)
    return units
