import csv
import re
from pathlib import Path

import pytest

from grader.marking.answers.numbers import decimal_mark, read_number
from grader.marking.answers.reading import is_blank

with (Path(__file__).parent / "typed_forms.csv").open(encoding="utf-8", newline="") as file:
    FORMS = list(csv.reader(file))[1:]


@pytest.mark.parametrize(("typed", "unit", "expected"), FORMS)
def test_listed_forms(typed, unit, expected):
    reading = read_number(typed, unit)
    assert reading.values == (() if expected == "review" else (pytest.approx(float(expected), rel=1e-5),))
    assert bool(reading.trouble) == (expected == "review")
    assert not reading.wrong_dimension


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("12 in dia", "mm", 304.8), ("25 MPa in tension", "MPa", 25), ("d ≥ 51.8", "mm", 51.8),
        ("25 M Pa", "MPa", 25), ("15 k W", "W", 15000), ("540 M rev", "Mrev", 540),
        ("d = 55 mm", "mm", 55), ("d₁ = 55", "mm", 55), ("Ans: 55", "mm", 55), ("=55", "mm", 55),
        ("say 55 mm.", "mm", 55), ("55 mm (min)", "mm", 55), ("55 (mm)", "mm", 55), ("55 MM", "mm", 55),
        ("55.", "mm", 55), ("+55", "mm", 55), ("- 6.3", "MPa", -6.3), ("51·8", "mm", 51.8),
        ("५१.८", "mm", 51.8), ("1½ in", "mm", 38.1), ('1-1/2"', "mm", 38.1), ("25 µm", "mm", 0.025),
        ("0,125", "mm", 0.125), ("10³", "", 1000), ("1'091'000", "N*mm", 1091000), ("1,234.5", "N", 1234.5),
        ("1.234,5", "N", 1234.5), ("1.091 million", "N*mm", 1091000), ("2 X 10^(-3)", "", 0.002),
        ("1,5e3", "N", 1500), ("2.5E-01", "", 0.25), ("1e-3", "", 0.001), ("F = 2*T/d = 3183 N", "N", 3183),
        ("T = 60e6*P/(2*pi*N) = 1091 Nm", "N*mm", 1091000), ("1091 nm", "N*mm", 1091000),
        ("1091 mN", "N*m", 1091), ("2 KNM", "N*m", 2000), ("10 kg-m", "N*m", 98.0665),
        ("100 lb-in", "N*m", 11.29848), ("1 N·m", "lbf*in", 8.850746), ("10 kg", "N", 98.0665),
        ("10 lb", "kg", 4.535924), ("25 mPa", "MPa", 25), ("25 N/sq.mm", "MPa", 25), ("25 N mm-2", "MPa", 25),
        ("25 MN/m2", "MPa", 25), ("1 MPa", "psi", 145.0377), ("10 bar", "MPa", 1),
        ("11 mPa.s", "Pa*s", 0.011), ("0.011 Ns/m2", "Pa*s", 0.011), ("191 √MPa", "MPa**0.5", 191),
        ("191 sqrt(N/mm2)", "MPa**0.5", 191), ("191 MPa^(1/2)", "MPa**0.5", 191), ("2 cm4", "mm**4", 20000),
        ("15 W/m2K", "W/(m**2*K)", 15), ("15 W/m²°C", "W/(m**2*K)", 15), ("1.9 kJ/kg K", "J/(kg*K)", 1900),
        ("6 kg/min", "kg/s", 0.1), ("1 hp", "kW", 0.7457), ("5 J", "kJ", 0.005),
        ("1 m3/h", "L/min", 16.66667), ("90 min", "h", 1.5), ("2 hrs", "min", 120), ("3 ms-1", "m/s", 3),
        ("60 rpm", "rad/s", 6.283185), ("1 Hz", "rad/s", 6.283185), ("150 1/s", "rad/s", 150),
        ("1440 min⁻¹", "rpm", 1440), ("1440 rev/min", "rpm", 1440), ("1440 1/min", "rpm", 1440),
        ("1440/min", "rpm", 1440), ("120 rpm", "Hz", 2), ("540 million", "Mrev", 540),
        ("540 million revolutions", "Mrev", 540), ("5.4e8 rev", "Mrev", 540),
        ("7.75(10^4)", "", 77500), ("7.75(10)⁴ psi", "ksi", 77.5),
        ("0.0012 in/in", "rad", 0.0012), ("1.2 mm/m", "rad", 0.0012),
        ("540 x 10^6 cycles", "Mrev", 540), ("30 °C", "K", 30), ("18 °F", "K", 10), ("353.15 K", "degC", 80),
        ("212 F", "degC", 100), ("80 deg C", "degC", 80), ("80ºC", "degC", 80), ("80°", "degC", 80),
        ("17°48'", "deg", 17.8), ("180 degrees", "rad", 3.141593), ("72%", "", 0.72), ("0.72 %", "%", 0.72),
        ("72", "%", 72), ("16 teeth", "", 16), ("3 belts", "", 3), ("8.5 turns", "", 8.5), ("3:1", "", 3),
        ("9 kN per bolt", "N", 9000), ("12", "furlong", 12), ("12 furlong", "furlong", 12),
    ],
)  # fmt: skip
def test_other_forms(typed, unit, expected):
    assert read_number(typed, unit).values == (pytest.approx(expected, rel=1e-5),)


