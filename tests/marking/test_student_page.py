"""The marked example in the page that students are given."""

import re
from pathlib import Path

import grader

PAGE = (Path(__file__).parents[2] / "docs" / "marking.md").read_text(encoding="utf-8")
ROW = re.compile(r"^\|[^|]*`(\w+)` \|([^|]*)\| (\w+) \| ([\d.]+) of ([\d.]+) \| (.*) \|$", re.MULTILINE)


def test_the_example_is_marked_as_the_page_says():
    rows = ROW.findall(PAGE)
    givens = {"P": 40, "N": 350, "tau_all": 40, "sigma_c_all": 80, "tau_ci_all": 15}
    marks = grader.load_bank()["muff-coupling"].variant(givens).mark({row[0]: row[1].strip() for row in rows})
    assert [(row[0], *row[2:]) for row in rows] == [
        (name, mark.status, f"{mark.awarded:g}", f"{mark.maximum:g}", mark.reason.replace("\u00a0", " "))
        for name, mark in marks.items()
    ]
    awarded, maximum = (sum(float(row[column]) for row in rows) for column in (3, 4))
    assert f"The total is {awarded:g} of {maximum:g}." in PAGE
