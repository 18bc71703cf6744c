"""The units that can be read, and the ways in which people spell them."""

from itertools import product

# Pint's own registry takes half a second to load, and has no dimension for angles,
# which is how it comes to read 1 Hz as 9.55 rpm.
DEFINITIONS = """
m = [length]
kg = [mass]
s = [time]
K = [temperature]
rad = [angle]
mm = 1e-3 * m
um = 1e-6 * m
cm = 1e-2 * m
km = 1e3 * m
inch = 25.4 * mm
thou = 1e-3 * inch
ft = 12 * inch
L = 1e-3 * m ** 3
mL = 1e-3 * L
g = 1e-3 * kg
tonne = 1e3 * kg
lb = 0.45359237 * kg
ms = 1e-3 * s
minute = 60 * s
h = 60 * minute
day = 24 * h
degC = K
degF = 5 / 9 * K
rev = 6.283185307179586 * rad
Mrev = 1e6 * rev
deg = rev / 360
rpm = rev / minute
Hz = rev / s
N = kg * m / s ** 2
mN = 1e-3 * N
daN = 10 * N
kN = 1e3 * N
MN = 1e6 * N
kgf = 9.80665 * N
tf = 1e3 * kgf
lbf = 0.45359237 * kgf
kip = 1e3 * lbf
Mlbf = 1e6 * lbf
Pa = N / m ** 2
kPa = 1e3 * Pa
MPa = 1e6 * Pa
GPa = 1e9 * Pa
bar = 1e5 * Pa
atm = 101325 * Pa
psi = lbf / inch ** 2
ksi = 1e3 * psi
Mpsi = 1e6 * psi
J = N * m
kJ = 1e3 * J
MJ = 1e6 * J
kcal = 4186.8 * J
Btu = 1055.05585262 * J
W = J / s
mW = 1e-3 * W
kW = 1e3 * W
MW = 1e6 * W
hp = 550 * ft * lbf / s
poise = 0.1 * Pa * s
cP = 1e-3 * Pa * s
cSt = mm ** 2 / s
reyn = psi * s
microreyn = 1e-6 * reyn
fpm = ft / minute
fps = ft / s
kph = km / h
mph = 5280 * ft / h
percent = 0.01
thousand = 1e3
lakh = 1e5
million = 1e6
""".strip().splitlines()
NAMES = [line.split()[0] for line in DEFINITIONS]

KELVIN_AT_ZERO = {"K": 0.0, "degC": 273.15, "degF": 459.67 * 5 / 9}

# Besides its own name, and in any letter case. Where a spelling recurs, the first that fits is meant.
_OTHER_SPELLINGS = {
    "m": "metre metres meter meters mtr mtrs",
    "mm": "millimetre millimetres millimeter millimeters mms",
    "um": "μm micron microns micrometre micrometres",
    "cm": "centimetre centimetres centimeter centimeters cms",
    "inch": 'in inches "',
    "ft": "foot feet",
    "L": "litre litres liter liters ltr",
    "kg": "kgs kilogram kilograms",
    "kgf": "kg kgs kp",
    "g": "gram grams gm",
    "tonne": "t tonnes",
    "tf": "t tonne tonnes",
    "lb": "lbs lbm pound pounds",
    "lbf": "lbfs lb lbs pound pounds",
    "kip": "kips klb klbf",
    "Mlbf": "Mlb",
    "s": "sec secs second seconds",
    "minute": "min mins minutes",
    "h": "hr hrs hour hours",
    "day": "days",
    "K": "kelvin °K",
    "deg": "° degs degree degrees",
    "degC": "°C C oC celsius centigrade ° deg degree degrees",
    "degF": "°F F fahrenheit",
    "rad": "rads radian radians",
    "rev": "rotation rotations revs revolution revolutions r turn turns cycle cycles",
    "Mrev": "Mrevs mr",
    "rpm": "rpms",
    "Hz": "hertz rps cps",
    "N": "newton newtons Nt",
    "kN": "kilonewton kilonewtons",
    "Pa": "pascal pascals",
    "MPa": "megapascal megapascals",
    "kPa": "kilopascal kilopascals",
    "GPa": "gigapascal gigapascals",
    "bar": "bars",
    "ksi": "kpsi",
    "Mpsi": "Msi",
    "J": "joule joules",
    "W": "watt watts",
    "kW": "kilowatt kilowatts",
    "hp": "horsepower bhp",
    "poise": "P",
    "cP": "centipoise",
    "microreyn": "μreyn ureyn",
    "fpm": "sfm sfpm",
    "kph": "kmph",
    "percent": "% pct",
    "lakh": "lakhs",
    "million": "millions",
}


def _index() -> dict[str, tuple[str, ...]]:
    index: dict[str, tuple[str, ...]] = {name: (name,) for name in NAMES}
    for name, spellings in _OTHER_SPELLINGS.items():
        for spelling in spellings.split():
            index[spelling] = (*index.get(spelling, ()), name)
    return index


EXACT = _index()
# Where only case parts milli from mega, sloppy case means mega: it comes later, and so prevails.
FOLDED = {spelling.lower(): names for spelling, names in EXACT.items()}

_FORCES = ("N", "daN", "kN", "MN", "kgf", "tf", "lbf", "kip")
# Only these are written without a sign between them. Any two would let mm pass for m·m.
RUN_TOGETHER = frozenset((
    *product(_FORCES, ("mm", "cm", "m", "inch", "ft", "s")),
    *product(("m", "inch", "ft"), _FORCES),
    *product(("m", "kg"), ("K", "degC", "s")),
    *product(("W", "kW"), ("h",)),
    ("Pa", "s"),
))  # fmt: skip

KINDS = {
    "": "a plain number",
    "m": "a length",
    "m**2": "an area",
    "m**3": "a volume or section modulus",
    "m**4": "a second moment of area",
    "kg": "a mass",
    "s": "a time",
    "K": "a temperature",
    "rad": "an angle or a number of turns",
    "rpm": "a speed of rotation",
    "m/s": "a velocity",
    "N": "a force",
    "N*m": "a torque, moment or energy",
    "N/m": "a force per length",
    "Pa": "a stress or pressure",
    "W": "a power",
    "Pa*s": "a viscosity",
    "kg/s": "a mass flow",
}