@pytest.mark.parametrize(
    "typed",
    [
        "50-55", "50 - 55 mm", "50 to 55", "50, 55", "50 55", "50 | 55", "50; 55", "50 mm 55 mm", "50 ± 2",
        "d = 51.8 ≈ 55", "a = 50, b = 55", "51.8 mm say 55", "50 (55)", "1_000", "1,23,4", "1.2.3", "1/0",
        "2*3", "2^3", "1.091 x 106", "2026-01-02", "1/2/2026", "Jan-50", "=A1*2", "0x10", "12k",
        "50 thousands of", "<50", "not 50", "50?", "(50)", "50-", "5 3/2", "9" * 60, "1" * 201,
        "__import__('os')", "", "16 teeth", "1e", "12:30:00",
    ],
)  # fmt: skip
def test_unreadable(typed):
    reading = read_number(typed, "mm")
    assert (reading.values, reading.wrong_dimension) == ((), False)
    assert reading.trouble


@pytest.mark.parametrize(
    ("typed", "unit", "words"),
    [
        ("25 N", "MPa", "N is the unit of a force, but a stress or pressure in MPa was asked"),
        ("25 N/mm", "MPa", "force per length"),
        ("25 mm2", "mm", "an area"),
        ("25 mm", "mm**2", "a length"),
        ("25 mm", "", "a plain number was asked"),
        ("25 kW", "N*mm", "a power"),
    ],
)
def test_wrong_dimension(typed, unit, words):
    reading = read_number(typed, unit)
    assert (reading.values, reading.wrong_dimension) == ((), True)
    assert words in reading.trouble


@pytest.mark.parametrize(
    ("typed", "unit", "decimal", "values"),
    [
        ("1,234", "N", None, (1234, 1.234)),
        ("1,234", "N", ".", (1234,)),
        ("1,234", "N", ",", (1.234,)),
        ("1.234", "N", None, (1.234,)),
        ("1.234", "N", ",", (1234, 1.234)),
        ("1.234", "N", ".,", (1.234, 1234)),
        ("1,234", "N", ".,", (1234, 1.234)),
        ("1,234 kN", "N", None, (1234000, 1234)),
        ("51,8", "N", ".", (51.8,)),
        ("0.72", "%", None, (0.72, 72)),
        ("6.3 MPa (compressive)", "MPa", None, (6.3, -6.3)),
    ],
)
def test_ambiguity(typed, unit, decimal, values):
    assert read_number(typed, unit, decimal).values == values


def test_echo_only_where_something_was_interpreted():
    assert read_number("1091 N-m", "N*mm").echo == "1091 N·m = 1 091 000 N·mm"
    assert read_number("100 kg/cm2", "MPa").echo == "100 kgf/cm² = 9.80665 MPa"
    assert read_number("209 000 N·mm", "N*mm").echo == ""
    assert read_number("3/4", "").echo == "3/4 = 0.75"
    assert read_number("51.8 mm", "mm").echo == ""


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["51,8", "1.234"], ","), (["51.8 mm", "1,234"], "."), (["1,234", "12"], None),
        (["51,8", "2.5"], ".,"), (["10,91,000"], None), (["1.091.000,0"], ","), (["0,125"], ","),
        (["1,234.5"], "."), ([], None),
    ],
)  # fmt: skip
def test_decimal_mark(texts, mark):
    assert decimal_mark(texts) == mark


def test_blanks():
    assert all(map(is_blank, ["", " ", "\xa0\u200b", "-", "—", "'-", "N/A"]))
    assert not any(map(is_blank, ["0", "-1", "no", "?"]))


@pytest.mark.parametrize(
    ("typed", "value"),
    [("12 345", 12345), ("152 100 N", 152100), ("1 091 000", 1091000), ("999 999 999 N", 999999999)],
)
@pytest.mark.parametrize("space", [" ", "\u202f"])
def test_digits_grouped_as_a_paper_prints_them(typed, value, space):
    reading = read_number(re.sub(r" (?=\d)", space, typed), "N")
    assert (reading.values, reading.echo) == ((value,), "")
