import pytest

from grader.problems.text import band_text


@pytest.mark.parametrize(
    ("low", "high", "text"),
    [
        (51.27745, 52.31335, "51.28 to 52.31"),
        (51.2712, 52.3189, "51.28 to 52.31"),
        (-52.3189, -51.2712, "−52.31 to −51.28"),
        (0.99 * 0.3, 1.01 * 0.3, "0.297 to 0.303"),
        (100.012, 100.088, "100.012 to 100.088"),
        (-0.001, 0.001, "−0.001 to 0.001"),
        (0, 3, "0 to 3"),
        (55, 55, ""),
    ],
)
def test_a_printed_band_holds_only_accepted_numbers(low, high, text):
    assert band_text(low, high, "") == text
