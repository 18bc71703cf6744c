"""Significant figures, and numbers as people write them."""

import math

NOISE = 1e-9  # relative differences below this are floating-point error
GAP = "\u202f"  # the narrow space between groups of digits
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def round_figures(value: float, figures: int) -> float:
    """Rounded as by hand, with halves going up."""
    value *= 1 + 1e-13
    return float(f"{value:.2e}" if figures == 3 else f"{value:.{figures - 1}e}")  # a fixed format is quicker


def half_third_figure(value: float) -> float:
    """The most that rounding to three figures can have moved a number of this size."""
    return 5 * 10.0 ** (math.floor(math.log10(abs(value))) - 3) if value else 0.0


def same(first: float, second: float) -> bool:
    return abs(first - second) <= NOISE * abs(second)


def shown(value: float) -> float:
    """A short number as it is; any other to four figures."""
    short = round_figures(value, 6)
    return short if abs(short - value) <= 1e-13 * abs(value) else round_figures(value, 4)


def digits(value: float) -> tuple[str, int]:
    """All of a number's digits, grouped in threes when long, and the power of ten to print after them."""
    if value and not 1e-4 <= abs(value) < 1e9:
        mantissa, power = f"{value:.11e}".split("e")
        return mantissa.rstrip("0").rstrip("."), int(power)
    return (f"{value:,.12g}".replace(",", GAP) if abs(value) >= 1e4 else plain(value)), 0


def plain(value: float | str) -> str:
    """A value as a spreadsheet reads it."""
    return value if isinstance(value, str) else f"{value + 0.0:.12g}"


def number_text(value: float) -> str:
    """A number in running text: 1 091 000, −6.3, 4.7×10⁻⁵."""
    mantissa, power = digits(value)
    return mantissa.replace("-", "−") + (f"×10{str(power).translate(_RAISED)}" if power else "")
